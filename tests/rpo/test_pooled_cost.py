import json
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import call_command

from core.errors import InputError
from rpo.engine.pooled_cost import pool
from rpo.exports.calculators import pooled_cost_report
from rpo.intake.sources_file import read_sources

# 600 MU at ₹3 and 200 MU at ₹5 cost ₹280 crore: ₹3.50 a kWh, where the plain mean would be ₹4.
SOURCES = "Source,Kind,Energy (MU),Cost (₹ crore)\nRokhia,Gas,600,180\nKoyla,Coal,200,100\nSurya,Solar PV,40,26\n"


def pooled(text):
    return pool(read_sources(text.encode()))


@pytest.mark.parametrize(
    "text",
    [
        SOURCES,
        SOURCES + "Total,,840,306",
        SOURCES + "Sub-total,Gas,600,180",
        SOURCES.replace("Rokhia", "Total Energies"),
        SOURCES.replace("(₹ crore)", "（Rs. in crores）"),
        SOURCES.replace("(₹ crore)", "Rs crore"),
        "Source,Kind,Energy,Cost\n,,MU,Rs lakh\nA,Gas,600,18000\nB,Large hydro,200,10000\nC,SHP,9,400",
        "Station;Renewable;Energy MWh;Rate (Rs/kWh)\nA;No;6,00,000;3\nB;नहीं;200000;5\nC;Yes;40000;6.5",
        "Source,Fuel,Energy (MU),Price (paise per unit)\nA,Gas,600,300\nB,Coal,200,500\nC,Bagasse,40,650",
        "Source,Fuel,Energy (MU),Price (Rs/MWh)\nA,Gas,600,3000\nB,Coal,200,5000",
    ],
)
def test_the_pooled_cost_is_weighted_by_energy_and_leaves_out_renewables(text):
    whole = pooled(text)
    assert (whole.kwh, whole.paise, whole.rupees_per_kwh) == (800 * 10**6, 280 * 10**9, Decimal("3.5"))


def test_a_fixed_charge_with_no_energy_adds_to_the_cost():
    assert pooled(SOURCES + "Idle,Diesel,Nil,8").rupees_per_kwh == Decimal("3.6")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (SOURCES.replace("Gas", "Hydro"), "B2: "),
        (SOURCES.replace("Gas", ""), "B2: "),
        (SOURCES.replace("Gas", "Co-generation (coal)"), "B2: "),
        (SOURCES.replace("180", "-180"), "D2: "),
        (SOURCES.replace("180", ""), "D2: "),
        (SOURCES.replace("₹ crore", "$"), "D1: "),
        (SOURCES.replace("Rokhia", ",,MWh,\nRokhia"), "C2: This unit differs"),
        (SOURCES.replace("Cost", "Remarks"), "needs a Cost column"),
        (SOURCES.replace("Gas", "Wind").replace("Coal", "MSW"), "no conventional energy"),
    ],
)
def test_a_source_that_cannot_be_priced_or_classed_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        pooled(text)


def test_crores_read_as_rupees_draw_a_note():
    assert "Check the units" in pooled_cost_report(read_sources(SOURCES.replace("(₹ crore)", "").encode())).notes[0]


def test_the_command_prints_the_price_and_what_was_left_out(tmp_path):
    (file := tmp_path / "sources.csv").write_bytes(SOURCES.encode())
    call_command("pooled_cost", file, "--json", stdout=(output := StringIO()))
    printed = json.loads(output.getvalue())
    assert float(printed["pooled"]["rupees_per_kwh"]) == 3.5
    assert [each["source"] for each in printed["left_out"]] == ["Surya"]
