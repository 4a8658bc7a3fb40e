"""The method of a regulation, or of one of its classes."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

from core import datafiles
from core.errors import InputError
from tariffs.models import Norm, Regulation
from tariffs.norms.methods import is_of_the_method
from tariffs.norms.schema import NormFile


@dataclass(frozen=True)
class StoredMethod:
    """With no class, it is the method for all of them."""

    regulation: Regulation
    tariff_class: str | None = None

    @cached_property
    def rows(self) -> list[Norm]:
        if self.tariff_class and not self.regulation.classes.filter(slug=self.tariff_class).exists():
            raise InputError.at("tariff_class", "This regulation has no such class.")
        own = self.regulation.norms.filter(tariff_class__slug=self.tariff_class)
        return [norm for norm in own if is_of_the_method(norm.details)]

    @property
    def norms(self) -> list[NormFile]:
        return [norm.details for norm in self.rows]

    def to_data(self) -> dict[str, object]:
        return {"norms": [norm.to_data() for norm in self.norms]}

    @property
    def version(self) -> str:
        return hashlib.sha256(datafiles.to_json(self.to_data()).encode()).hexdigest()[:16]
