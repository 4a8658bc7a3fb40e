"""Editing and adopting regimes, planning, and the calculators' pages."""

import io
from datetime import date

import openpyxl
import pytest
from django.core.files.base import ContentFile

from core.errors import Conflict, InputError
from core.years import FinancialYear, as_if
from rpo.forms.regimes import PARTS
from rpo.models import Adoption, StoredRegime
from rpo.regimes import shipped_regimes
from rpo.services import law
from tests.pages import errors, link, row, submit, words
from tests.rpo.books import lines, lot

TO_OTHER = {"solar": "other", "non_solar": "other"}


def test_a_regime_of_three_categories_is_defined_in_forms_then_filed_and_assessed_under(books, web):
    books.file(books.licensee, "2021-22", 1000, solar=80, non_solar=55)
    staff, base = web("staff"), "/rpo/regimes/example-2022/"
    submit(staff, "/rpo/regimes/tripura-2015/copy/", {"title": "Example Regulations, 2022", "slug": "example-2022"})
    categories = {
        **{"categories.1.name": "Sun", "categories.1.key": "sun"},
        **{"categories.2.name": "New wind", "categories.2.key": "new_wind", "categories.2.technologies": ["wind"]},
        **{
            "categories.2.commissioned_after": "2021-03-31",
            "categories.3.name": "The rest",
            "categories.3.key": "rest",
        },
    }
    targets = submit(staff, f"{base}change/categories/", categories)
    assert "“Sun” has no target in any year" in errors(staff.get(f"{base}adopt/?first_year=2022-23"))[0]
    cleared = {
        f"targets.{n}.{name}": ""
        for n in range(2, 6)
        for name in ("year", "percent.sun", "percent.new_wind", "percent.rest")
    }
    percents = {"targets.1.percent.sun": "10", "targets.1.percent.new_wind": "2.5", "targets.1.percent.rest": "5"}
    submit(staff, targets, cleared | percents | {"targets.1.year": "2022-23"})
    meeting = {"surplus.of.sun": "1", "surplus.meets.rest": "1", "surplus.needs_declaration": []}
    meeting |= {
        "certificates.1.name": "Green",
        "certificates.1.key": "green",
        "certificates.1.meets.rest": "2",
        "certificates.1.meets.new_wind": "1",
    }
    submit(staff, f"{base}change/meeting/", meeting)
    page = submit(
        staff,
        f"{base}change/shortfall/",
        {"penalty_rates.1.first_day": "2022-04-01", "penalty_rates.1.rupees_per_mwh.rest": "1,000"},
    )
    assert "Meet new wind, then the rest" in words(page)

    asked = submit(staff, f"{base}adopt/", {"first_year": "2022-23"})
    assert len(errors(asked)) == 2
    tried = submit(staff, asked, {"carry_into.solar": "sun", "carry_into.non_solar": "rest"})
    assert row(tried, books.licensee.name) == ["2022-23", "15.000", "15.000", "10.000", "0.000", "5.000"]
    assert Adoption.objects.count() == 1
    submit(staff, tried, button="Adopt this regime")

    filer, url = web("licensee"), f"/rpo/entities/{books.licensee.pk}/drafts/2022-23:Q1/"
    sheet = (
        "Month,Item,Technology,Energy (MWh),Commissioning date\nApr-22,Consumption,,1000,\nApr-22,Own "
        "generation,SPV,120,\nMay-22,Own generation,Wind,5,{}\nMay-22,Own generation,Wind,7,31-03-2021\n"
    )
    assert errors(submit(filer, url, {"file": ContentFile(sheet.format("").encode(), "q1.csv")}))[0].startswith(
        "E4: Give the plant's commissioning date"
    )
    draft = submit(filer, submit(filer, url, {"file": ContentFile(sheet.format("01-04-2021").encode(), "q1.csv")}))
    submit(filer, draft, {"declaration": "on"}, button="Submit the return")
    books.deposit(books.licensee, lot(count=24, year="2022-23", certificate_type="green"))
    page = filer.get(f"/rpo/entities/{books.licensee.pk}/2022-23/")
    # Due 110, 25 and 55. The certificates give new wind 20 and the rest 4, and the sun's surplus gives the rest 10.
    assert row(page, "Shortfall, MWh")[:3] == ["0.000", "0.000", "34.000"]
    assert row(page, "Penalty at stake")[2] == "34,000.00"


@pytest.mark.parametrize("slug", shipped_regimes())
def test_saving_each_form_as_it_stands_and_exporting_and_importing_change_nothing(books, web, slug):
    staff = web("staff")
    exported = staff.get(f"/rpo/regimes/{slug}/file.yaml").content.replace(f"slug: {slug}".encode(), b"slug: mine")
    submit(staff, "/rpo/regimes/import/", {"file": ContentFile(exported, "mine.yaml")})
    for part in PARTS:
        assert errors(submit(staff, f"/rpo/regimes/mine/change/{part}/")) == []
    stored = StoredRegime.objects.get(slug="mine")
    assert (stored.version, stored.rules) == (
        1 + len(PARTS),
        shipped_regimes()[slug].model_copy(update={"slug": "mine"}),
    )


def test_a_change_of_regime_moves_carried_shortfall_and_can_be_withdrawn(books):
    books.file(books.licensee, "2023-24", 1000.005, solar=50)
    books.adopt("rco-2025-hilly", "2024-25", solar="distributed", non_solar="other")
    brought = {
        key: each.brought_forward_kwh
        for key, each in books.position(books.licensee, "2024-25").assessment.categories.items()
    }
    assert brought == {"wind": 0, "hydro": 0, "distributed": 40_000, "other": 60_000}
    law.withdraw_adoption(books.staff, FinancialYear(2024))
    assert books.result(books.licensee, "2024-25").brought_forward_kwh == 40_000


def test_a_regime_between_two_others_is_withdrawn_if_shortfall_can_still_be_carried_across(books, web):
    totals = StoredRegime.objects.get(slug="tripura-2015").document | {"slug": "totals", "total_only_for": ["captive"]}
    law.add_regime(books.staff, totals)
    books.adopt("totals", "2020-21")
    books.adopt("rco-2025", "2024-25", **TO_OTHER, total="other")
    books.adopt("rco-2025-hilly", "2025-26")
    assert not errors(submit(web("staff"), "/rpo/adoptions/2020-21/withdraw/"))
    assert "from 2024-25 instead" in errors(submit(web("staff"), "/rpo/adoptions/2024-25/withdraw/"))[0]
    assert [each.carry_into for each in Adoption.objects.all()] == [{}, TO_OTHER, {}]


def test_an_adoption_that_would_lose_a_record_or_leave_a_year_without_a_target_is_refused(books):
    books.file(books.licensee, "2023-24", 1000)
    books.deposit(books.captive, lot(year="2025-26"))
    for year, moves, why in (
        ("2024-25", {"solar": "other"}, "carry_into.non_solar"),
        ("2023-24", TO_OTHER, "no target for 2023-24"),
        ("2024-25", TO_OTHER, "has a deposit for 2025-26"),
    ):
        with pytest.raises(InputError, match=why):
            books.adopt("rco-2025", year, **moves)
    with pytest.raises(InputError, match="has records for 2023-24"):
        law.withdraw_adoption(books.staff, FinancialYear(2018))
    assert [each.regime.slug for each in Adoption.objects.all()] == ["tripura-2015"]


def test_a_regime_once_adopted_is_never_changed_and_a_draft_is_not_public(books, web):
    draft = law.copy_regime(
        books.staff, StoredRegime.objects.get(slug="national-2018"), {"slug": "mine", "title": "Mine"}
    )
    assert web().get(draft.get_absolute_url()).status_code == 404
    books.adopt("mine", "2020-21")
    assert "Check against the gazette" in words(web().get(draft.get_absolute_url()))
    with pytest.raises(Conflict, match="Edit a copy"):
        law.change_regime(books.staff, draft, {"version": 1, "regime": draft.document})


def test_a_regime_for_the_coming_year_is_tried_on_last_years_figures(books, api):
    with as_if(date(2026, 12, 1)):
        books.file(books.captive, "2025-26", 1000, solar=300)
        asked = {"first_year": "2027-28", "carry_into": TO_OTHER}
        [table] = api("member").post("/api/v1/rpo/regimes/rco-2025/trial/", asked).json()["tables"]
    assert [(each["entity"], each["shortfall_mwh"]) for each in table["rows"]] == [(books.captive.name, "88.100")]


def test_a_plan_projects_the_quarters_so_far_and_prices_each_way_to_close_the_gap(books, web):
    books.adopt("rco-2025-hilly", "2024-25", **TO_OTHER)
    rows = lines("2025-26:Q1", 1000, solar_pv=300)
    books.submit(books.licensee, "2025-26:Q1", [rows[0], rows[1] | {"capacity_mw": 50}])
    url = f"/rpo/entities/{books.licensee.pk}/2025-26/plan/"
    page = submit(web("licensee"), url, {"certificate_rupees.any": "300"})
    # 33.01% of 4,000 MWh, less 1,200.
    assert row(page, "Certificates")[1:] == ["121.000", "300.00", "36,300.00"]
    assert row(page, "Buyout")[1:] == ["120.400", "347.00", "41,778.80"]
    assert row(page, "Penalty")[-1] == "Give a price"
    assert row(submit(web("licensee"), url, {"consumption_mwh": "5000"}), "Buyout")[1] == "450.500"
    assert web("licensee").get(url + link(page, "Download")).content.startswith(b"PK")


def meter(kwh):
    rows = (f"{day},{block},{kwh(block)}" for day in ("30-06-2018", "01-07-2018") for block in range(1, 97))
    return ContentFile("\n".join(["Date,Block,Energy (kWh)", *rows]).encode(), "meter.csv")


def test_the_energy_set_off_becomes_a_line_of_each_quarters_return(books, web, api):
    def meters():
        return {"generation": meter(lambda block: 30 * (block > 48)), "consumption": meter(lambda block: 10.5)}

    filer = web("licensee")
    page = submit(filer, "/rpo/calculators/set-off/", meters())
    assert row(page, "Total") == ["2,880.000", "2,016.000", "1,008.000", "1,872.000", "1,008.000"]
    for _ in range(2):
        submit(filer, link(page, "Add it"), {"counterparty": "Example Roof", "technology": "rooftop_pv"})
    drafts = [books.filing(books.licensee, f"2018-19:Q{quarter}").draft.lines for quarter in (1, 2)]
    assert [(line.month, line.energy_kwh) for [line] in drafts] == [("2018-06", 504), ("2018-07", 504)]
    book = api().post("/api/v1/public/calculators/set-off/workbook/", meters(), format="multipart")
    assert openpyxl.load_workbook(io.BytesIO(book.content))["Every block"].max_row > 192


def test_the_pooled_cost_is_a_page_a_workbook_and_an_api(web, api):
    def file():
        return {
            "file": ContentFile(
                "Source,Kind,Energy (MU),Cost (₹ crore)\nA,Gas,600,180\nB,Coal,200,80\nC,Solar,50,40\n".encode(),
                "a.csv",
            )
        }

    assert "₹3.25 a kWh" in words(submit(web(), "/rpo/calculators/pooled-cost/", file()))
    assert submit(web(), "/rpo/calculators/pooled-cost/", file(), button="Download the workbook").content.startswith(
        b"PK"
    )
    reply = api().post("/api/v1/public/calculators/pooled-cost/", file(), format="multipart").json()
    assert reply["tables"][0]["rows"][-1]["rupees_per_kwh"] == "3.2500"


def test_with_the_total_alone_each_type_of_certificate_is_a_way_to_close_the_gap(books, web):
    books.give_the_total_alone("2019-20")
    books.file(books.captive, "2019-20", 1000, solar=49.5)  # 15% is 150 MWh, so 100.5 is short
    prices = "certificate_rupees.solar=2000&certificate_rupees.non_solar=1000"
    page = words(web("captive").get(f"/rpo/entities/{books.captive.pk}/2019-20/plan/?{prices}"))
    assert "Certificates needed, of any type101" in page
    assert "From the cheapest: non-solar certificates ₹1,01,000.00; solar certificates ₹2,02,000.00." in page


@pytest.fixture
def change(books, web):
    """Sends one part's form for a copy of the consumption obligation, and gives the page and the regime."""
    law.copy_regime(books.staff, StoredRegime.objects.get(slug="rco-2025"), {"slug": "mine", "title": "Mine"})

    def send(part, typed):
        page = submit(web("staff"), f"/rpo/regimes/mine/change/{part}/", typed)
        return page, StoredRegime.objects.get(slug="mine").rules

    return send


def test_changing_a_category_loses_nothing_in_silence(change):
    _, regime = change("categories", {"categories.1.key": "new_wind"})
    assert (str(regime.targets[0].percent["new_wind"]), regime.surplus.of[0]) == ("0.6700", "new_wind")
    for name, value, why in (("first_year", "2027-28", "has a target for 2024-25"), ("outside_total", "on", "twice")):
        page, after = change("categories", {f"categories.1.{name}": value})
        assert (why in errors(page)[0], after) == (True, regime)
    table = {"name": "Own", "group": "Hills", "targets.1.year": "2025-26", "targets.1.percent.hydro": "1"}
    change("own-targets", {f"target_tables.1.{name}": value for name, value in table.items()})
    blank = {"name": "", "key": "", "technologies": [], "commissioned_after": ""}
    page, _ = change("categories", {f"categories.2.{name}": value for name, value in blank.items()})
    assert "1 of the tables of targets" in words(page)


def test_surplus_rules_are_added_moved_and_removed_and_a_half_filled_one_is_refused(change):
    def givers(regime):
        return [rule.of[0] for rule in regime.surplus_rules]

    assert "names no category" in errors(change("meeting", {"surplus_2.licensees_only": "on"})[0])[0]
    change("meeting", {"surplus_2.of.hydro": "1", "surplus_2.meets.other": "1"})
    change("meeting", {"surplus_3.of.other": "1", "surplus_3.meets.wind": "1"})
    assert givers(change("meeting", {"surplus.place": "2"})[1]) == ["hydro", "wind", "other"]
    assert givers(change("meeting", {"surplus_3.place": "1", "surplus.remove": "on"})[1]) == ["other", "wind"]


def test_a_table_that_an_earlier_one_hides_is_refused_until_it_is_moved(change):
    def table(number, **said):
        said |= {"targets.1.year": "2025-26", "targets.1.percent.total": "9"}
        return {f"target_tables.{number}.{name}": value for name, value in said.items()}

    change("own-targets", table(1, name="All captive", kinds=["captive"]))
    older = {"name": "Older", "commissioned_until": "2016-03-31"}
    assert "“All captive” comes first" in errors(change("own-targets", table(2, **older))[0])[0]
    _, regime = change("own-targets", table(2, **older, place="1"))
    assert [each.name for each in regime.target_tables] == ["Older", "All captive"]


def test_a_part_typed_by_its_usual_name_is_that_part(change):
    assert "not both" in errors(change("base", {"exclusions.1.name": "Green supply"})[0])[0]
    _, regime = change("base", {"exclusions.7.name": "Large Hydro", "exclusions.7.percent": "10"})
    assert regime.exclusions[-1].key == "large_hydro"
