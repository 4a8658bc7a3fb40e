from core.numbering.models import Counter
from core.years import today


def next_number(series: str) -> str:
    """Like TP-4 of 2018. Call it inside the filing's transaction, which then holds the counter until it ends."""
    counter, _ = Counter.objects.select_for_update().get_or_create(series=series, year=today().year)
    counter.last += 1
    counter.save(update_fields=["last"])
    return str(counter)
