from django.apps import AppConfig
from django.urls import register_converter

from core.web.converters import FinancialYearConverter

register_converter(FinancialYearConverter, "year")


class CoreConfig(AppConfig):
    name = "core"
