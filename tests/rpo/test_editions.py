"""How a correction to a shipped regime reaches an installation of the first release."""

import pytest

from core.audit.changes import audited, update
from core.audit.verifying import verify
from core.notifications.models import Notification
from rpo.models import Position, StoredRegime
from rpo.regimes import shipped_regimes
from rpo.services import law
from rpo.services.positions import reassess_all
from tests.pages import link, row, submit, words
from tests.rpo.books import lines
from tests.test_backups import FIRST_RELEASE, stored_in


@pytest.fixture
def released(books):
    """It has adopted the first release's `rco-2025`, under which a user at the total exactly was penalised."""
    with audited():
        StoredRegime.objects.filter(slug="national-2022").delete()
        for each in stored_in(FIRST_RELEASE)[0]["rpo.storedregime"]:
            update(StoredRegime.objects.filter(slug=each["slug"]), document=each["document"])
    books.adopt("rco-2025", "2024-25", solar="other", non_solar="other")
    for year, mwh in (("2024-25", 29_000), ("2025-26", 33_010)):
        consumed, bought = lines(year, 100_000, solar_pv=mwh)
        books.verify(books.submit(books.captive, year, [consumed, bought | {"capacity_mw": 50}]))
    books.order = books.penalise("2024-25", rupees_per_mwh=dict.fromkeys(("distributed", "other"), 100))
    return books


def test_an_adopted_regime_stays_an_unused_one_is_replaced_and_staff_are_told_once(released):
    before = list(Position.objects.values())
    assert [each.slug for each in law.load_shipped()] == ["national-2022", "rco-2025-edition-2"]
    assert (law.load_shipped(), reassess_all(), list(Position.objects.values())) == ([], 0, before)
    held = {each.slug: each.rules for each in StoredRegime.objects.all()}
    assert (held["rco-2025"].total_only_for, held["rco-2025-hilly"]) == ([], shipped_regimes()["rco-2025-hilly"])
    assert Notification.objects.filter(text__contains="corrected edition").count() == 1


def test_staff_see_what_differs_and_whom_it_affects_and_adopt_it_from_a_year_of_their_choice(released, web, api):
    law.load_shipped()
    staff, position = web("staff"), f"/rpo/entities/{released.captive.pk}/2025-26/"
    assert "has a corrected edition" in words(staff.get(position))
    page = staff.get(link(staff.get("/"), "Consider"))
    assert row(page, "The total alone is the target of") == ["—", "Captive user, Open-access or third-party buyer"]
    [differences] = api().get("/api/v1/public/rpo/regimes/rco-2025-edition-2/corrections/").json()["tables"]
    assert "Left out of the base: Waste heat" in [each["subject"] for each in differences["rows"]]
    tried = submit(staff, link(page, "Try it"), {"first_year": "2025-26"})
    assert row(tried, released.captive.name) == ["2025-26", "33,010.000", "33,010.000", "2,100.000", "0.000"]
    submit(staff, tried, button="Adopt this regime")
    assert [released.position(released.captive, year).shortfall_kwh for year in ("2024-25", "2025-26")] == [
        1_500_000,
        0,
    ]
    assert "Consider" not in words(staff.get("/"))
    assert "corrected edition, which" not in words(staff.get(position))


def test_an_order_by_category_is_summed_under_the_corrected_edition_and_can_be_reviewed(released):
    law.load_shipped()
    released.adopt("rco-2025-edition-2", "2024-25", solar="other", non_solar="other")
    found = released.result(released.captive, "2024-25", "total")
    assert (found.penalised_kwh, found.ordered_in_excess_kwh, found.penalty_paise) == (910_000, 590_000, 9_100_000)
    released.review(released.order, rupees_per_mwh={"total": 10})
    found = released.result(released.captive, "2024-25", "total")
    assert (found.penalised_kwh, found.ordered_in_excess_kwh, found.penalty_paise) == (910_000, 0, 910_000)
    assert verify()[1]


def test_a_commissions_own_regime_is_left_alone_if_one_later_ships_under_its_name(released):
    own = shipped_regimes()["tripura-2015"].to_data() | {"slug": "national-2022"}
    StoredRegime.objects.create(slug="national-2022", title="Ours", document=own)
    assert "national-2022-edition-2" in [each.slug for each in law.load_shipped()]
    assert StoredRegime.objects.get(slug="national-2022").document == own
