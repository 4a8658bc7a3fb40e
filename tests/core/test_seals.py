"""Whatever is done to a sealed row behind the product's back, the database refuses it or `verify` names the record."""

import json
import random
from datetime import timedelta
from hashlib import sha256

import pytest
from django.apps import apps
from django.db import DatabaseError, connection, transaction

from config import demonstration
from core.accounts.models import Organisation
from core.audit.changes import audited, update
from core.audit.checking import broken_seals
from core.audit.coverage import NOT_SEALED, covered_labels, covered_models
from core.audit.models import Event
from core.audit.rows import hasher_of
from core.audit.runs import Expected, packed
from core.audit.seals import seals_in
from core.audit.services import accept_as_they_stand, record
from core.audit.verifying import verify
from core.commission.services import save_commission
from core.errors import InputError
from core.proceedings.models import OrderFile
from rpo.models import Deposit, Position
from tariffs.models import Norm
from tariffs.services.norms import save_norm
from tests.database import thawed
from tests.history import make_history

pytestmark = pytest.mark.usefixtures("db")


@pytest.fixture(scope="module", autouse=True)
def history(django_db_setup, django_db_blocker):
    """One for the whole file, since making it takes far longer than a test."""
    with django_db_blocker.unblock(), transaction.atomic():
        save_commission(None, demonstration.COMMISSION)
        books = make_history(demonstration.add_people())
        connection.check_constraints()  # PostgreSQL alters no table whose keys are still to be checked
        yield books
        transaction.set_rollback(True)


def named():
    return {each.address: each.what for each in broken_seals()}


def behind_its_back(statement, values=()):
    """Foreign keys are checked only at the commit, which these tests never reach."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET LOCAL session_replication_role = replica")  # no trigger fires
            cursor.execute(statement, values)
            cursor.execute("SET LOCAL session_replication_role = origin")
        else:
            with thawed():
                cursor.execute(statement, values)


@pytest.fixture(autouse=True)
def _undone(db):
    """Before Django checks the keys that a tampering has broken."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def test_every_model_is_sealed_or_listed_with_its_reason():
    labels = {model._meta.label_lower for model in apps.get_models(include_auto_created=True)}
    listed = {label for label in labels if label in NOT_SEALED or label.partition(".")[0] in NOT_SEALED}
    assert labels - listed == covered_labels()


def test_no_sealed_text_can_be_null_since_a_seal_takes_that_for_empty():
    fields = [field for model in covered_models() for field in model._meta.concrete_fields]
    assert [each for each in fields if each.null and each.get_internal_type() in ("CharField", "TextField")] == []


def test_sound_records_pass():
    lines, is_sound = verify()
    assert is_sound, lines


def other_value(field, value):
    kind = field.get_internal_type()
    if kind == "JSONField":
        return {"other": 1}
    if kind in ("DateField", "DateTimeField"):
        return value + timedelta(1) if value else field.to_python("2020-01-01" + " 00:00Z" * (kind != "DateField"))
    if isinstance(value, bool):
        return not value
    if hasattr(value, "shifted"):
        return value.shifted(50)
    return {str: "altered", bytes: b"other", memoryview: b"other"}.get(type(value)) or (value or 0) + 100_000


@pytest.mark.parametrize("model", covered_models(), ids=lambda model: model._meta.label_lower)
def test_an_edit_a_deletion_and_an_insertion_are_each_named(model):
    quoted, hasher = connection.ops.quote_name, hasher_of(model)
    table, key, row = quoted(model._meta.db_table), model._meta.pk.column, model.objects.order_by("pk").values().last()
    address, sound = f"{hasher.label}:{row[key]}", dict(hasher.stored([row[key]]))
    edits = []
    for field in (
        each for each in model._meta.concrete_fields if each.column in hasher.columns and not each.primary_key
    ):
        value = field.get_db_prep_save(other_value(field, row[field.attname]), connection)
        edit = (f"UPDATE {table} SET {quoted(field.column)} = %s WHERE {key} = {row[key]}", [value])
        with transaction.atomic():
            try:
                behind_its_back(*edit)
                assert dict(hasher.stored([row[key]])) != sound, field
                edits.append(edit)
            except DatabaseError:
                pass  # a check of the table's own refuses it
            transaction.set_rollback(True)
    assert edits or len(hasher.columns) == 1
    for edit in edits[:1]:
        behind_its_back(*edit)
        assert named() == {address: "has been altered"}
    try:
        with transaction.atomic():
            behind_its_back(f"UPDATE {table} SET {key} = 999999 WHERE {key} = {row[key]}")  # one gone, and one new
        expected = {f"{hasher.label}:999999": "was added with no event"}
    except DatabaseError:  # there can be only one commission
        behind_its_back(f"DELETE FROM {table}")
        expected = {}
    assert named() == expected | {address: "has been removed"}


@pytest.mark.parametrize("change", ["totals = '[[1]]'", "totals = '7'", "quarter = 4, year = 1"])
def test_a_record_that_cannot_be_read_is_named_all_the_same(change):
    behind_its_back(f"UPDATE rpo_return SET {change} WHERE id = (SELECT min(id) FROM rpo_return)")
    assert "(rpo.return:" in "\n".join(verify()[0])


def test_zero_is_not_null():
    position = Position.objects.filter(penalty_paise=0).first()
    behind_its_back(f"UPDATE rpo_position SET penalty_paise = NULL WHERE id = {position.pk}")
    assert named() == {f"rpo.position:{position.pk}": "has been altered"}


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL holds each column to its type.")
@pytest.mark.parametrize(
    ("model", "change"),
    [(Position, "replaced_at = ''"), (Norm, "to_year = ''"), (OrderFile, "content = sha256")],
)
def test_a_value_of_another_type_is_not_taken_for_the_same(model, change):
    key = model.objects.filter(**{change.split()[0]: None} if "''" in change else {}).first().pk
    behind_its_back(f"UPDATE {model._meta.db_table} SET {change} WHERE id = {key}")
    assert named() == {f"{model._meta.label_lower}:{key}": "has been altered"}


def test_a_row_with_the_lowest_key_is_seen():
    behind_its_back("INSERT INTO accounts_organisation (id, name, address) VALUES (%s, 'Low', '')", [-(2**63)])
    assert named() == {f"accounts.organisation:{-(2**63)}": "was added with no event"}


@pytest.mark.parametrize("change", ["shortfall_kwh = 0", "replaced_at = assessed_at"])
def test_a_replaced_position_is_covered(change):
    position = Position.objects.filter(shortfall_kwh__gt=0).exclude(replaced_at=None).first()
    behind_its_back(
        f"UPDATE rpo_position SET {change.replace('assessed_at', '%s')} WHERE id = {position.pk}",
        ["2001-01-01 00:00:00"] * ("replaced" in change),
    )
    assert named() == {f"rpo.position:{position.pk}": "has been altered"}


def test_a_lawful_change_does_not_cover_up_an_unlawful_one_but_the_operator_can_accept_it(history):
    norm = Norm.objects.filter(key="debt_percent").first()
    behind_its_back(f"UPDATE tariffs_norm SET value = '80' WHERE id = {norm.pk}")
    norm.refresh_from_db()
    save_norm(history.staff, norm.regulation, norm.details.to_data() | {"note": "Read again."}, norm)
    address = f"tariffs.norm:{norm.pk}"
    assert list(named()) == [address]

    with pytest.raises(InputError, match="norm:0"):
        accept_as_they_stand([address, "tariffs.norm:0"], "As the Secretary decided.")
    accept_as_they_stand([address], "As the Secretary decided.")
    lines, is_sound = verify()
    assert is_sound
    assert f"Accepted {address} as altered: As the Secretary decided." in "\n".join(lines)


def test_a_seal_of_the_first_format_is_held_to_its_old_rule():
    deposit = Deposit.objects.first()
    [(address, seal)] = seals_in(Deposit.objects.filter(pk=deposit.pk))
    Event.objects.create(action="trial", seals={address: seal})
    assert named() == {}
    Event.objects.create(action="trial", seals={"rpo.deposit:77": seal, "rpo.consent:1": seal})
    assert named() == {"rpo.deposit:77": "has been removed", "rpo.consent:1": "has been altered"}

    behind_its_back(f"UPDATE rpo_deposit SET paise = 1 WHERE id = {deposit.pk}")
    assert sum(f"({address})" in line for line in verify()[0]) == 1
    with pytest.raises(InputError, match="can be sealed anew"):
        accept_as_they_stand([address], "As the Secretary decided.")


def test_an_outsider_recomputes_a_seal():
    with audited():
        body = Organisation.objects.create(name="नाम")
        event = record(None, "trial", "Added one")
    digest = sha256(json.dumps({"id": body.pk, "name": "नाम"}, separators=(",", ":")).encode()).hexdigest()
    assert event.seals == {"accounts.organisation": [[body.pk, body.pk, digest[:32]]]}


@pytest.mark.parametrize("seed", range(5))
def test_any_run_of_changes_and_rollbacks_stays_sealed(seed):
    chance, own = random.Random(seed), Organisation.objects.filter(name__startswith="Trial")

    def work(depth):
        with audited():
            for _ in range(4):
                name, one = f"Trial {chance.random()}", own.order_by("pk").last()
                step = chance.choice(["create", "create", "save", "update", "delete", "nest", "fail"])
                if step == "create" or one is None:
                    Organisation.objects.create(name=name)
                elif step == "save":
                    one.name = name
                    one.save()
                elif step == "update":
                    update(own, address=name)
                elif step == "delete":
                    one.delete()
                elif step == "nest" and depth < 3:
                    attempt(depth + 1)
                elif step == "fail":
                    record(None, "undone", "This is rolled back")
                    raise InputError([])

    def attempt(depth):
        try:
            work(depth)
        except InputError:
            return

    for _ in range(15):
        attempt(0)
    assert (named(), Event.objects.filter(action="undone").exists()) == ({}, False)


@pytest.mark.parametrize("seed", range(20))
def test_runs_give_back_the_seals_that_were_packed(seed):
    chance, expected, sums = random.Random(seed), Expected(), {}
    for _ in range(5):
        first, same = chance.randrange(3000), chance.choice([0, chance.getrandbits(128)])
        seals = {key: same or chance.getrandbits(128) for key in range(first, first + 1500) if chance.random() < 0.999}
        expected.add(packed(seals))
        sums |= {key: sums.get(key, 0) ^ seal for key, seal in seals.items()}
    assert dict(expected.left()) == sums
