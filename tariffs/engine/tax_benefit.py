"""The accelerated depreciation benefit: the tax that a developer saves, spread over the plant's energy."""

from dataclasses import dataclass

import numpy as np

from tariffs.engine.case import AcceleratedDepreciation
from tariffs.engine.method import LAKH_PER_MU_IN_A_RUPEE_PER_KWH, Method


@dataclass(frozen=True)
class BenefitYear:
    year: int
    book_depreciation_lakh: float
    opening_value_lakh: float
    tax_depreciation_lakh: float
    tax_saving_lakh: float
    energy_mu: float
    benefit_discount_factor: float


def benefit_years(method: Method) -> list[BenefitYear]:
    """The plant is capitalised in the second half of year 1, so that year takes half of everything."""
    terms = method.case.accelerated_depreciation
    if terms is None:
        return []
    capital, tax = method.capital_lakh.item(), method.share("income_tax_percent").item()
    if terms.energy_mu is None:
        energy = method.net_generation_mu * np.where(method.year == 1, 0.5, 1)
    else:
        energy = method.input("accelerated_depreciation.energy_mu") * np.ones_like(method.year)
    factors = (
        terms.discount_factors or ((1 + method.discount_rate) ** -np.maximum(method.year - 1.5, 0)).ravel().tolist()
    )

    rows = []
    book_left, written_down_value = capital * (1 - method.share("salvage_percent").item()), capital
    for year, (energy_mu, factor) in enumerate(zip(energy.ravel().tolist(), factors, strict=False), start=1):
        book = min(capital * terms.book_percent / 100 * (0.5 if year == 1 else 1), book_left)
        allowed = written_down_value * _tax_rate_percent(terms, year) / 100
        rows.append(BenefitYear(year, book, written_down_value, allowed, (allowed - book) * tax, energy_mu, factor))
        book_left -= book
        written_down_value -= allowed
    return rows


def _tax_rate_percent(terms: AcceleratedDepreciation, year: int) -> float:
    if terms.first_year == "full":
        return terms.tax_percent + (terms.additional_percent if year == 1 else 0)
    if year == 1:
        return (terms.tax_percent + terms.additional_percent) / 2
    return terms.tax_percent + (terms.additional_percent / 2 if year == 2 else 0)


def benefit_per_kwh(rows: list[BenefitYear]) -> float:
    if not rows:
        return 0.0
    saving = sum(row.tax_saving_lakh * row.benefit_discount_factor for row in rows)
    energy = sum(row.energy_mu * row.benefit_discount_factor for row in rows)
    return saving / energy / LAKH_PER_MU_IN_A_RUPEE_PER_KWH
