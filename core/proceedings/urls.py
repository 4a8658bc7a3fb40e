from django.urls import URLPattern, URLResolver, include, path

from core.proceedings.views import acting, editing, reading

one_proceeding = [
    path("", reading.overview, name="proceeding"),
    path("petition/", reading.petition, name="petition"),
    path("notices/", reading.notices, name="notices"),
    path("sections/<slug:key>/", editing.section, name="section"),
    path("delete/", editing.discard, name="discard"),
    path("examination/", reading.working, name="working"),
    path("checks/", editing.checks, name="checks"),
    path("draft/", reading.draft, name="draft"),
    path("draft.<slug:kind>", reading.download_draft, name="draft-file"),
    path("draft/wording/", editing.wording, name="wording"),
    path("draft/wording/<slug:key>/", editing.reword, name="reword"),
    path("steps/<slug:action>/", acting.step, name="step"),
    path("documents/new/", acting.attach, name="attach"),
    path("documents/<int:paper>/", reading.download_paper, name="paper"),
    path("documents/<int:paper>/delete/", acting.detach, name="detach"),
    path("comments/new/", acting.comment, name="comment"),
    path("comments/<int:comment>/withhold/", acting.withhold, name="withhold"),
]

app_name = "proceedings"
urlpatterns: list[URLPattern | URLResolver] = [
    path("", reading.proceedings, name="list"),
    path("new/", editing.choose_subject, name="choose-subject"),
    path("new/<slug:subject>/", editing.start, name="start"),
    path("<int:pk>/", include(one_proceeding)),
]
