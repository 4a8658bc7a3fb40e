from django.urls import URLPattern, URLResolver, include, path

from core.proceedings.api import proceedings, public

one_proceeding = [
    path("", proceedings.OneProceeding.as_view(), name="proceeding"),
    path("sections/<slug:key>/", proceedings.OneSection.as_view(), name="section"),
    path("steps/<slug:action>/", proceedings.Steps.as_view(), name="step"),
    path("notices/", proceedings.Dispatches.as_view(), name="proceeding-notices"),
    path("draft/", proceedings.DraftOrder.as_view(), name="draft"),
    path("draft.<slug:kind>", proceedings.DraftFile.as_view(), name="draft-file"),
    path("draft/reasons/", proceedings.Reasons.as_view(), name="reasons"),
    path("draft/wording/<slug:key>/", proceedings.Wording.as_view(), name="wording"),
    path("documents/", proceedings.Papers.as_view(), name="papers"),
    path("documents/<int:paper>/", proceedings.OnePaper.as_view(), name="paper"),
    path("comments/<int:comment>/withholding/", proceedings.Withhold.as_view(), name="withhold"),
]

urlpatterns: list[URLPattern | URLResolver] = [
    path("public/orders/", public.Orders.as_view(), name="orders"),
    path("public/orders/<slug:slug>/", public.OneOrder.as_view(), name="order"),
    path("public/orders/<slug:slug>.<slug:kind>", public.FileOfOrder.as_view(), name="order-file"),
    path("public/proceedings/", public.Notices.as_view(), name="public-proceedings"),
    path("public/proceedings/<int:pk>/", public.Notice.as_view(), name="public-proceeding"),
    path("public/proceedings/<int:pk>/comments/", public.Comments.as_view(), name="comments"),
    path("orders/<slug:slug>/amendments/", proceedings.Amendments.as_view(), name="order-amendments"),
    path("subjects/", proceedings.Subjects.as_view(), name="subjects"),
    path("proceedings/", proceedings.Proceedings.as_view(), name="proceedings"),
    path("proceedings/<int:pk>/", include(one_proceeding)),
]
