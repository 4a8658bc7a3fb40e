from datetime import date
from decimal import Decimal

import pytest

from core.errors import InputError
from rpo.intake.entities_file import entities_template, read_entities
from tests.libreoffice import opened
from tests.rpo.test_return_file import by_cell, saved

ENTITIES = [
    {"name": "বিদ্যুৎ নিগম", "kind": "distribution_licensee", "obligated_from": "2015-04-01"},
    {"name": "Total", "kind": "captive", "obligated_from": "2016-07-05", "capacity_mw": Decimal("12.5")},
]


def read(content):
    taken = []
    assert read_entities(content, taken.append) == len(taken)
    return taken


@pytest.mark.parametrize(
    "text",
    [
        "Name,Kind,Obligated from,Capacity (MW)\nবিদ্যুৎ নিগম,Discom,2015-04-01,\nTotal,CPP,05-07-2016,12.5",
        "Register\n\nTYPE;Entity name;From;To;Capacity kW\nLicensee;বিদ্যুৎ নিগম;1 April 2015;-;-\n"
        "Captive user;Total;5.7.2016;N/A;12,500\n;Total;;;12,500",
    ],
)
def test_a_list_of_entities_reads_the_same_however_it_is_typed(text):
    assert read(text.encode()) == ENTITIES


def test_the_template_filled_in_reads_back():
    book = opened(entities_template())
    sheet = book.active
    sheet["A2"], sheet["B2"], sheet["C2"] = "বিদ্যুৎ নিগম", "Distribution licensee", date(2015, 4, 1)
    sheet["A3"], sheet["B3"], sheet["C3"], sheet["E3"] = "Total", "Captive user", date(2016, 7, 5), 12.5
    assert sheet["E1"].value == "Capacity (MW)"
    assert read(saved(book)) == ENTITIES


def test_the_faults_of_the_file_and_of_the_register_are_told_together_by_cell():
    def take(data):
        if "capacity_mw" in data:
            raise InputError.at("capacity_mw", "Too small.")

    text = (
        "Name,Kind,From,Capacity\nA Ltd,OA,1-4-2015\na ltd.,OA,1-4-2015\nB,Trader,1-4-2015\nC,OA,\nD,CPP,1-4-2015,0.5"
    )
    with pytest.raises(InputError) as refusal:
        read_entities(text.encode(), take)
    found = by_cell(refusal.value.problems)
    assert list(found) == ["A3", "B4", "C5", "D6"]
    assert "also in row 2" in found["A3"]
