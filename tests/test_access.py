"""Every route, tried by every role with every method that it takes."""

import pytest
from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse

from core.accounts.models import Organisation
from core.accounts.services import create_token
from core.audit.models import Event
from tests.access_table import ACCESS, ANYONE

ALLOWED = {name: people for people, names in ACCESS for name in names.split()}


def routes(resolver=None, namespace="", arguments=()):
    for entry in (resolver or get_resolver()).url_patterns:
        needed = (*arguments, *entry.pattern.converters)
        if isinstance(entry, URLResolver):
            yield from routes(entry, f"{entry.namespace}:" if entry.namespace else namespace, needed)
        else:
            yield f"{namespace}{entry.name}", needed, entry.callback


@pytest.fixture
def address(people, tripura):
    """Fills a route with records that exist."""
    usual = {
        "slug": tripura.slug,
        "year": "2015-16",
        "class_slug": "wind",
        "figure": "total",
        "of_year": 1,
        "number": 1,
        "uidb64": "x",
        "token": "x",
        "key": create_token(people["auditor"], {})[0].token_key,
        "pk": people["generator"].pk,
    }
    by_word = {
        "series": {"slug": "wpi-steel"},
        "norm": {"pk": tripura.norms.first().pk},
        "organisation": {"pk": Organisation.objects.first().pk},
        "event": {"pk": Event.objects.first().pk},
    }

    def fill(name, arguments):
        values = usual | next((values for word, values in by_word.items() if word in name), {})
        return reverse(name, kwargs={argument: values[argument] for argument in arguments})

    return fill


def test_the_table_lists_every_route_once():
    assert sorted(name for name, *_ in routes()) == sorted(name for _, names in ACCESS for name in names.split())


def test_only_public_addresses_of_the_api_are_open_to_anyone(address):
    for name, arguments, _ in routes():
        if name.startswith("api:"):
            assert address(name, arguments).startswith("/api/v1/public/") == (ALLOWED[name] == ANYONE), name


def is_refused(response):
    return response.status_code in (401, 403, 404) or response.get("Location", "").startswith("/accounts/login/?next=")


@pytest.mark.parametrize("username", sorted(ANYONE, key=str))
def test_each_route_lets_in_exactly_its_roles(username, address, web):
    client, wrong = web(username), []
    cookies = client.cookies.output(header="", sep=";")
    for name, arguments, view in routes():
        endpoint = getattr(view, "cls", None)
        methods = [each for each in ("get", "post", "put", "delete") if hasattr(endpoint, each)] or ["get", "post"]
        for method in methods:
            if ALLOWED[name] == ANYONE and username not in (None, "generator"):
                continue  # what opens to the public and the least trusted role needs no seven more tries
            with transaction.atomic():
                response = getattr(client, method)(address(name, arguments), content_type="application/json")
                transaction.set_rollback(True)
            client.cookies.load(cookies)
            if response.status_code != 405 and is_refused(response) == (username in ALLOWED[name]):
                wrong.append((method, name, response.status_code))
    assert wrong == []
