from django.conf import settings
from django.db import migrations, models

import core.constraints
import core.fields
import core.years

FIGURES = (
    "surplus",
    "transferred_in",
    "transferred_out",
    "banked_used",
    "banked",
    "lapsed",
    "overdrawn",
    "self_retained",
)
RENEWABLES = [
    ("solar_pv", "Solar PV"),
    ("rooftop_pv", "Rooftop solar PV"),
    ("solar_thermal", "Solar thermal"),
    ("hybrid_solar_thermal", "Hybrid solar thermal"),
    ("wind", "Wind"),
    ("small_hydro", "Small hydro"),
    ("large_hydro", "Large hydro"),
    ("biomass", "Biomass"),
    ("cogeneration", "Co-generation"),
    ("biomass_gasifier", "Biomass gasifier"),
    ("biogas", "Biogas"),
    ("municipal_waste", "Municipal waste"),
    ("other", "Other renewable"),
    ("wind_solar_hybrid", "Wind-solar hybrid"),
    ("biomass_cofiring", "Biomass co-firing"),
    ("storage", "Storage charged from renewables"),
    ("pumped_storage", "Pumped storage charged from renewables"),
    ("green_hydrogen", "Green hydrogen"),
    ("green_ammonia", "Green ammonia"),
]
EFFECTS = [
    ("target", "Target revised"),
    ("certified", "Surplus certified for certificates"),
    ("revenue_cut", "Revenue requirement cut"),
]
GROUNDS = [("holding_company", "Within a holding company"), ("successor", "To a successor")]


def key():
    return "id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")


def recorded():
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", db_index=False)
    return [key(), ("at", models.DateTimeField(default=core.years.now)), ("by", by)]


def optional(to, related_name):
    return models.ForeignKey(to, models.PROTECT, null=True, blank=True, related_name=related_name)


def frozen(name):
    return {"ordering": ["-id"], "constraints": [core.constraints.AppendOnly(name=f"rpo_{name}_append_only")]}


class Migration(migrations.Migration):
    dependencies = [
        ("proceedings", "0001_initial"),
        ("rpo", "0001_initial"),
        ("uploads", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]
    operations = [
        migrations.CreateModel(
            "Direction",
            [
                key(),
                ("order", models.ForeignKey("proceedings.order", models.PROTECT, related_name="+")),
                ("entity", models.ForeignKey("rpo.entity", models.PROTECT, related_name="directions")),
                ("year", core.fields.FinancialYearField()),
                ("effect", models.CharField(max_length=12, choices=EFFECTS)),
                ("percent", models.JSONField(default=dict, help_text="The revised targets.")),
                ("kwh", models.JSONField(default=dict, help_text="The units certified, or penalised.")),
                ("paise", models.JSONField(default=dict, help_text="The cut.")),
            ],
            frozen("direction"),
        ),
        migrations.CreateModel(
            "Transfer",
            [
                *recorded(),
                ("number", models.CharField(max_length=30, unique=True)),
                ("year", core.fields.FinancialYearField()),
                ("giver", optional("rpo.entity", "transfers_out")),
                ("taker", optional("rpo.entity", "transfers_in")),
                (
                    "elsewhere",
                    models.CharField(
                        max_length=200, blank=True, help_text="The side in another State, with that State."
                    ),
                ),
                ("ground", models.CharField(max_length=20, choices=GROUNDS)),
                ("category", models.CharField(max_length=30)),
                ("kwh", models.BigIntegerField()),
                ("evidence", optional("uploads.upload", "+")),
                ("remarks", models.TextField(blank=True)),
                (
                    "reverses",
                    models.OneToOneField(
                        "rpo.transfer", models.PROTECT, null=True, blank=True, related_name="reversed_by"
                    ),
                ),
            ],
            frozen("transfer"),
        ),
        migrations.CreateModel(
            "WindowExtension",
            [
                *recorded(),
                ("entity", optional("rpo.entity", "+")),
                ("year", core.fields.FinancialYearField()),
                ("closes_on", models.DateField()),
                ("reason", models.TextField()),
            ],
            frozen("window_extension"),
        ),
        *(
            migrations.AddField(model, f"{name}_kwh", models.BigIntegerField(default=0))
            for model in ("position", "categoryposition")
            for name in FIGURES
        ),
        migrations.AddField(
            "position",
            "excluded_kwh",
            models.BigIntegerField(default=0, help_text="Consumption that is left out of the base."),
        ),
        migrations.AddField(
            "position",
            "undecided_outside_kwh",
            models.BigIntegerField(default=0, help_text="Short in categories outside the total."),
        ),
        migrations.AddIndex(
            "position",
            models.Index(
                fields=["entity"], condition=models.Q(("replaced_at", None), ("overdrawn_kwh__gt", 0)), name="overdrawn"
            ),
        ),
        migrations.AddField(
            "deposit",
            "is_self_retained",
            models.BooleanField(default=False, help_text="Issued for the entity's own generation."),
        ),
        migrations.AddField(
            "entity",
            "opening_banked_kwh",
            models.JSONField(default=dict, help_text="Surplus of the year before `opening_year`."),
        ),
        migrations.AddField(
            "entity",
            "group",
            models.CharField(max_length=200, blank=True, help_text="A regime may give a group targets of its own."),
        ),
        migrations.AddField(
            "entity",
            "commissioning_date",
            models.DateField(null=True, blank=True, help_text="Of a conventional captive plant."),
        ),
        migrations.AddField("entity", "holding_company", models.CharField(max_length=200, blank=True)),
        migrations.AddField(
            "storedregime",
            "shipped_as",
            models.SlugField(blank=True, help_text="The name that all editions of a shipped regime share."),
        ),
        migrations.AlterField("accreditedproject", "technology", models.CharField(max_length=30, choices=RENEWABLES)),
    ]
