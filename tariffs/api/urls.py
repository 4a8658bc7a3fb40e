from django.urls import URLPattern, URLResolver, include, path

from tariffs.api import calculators, investor, methods, register, regulations, series, tariffs

one_year = [
    path("", tariffs.Table.as_view(), name="tariff-table"),
    path("workbook/", tariffs.TableWorkbook.as_view(), name="tariff-table-workbook"),
    path("<slug:class_slug>/", tariffs.OneTariff.as_view(), name="tariff"),
    path("<slug:class_slug>/workbook/", tariffs.Workbook.as_view(), name="tariff-workbook"),
    path("<slug:class_slug>/bridge/", tariffs.TextToNotified.as_view(), name="tariff-bridge"),
    path("<slug:class_slug>/investor-inputs/", investor.OfGenericTariff.as_view(), name="investor-of-tariff"),
    path("<slug:class_slug>/working/<slug:figure>/", tariffs.FigureWorking.as_view(), name="tariff-working"),
]

public: list[URLPattern | URLResolver] = [
    path("regulations/", regulations.Regulations.as_view(), name="public-regulations"),
    path("regulations/compare/", regulations.Compare.as_view(), name="compare-regulations"),
    path("regulations/<slug:slug>/", regulations.WholeRegulation.as_view(), name="public-regulation"),
    path("tariffs/<slug:slug>/<year:year>/", include(one_year)),
    path("standard-method/", methods.StandardMethod.as_view(), name="standard-method"),
    path("tariff-in-force/", register.TariffInForce.as_view(), name="tariff-in-force"),
    path("tariff-in-force/<int:tariff>/investor-inputs/", investor.OfTariffInForce.as_view(), name="investor-in-force"),
    path("series/", series.SeriesList.as_view(), name="public-series-list"),
    path("series/<slug:slug>/", series.WholeSeries.as_view(), name="public-series"),
    path("calculators/tariff/", calculators.Compute.as_view(), name="calculate-tariff"),
    path("calculators/tariff/workbook/", calculators.Workbook.as_view(), name="calculate-workbook"),
    path("calculators/tariff/sensitivity/", calculators.Sensitivity.as_view(), name="calculate-sensitivity"),
    path("calculators/tariff/range/", calculators.Range.as_view(), name="calculate-range"),
    path("calculators/tariff/solve/", calculators.Solve.as_view(), name="calculate-solve"),
]

one_regulation: list[URLPattern | URLResolver] = [
    path("", regulations.OneRegulation.as_view(), name="regulation"),
    path("copies/", regulations.Copies.as_view(), name="regulation-copies"),
    path("project-rules/", regulations.Rules.as_view(), name="project-rules"),
    path("method/", methods.OwnMethod.as_view(), name="method"),
    path("norms/", regulations.Norms.as_view(), name="norms"),
    path("norms/<int:pk>/", regulations.OneNorm.as_view(), name="norm"),
    path("classes/", regulations.Classes.as_view(), name="classes"),
    path("classes/<slug:class_slug>/", regulations.OneClass.as_view(), name="class"),
    path("classes/<slug:class_slug>/notified/<year:year>/", regulations.Notified.as_view(), name="notified"),
]

urlpatterns = [
    path("public/", include(public)),
    path("regulations/", regulations.Import.as_view(), name="regulations"),
    path("regulations/<slug:slug>/", include(one_regulation)),
    path("exchange-statements/", register.Statements.as_view(), name="exchange-statements"),
    path("exchange-statements/<int:pk>/", register.OneStatement.as_view(), name="exchange-statement"),
    path("proceedings/<int:pk>/investor-inputs/", investor.OfPetition.as_view(), name="investor-in-petition"),
    path("beneficiaries/", register.Beneficiaries.as_view(), name="beneficiaries"),
    path("project-tariffs/", register.OwnProjects.as_view(), name="project-tariffs"),
    path(
        "project-tariffs/<int:tariff>/exchange-statements/",
        register.FileStatement.as_view(),
        name="file-exchange-statement",
    ),
    path("series/", series.AddSeries.as_view(), name="series-list"),
    path("series/<slug:slug>/", series.OneSeries.as_view(), name="series"),
    path("series/<slug:slug>/values/", series.Values.as_view(), name="series-values"),
    path("series/<slug:slug>/upload/", series.Upload.as_view(), name="series-upload"),
]
