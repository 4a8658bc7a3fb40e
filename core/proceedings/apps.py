from django.apps import AppConfig


class ProceedingsConfig(AppConfig):
    name = "core.proceedings"

    def ready(self) -> None:
        from core.outbox import settled
        from core.proceedings.relaxation import Relaxation
        from core.proceedings.services.notices import record_outcome
        from core.proceedings.subjects import register

        register(Relaxation)
        settled.connect(record_outcome)
