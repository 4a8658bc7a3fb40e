from django.apps import AppConfig


class TariffsConfig(AppConfig):
    name = "tariffs"

    def ready(self) -> None:
        from core.proceedings.subjects import register
        from tariffs.subjects.generic import GenericTariffs
        from tariffs.subjects.objection import ExchangeObjection
        from tariffs.subjects.project import ProjectTariff

        register(GenericTariffs, ProjectTariff, ExchangeObjection)
