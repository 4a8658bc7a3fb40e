"""The project as a whole: its migrations, its API description and its docs."""

import re
from pathlib import Path

from django.core.management import call_command

from tariffs.engine.inputs import fixed_inputs

ROOT = Path(__file__).parents[1]


def test_the_migrations_match_the_models(db, capsys):
    call_command("makemigrations", check=True, dry_run=True)
    assert "No changes detected" in capsys.readouterr().out


def test_the_api_describes_itself_validly_and_without_a_warning(db, capsys):
    call_command("spectacular", validate=True, fail_on_warn=True)
    assert "/api/v1/public/calculators/tariff/" in capsys.readouterr().out


def test_the_api_docs_load_nothing_from_elsewhere(web):
    assert "://" not in web().get("/api/docs/").content.decode()


def test_every_key_of_a_case_is_documented():
    page = (ROOT / "docs/case-files.md").read_text(encoding="utf-8")
    assert [each.key for each in fixed_inputs() if f"`{each.key}`" not in page] == []


def test_links_within_the_docs_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
