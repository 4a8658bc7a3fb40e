"""Reading docker-compose.yml as Compose would."""

import re

import yaml

from tests.servers import ROOT

TEXT = (ROOT / "docker-compose.yml").read_text(encoding="utf-8")
_VARIABLE = re.compile(r"\$\$|\$\{(\w+):([-?])([^}]*)\}")


def services(**given):
    """`given` is the operator's .env. A required variable that is empty raises KeyError."""

    def value(match):
        name, operator, otherwise = match.groups()
        if operator == "?" and not given.get(name):
            raise KeyError(name)
        return given.get(name) or otherwise if name else "$"

    def filled(node):
        if isinstance(node, dict):
            return {key: filled(each) for key, each in node.items()}
        if isinstance(node, list):
            return list(map(filled, node))
        return _VARIABLE.sub(value, node) if isinstance(node, str) else node

    return filled(yaml.safe_load(TEXT)["services"])


def health_check(service):
    kind, *command = service["healthcheck"]["test"]
    return ["sh", "-c", *command] if kind == "CMD-SHELL" else command
