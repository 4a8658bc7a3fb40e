"""The built wheel and the commands that set up and serve an installation."""

import re
import shutil
import sqlite3
import sys
import sysconfig
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from hatchling.builders.wheel import WheelBuilder

from tests.servers import run, serving

ROOT = Path(__file__).parents[1]


def fetch(url):
    with build_opener(ProxyHandler({})).open(url) as response:
        return response.read()


def test_the_wheel_serves_the_demonstration_without_the_checkout_and_leaves_real_data_alone(tmp_path):
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    shutil.unpack_archive(wheel, tmp_path / "installed", "zip")
    # -S leaves out the link that an editable install keeps to the checkout.
    paths = [str(tmp_path / "installed"), sysconfig.get_path("purelib")]
    command = [
        sys.executable,
        "-I",
        "-S",
        "-c",
        f"import sys; sys.path += {paths!r}; from config.cli import main; main()",
    ]
    real = tmp_path / "real.sqlite3"
    with serving(tmp_path / "home", command=command, DATABASE_URL=f"sqlite:///{real}") as address:
        table = fetch(f"{address}/tariffs/tripura-2015/2015-16/").decode()
        assert "10.55" in table
        assert "Demonstration." in table
        assert b"--navy" in fetch(f"{address}/static/css/base.css")
        for font in re.findall(r'url\("(.+?)"', fetch(f"{address}/static/css/documents.css").decode()):
            assert fetch(f"{address}/static/{font.removeprefix('../')}").startswith(b"\0\1\0\0")
        assert fetch(f"{address}/tariffs/tripura-2015/2015-16/workbook.xlsx").startswith(b"PK")
    assert not real.exists()
    assert [path.name for path in (tmp_path / "home").iterdir()] == ["demo"]


def test_init_then_serve_gives_a_real_installation_with_one_administrator(tmp_path):
    assert "niyamak init" in run(tmp_path, "serve").stderr
    assert "--commission" in run(tmp_path, "init").stderr
    assert (
        "Password: "
        in run(
            tmp_path, "init", "--commission", "Trial Commission", "--admin", "first", NIYAMAK_ADMIN_PASSWORD=""
        ).stdout
    )
    assert "already set up" in run(tmp_path, "init", "--commission", "Other", "--admin", "second").stderr
    with serving(tmp_path, "serve") as address:
        home = fetch(address).decode()
    assert "Trial Commission" in home
    assert "Demonstration" not in home
    assert sqlite3.connect(tmp_path / "niyamak.sqlite3").execute("SELECT username FROM accounts_user").fetchall() == [
        ("first",)
    ]
    assert "recover_account" in run(tmp_path, "changepassword", "first").stderr
    assert "http://127.0.0.1:8000/accounts/password/" in run(tmp_path, "recover_account", "first").stdout


def test_the_deployment_check_is_clean_and_plain_http_must_be_asked_for(tmp_path):
    for settings in ({}, {"NIYAMAK_URL": "https://niyamak.example.org"}):
        assert (
            "no issues (0 silenced)" in run(tmp_path, "check", "--deploy", "--fail-level", "WARNING", **settings).stdout
        )
    assert "security.W008" in run(tmp_path, "check", "--deploy", NIYAMAK_URL="http://intranet.example").stderr
    assert "50 random characters" in run(tmp_path, "check", NIYAMAK_SECRET_KEY="secret").stderr
