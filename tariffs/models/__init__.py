from tariffs.models.regulations import Norm, NotifiedTariff, Regulation, TariffClass
from tariffs.models.series import Observation, Series

__all__ = ["Norm", "NotifiedTariff", "Observation", "Regulation", "Series", "TariffClass"]
