"""Tariff data for the demonstration. What is invented says so in its name or its reason."""

from collections.abc import Mapping
from datetime import date

from core.accounts.models import User
from core.schemas import columns_of, parse_attributes
from core.years import add_months
from tariffs.models import Regulation, Series
from tariffs.norms.series import SeriesDetails
from tariffs.services.norms import save_norm
from tariffs.services.regulations import load_shipped
from tariffs.services.series import save_series, set_values

# A short name, the words added to the series' name, the first month, and one value for each twelve months from it.
INVENTED_SERIES = (
    ("sbi-base-rate", "invented after September 2014", date(2014, 10, 1), (9.75, 9.5, 9.25, 9)),
    ("sbi-mclr-one-year", "invented after May 2018", date(2018, 6, 1), (8.25, 8)),
    ("wpi-steel", "invented", date(2014, 1, 1), (100, 105, 103, 108, 112)),
    ("wpi-electrical-machinery", "invented", date(2014, 1, 1), (100, 102, 103, 105, 106)),
)
INVENTED_SOLAR_COSTS = {"solar-pv": 560, "rooftop-pv": 590, "solar-thermal": 1180}


def load(people: Mapping[str, User]) -> None:
    load_shipped(Regulation.Status.PUBLISHED)
    _invent_later_years(people["staff"])


def _invent_later_years(staff: User) -> None:
    for slug, warning, first, yearly in INVENTED_SERIES:
        series = Series.objects.get(slug=slug)
        details = columns_of(parse_attributes(SeriesDetails, series))
        save_series(staff, details | {"name": f"{series.name} ({warning})"}, series)
        set_values(
            staff, series, {"values": {add_months(first, step): yearly[step // 12] for step in range(12 * len(yearly))}}
        )
    tripura = Regulation.objects.get(slug="tripura-2015")
    for class_slug, cost in INVENTED_SOLAR_COSTS.items():
        norm = {"key": "capital_cost_lakh_per_mw", "value": cost, "from_year": "2016-17", "to_year": "2016-17"}
        source = {"clause": "Regulation 12 II", "override_reason": "Invented for the demonstration."}
        save_norm(staff, tripura, norm | source | {"tariff_class": class_slug})
