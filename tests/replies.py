"""The keys of the replies that the API's description leaves open: those of calculators and reports."""

import json

from rpo.exports.reports import REPORTS
from tariffs.exports.studies.catalogue import STUDIES
from tests.rpo.books import REFERENCE
from tests.tariffs import cases


def _paths(node, path=""):
    if isinstance(node, dict):
        return {found for key, each in node.items() for found in (f"{path}.{key}", *_paths(each, f"{path}.{key}"))}
    return {found for each in node for found in _paths(each, path)} if isinstance(node, list) else set()


def reply_keys(auditor, entity):
    examples = {key: list(study.examples.values()) for key, study in STUDIES.items()}
    examples["tariff"] = [each["case_by_the_text"] for each in cases.REFERENCE.values()]
    examples["rpo-assessment"] = [each["case"] for each in json.loads((REFERENCE / "rpo-cases.json").read_text())]
    found = {
        f"calculators/{key}": _paths(
            [auditor.post(f"/api/v1/public/calculators/{key}/", each, format="json").json() for each in bodies]
        )
        for key, bodies in examples.items()
    }
    for key in REPORTS:
        question = {"year": "2018-19"} | ({"entity": entity.pk} if key == "entity-statement" else {})
        tables = auditor.get(f"/api/v1/rpo/reports/{key}/", question).json()["tables"]
        found[f"reports/{key}"] = {f".{table['key']}.{each['key']}" for table in tables for each in table["columns"]}
    return {f"{name}{path}" for name, paths in found.items() for path in paths}
