"""Every route, tried by every role with every method that it takes."""

import pytest
from django.db import transaction
from django.urls import reverse

from tests.access_table import ACCESS, ANYONE, WRITES
from tests.routes import ALLOWED, route_values, routes


@pytest.fixture
def address(people, tripura):
    """Fills a route with records that exist."""
    values = route_values(people, tripura)
    return lambda name: reverse(name, kwargs=values[name])


def test_the_table_lists_every_route_once():
    assert sorted(name for name, *_ in routes()) == sorted(name for _, names in ACCESS for name in names.split())


def is_refused(response):
    return response.status_code in (401, 403, 404) or response.get("Location", "").startswith("/accounts/login/?next=")


def wrongly_treated(client, username, address):
    cookies = client.cookies.output(header="", sep=";")
    for name, _, view in routes():
        endpoint = getattr(view, "cls", None)
        methods = [each for each in ("get", "post", "put", "delete") if hasattr(endpoint, each)] or ["get", "post"]
        for method in methods:
            allowed = WRITES.get((name, method), ALLOWED[name])
            if allowed == ANYONE and username not in (None, "generator"):
                continue  # what opens to the public and the least trusted role needs no seven more tries
            # With a version in the body, a change gets as far as its permission check.
            body = {} if method == "get" else {"version": 99} | ({"data": {}} if "section" in name else {})
            with transaction.atomic():
                response = getattr(client, method)(address(name), body, content_type="application/json")
                transaction.set_rollback(True)
            client.cookies.load(cookies)
            if response.status_code != 405 and is_refused(response) == (username in allowed):
                yield username, method, name, response.status_code


def test_each_route_lets_in_exactly_its_roles(address, web):
    for name, *_ in routes():
        if name.startswith("api:"):
            assert address(name).startswith("/api/v1/public/") == (ALLOWED[name] == ANYONE), name
    assert [wrong for who in sorted(ANYONE, key=str) for wrong in wrongly_treated(web(who), who, address)] == []
