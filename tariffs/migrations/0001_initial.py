import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import core.constraints
import core.fields
import core.years


class Migration(migrations.Migration):
    initial = True
    dependencies = [
        ("accounts", "0001_initial"),
        ("proceedings", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]
    operations = [
        migrations.CreateModel(
            name="Series",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("slug", models.SlugField(unique=True)),
                ("name", models.CharField(max_length=200)),
                (
                    "kind",
                    models.CharField(
                        choices=[("bank_rate", "Bank rate"), ("price_index", "Price index")], max_length=20
                    ),
                ),
                ("source", models.TextField(blank=True)),
            ],
            options={"ordering": ["kind", "name"]},
        ),
        migrations.CreateModel(
            name="RegisteredTariff",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("regulation", models.SlugField()),
                ("tariff_class", models.JSONField(help_text="Its name and band of capacity.")),
                (
                    "technology",
                    models.CharField(
                        choices=[
                            ("wind", "Wind"),
                            ("small_hydro", "Small hydro"),
                            ("biomass", "Biomass"),
                            ("cogeneration", "Non-fossil fuel co-generation"),
                            ("solar_pv", "Solar PV"),
                            ("rooftop_pv", "Rooftop solar PV"),
                            ("solar_thermal", "Solar thermal"),
                            ("biomass_gasifier", "Biomass gasifier"),
                            ("biogas", "Biogas"),
                            ("municipal_waste", "Municipal waste"),
                            ("hybrid_solar_thermal", "Hybrid solar thermal"),
                            ("hybrid", "Other hybrid"),
                            ("other", "New technology"),
                        ],
                        max_length=30,
                    ),
                ),
                ("year", core.fields.FinancialYearField(help_text="Of commissioning.")),
                ("levellised", models.FloatField(help_text="₹/kWh.")),
                ("accelerated_depreciation_benefit", models.FloatField(help_text="₹/kWh.")),
                ("payable", models.JSONField(help_text="For each year of the tariff period, ₹/kWh.")),
                ("project", models.CharField(blank=True, help_text="Empty for a generic tariff.", max_length=200)),
                ("capacity_mw", models.FloatField(blank=True, null=True)),
                ("normative_loan_lakh", models.FloatField(default=0)),
                ("actual_debt_lakh", models.FloatField(default=0)),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="tariffs", to="proceedings.order"
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "indexes": [models.Index(fields=["technology", "year"], name="tariff_look_up")],
                "constraints": [core.constraints.AppendOnly(name="registered_tariff_append_only")],
            },
        ),
        migrations.CreateModel(
            name="ExchangeStatement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("year", core.fields.FinancialYearField()),
                ("claim", models.JSONField()),
                ("working", models.JSONField(help_text="Each line's label and paise.")),
                ("recoverable_paise", models.BigIntegerField()),
                ("caution", models.TextField(blank=True)),
                ("filed_at", models.DateTimeField(default=core.years.now)),
                (
                    "beneficiary",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="accounts.organisation"
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="accounts.organisation"
                    ),
                ),
                (
                    "filed_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "replaces",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replaced_by",
                        to="tariffs.exchangestatement",
                    ),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="exchange_statements",
                        to="tariffs.registeredtariff",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "constraints": [core.constraints.AppendOnly(name="exchange_statement_append_only")],
            },
        ),
        migrations.CreateModel(
            name="Regulation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("slug", models.SlugField(unique=True)),
                ("title", models.CharField(max_length=200)),
                ("commission", models.CharField(max_length=200)),
                ("source", models.TextField(blank=True)),
                ("first_year", core.fields.FinancialYearField()),
                ("control_period_years", models.PositiveSmallIntegerField()),
                ("control_period_clause", models.CharField(max_length=200)),
                ("runs_on", models.BooleanField(default=False)),
                ("project_rules", models.JSONField(blank=True, default=dict)),
                (
                    "status",
                    models.CharField(
                        choices=[("draft", "Draft"), ("published", "Published"), ("retired", "Retired")],
                        default="draft",
                        max_length=20,
                    ),
                ),
                (
                    "copied_from",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="tariffs.regulation",
                    ),
                ),
            ],
            options={"ordering": ["first_year", "title"]},
        ),
        migrations.CreateModel(
            name="SavedStudy",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("study", models.CharField(max_length=30)),
                ("title", models.CharField(max_length=200)),
                ("inputs", models.JSONField()),
                ("results", models.JSONField()),
                ("document", models.JSONField()),
                ("at", models.DateTimeField(default=core.years.now)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={"ordering": ["-id"], "constraints": [core.constraints.AppendOnly(name="saved_study_append_only")]},
        ),
        migrations.CreateModel(
            name="Observation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField(help_text="Its first day.")),
                ("value", models.FloatField()),
                (
                    "series",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="observations", to="tariffs.series"
                    ),
                ),
            ],
            options={
                "ordering": ["month"],
                "constraints": [models.UniqueConstraint(fields=("series", "month"), name="one_value_a_month")],
            },
        ),
        migrations.CreateModel(
            name="TariffClass",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("slug", models.SlugField()),
                ("name", models.CharField(max_length=200)),
                (
                    "technology",
                    models.CharField(
                        choices=[
                            ("wind", "Wind"),
                            ("small_hydro", "Small hydro"),
                            ("biomass", "Biomass"),
                            ("cogeneration", "Non-fossil fuel co-generation"),
                            ("solar_pv", "Solar PV"),
                            ("rooftop_pv", "Rooftop solar PV"),
                            ("solar_thermal", "Solar thermal"),
                            ("biomass_gasifier", "Biomass gasifier"),
                            ("biogas", "Biogas"),
                            ("municipal_waste", "Municipal waste"),
                            ("hybrid_solar_thermal", "Hybrid solar thermal"),
                            ("hybrid", "Other hybrid"),
                            ("other", "New technology"),
                        ],
                        max_length=30,
                    ),
                ),
                (
                    "route",
                    models.CharField(
                        choices=[("generic", "Generic tariff"), ("project_specific", "Project-specific tariff")],
                        default="generic",
                        max_length=20,
                    ),
                ),
                ("from_mw", models.FloatField(blank=True, null=True)),
                ("below_mw", models.FloatField(blank=True, null=True)),
                ("up_to_mw", models.FloatField(blank=True, null=True)),
                (
                    "regulation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="classes", to="tariffs.regulation"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [models.UniqueConstraint(fields=("regulation", "slug"), name="class_slug_unique")],
            },
        ),
        migrations.CreateModel(
            name="NotifiedTariff",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("year", core.fields.FinancialYearField()),
                ("tariff", models.FloatField(help_text="₹/kWh, as printed.")),
                ("source", models.CharField(max_length=200)),
                ("departures", models.JSONField(default=list)),
                (
                    "tariff_class",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="notified", to="tariffs.tariffclass"
                    ),
                ),
            ],
            options={
                "ordering": ["year"],
                "constraints": [
                    models.UniqueConstraint(fields=("tariff_class", "year"), name="one_notified_tariff_a_year")
                ],
            },
        ),
        migrations.CreateModel(
            name="Norm",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=100)),
                ("value", models.JSONField(blank=True, null=True)),
                ("unit", models.CharField(blank=True, max_length=30)),
                ("rule", models.JSONField(blank=True, null=True)),
                ("from_year", core.fields.FinancialYearField()),
                ("to_year", core.fields.FinancialYearField(blank=True, null=True)),
                ("clause", models.CharField(max_length=200)),
                ("note", models.TextField(blank=True)),
                ("override_reason", models.TextField(blank=True)),
                (
                    "regulation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="norms", to="tariffs.regulation"
                    ),
                ),
                (
                    "tariff_class",
                    models.ForeignKey(
                        blank=True,
                        help_text="Empty for every class.",
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="norms",
                        to="tariffs.tariffclass",
                    ),
                ),
            ],
            options={"ordering": ["id"]},
        ),
        migrations.CreateModel(
            name="ExchangeRuling",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("allowed_paise", models.BigIntegerField()),
                (
                    "order",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="proceedings.order"
                    ),
                ),
                (
                    "statement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="rulings",
                        to="tariffs.exchangestatement",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [core.constraints.AppendOnly(name="exchange_ruling_append_only")],
            },
        ),
    ]
