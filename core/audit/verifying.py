"""Finding anything that has been altered behind the application's back."""

from collections.abc import Callable, Iterator
from hashlib import file_digest
from itertools import islice

from django.core.exceptions import ObjectDoesNotExist
from django.db import connection

from core.audit.checking import ACCEPTED, broken_seals, chain
from core.audit.models import Event
from core.audit.seals import sealed_models
from core.audit.selectors import chain_head
from core.errors import InputError
from core.locks import snapshot
from core.uploads.models import Upload

MOST_FAULTS = 50


def chain_faults() -> Iterator[str]:
    last, count, head = "", 0, chain_head()
    for key, digest, follows in chain():
        if not follows:
            yield f"Event {key} has been altered, or one just before it has been removed."
        last, count = digest, count + 1
    if (count, last) != (head.events, head.digest):
        yield (
            f"The chain should end after {head.events:,} events in {head.digest}, but ends after {count:,} in {last}."
        )


def seal_faults() -> Iterator[str]:
    named = set[str]()
    for each in broken_seals():
        if each.address not in named:
            named.add(each.address)
            yield str(each)


def file_faults() -> Iterator[str]:
    checked: set[str] = set()
    for upload in Upload.objects.order_by("id").iterator():
        if (path := str(upload.file.name)) in checked:
            continue
        checked.add(path)
        try:
            with upload.file.storage.open(path) as file:
                if file_digest(file.file, "sha256").hexdigest() != upload.sha256:
                    yield f"The file “{upload.name}” ({path}) has been altered."
        except OSError:
            yield f"The file “{upload.name}” ({path}) is missing."
        except InputError as error:  # the store is away, which says nothing of the files
            yield f"The files could not be checked. {error}"
            return


def trigger_faults() -> Iterator[str]:
    queries = {
        "sqlite": "SELECT tbl_name FROM sqlite_master WHERE type = 'trigger' GROUP BY 1 HAVING count(*) >= 3",
        "postgresql": "SELECT tgrelid::regclass::text FROM pg_trigger WHERE NOT tgisinternal AND "
        "tgenabled IN ('O', 'A') GROUP BY 1 HAVING count(*) >= 2",
    }
    with connection.cursor() as cursor:
        cursor.execute(queries[connection.vendor])
        guarded = {table for (table,) in cursor.fetchall()}
    for table in (Event._meta.db_table, *(model._meta.db_table for model in sealed_models())):
        if table not in guarded:
            yield f"The table {table} has lost the triggers that freeze it."


# Each gives its faults. Apps add their own.
CHECKS: dict[str, Callable[[], Iterator[str]]] = {
    "The audit chain": chain_faults,
    "Sealed records": seal_faults,
    "Uploaded files": file_faults,
    "Database triggers": trigger_faults,
}


def _faults_of(check: Callable[[], Iterator[str]]) -> Iterator[str]:
    """An altered record may be one that no code can read. The other checks still name it."""
    try:
        yield from check()
    except InputError as error:
        yield str(error)
    except (ArithmeticError, AttributeError, LookupError, ObjectDoesNotExist, TypeError, ValueError) as error:
        yield f"A record cannot be read, so this check did not finish: {error!r}"


def verify(anchor: str = "") -> tuple[list[str], bool]:
    """The lines of a report, and whether all is sound. `anchor` is a digest that was noted at some earlier time."""
    lines, is_sound = list[str](), True
    with snapshot():
        for name, check in CHECKS.items():
            faults = list(islice(_faults_of(check), MOST_FAULTS))
            lines += [f"{name}: {'FAULTY' if faults else 'sound'}", *(f"  {fault}" for fault in faults)]
            is_sound = is_sound and not faults
        for event in Event.objects.filter(action=ACCEPTED).defer("seals").order_by("id"):
            lines.append(f"NOTE: event {event.pk}, of {event.at:%Y-%m-%d}. {event}")
        if anchor and not Event.objects.filter(digest=anchor).exists():
            lines.append(f"FAULTY: the chain no longer passes through {anchor}.")
            is_sound = False
        head = chain_head()
    return [*lines, f"After {head.events:,} events the chain ends in {head.digest}."], is_sound
