"""Gives stored positions their surplus, which their other figures settle, and marks the regimes that shipped."""

from django.db import migrations
from django.db.models import F, OuterRef, Subquery, Sum

# No commission could give a regime of its own one of these names.
SHIPPED = ("tripura-2015", "national-2018", "rco-2025", "rco-2025-hilly")


def fill(apps, schema_editor):
    categories = apps.get_model("rpo", "CategoryPosition").objects
    above = F("energy_kwh") - F("sold_kwh") - F("obligation_kwh") - F("brought_forward_kwh") - F("offset_out_kwh")
    categories.alias(above=above).filter(above__gt=0).update(surplus_kwh=above)
    sums = categories.filter(position=OuterRef("pk")).values("position").annotate(kwh=Sum("surplus_kwh")).values("kwh")
    with_surplus = categories.filter(surplus_kwh__gt=0).values("position")
    apps.get_model("rpo", "Position").objects.filter(pk__in=with_surplus).update(surplus_kwh=Subquery(sums))
    apps.get_model("rpo", "StoredRegime").objects.filter(slug__in=SHIPPED).update(shipped_as=F("slug"))


class Migration(migrations.Migration):
    dependencies = [("rpo", "0002_the_obligation_today")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
