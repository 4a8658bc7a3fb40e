"""Parts of consumption, consumption that is built, and the new kinds of line: typed, uploaded and by API."""

import pytest
from django.core.files.base import ContentFile

from core.errors import InputError
from core.years import FinancialYear
from rpo.intake.lines import Expected
from rpo.intake.return_file import read_return
from rpo.intake.sources_file import read_sources
from rpo.intake.template import return_template
from rpo.models import DraftReturn
from rpo.regimes import shipped_regimes
from rpo.services import law
from tests.pages import errors, row, submit, words

HEAD = "Month,Item,Technology,Energy (MWh),Capacity (MW),Commissioning date,Many small plants"
RCO = Expected(["2025-04", "2025-05"], shipped_regimes()["rco-2025"], excluded=["nuclear", "waste_heat"])
STEEL = [
    "Own fossil generation,Coal,90000",
    "Open-access purchase,,12000",
    "Supply from the licensee,,15000",
    "Banked energy drawn,,500",
    "Renewable energy used,,20000",
    "Sales to others,,16500",
    "Energy banked,Solar PV,1000",
    "Of which waste heat,,20000",
    "Consumption (of which fossil co-generation),,10000",
    "Purchase from generator,Solar PV,20000,50",
]


def sheet(*rows):
    return "\n".join([HEAD, *(f"Apr-25,{each}" for each in rows)]).encode()


@pytest.fixture
def today(books):
    books.adopt("rco-2025", "2024-25", solar="other", non_solar="other")
    return books


def test_a_steel_plant_uploads_form_a_and_the_product_does_the_sums(today, web):
    filer = web("captive")
    url = f"/rpo/entities/{today.captive.pk}/drafts/2025-26/"
    preview = submit(filer, url, {"file": ContentFile(sheet(*STEEL), "form-a.csv")})
    assert row(preview, "Consumption, as built")[-1] == "1,20,000.000"
    submit(filer, submit(filer, preview), {"declaration": "on"}, button="Submit the return")
    page = filer.get(f"/rpo/entities/{today.captive.pk}/2025-26/")
    assert row(page, "Of which fossil co-generation") == [
        "10,000.000",
        "50% is left out, which is 5,000 MWh (S.O. 4421(E))",
    ]
    # 1,20,000 − 15,000 − 20,000 − 5,000, at 33.01%. The energy banked is not counted, though it is solar.
    assert [row(page, each)[0] for each in ("Base", "Obligation", "Shortfall, MWh")] == [
        "80,000.000",
        "26,408.000",
        "6,408.000",
    ]


def test_a_part_that_is_not_excluded_for_this_entity_stays_in_the_base_and_is_shown_so(today, web):
    filer, typed = web("licensee"), {f"lines.{number}.energy_kwh": "1000" for number in (1, 2, 3)}
    for number, part in ((4, "nuclear"), (5, "auxiliary")):
        typed |= {
            f"lines.{number}.month": "2025-04",
            f"lines.{number}.item": f"consumption_part:{part}",
            f"lines.{number}.energy_kwh": "200",
        }
    url = f"/rpo/entities/{today.licensee.pk}/drafts/2025-26:Q1/lines/"
    submit(filer, url, typed)
    submit(filer, submit(filer, url), {"declaration": "on"}, button="Submit the return")
    page = filer.get(f"/rpo/entities/{today.licensee.pk}/2025-26/")
    assert (row(page, "Base")[0], row(page, "Of which auxiliary")[-1][:20]) == ("2,800.000", "It stays in the base")


@pytest.mark.parametrize(
    ("more", "field", "fix"),
    [
        (
            {"item": "consumption_part", "part": "nuclear", "energy_kwh": 1001},
            "lines.2.energy_kwh",
            "whole consumption",
        ),
        ({"item": "consumption_part", "part": "traction", "energy_kwh": 1}, "lines.2.part", "Waste heat (waste_heat)"),
        ({"item": "consumption_part", "energy_kwh": 1}, "lines.2.part", "Say which part"),
        ({"item": "own_generation", "part": "nuclear", "energy_kwh": 1}, "lines.2.part", "Change the item"),
        ({"item": "fossil_generation", "energy_kwh": 999}, "lines.1.energy_kwh", "make them agree"),
        ({"item": "own_generation", "technology": "rooftop_pv", "capacity_mw": 1}, "lines.2.energy_kwh", "missing"),
        (
            {"item": "own_generation", "technology": "rooftop_pv", "deemed": True},
            "lines.2.capacity_mw",
            "deemed from it",
        ),
        ({"item": "own_generation", "technology": "wind", "deemed": True}, "lines.2.energy_kwh", "Only rooftop"),
        (
            {"item": "own_generation", "technology": "rooftop_pv", "capacity_mw": 1, "deemed": True, "energy_kwh": 5},
            "lines.2.energy_kwh",
            "is 120 MWh",
        ),
    ],
)
def test_a_faulty_line_is_named_with_its_fix_and_nothing_is_saved(today, api, more, field, fix):
    lines = [each | {"month": "2025-04"} for each in ({"item": "consumption", "energy_kwh": 1000}, more)]
    reply = api("captive").put(
        f"/api/v1/rpo/entities/{today.captive.pk}/drafts/2025-26/", {"lines": lines}, format="json"
    )
    [error] = reply.json()["errors"]
    assert (reply.status_code, error["field"], fix in error["message"]) == (400, field, True)
    assert not DraftReturn.objects.exists()


@pytest.mark.parametrize(
    ("rows", "cell"),
    [
        (["Consumption,,100", "Of which nuclear,,60", "Auxiliary consumption,,41"], "D3"),
        (["Consumption,,100", "Part of consumption,Traction,1"], "C3"),
        (["Consumption,,100", "Consumption (auxiliary),,5"], "B3"),
        (["Own fossil generation,,100", "Sales to others,,101"], "D3"),
        (["Consumption,,100", "Supply from the licensee,,5", "Of which supply from the licensee,,5"], "D3"),
        (["Consumption,,100", "Own generation,Rooftop,,1"], "D3"),
        (["Consumption,,100", "Own generation,Large hydro,1,900,,Yes"], "G3"),
    ],
)
def test_a_faulty_file_names_its_cell(rows, cell):
    with pytest.raises(InputError) as refusal:
        read_return(sheet(*rows), RCO)
    assert [each.field for each in refusal.value.problems] == [cell]


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        (["Consumption,,100", "Purchase from generator,Coal,5"], "Coal is never counted as renewable"),
        (["Consumption,,100", "Purchase from licensee,Nuclear,5"], "also give it as “Of which nuclear”"),
        (["Consumption,,100", "Own generation,Rooftop,5,250"], "many small plants together"),
        (["Consumption,,100", "Consumption,Large hydro,5"], "adds to consumption"),
        (["Open-access purchase,Wind,100"], "only builds consumption"),
        (["Own fossil generation,,100", "Own generation,Solar,5,50"], "also give “Renewable energy used”"),
        (["Own fossil generation,,100", "Of which supply from the licensee,,5"], "A part adds nothing"),
    ],
)
def test_what_is_probably_not_meant_gets_a_warning(rows, warning):
    assert warning in " ".join(each.message for each in read_return(sheet(*rows), RCO).warnings)


@pytest.mark.parametrize(
    ("cells", "read"),
    [
        ("Consumption (sales),", ("consumption", None)),
        ("Purchase from licensee (Discom supply),Wind (wind-solar hybrid)", ("purchase_from_licensee", "wind")),
        ("Own generation (RE consumed),Biogas (gas)", ("own_generation", "biogas")),
    ],
)
def test_a_remark_that_only_describes_a_line_does_not_change_it(cells, read):
    [line] = read_return(sheet(f"{cells},5"), Expected()).lines
    assert (line.item, line.technology) == read


def test_a_large_hydro_line_with_no_date_is_taken_as_older_with_a_warning():
    expected = Expected(regime=shipped_regimes()["national-2018"].in_year(FinancialYear(2021)))
    [warning] = read_return(sheet("Consumption,,100", "Purchase from generator,Large hydro,5"), expected).warnings
    assert (warning.field, "too old to count as hydro" in warning.message) == ("C3", True)


def test_many_small_plants_are_distributed_and_an_unmetered_rooftop_is_deemed_and_marked(today, web):
    rows = [
        "Consumption,,100000",
        "Purchase from generator,Rooftop,700,250,,Yes",
        "Purchase from generator,Rooftop,900,250",
        "Own generation,Rooftop,Deemed,0.5,11-04-2025",  # 500 kW × 4 × 20 days
        "Own generation,Rooftop,Nil,0.5",
    ]
    filer, url = web("licensee"), f"/rpo/entities/{today.licensee.pk}/drafts/2025-26:Q1/"
    draft = submit(filer, submit(filer, url, {"file": ContentFile(sheet(*rows), "q1.csv")}))
    assert {"Rooftop solar PV (deemed)", "40.000"} <= set(row(draft, "4"))
    before = today.filing(today.licensee, "2025-26:Q1")
    assert (
        read_return(return_template("", before.expected, before.draft.lines), before.expected).lines
        == before.draft.lines
    )
    submit(
        filer,
        submit(filer, f"{url}lines/", {"lines.4.capacity_mw": "1"}),
        {"declaration": "on"},
        button="Submit the return",
    )
    assert today.position(today.licensee, "2025-26").facts.energy_kwh == {"distributed": 780_000, "other": 900_000}


def test_a_commissions_own_part_is_added_in_a_form_and_filed_by_its_name(books, web):
    law.copy_regime(books.staff, books.position(books.captive, "2018-19").regime, {"slug": "mine", "title": "Mine"})
    typed = {"exclusions.1.name": "Railway traction", "exclusions.1.percent": "40"}
    assert "Railway traction" in words(submit(web("staff"), "/rpo/regimes/mine/change/base/", typed))
    books.adopt("mine", "2025-26")
    filer, url = web("captive"), f"/rpo/entities/{books.captive.pk}/drafts/2025-26/"
    file = ContentFile(sheet("Consumption,,100", "Of which railway traction,,50"), "a.csv")
    answers = {"declaration": "on", "surplus_could_not_be_sold": "True"}
    assert not errors(
        submit(filer, submit(filer, submit(filer, url, {"file": file})), answers, button="Submit the return")
    )
    assert books.position(books.captive, "2025-26").base_kwh == 80_000
    with pytest.raises(InputError, match="with a part of consumption that the year would no longer have"):
        books.adopt("tripura-2015", "2025-26")


def test_fuels_stay_in_the_pooled_cost_and_new_renewables_stay_out():
    kinds = ["Coal", "Gas", "Diesel", "Nuclear", "Waste heat", "Wind-solar hybrid", "Green hydrogen"]
    content = "\n".join(["Source,Kind,Energy (MU),Cost", *(f"A,{each},1,1" for each in kinds)]).encode()
    assert [each.is_renewable for each in read_sources(content)] == [False] * 5 + [True] * 2
