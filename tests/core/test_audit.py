from django.db import connection, models

from core.audit.models import Event
from core.audit.services import record
from tests.database import assert_frozen
from tests.pages import link, row, submit, words


def test_the_database_refuses_any_change_to_the_trail(staff):
    assert_frozen(Event)


def test_the_trail_stays_frozen_when_a_migration_rebuilds_its_table(transactional_db):
    record(None, "test", "Before the migration")
    old = Event._meta.get_field("action")
    new = models.CharField(max_length=80, db_index=True)
    new.set_attributes_from_name("action")
    new.model = Event
    for before, after in ((old, new), (new, old)):
        with connection.schema_editor() as editor:
            editor.alter_field(Event, before, after)
        assert_frozen(Event)


def test_an_auditor_finds_a_change_and_sees_it_before_and_after(web):
    submit(web("admin"), "/commission/", {"place": "New Example City"})
    found = submit(web("auditor"), "/audit/", {"search": "example administrator (admin)"})
    entry = web("auditor").get(link(found, "Saved the commission's details"))
    assert row(entry, "place") == ["Example City", "New Example City"]
    assert "No entry matches" in words(submit(web("auditor"), "/audit/", {"until": "2001-01-01"}))


def test_the_api_filters_the_trail_too(api):
    assert api("auditor").get("/api/v1/audit-events/?search=person.added").json()["count"] == 8
    assert api("auditor").get("/api/v1/audit-events/?since=soon").json()["errors"][0]["field"] == "since"
