from django.apps import AppConfig


class AuditConfig(AppConfig):
    name = "core.audit"

    def ready(self) -> None:
        from core.audit.changes import watch_models
        from core.audit.exports import export
        from core.jobs.tasks import MAKERS

        MAKERS["audit-trail"] = export
        watch_models()
