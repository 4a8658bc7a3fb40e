"""Staff keep the law in forms."""

from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from core.audit.models import Event
from tariffs.models import Norm, Observation, Regulation, Series
from tariffs.norms.shipped import shipped_regulations
from tariffs.selectors.regulations import regulation_file
from tariffs.selectors.reminders import needs_review
from tariffs.services.norms import save_norm
from tariffs.services.regulations import load_shipped
from tests.pages import errors, link, row, soup, submit, words

pytestmark = pytest.mark.usefixtures("regulations")

TRIPURA = "/regulations/tripura-2015/"
COPY = {"title": "Example Regulations, 2015", "slug": "example-2015"}


@pytest.fixture
def officer(web):
    return web("staff")


def norm_page(slug, key, class_slug=None):
    norm = Norm.objects.get(regulation__slug=slug, key=key, tariff_class__slug=class_slug)
    return f"/regulations/{slug}/norms/{norm.pk}/"


def test_the_database_holds_what_the_shipped_files_hold(regulations):
    for shipped in shipped_regulations():
        stored = regulation_file(regulations[shipped.slug])
        for left, right in zip([stored, *stored.classes], [shipped, *shipped.classes], strict=True):
            assert sorted(left.norms, key=lambda norm: norm.key) == sorted(right.norms, key=lambda norm: norm.key)
        assert [each.notified for each in stored.classes] == [each.notified for each in shipped.classes]


def test_loading_again_keeps_an_edit(officer):
    submit(officer, norm_page("tripura-2015", "debt_percent"), {"value": "75"})
    assert load_shipped(Regulation.Status.PUBLISHED) == []
    assert Norm.objects.get(regulation__slug="tripura-2015", key="debt_percent").value == 75


def test_copy_edit_compare_and_publish(officer, web):
    submit(officer, f"{TRIPURA}copy/", COPY)
    submit(officer, norm_page("example-2015", "cuf_percent", "wind"), {"value": "25", "clause": "Regulation 4"})
    compared = officer.get(link(officer.get("/regulations/example-2015/"), "Compare with the original"))
    assert row(compared, "Wind") == ["6.58", "5.27", "−131.6", "1"]
    assert row(compared, "Biogas")[2:] == ["0.0", "0"]

    for path in (
        "/tariffs/example-2015/2015-16/",
        "/regulations/example-2015/norms.yaml",
        "/api/v1/public/regulations/example-2015/",
    ):
        assert [web(who).get(path).status_code for who in (None, "generator", "member")] == [404, 404, 200]
    submit(officer, "/regulations/example-2015/change/", {"status": "published"})
    table = web().get("/tariffs/example-2015/2015-16/")
    assert row(table, "Wind")[0] == "5.27"
    assert "notified" not in words(table)


def test_a_copy_for_a_later_period_starts_from_the_same_values(officer):
    submit(officer, f"{TRIPURA}copy/", COPY | {"first_year": "2026-27"})
    submit(officer, "/series/sbi-base-rate/enter/", {"first": "April 2025", "last": "Sep 2025", "value": "10"})
    assert row(officer.get("/tariffs/example-2015/2026-27/"), "Solar PV")[0] == "7.03"


def test_every_shipped_norm_survives_its_own_form(officer, regulations):
    before = {slug: regulation_file(each) for slug, each in regulations.items()}
    samples = {(norm.key, str(norm.rule)): norm for norm in Norm.objects.select_related("regulation")}
    for norm in samples.values():
        assert not errors(submit(officer, f"/regulations/{norm.regulation.slug}/norms/{norm.pk}/")), norm
    assert {slug: regulation_file(each) for slug, each in regulations.items()} == before


def test_an_override_needs_a_reason_and_shows_it(officer):
    form = link(officer.get("/tariffs/tripura-2015/2015-16/biomass/assumptions/"), "Override Fuel price in")
    assert errors(submit(officer, form, {"value": "3500"})) == [
        "Reason for overriding the regulation: This field is required."
    ]
    page = submit(officer, form, {"value": "3,500", "override_reason": "Price survey."})
    assert row(page, "Fuel price in")[:2] == ["₹3,500/tonne", "Override, Regulation 23 Price survey."]
    assert Event.objects.first().summary.startswith("Overrode Fuel price in the first year for Biomass")


def test_an_edit_that_moves_a_notified_tariff_is_flagged(officer):
    submit(officer, norm_page("tripura-2015", "debt_percent"), {"value": "75"})
    assert row(officer.get("/tariffs/tripura-2015/2015-16/"), "Wind")[2].endswith("unexplained")
    assert "The printed tariff, which is the one in force, is ₹6.58" in words(
        officer.get("/tariffs/tripura-2015/2015-16/wind/")
    )


def test_a_bad_norm_is_refused_and_a_doubtful_one_is_warned_of(officer):
    page = norm_page("tripura-2015", "cuf_percent", "wind")
    assert errors(submit(officer, page, {"value": "450"})) == ["Value: Must be at most 100, not 450."]
    assert "If you meant 20%" in words(submit(officer, page, {"value": "0.2"}))


def test_a_second_norm_for_the_same_year_saves_nothing(officer):
    counts = Norm.objects.count(), Event.objects.count()
    page = submit(officer, f"{TRIPURA}norms/new/?key=debt_percent", {"value": "75", "clause": "X"})
    assert errors(page)[0].startswith("Debt share already has a value from 2015-16")
    assert (Norm.objects.count(), Event.objects.count()) == counts


def test_another_annual_cost_can_be_named(officer):
    form = submit(officer, f"{TRIPURA}norms/new/?class=wind", {"cost_name": "Lease rent"})
    submit(officer, form, {"value": "17.52", "clause": "X"})
    assert row(officer.get("/tariffs/tripura-2015/2015-16/wind/?basis=text"), "Other annual costs") == ["1.00"]


def test_a_class_its_notified_tariff_and_its_departures_can_be_added_and_removed(officer):
    rooftop = f"{TRIPURA}classes/rooftop-pv/"
    page = submit(officer, f"{rooftop}notified/new/", {"year": "2015-16", "tariff": "7.29", "source": "Example order"})
    page = submit(
        officer, link(page, "Add a departure"), {"what": "No auxiliary.", "key": "auxiliary_percent", "value": "0"}
    )
    assert row(officer.get("/tariffs/tripura-2015/2015-16/"), "Rooftop")[:3] == ["7.29", "7.31", "−1.8"]
    page = submit(officer, link(page, "Remove departure 1"))
    assert "None is recorded" in words(submit(officer, link(page, "Remove this notified tariff")))

    page = submit(officer, f"{TRIPURA}classes/new/", {"name": "Tidal", "slug": "tidal", "technology": "other"})
    assert row(officer.get("/tariffs/tripura-2015/2015-16/"), "Tidal")[1].startswith("Needs: Useful life")
    assert "Tidal" not in str(soup(submit(officer, link(page, "Remove this class"))).table)


def test_an_export_imports_as_the_same_regulation(officer, tripura):
    exported = officer.get(f"{TRIPURA}norms.yaml").content

    def imported(content, **typed):
        return submit(officer, "/regulations/import/", {"file": SimpleUploadedFile("norms.yaml", content)} | typed)

    assert "already has the short name" in errors(imported(exported))[0]
    assert (
        "SBI base rate is 10 for April 2014 here, but 9 in the file"
        in errors(imported(exported.replace(b"2014-04: 10.0", b"2014-04: 9"), slug="b"))[0]
    )
    assert errors(imported(exported.replace(b"value: 70.0", b"value: 170"), slug="b")) == [
        "norms.2.value: debt_percent: Must be at most 100, not 170."
    ]
    assert not Regulation.objects.filter(slug="b").exists()
    imported(exported, slug="b")
    assert regulation_file(Regulation.objects.get(slug="b")).to_data() == regulation_file(tripura).to_data() | {
        "slug": "b"
    }


def test_only_a_draft_can_be_deleted(officer):
    assert errors(submit(officer, f"{TRIPURA}delete/"))[0].startswith("Only a draft")
    submit(officer, f"{TRIPURA}copy/", COPY)
    submit(officer, "/regulations/example-2015/delete/")
    assert not Regulation.objects.filter(slug="example-2015").exists()


def test_a_title_stays_text(officer):
    page = submit(officer, f"{TRIPURA}copy/", COPY | {"title": "<script>alert(1)</script>"})
    assert "<script>alert(1)</script>" in words(page)
    assert not soup(page).select("script")


def test_uploaded_indices_give_the_second_years_capital_cost(officer):
    submit(officer, "/series/sbi-base-rate/enter/", {"first": "2015-04", "last": "2015-09", "value": "9.7"})
    for slug, rise in (("wpi-steel", 105), ("wpi-electrical-machinery", 102)):
        lines = [f"{year}-{month:02d};{value}" for year, value in ((2014, 100), (2015, rise)) for month in range(1, 13)]
        file = SimpleUploadedFile("index.csv", "\n".join(["Month;Index", *lines]).encode("utf-16"))
        assert "24 months changed" in words(submit(officer, f"/series/{slug}/upload/", {"file": file}))
    assert row(officer.get("/tariffs/tripura-2015/2016-17/wind/assumptions/"), "Capital cost")[0].startswith("₹643.06")


def test_a_faulty_upload_names_its_cell_and_saves_nothing(officer):
    before = Observation.objects.count()
    file = SimpleUploadedFile("rates.csv", b"Month,Rate\n2015-04,9.85\n2015-05,#DIV/0!\n")
    assert errors(submit(officer, "/series/sbi-base-rate/upload/", {"file": file}))[0].startswith("B3:")
    assert (
        "not 0.0815"
        in errors(submit(officer, "/series/sbi-base-rate/enter/", {"first": "2015-04", "value": "0.0985"}))[0]
    )
    assert Observation.objects.count() == before


def test_a_series_can_be_added_renamed_emptied_and_exported(officer):
    submit(officer, "/series/new/", {"name": "Example rate", "slug": "example", "kind": "bank_rate"})
    submit(officer, "/series/example/change/", {"name": "Example bank rate"})
    submit(officer, "/series/example/enter/", {"first": "Jan 2020", "last": "Mar 2020", "value": "8.15"})
    submit(officer, "/series/example/enter/", {"first": "Feb 2020", "remove": "on"})
    assert Series.objects.get(slug="example").name == "Example bank rate"
    assert officer.get("/series/example/values.csv").content.split() == [
        b"Month,Value",
        b"2020-01,8.15",
        b"2020-03,8.15",
    ]


def test_staff_are_reminded_from_six_months_before_a_control_period_ends(officer, tripura, web):
    assert [needs_review(tripura, day) for day in (date(2019, 9, 30), date(2019, 10, 1))] == [False, True]
    assert "Review Tripura RE Tariff Regulations, 2015" in words(officer.get("/"))
    assert "Review Tripura" not in words(web("auditor").get("/"))
    submit(officer, f"{TRIPURA}change/", {"status": "retired"})
    assert "Review Tripura" not in words(officer.get("/"))


def test_a_service_checks_the_role_itself(people, tripura):
    with pytest.raises(PermissionDenied):
        save_norm(people["admin"], tripura, {"key": "loan_years", "value": 9, "from_year": "2016-17", "clause": "X"})
