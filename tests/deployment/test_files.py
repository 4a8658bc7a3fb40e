"""docker-compose.yml and the Dockerfile, as far as they can be checked with no Docker engine."""

import json
import re
import shutil
from importlib.metadata import distribution
from pathlib import Path
from zipfile import ZipFile

import jsonschema
import pytest
import yaml
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from pathspec import GitIgnoreSpec

from tests.deployment import compose
from tests.servers import ROOT

REQUIRED = {"NIYAMAK_URL": "https://niyamak.example.org", "NIYAMAK_SECRET_KEY": "key", "POSTGRES_PASSWORD": "word"}
SERVICES = compose.services(**REQUIRED)
OURS = [service for service in SERVICES.values() if "build" in service]
IMAGE = (ROOT / "Dockerfile").read_text(encoding="utf-8").rpartition("\nFROM ")[2]


def instruction(name):
    return re.findall(rf"^{name} (.*)", IMAGE, re.MULTILINE)[-1]


def test_the_compose_file_follows_the_specification():
    schema = distribution("check-jsonschema").locate_file("check_jsonschema/builtin_schemas/vendor/compose-spec.json")
    jsonschema.validate(yaml.safe_load(compose.TEXT), json.loads(schema.read_bytes()))


def test_each_lasting_service_has_a_health_check_and_restarts():
    for name in ("web", "worker", "beat", "db", "redis"):
        assert compose.health_check(SERVICES[name])
        assert SERVICES[name]["restart"] == "unless-stopped"
    for name in ("web", "worker", "beat"):
        assert SERVICES[name]["depends_on"]["upgrade"] == {"condition": "service_completed_successfully"}


def test_uploads_and_the_database_are_on_named_volumes():
    assert "NIYAMAK_HOME=/data " in instruction("ENV")
    assert [service["volumes"] for service in OURS] == [["data:/data"]] * 4
    assert SERVICES["db"]["volumes"] == ["database:/var/lib/postgresql/data"]
    assert set(yaml.safe_load(compose.TEXT)["volumes"]) == {"data", "database"}


def test_niyamak_does_not_run_as_root_and_only_the_web_server_has_a_port():
    assert instruction("USER") == "niyamak"
    assert not any("user" in service for service in OURS)
    assert json.loads(instruction("CMD")) == SERVICES["web"]["command"]
    assert [port for service in SERVICES.values() for port in service.get("ports", [])] == ["127.0.0.1:8000:8000"]


@pytest.mark.parametrize("name", REQUIRED)
def test_nothing_starts_on_the_example_settings(name):
    example = dict(re.findall(r"^(\w+)=(.*)", (ROOT / ".env.example").read_text(encoding="utf-8"), re.MULTILINE))
    with pytest.raises(KeyError, match=name):
        compose.services(**REQUIRED | {name: example[name]})


def wheel_of(source, folder):
    [wheel] = WheelBuilder(str(source)).build(directory=str(folder), versions=["standard"])
    with ZipFile(wheel) as built:
        return sorted(built.namelist())


def test_the_files_that_docker_is_sent_build_the_whole_wheel_and_hold_no_secret(tmp_path):
    # Docker's patterns are Git's, but for starting at the top.
    ignored = GitIgnoreSpec.from_lines(f"/{line}" for line in (ROOT / ".dockerignore").read_text().split())
    assert all(map(ignored.match_file, [".env", ".git/config", ".venv/bin/python"]))

    def left_out(folder, names):
        return [name for name in names if ignored.match_file(Path(folder, name).relative_to(ROOT))]

    context = shutil.copytree(ROOT, tmp_path / "context", ignore=left_out)
    assert (context / "requirements.txt").exists()
    assert wheel_of(context, tmp_path / "sent") == wheel_of(ROOT, tmp_path / "whole")


def test_the_pins_that_the_image_installs_meet_every_dependency():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    pins = {canonicalize_name(pin.name): str(pin.specifier).lstrip("=") for pin in map(Requirement, lines)}
    for needed in map(Requirement, WheelBuilder(str(ROOT)).metadata.core.dependencies):
        assert pins[canonicalize_name(needed.name)] in needed.specifier
