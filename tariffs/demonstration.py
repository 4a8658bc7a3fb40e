"""Tariff data for the demonstration. What is invented says so in its name or its reason."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from core.accounts.models import User
from core.proceedings.composing import Composition
from core.proceedings.models import Proceeding
from core.proceedings.services.editing import record_reasons, save_section, start
from core.proceedings.services.steps import take_step
from core.proceedings.services.submissions import comment
from core.proceedings.subjects import subject_of
from core.schemas import columns_of, parse_attributes
from core.years import add_months, as_if, today
from tariffs.models import Regulation, Series
from tariffs.norms.methods import examples
from tariffs.norms.series import SeriesDetails
from tariffs.services.norms import save_norm
from tariffs.services.regulations import change_regulation, import_regulation, load_shipped
from tariffs.services.series import save_series, set_values

# A short name, the words added to the series' name, the first month, and one value for each twelve months from it.
INVENTED_SERIES = (
    ("sbi-base-rate", "invented after September 2014", date(2014, 10, 1), (9.75, 9.5, 9.25, 9)),
    ("sbi-mclr-one-year", "invented after May 2018", date(2018, 6, 1), (8.25, 8)),
    ("wpi-steel", "invented", date(2014, 1, 1), (100, 105, 103, 108, 112)),
    ("wpi-electrical-machinery", "invented", date(2014, 1, 1), (100, 102, 103, 105, 106)),
)
INVENTED_SOLAR_COSTS = {"solar-pv": 560, "rooftop-pv": 590, "solar-thermal": 1180}

INVENTED_STORAGE_NORMS = {
    "capacity_mw": 50,
    "useful_life_years": 12,
    "tariff_period_years": 12,
    "auxiliary_percent": 5,
    "degradation_percent": 2,
    "capital_cost_lakh_per_mw": 250,
    "debt_percent": 70,
    "loan_years": 10,
    "loan_interest_percent": 10,
    "return_on_equity_percent": 17,
    "post_tax_equity_return_percent": 14,
    "income_tax_percent": 30,
    "depreciation_percent": 7.5,
    "depreciation_years": 12,
    "salvage_percent": 10,
    "om_lakh_per_mw": 5,
    "om_escalation_percent": 5,
    "working_capital.om_months": 1,
    "working_capital.spares_percent_of_om": 15,
    "working_capital.receivable_months": 2,
    "working_capital.interest_percent": 11,
}

_HYDRO = "small-hydro-5-25mw"
_COSTS = {"land": 400, "civil_works": 4200, "plant_and_machinery": 3600, "evacuation": 600, "financing": 1200}
PETITION = {
    "project": {
        "regulation": "arunachal-2018",
        "tariff_class": _HYDRO,
        "name": "Example Falls Hydro Project",
        "site": "Example Valley",
        "commissioning_date": "2019-02-01",
    },
    "capacity": {"capacity_mw": {_HYDRO: 10}},
    "costs": {"plants": {_HYDRO: {"lakh": _COSTS}}},
    "financing": {"rupee_equity_lakh": 4000},
    "operation": {
        "plants": {_HYDRO: {"tariff_period_years": 35, "cuf_percent": 42}},
        "grounds": "Ten years of river gauging show a lower flow than the norm assumes.",
    },
    "fee": {"rupees": 100_000, "paid_on": "2019-01-15", "reference": "EXAMPLE-0001"},
}


def load(people: Mapping[str, User]) -> None:
    load_shipped(Regulation.Status.PUBLISHED)
    _issue_generic_order(people, "tripura-2015", "2015-16", date(2015, 6, 1))
    _issue_generic_order(people, "arunachal-2018", "2018-19", date(2018, 6, 4))
    _invent_later_years(people["staff"])
    _invent_storage(people["staff"])
    _petition_in_progress(people)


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


def _invent_storage(staff: User) -> None:
    method, source = examples()["storage"].method, {"from_year": "2026-27", "clause": "Invented for the demonstration"}
    norms = [{"key": key, "value": value} | source for key, value in INVENTED_STORAGE_NORMS.items()]
    for key, value in method.values.items():
        labels = method.labels(key)
        norms.append(
            {"key": key, "value": value} | source | (labels.model_dump(include={"name", "unit"}) if labels else {})
        )
    battery = {"slug": "battery", "name": "Two-hour battery (invented)", "technology": "storage", "norms": norms}
    particulars = {
        "slug": "example-storage",
        "title": "Example storage regulations (invented)",
        "commission": "Example Commission",
        "source": "No such regulation exists. Every input is invented for the demonstration.",
        "first_year": "2026-27",
        "control_period_years": 3,
        "control_period_clause": "invented",
    }
    regulation = import_regulation(staff, particulars | {"classes": [battery]})
    change_regulation(staff, regulation, particulars | {"status": Regulation.Status.PUBLISHED})


def _issue_generic_order(people: Mapping[str, User], regulation: str, year: str, opened: date) -> None:
    staff = people["staff"]
    with as_if(opened):
        proceeding = start(staff, "generic-tariff", {"regulation": regulation, "year": year, "basis": "notified"})
        take_step(staff, proceeding, "open", {})
        take_step(staff, proceeding, "give_notice", {"on": opened, "last_date": opened + timedelta(21)})
    with as_if(opened + timedelta(30)):
        reason = "Kept, so that this demonstration gives the tariff that was notified."
        reasons = {finding.key: reason for finding in Composition(proceeding).findings}
        record_reasons(staff, proceeding, {"version": proceeding.version, "reasons": reasons})
        take_step(staff, proceeding, "put_up", {})
        take_step(people["member"], proceeding, "issue", {})


def file_petition(generator: User, sections: Mapping[str, Any]) -> Proceeding:
    proceeding = start(generator, "project-tariff", sections["project"])
    for key, data in sections.items():
        if key in (section.key for section in subject_of(proceeding).sections):
            save_section(generator, proceeding, key, {"version": proceeding.version, "data": data})
    take_step(generator, proceeding, "file", {"declaration": True})
    return proceeding


def _petition_in_progress(people: Mapping[str, User]) -> None:
    staff, filed = people["staff"], today() - timedelta(20)
    with as_if(filed):
        proceeding = file_petition(people["generator"], PETITION)
    with as_if(filed + timedelta(6)):
        take_step(staff, proceeding, "admit", {})
        notice = {"on": today(), "last_date": today() + timedelta(45), "remarks": "Published in the Example Times."}
        take_step(staff, proceeding, "give_notice", notice)
    with as_if(filed + timedelta(12)):
        said = {"name": "Example Consumers' Forum", "text": "The civil works cost far more than at similar sites."}
        comment(None, proceeding, said, "demonstration")
        cut = {"lakh": 3900, "reason": "The approach road is a public work, and is paid for by the State."}
        data = {"plants": {_HYDRO: {"civil_works": cut}}}
        save_section(staff, proceeding, "admitted-costs", {"version": proceeding.version, "data": data})
        relaxed = {"plants": {_HYDRO: {"cuf_percent": 43}}}
        save_section(staff, proceeding, "admitted-inputs", {"version": proceeding.version, "data": relaxed})
