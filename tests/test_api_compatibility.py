"""A program written against the first release's API must keep working."""

import json
from copy import deepcopy
from pathlib import Path

import pytest

from tests.replies import reply_keys

RELEASED = json.loads((Path(__file__).with_name("released") / "api-1.json").read_text(encoding="utf-8"))
_NARROWED_IF_RAISED = ("minimum", "exclusiveMinimum", "minLength", "minItems")
_NARROWED_IF_LOWERED = ("maximum", "exclusiveMaximum", "maxLength", "maxItems")


class Comparison:
    def __init__(self, old, new):
        self.old, self.new = old, new

    def breaks(self):
        for path, methods in self.old["paths"].items():
            for method, was in methods.items():
                now = self.new["paths"].get(path, {}).get(method)
                for each in ["is gone"] if now is None else self.in_operation(was, now):
                    yield f"{method.upper()} {path} {each}"

    def in_operation(self, was, now):
        def as_object(operation):
            listed = operation.get("parameters", [])
            properties = {each["name"]: each["schema"] for each in listed}
            return {"properties": properties, "required": [each["name"] for each in listed if each.get("required")]}

        yield from self.in_schema(as_object(was), as_object(now), "parameters", sent=True)
        bodies = [("request", was.get("requestBody"), now.get("requestBody"))]
        bodies += [(status, body, now["responses"].get(status)) for status, body in was["responses"].items()]
        for name, old, new in bodies:
            if (old is None) != (new is None) and (old or new.get("required")):
                yield f"{name} has changed"
                continue
            for kind, body in (old or {}).get("content", {}).items():
                schema = new.get("content", {}).get(kind, {}).get("schema")
                yield from self.in_schema(body["schema"], schema, name, sent=name == "request")

    def in_schema(self, old, new, place, *, sent, depth=0):
        """A request may come to accept more, and a reply may come to say more."""
        if new is None:
            yield f"{place} is gone"
            return
        olds, news = (_forms(schema, whole) for schema, whole in ((old, self.old), (new, self.new)))
        for one in (olds if sent else news) if depth < 12 else ():
            pairs = [(one, other) if sent else (other, one) for other in (news if sent else olds)]
            yield from min((list(self.in_form(*pair, place, sent=sent, depth=depth + 1)) for pair in pairs), key=len)

    def in_form(self, old, new, place, *, sent, depth):
        if old.get("type") != new.get("type") and (new if sent else old).get("type"):
            yield f"{place} has changed its type"
        if sent:
            if set(new.get("required", ())) - set(old.get("required", ())):
                yield f"{place} needs more"
            if "enum" in new and not set(old.get("enum", [object()])) <= set(new["enum"]):
                yield f"{place} has fewer choices"
            narrowed = [key for key in _NARROWED_IF_RAISED if key in new and new[key] > old.get(key, -1e99)]
            narrowed += [key for key in _NARROWED_IF_LOWERED if key in new and new[key] < old.get(key, 1e99)]
            yield from (f"{place} has a tighter {key}" for key in narrowed)
        inner = [
            (f"{place}.{key}", each, new.get("properties", {}).get(key))
            for key, each in old.get("properties", {}).items()
        ]
        inner += [
            (place, old[key], new.get(key) or {})
            for key in ("items", "additionalProperties")
            if isinstance(old.get(key), dict)
        ]
        for name, was, now in inner:
            yield from self.in_schema(was, {} if now is True else now, name, sent=sent, depth=depth)


def _forms(schema, whole):
    """The alternatives that a schema allows, each with one type."""
    if "$ref" in schema:
        return _forms(whole["components"]["schemas"][schema["$ref"].rpartition("/")[2]], whole)
    if parts := schema.get("anyOf") or schema.get("oneOf") or schema.get("allOf"):
        return [form for part in parts for form in _forms(part, whole)]
    kinds = schema.get("type")
    return [schema | {"type": kind} for kind in kinds] if isinstance(kinds, list) else [schema]


def test_the_api_still_does_all_that_the_first_release_described(web):
    current = json.loads(web().get("/api/schema/?format=json").content)
    assert list(Comparison(RELEASED, current).breaks()) == []


def test_calculators_and_reports_still_give_the_first_releases_keys(books, api):
    books.file(books.captive, "2018-19", 1000, solar=10)
    released = (Path(__file__).with_name("released") / "reply-keys-1.txt").read_text(encoding="utf-8").splitlines()
    assert set(released) - reply_keys(api("auditor"), books.captive) == set()


@pytest.mark.parametrize(
    ("change", "breaks"),
    [
        (lambda paths, schemas: paths.pop("/api/v1/rpo/returns/"), "is gone"),
        (lambda paths, schemas: paths["/api/v1/rpo/returns/"]["get"]["parameters"].pop(), "parameters.year is gone"),
        (lambda paths, schemas: schemas["Return"]["properties"].pop("receipt"), "receipt is gone"),
        (lambda paths, schemas: schemas["Entry"]["properties"]["paise"].update(type="string"), "changed its type"),
        (lambda paths, schemas: schemas["MoneyRequest"]["required"].append("narration"), "needs more"),
        (lambda paths, schemas: schemas["VerdictRequest"]["properties"]["action"]["enum"].pop(), "fewer choices"),
        (
            lambda paths, schemas: schemas["MoneyRequest"]["properties"]["reference"].update(maxLength=9),
            "tighter maxLength",
        ),
        (lambda paths, schemas: schemas["Return"]["properties"].update(more={"type": "string"}), None),
        (lambda paths, schemas: schemas["MoneyRequest"]["required"].pop(), None),
    ],
)
def test_the_comparison_tells_a_break_from_an_addition(change, breaks):
    changed = deepcopy(RELEASED)
    change(changed["paths"], changed["components"]["schemas"])
    found = list(Comparison(RELEASED, changed).breaks())
    assert (breaks in found[0]) if breaks else found == []
