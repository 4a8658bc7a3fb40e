"""Every route, with values that lead to records that exist."""

import re

from django.urls import URLResolver, get_resolver, reverse

from tests.access_records import records
from tests.access_table import ACCESS

ALLOWED = {name: people for people, names in ACCESS for name in names.split()}
# Those with the most to do come first.
ROLES = ["staff", "agency", "licensee", "generator", "auditor", "member", "captive", "admin"]


def routes(resolver=None, namespace="", arguments=()):
    for entry in (resolver or get_resolver()).url_patterns:
        needed = (*arguments, *entry.pattern.converters)
        if isinstance(entry, URLResolver):
            yield from routes(entry, f"{entry.namespace}:" if entry.namespace else namespace, needed)
        else:
            yield f"{namespace}{entry.name}", needed, entry.callback


def route_values(people, tripura):
    """Makes the records, and gives the arguments of each route by its name."""
    usual, by_route = records(people, tripura)

    def fill(name, arguments):
        values, plain = dict(usual), reverse(name, kwargs={argument: usual[argument] for argument in arguments})
        for pattern, own in by_route.items():
            values |= own if re.search(pattern, plain if "/" in pattern else name) else {}
        return {argument: values[argument] for argument in arguments}

    return {name: fill(name, arguments) for name, arguments, _ in routes()}
