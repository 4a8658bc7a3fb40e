"""A bank rate that changes on any day, and the norms that read it. The rates are made up."""

from datetime import date, timedelta
from fractions import Fraction

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given
from hypothesis import strategies as st

from core.audit.changes import audited
from core.audit.models import Event
from core.audit.verifying import verify
from core.errors import InputError
from core.schemas import parse
from core.years import FinancialYear
from tariffs.models import Observation
from tariffs.norms.rules import DailyBankRate
from tariffs.norms.series import SeriesFile
from tests.pages import errors, row, submit, words

PAGE, API = "/series/cerc-bank-rate/", "/api/v1/series/cerc-bank-rate/"
ASSUMPTIONS = "/tariffs/cerc-2024/2026-27/biomass-punjab/assumptions/"
FIRST, LAST = date(2025, 11, 15), date(2026, 5, 14)
RATES = {"2025-10-15": 9, "2025-12-15": 8, "2026-05-14": 10}


def daily(values):
    return parse(SeriesFile, {"slug": "rate", "name": "Rate", "kind": "daily_bank_rate", "values": values})


def upload(client, text):
    return submit(client, f"{PAGE}upload/", {"file": SimpleUploadedFile("rates.csv", text.encode())})


def stored(api):
    return api().get("/api/v1/public/series/cerc-bank-rate/").json()["values"]


@pytest.fixture
def cerc(regulations):
    """Without the stated rate, so that the rule applies."""
    with audited():
        regulations["cerc-2024"].norms.filter(key="loan_interest_percent", to_year__isnull=False).delete()
    return regulations["cerc-2024"]


@given(st.dictionaries(st.integers(-30, 220), st.integers(100, 2000)))
def test_the_mean_is_that_of_every_single_day(changes):
    changes = {-31: 800, 221: 900} | changes
    each_day = [changes[max(start for start in changes if start <= day)] for day in range(181)]
    series = daily({FIRST + timedelta(day): points / 100 for day, points in changes.items()})
    assert float(series.mean_over_days(FIRST, LAST)[0]) == pytest.approx(Fraction(sum(each_day), 18100), abs=1e-12)


def test_the_window_takes_in_a_leap_day():
    rule = {"series": "rate", "starts_months_before_year": 5, "starts_on_day": 15, "months": 6}
    window = parse(DailyBankRate, rule | {"kind": "daily_bank_rate", "margin_basis_points": 0}).window
    assert window(FinancialYear(2026)) == (FIRST, LAST)
    assert "8 for 182 days" in daily({"2023-11-15": 8, "2024-05-14": 8}).mean_over_days(*window(FinancialYear(2024)))[1]


@pytest.mark.parametrize(
    ("values", "lacking"),
    [
        ({"2025-11-16": 8, "2026-05-14": 8}, "on 15 November 2025,"),
        ({"2025-11-15": 8, "2026-05-13": 8}, "on 14 May 2026,"),
        ({}, "on 15 November 2025 and on 14 May 2026,"),
    ],
)
def test_no_rate_is_assumed_beyond_the_entries(values, lacking):
    with pytest.raises(InputError, match=lacking):
        daily(values).mean_over_days(FIRST, LAST)


def test_typed_rates_reach_the_tariff_and_the_audit_trail(cerc, web):
    officer = web("staff")
    assert "does not cover 15 November 2025 to 14 May 2026" in words(officer.get(ASSUMPTIONS))
    for day, value in RATES.items():
        page = submit(officer, f"{PAGE}enter/", {"day": day, "value": value})
    assert ("1 date changed" in words(page), row(page, "15 December 2025")) == (True, ["8"])
    assert "15 October 2025 to 14 May 2026" in words(web().get("/series/"))
    value, source, _ = row(officer.get(ASSUMPTIONS), "Interest on loan")
    assert value == "10.18%"  # (9 × 30 + 8 × 150 + 10) ÷ 181 + 2
    assert "9 for 30 days, 8 for 150 days, 10 for 1 day" in source
    assert "dates from 15 October 2025" in source
    assert "8.15, not 0.0815" in errors(submit(officer, f"{PAGE}enter/", {"day": "2026-01-01", "value": "0.08"}))[0]
    submit(officer, f"{PAGE}enter/", {"day": "2025-12-15", "remove": "on"})
    event = Event.objects.filter(action="series.values_changed").latest("id")
    assert (event.details, verify()[1]) == ({"before": {"2025-12-15": 8}, "after": {"2025-12-15": None}}, True)


def test_an_upload_keeps_each_day_and_reads_its_own_download(cerc, web, api):
    officer = web("staff")
    assert "3 dates changed" in words(
        upload(officer, "Effective date,MCLR (%)\n15.10.2025,9\n1 Dec 2025,8.5\n15/12/2025,8")
    )
    assert stored(api) == {"2025-10-15": 9, "2025-12-01": 8.5, "2025-12-15": 8}
    assert "0 dates changed" in words(upload(officer, web().get("/series/cerc-bank-rate/values.csv").content.decode()))


@pytest.mark.parametrize(
    ("lines", "advice"),
    [
        ("December 2025,8", "has no day"),
        ("12/15/2025,8", "month before the day"),
        ("15/12/2025,8\n2025-12-15,9", "Keep one value for each date"),
        ("15/12/2025,0.08", "looks like a fraction"),
    ],
)
def test_a_doubtful_upload_saves_nothing(cerc, web, api, lines, advice):
    assert advice in errors(upload(web("staff"), f"Date,Rate\n15/10/2025,9\n{lines}"))[0]
    assert stored(api) == {}


def test_the_api_takes_days_for_a_daily_series_and_months_for_the_others(cerc, api):
    assert api("member").post(f"{API}values/", {"values": RATES}).status_code == 403
    assert api("staff").post(f"{API}values/", {"values": RATES}).json() == {"months_changed": 3}
    assert api("staff").post(f"{API}values/", {"values": {"2026-01": 8}}).status_code == 400
    assert api("staff").post("/api/v1/series/sbi-base-rate/values/", {"values": RATES}).status_code == 400
    assert stored(api) == RATES


def test_a_file_carries_the_rates_and_may_not_rewrite_a_span_that_is_known(cerc, web, api):
    api("staff").post(f"{API}values/", {"values": RATES})
    exported = web().get("/regulations/cerc-2024/norms.yaml").content
    Observation.objects.filter(series__slug="cerc-bank-rate").delete()
    submit(web("staff"), "/regulations/import/", {"file": SimpleUploadedFile("a.yaml", exported), "slug": "again"})
    assert stored(api) == RATES
    whole = api().get("/api/v1/public/regulations/cerc-2024/").json() | {"slug": "other"}
    whole["series"][0]["values"]["2026-01-15"] = 7
    refused = api("staff").post("/api/v1/regulations/", whole)
    assert "is 8 for 15 January 2026 here, but 7 in the file" in refused.content.decode()


def test_the_rule_is_edited_in_its_form_and_takes_no_monthly_series(cerc, web, api):
    api("staff").post(f"{API}values/", {"values": RATES})
    norm = cerc.norms.get(key="loan_interest_percent")
    page, day = f"/regulations/cerc-2024/norms/{norm.pk}/", "rule.daily_bank_rate.starts_on_day"
    assert "at most 28" in errors(submit(web("staff"), page, {day: "31"}))[0]
    submit(web("staff"), page, {day: "1"})
    assert row(web().get(ASSUMPTIONS), "Interest on loan")[0] == "10.24%"  # (9 × 44 + 8 × 137) ÷ 181 + 2
    for rule in (
        norm.rule | {"series": "sbi-base-rate"},
        {key: value for key, value in norm.rule.items() if key != "starts_on_day"} | {"kind": "bank_rate"},
    ):
        sent = norm.details.to_data() | {"rule": rule}
        assert api("staff").put(f"/api/v1/regulations/cerc-2024/norms/{norm.pk}/", sent).status_code == 400
