from django.apps import AppConfig


class ProceedingsConfig(AppConfig):
    name = "core.proceedings"

    def ready(self) -> None:
        from core.proceedings.relaxation import Relaxation
        from core.proceedings.subjects import register

        register(Relaxation)
