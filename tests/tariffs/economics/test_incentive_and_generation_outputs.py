"""The pages, API and commands of the studies of incentives and of the cost of generation."""

import io
import json

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils.html import escape
from django.utils.text import slugify

from core import datafiles
from tariffs.exports.studies import generation_cost, incentives

STUDIES = [incentives.STUDY, *generation_cost.STUDIES]
EXAMPLES = [pytest.param(study, label, id=label) for study in STUDIES for label in study.examples]
SECTIONS = {study.section: next(iter(study.examples.values())) for study in generation_cost.STUDIES}
A_YEAR = b"Hour,Load (MW)\n" + b"".join(b"%d,%d\n" % (hour, 50 if hour <= 1000 else 20) for hour in range(1, 8761))


def typed(page):
    """What a browser sends back from the page's form."""
    return {field.html_name: "" if field.value() is None else field.value() for field in page.context["form"]}


def post(client, key, changes):
    address = reverse("tariffs:study", args=[key])
    return client.post(address, typed(client.get(address)) | changes)


@pytest.mark.parametrize(("study", "label"), EXAMPLES)
def test_every_example_comes_back_unchanged_through_its_form(web, study, label):
    client, address = web(), f"{reverse('tariffs:study', args=[study.key])}?example={slugify(label)}"
    expected, page = study.run(study.examples[label]), client.get(address)
    assert escape(expected.findings[0]) in page.text
    assert "<svg" in page.text
    assert not expected.warnings
    assert client.post(address, typed(page)).context["outcome"].data == expected.data
    saved = json.loads(client.post(address, typed(page) | {"file": 1}).getvalue())
    assert saved == study.as_file(study.examples[label])


@pytest.mark.parametrize("study", STUDIES, ids=lambda study: study.key)
def test_the_api_gives_the_results_and_a_workbook_and_refuses_an_unknown_key(api, study):
    inputs, client = next(iter(study.examples.values())), api()
    answer = client.post(reverse(f"api:{study.key}"), inputs, format="json")
    assert answer.json() == json.loads(datafiles.to_json(study.run(inputs).data))
    workbook = client.post(reverse(f"api:{study.key}-workbook"), inputs, format="json")
    assert len(openpyxl.load_workbook(io.BytesIO(workbook.getvalue())).sheetnames) >= 3
    assert client.post(reverse(f"api:{study.key}"), {**inputs, "colour": 1}, format="json").status_code == 400


@pytest.mark.parametrize("study", STUDIES, ids=lambda study: study.key)
def test_a_saved_study_reads_as_an_annexure_and_opens_again(web, study):
    inputs, client = next(iter(study.examples.values())), web("staff")
    saved = client.post(reverse("tariffs:save-study", args=[study.key]), {"inputs": json.dumps(inputs)})
    for address in (saved.url, f"{saved.url}open/"):
        assert escape(study.run(inputs).findings[0]) in client.get(address).text


@pytest.mark.parametrize(
    ("key", "changes", "field"),
    [
        ("incentives", {"moratorium_years": "9"}, "moratorium_years"),
        ("depreciation", {"scrap_value": "0"}, "diminishing_percent"),
        ("station-cost", {"costs.5.name": "Wages", "costs.5.value": "9"}, "costs.5.basis"),
        ("supplies", {"supplies.4.per_kwh": "5"}, "supplies.4.name"),
        ("supplies", {"mixed.rest_from": ""}, "mixed.rest_from"),
        ("base-and-peak", {"hourly_kw": "5\n6"}, "hourly_kw"),
        ("base-and-peak", {"hourly_kw": "5\nsix"}, "hourly_kw"),
        ("base-and-peak", {"series": SimpleUploadedFile("loads.csv", b"Load\n5")}, "series"),
    ],
)
def test_a_fault_is_shown_at_its_own_field(web, key, changes, field):
    assert list(post(web(), key, changes).context["form"].errors) == [field]


def test_an_uploaded_series_replaces_the_points_and_is_kept_for_the_next_change(web):
    client = web()
    page = post(client, "base-and-peak", {"series": SimpleUploadedFile("loads.csv", A_YEAR)})
    assert "Peak plant: build 30,000 kW, to run for 1,000 hours a year." in page.text
    again = client.post(page.request["PATH_INFO"], typed(page) | {"plants.2.per_kw": "79"})
    assert again.context["outcome"].data["not_built"] == ["Peak plant"]
    assert again.context["outcome"].data["energy_kwh"] == 50_000 * 1000 + 20_000 * 7760


@pytest.fixture
def run(capsys, tmp_path):
    def command(name, inputs, *options):
        (file := tmp_path / "inputs.yaml").write_text(datafiles.to_yaml(inputs), encoding="utf-8")
        call_command(name, file, *map(str, options))
        return capsys.readouterr()

    return command


def test_the_incentives_command_prints_a_table_or_json_with_warnings_apart(run):
    heater = incentives.STUDY.examples["Domestic solar water heater"]
    assert "19,990" in run("incentives", heater).out
    printed = run("incentives", heater | {"discount_percent": 0.1}, "--json")
    assert len(json.loads(printed.out)["thresholds"]) == 6
    assert "If you meant 10%" in printed.err


def test_the_generation_command_answers_each_section_under_its_own_name(run, tmp_path):
    result = json.loads(run("generation_cost", SECTIONS, "--json", "--xlsx", tmp_path / "all.xlsx").out)
    assert list(result) == ["depreciation", "station", "supplies", "base_and_peak"]
    assert result["supplies"]["choice"] == "Steam"
    assert {"Annual cost", "Load-duration curve"} < set(openpyxl.load_workbook(tmp_path / "all.xlsx").sheetnames)
    assert "₹0.15925 for each kWh" in run("generation_cost", {"station": SECTIONS["station"]}).out


def test_the_generation_command_reads_a_sheet_of_loads(run, tmp_path):
    (sheet := tmp_path / "loads.csv").write_bytes(A_YEAR)
    result = json.loads(run("generation_cost", SECTIONS, "--json", "--loads", sheet).out)
    assert [each["capacity_kw"] for each in result["base_and_peak"]["plants"]] == [20_000, 30_000]


def test_the_generation_command_names_the_faults_of_every_section(run):
    with pytest.raises(CommandError) as refused:
        run("generation_cost", {"staton": {}, "depreciation": SECTIONS["depreciation"] | {"cost": -1}, "supplies": 4})
    for fault in ("Did you mean station?", "depreciation.cost: Must be at least 1", "supplies: Must be a set of keys"):
        assert fault in str(refused.value)
    with pytest.raises(CommandError, match="at least one of the sections"):
        run("generation_cost", {})
