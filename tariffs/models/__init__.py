from tariffs.models.register import ExchangeRuling, ExchangeStatement, RegisteredTariff
from tariffs.models.regulations import Norm, NotifiedTariff, Regulation, TariffClass
from tariffs.models.series import Observation, Series
from tariffs.models.studies import SavedStudy

__all__ = [
    "ExchangeRuling",
    "ExchangeStatement",
    "Norm",
    "NotifiedTariff",
    "Observation",
    "RegisteredTariff",
    "Regulation",
    "SavedStudy",
    "Series",
    "TariffClass",
]
