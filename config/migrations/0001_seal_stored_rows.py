"""Seal every row that an earlier release stored, as it stands. A migration runs once, so this cannot be done again."""

from itertools import islice

from django.db import migrations

from core.audit.coverage import covered_labels
from core.audit.hashing import digest_of
from core.audit.rows import RowHasher
from core.audit.runs import packed
from core.audit.seals import is_frozen

ROWS_TO_AN_EVENT = 5000


def seal(apps, editor):
    events, heads = apps.get_model("audit", "Event").objects, apps.get_model("audit", "ChainHead").objects
    names = {name for seals in events.exclude(seals={}).values_list("seals", flat=True).iterator() for name in seals}
    if any(":" not in name for name in names):
        return
    head = heads.first() or heads.model(id=1)
    for model in apps.get_models(include_auto_created=True):
        if (label := model._meta.label_lower) not in covered_labels():
            continue
        rows = RowHasher(model).every()
        if is_frozen(model):  # one that was added with no event stays a fault
            rows = (row for row in rows if f"{label}:{row[0]}" in names)
        while some := dict(islice(rows, ROWS_TO_AN_EVENT)):
            summary = f"Sealed {len(some):,} stored {model._meta.verbose_name_plural} as they stood at the upgrade"
            event = events.model(action="records.sealed", summary=summary, seals={label: packed(some)})
            event.digest = head.digest = digest_of(event, head.digest)
            head.events += 1
            event.save()
            head.save()


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0001_initial"),
        ("audit", "0001_initial"),
        ("commission", "0001_initial"),
        ("proceedings", "0001_initial"),
        ("rpo", "0005_book_states"),
        ("tariffs", "0002_recalled_norms_daily_series_year_starts"),
        ("uploads", "0001_initial"),
    ]
    operations = [migrations.RunPython(seal, migrations.RunPython.noop)]
