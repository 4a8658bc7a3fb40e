import json

import openpyxl
import pytest
from django.core.management import CommandError, call_command

from core import datafiles
from tests import servers
from tests.tariffs.cases import REFERENCE

WIND = REFERENCE["tripura-2015-wind"]["case_by_the_text"]


@pytest.fixture
def run(capsys):
    def tariff(*arguments):
        call_command("tariff", *map(str, arguments))
        return capsys.readouterr()

    return tariff


def test_json_is_unrounded_and_alone_and_no_data_folder_is_made(tmp_path):
    done = servers.run(tmp_path / "home", "tariff", "tripura-2015-biomass", "--json", "--simulate", 100)
    result = json.loads(done.stdout)
    assert result["levellised"]["total"] == pytest.approx(10.5532, abs=1e-4)
    assert result["levellised"]["total"] != round(result["levellised"]["total"], 6)
    assert result["discount_rate_percent"] == pytest.approx(10.8069, abs=1e-4)
    assert {"year", "net_generation_mu", "fixed_cost_lakh", "fuel_cost_lakh", "discount_factor"} < set(
        result["years"][0]
    )
    assert result["simulation"]["scenarios"] == 100
    assert not (tmp_path / "home").exists()


def test_bad_input_exits_with_the_field_and_no_traceback(tmp_path):
    (case := tmp_path / "case.json").write_text(json.dumps(WIND | {"cuf_percent": float("nan")}))
    done = servers.run(tmp_path / "home", "tariff", case, "--json")
    assert (done.returncode, done.stdout) == (1, "")
    assert "cuf_percent: Must be a number" in done.stderr
    assert "Traceback" not in done.stderr


def test_the_table_is_readable_and_the_basis_can_be_chosen(run):
    for basis, total in (("notified", "10.55"), ("text", "9.90")):
        lines = run("tripura-2015-biomass", "--basis", basis).out.splitlines()
        assert ["Levellised", "tariff", total] in [line.split() for line in lines]


def test_a_yaml_file_gives_a_workbook_and_its_warnings(run, tmp_path):
    (case := tmp_path / "case.yaml").write_text(datafiles.to_yaml(WIND | {"loan_interest_percent": 0.13}))
    printed = run(case, "--json", "--xlsx", tmp_path / "case.xlsx")
    assert "loan_interest_percent" in printed.err
    assert json.loads(printed.out)["warnings"][0]["field"] == "loan_interest_percent"
    assert "levellised_total" in openpyxl.load_workbook(tmp_path / "case.xlsx").defined_names


def test_other_ranges_replace_the_usual_four(run):
    printed = run("tripura-2015-wind", "--json", "--simulate", 50, "--range", "om_lakh_per_mw=5%")
    assert json.loads(printed.out)["simulation"]["spreads_percent"] == {"om_lakh_per_mw": 5}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["tripura-2015-wnd"], "Did you mean tripura-2015-wind"),
        (["."], "Cannot read"),
        (["tripura-2015-wind", "--simulate", "0"], "scenarios"),
        (["tripura-2015-wind", "--simulate", "5", "--range", "cuf_percent"], "like cuf_percent=5"),
        (["tripura-2015-wind", "--xlsx", "no/such/folder.xlsx"], "Cannot be written"),
    ],
)
def test_bad_arguments_are_explained(run, arguments, message):
    with pytest.raises(CommandError, match=message):
        run(*arguments)
