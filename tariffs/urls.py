from django.urls import URLPattern, URLResolver, include, path

from tariffs.views import economics, investor, methods, norms, register, regulations, series, studies, tariffs

one_tariff = [
    path("", tariffs.summary, name="tariff"),
    path("assumptions/", tariffs.assumptions, name="assumptions"),
    path("years/", tariffs.years, name="years"),
    path("working/<slug:figure>/", tariffs.working, name="working"),
    path("working/<slug:figure>/<int:of_year>/", tariffs.working, name="yearly-working"),
    path("bridge/", tariffs.bridge, name="bridge"),
    path("what-if/", studies.what_if, name="what-if"),
    path("sensitivity/", studies.sensitivity, name="sensitivity"),
    path("range/", studies.tariff_range, name="range"),
    path("solve/", studies.work_backwards, name="solve"),
    path("investor/", investor.of_generic_tariff, name="investor"),
    path("workbook.xlsx", tariffs.workbook, name="workbook"),
    path("case.json", tariffs.case_file, name="case-file"),
]

one_class = [
    path("", norms.tariff_class, name="class"),
    path("change/", norms.edit_class, name="change-class"),
    path("delete/", norms.delete_class, name="delete-class"),
    path("method/", methods.edit_method, name="class-method"),
    path("notified/new/", norms.record_notified, name="record-notified"),
    path("notified/<year:year>/delete/", norms.delete_notified, name="delete-notified"),
    path("notified/<year:year>/departures/new/", norms.add_departure, name="add-departure"),
    path("notified/<year:year>/departures/<int:number>/delete/", norms.delete_departure, name="delete-departure"),
]

one_regulation: list[URLPattern | URLResolver] = [
    path("", regulations.regulation, name="regulation"),
    path("norms.yaml", regulations.export, name="export"),
    path("copy/", regulations.copy, name="copy"),
    path("change/", regulations.change, name="change-regulation"),
    path("project-rules/", regulations.project_rules, name="project-rules"),
    path("delete/", regulations.delete, name="delete-regulation"),
    path("method/", methods.edit_method, name="method"),
    path("norms/new/", norms.add_norm, name="add-norm"),
    path("norms/<int:pk>/", norms.change_norm, name="change-norm"),
    path("norms/<int:pk>/delete/", norms.delete_norm, name="delete-norm"),
    path("classes/new/", norms.edit_class, name="add-class"),
    path("classes/<slug:class_slug>/", include(one_class)),
]

app_name = "tariffs"
urlpatterns = [
    path("tariffs/", regulations.regulations, name="regulations"),
    path("tariffs/<slug:slug>/", tariffs.choose_year, name="choose-year"),
    path("tariffs/<slug:slug>/<year:year>/", tariffs.table, name="table"),
    path("tariffs/<slug:slug>/<year:year>/workbook.xlsx", tariffs.table_workbook, name="table-workbook"),
    path("tariffs/<slug:slug>/<year:year>/<slug:class_slug>/", include(one_tariff)),
    path("regulations/new/", regulations.add, name="add-regulation"),
    path("regulations/import/", regulations.import_file, name="import"),
    path("regulations/compare/", regulations.compare, name="compare"),
    path("regulations/<slug:slug>/", include(one_regulation)),
    path("standard-method/", methods.standard_method, name="standard-method"),
    path("tariff-in-force/", register.in_force, name="in-force"),
    path("tariff-in-force/<int:tariff>/investor/", investor.of_tariff_in_force, name="investor-in-force"),
    path("proceedings/<int:pk>/investor/", investor.of_petition, name="investor-in-petition"),
    path("exchange-statements/", register.statements, name="exchange-statements"),
    path("exchange-statements/<int:pk>/", register.statement, name="exchange-statement"),
    path("exchange-statements/new/<int:tariff>/", register.file_statement, name="file-exchange-statement"),
    path("economics/", economics.studies, name="studies"),
    path("economics/saved/<int:pk>/", economics.saved_study, name="saved-study"),
    path("economics/saved/<int:pk>/open/", economics.reopen, name="reopen-study"),
    path("economics/<slug:key>/", economics.study, name="study"),
    path("economics/<slug:key>/save/", economics.save, name="save-study"),
    path("series/", series.series_list, name="series-list"),
    path("series/new/", series.edit, name="add-series"),
    path("series/<slug:slug>/", series.series, name="series"),
    path("series/<slug:slug>/values.csv", series.export, name="export-series"),
    path("series/<slug:slug>/change/", series.edit, name="change-series"),
    path("series/<slug:slug>/enter/", series.enter, name="enter-series"),
    path("series/<slug:slug>/upload/", series.upload, name="upload-series"),
]
