"""Requests that schemathesis draws from the API's own description. FUZZ_EXAMPLES=50 makes a longer search."""

import os
import re
from contextlib import ExitStack

import pytest
import schemathesis
from django.urls import resolve
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode

from tests.access_table import WRITES
from tests.processes import own_postgresql
from tests.routes import ALLOWED, ROLES
from tests.servers import client, environment, seed, serving

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 3))


@pytest.fixture(scope="module")
def installations(tmp_path_factory):
    """The same records on SQLite and on PostgreSQL, so that each request is drawn once and tried on both."""
    with ExitStack() as stack:
        found = []
        for url in ("", stack.enter_context(own_postgresql()).url):
            home = tmp_path_factory.mktemp("home")
            known = seed(environment(home, DATABASE_URL=url), "addresses")
            clients = {role: stack.enter_context(client(token)) for role, token in known["tokens"].items()}
            found.append((stack.enter_context(serving(home, "serve", DATABASE_URL=url)), clients, known["addresses"]))
        yield found


def route_of(operation, addresses):
    """The name of its route, and the values in the address of a record that exists."""
    pattern = re.sub(r"\\{(\w+)\\}", r"(?P<\1>[^/]+)", re.escape(operation.path))
    matches = ((name, re.fullmatch(pattern, address)) for name, address in addresses.items())
    fitting = [(name, match.groupdict()) for name, match in matches if match]
    return next((name, values) for name, values in fitting if resolve(addresses[name]).route.count("<") == len(values))


def failures_of(operation, installations):
    method, found = operation.method.lower(), []
    name, _ = route_of(operation, installations[0][2])
    roles = [role for role in ROLES if role in (WRITES.get((name, method)) or ALLOWED[name])]
    cases = st.one_of([operation.as_strategy(generation_mode=mode) for mode in GenerationMode])

    @settings(max_examples=EXAMPLES, phases=[Phase.generate])
    @given(cases, st.sampled_from(roles), st.sampled_from([True, True, True, False]))
    def send(case, role, at_a_record):
        for address, clients, addresses in installations:
            if at_a_record:
                case.path_parameters = route_of(operation, addresses)[1]
            request = case.as_transport_kwargs(base_url=address)
            request["headers"].pop("Authorization", None)
            reply = clients[role].request(**request, allow_redirects=False)
            assert reply.status_code != 401 or name == "api:commission"
            if reply.status_code >= 500:
                found.append((role, method, reply.url, case.body))

    send()
    return found


def test_no_request_to_the_api_ends_in_a_server_error(installations):
    address, clients, _ = installations[0]
    schema = schemathesis.openapi.from_dict(clients["staff"].get(f"{address}/api/schema/?format=json").json())
    operations = [each.ok() for each in schema.get_all_operations()]
    # Last come those that take away what others need. Requiring sign-in codes, for one, stops every token.
    operations.sort(key=lambda each: [word in each.label for word in ("/v1/commission/", "/people/", "DELETE")])
    assert len(operations) > 100
    assert [failure for each in operations for failure in failures_of(each, installations)] == []
