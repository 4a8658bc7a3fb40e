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
        ("uploads", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]
    operations = [
        migrations.CreateModel(
            name="Deposit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=core.years.now)),
                ("year", core.fields.FinancialYearField()),
                ("receipt", models.CharField(max_length=30, unique=True)),
                ("certificate_type", models.CharField(blank=True, help_text="Empty for a buyout.", max_length=30)),
                ("label", models.CharField(help_text="The type's name, as it was in the regime.", max_length=220)),
                ("kwh", models.BigIntegerField()),
                ("paise", models.BigIntegerField(help_text="Paid in all.")),
                (
                    "number",
                    models.CharField(help_text="Of the purchase certificate, or the bank's reference.", max_length=200),
                ),
                ("seller", models.CharField(blank=True, help_text="The exchange or trader.", max_length=200)),
                ("paid_on", models.DateField()),
                ("first_serial", models.CharField(blank=True, max_length=200)),
                ("last_serial", models.CharField(blank=True, max_length=200)),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "evidence",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="uploads.upload",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("kwh__gt", 0)), name="deposit_positive"),
                    core.constraints.AppendOnly(name="rpo_deposit_append_only"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Return",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=core.years.now)),
                ("year", core.fields.FinancialYearField()),
                ("quarter", models.PositiveSmallIntegerField(help_text="0 for the whole year.")),
                ("rows", models.JSONField(default=list, help_text="Each line, as a list in the order of `Line`.")),
                (
                    "totals",
                    models.JSONField(
                        default=list, help_text="By item and plant, which is all that an assessment reads."
                    ),
                ),
                (
                    "evidence",
                    models.JSONField(default=list, help_text="Each file's upload, description and, if any, its line."),
                ),
                ("version", models.PositiveSmallIntegerField()),
                ("receipt", models.CharField(max_length=30, unique=True)),
                ("declaration", models.TextField()),
                ("surplus_is_saleable", models.BooleanField(default=False)),
                ("reason", models.TextField(blank=True, help_text="For a revision.")),
                ("sha256", models.CharField(max_length=64)),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "replaces",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replaced_by",
                        to="rpo.return",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "indexes": [models.Index(fields=["year"], name="return_year")],
                "constraints": [core.constraints.AppendOnly(name="rpo_return_append_only")],
            },
        ),
        migrations.CreateModel(
            name="StoredRegime",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("slug", models.SlugField(unique=True)),
                ("title", models.CharField(max_length=200)),
                ("document", models.JSONField()),
                ("is_draft", models.BooleanField(default=True)),
                ("version", models.PositiveIntegerField(default=1)),
            ],
            options={"ordering": ["id"]},
        ),
        migrations.CreateModel(
            name="AccreditedProject",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=core.years.now)),
                ("name", models.CharField(max_length=200)),
                ("site", models.CharField(max_length=200)),
                (
                    "technology",
                    models.CharField(
                        choices=[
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
                        ],
                        max_length=30,
                    ),
                ),
                ("capacity_watts", models.BigIntegerField()),
                ("commissioning_date", models.DateField()),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("applied", "Applied"),
                            ("accredited", "Accredited"),
                            ("recommended", "Recommended for registration"),
                            ("refused", "Refused"),
                            ("revoked", "Revoked"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="applied",
                        max_length=12,
                    ),
                ),
                ("number", models.CharField(blank=True, max_length=30)),
                ("accredited_on", models.DateField(blank=True, null=True)),
                ("recommended_on", models.DateField(blank=True, null=True)),
                ("remarks", models.TextField(blank=True)),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="accounts.organisation"
                    ),
                ),
            ],
            options={"ordering": ["-id"]},
        ),
        migrations.CreateModel(
            name="Approval",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "purpose",
                    models.CharField(
                        choices=[
                            ("certificates", "Buying certificates"),
                            ("evacuation", "Evacuation lines"),
                            ("development", "Other renewable development"),
                        ],
                        max_length=20,
                    ),
                ),
                ("paise", models.BigIntegerField()),
                ("valid_until", models.DateField(blank=True, null=True)),
                (
                    "first_order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="proceedings.order"
                    ),
                ),
                (
                    "officer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "order",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="proceedings.order"
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "constraints": [core.constraints.AppendOnly(name="rpo_approval_append_only")],
            },
        ),
        migrations.CreateModel(
            name="AuditReport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=core.years.now)),
                ("year", core.fields.FinancialYearField()),
                ("summary", models.TextField()),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="uploads.upload"
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "constraints": [core.constraints.AppendOnly(name="rpo_audit_report_append_only")],
            },
        ),
        migrations.CreateModel(
            name="Certification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=core.years.now)),
                ("year", core.fields.FinancialYearField(unique=True)),
                ("statement", models.JSONField(help_text="The figures that were certified, in paise.")),
                ("opinion", models.TextField()),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-year"],
                "constraints": [core.constraints.AppendOnly(name="rpo_certification_append_only")],
            },
        ),
        migrations.CreateModel(
            name="Charge",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=core.years.now)),
                ("description", models.CharField(max_length=200)),
                ("paise", models.BigIntegerField()),
                ("due_on", models.DateField()),
                (
                    "state",
                    models.CharField(
                        choices=[("due", "Due"), ("paid", "Paid"), ("cancelled", "Cancelled")],
                        default="due",
                        max_length=10,
                    ),
                ),
                ("paid_on", models.DateField(blank=True, null=True)),
                ("reference", models.CharField(blank=True, max_length=200)),
                ("remarks", models.TextField(blank=True)),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="accounts.organisation"
                    ),
                ),
            ],
            options={"ordering": ["-id"]},
        ),
        migrations.CreateModel(
            name="LiveDeposit",
            fields=[
                (
                    "deposit",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="live",
                        serialize=False,
                        to="rpo.deposit",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("deposited", "Awaiting the agency"),
                            ("accepted", "Accepted"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("cancelled", "Cancelled"),
                            ("bought", "Bought by the fund"),
                        ],
                        db_index=True,
                        max_length=10,
                    ),
                ),
                ("number", models.CharField(max_length=300, unique=True)),
                ("series", models.CharField(blank=True, max_length=300)),
                ("first", models.BigIntegerField(blank=True, null=True)),
                ("last", models.BigIntegerField(blank=True, null=True)),
            ],
            options={"indexes": [models.Index(fields=["series", "first"], name="live_serials")]},
        ),
        migrations.CreateModel(
            name="DepositDecision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=core.years.now)),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("deposited", "Awaiting the agency"),
                            ("accepted", "Accepted"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("cancelled", "Cancelled"),
                            ("bought", "Bought by the fund"),
                        ],
                        max_length=10,
                    ),
                ),
                ("remarks", models.TextField(blank=True)),
                ("internal_remarks", models.TextField(blank=True, help_text="The filer never sees these.")),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "deposit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="decisions", to="rpo.deposit"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [core.constraints.AppendOnly(name="rpo_deposit_decision_append_only")],
            },
        ),
        migrations.CreateModel(
            name="Entity",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("distribution_licensee", "Distribution licensee"),
                            ("captive", "Captive user"),
                            ("open_access", "Open-access or third-party buyer"),
                        ],
                        max_length=30,
                    ),
                ),
                (
                    "capacity_watts",
                    models.BigIntegerField(blank=True, help_text="Of a conventional captive plant.", null=True),
                ),
                ("obligated_from", models.DateField()),
                ("obligated_until", models.DateField(blank=True, null=True)),
                ("opening_year", core.fields.FinancialYearField(blank=True, null=True)),
                (
                    "opening_kwh",
                    models.JSONField(default=dict, help_text="Shortfall brought into `opening_year` from older books."),
                ),
                (
                    "organisation",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="entity", to="accounts.organisation"
                    ),
                ),
            ],
            options={"ordering": ["organisation__name"]},
        ),
        migrations.CreateModel(
            name="DraftReturn",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("year", core.fields.FinancialYearField()),
                ("quarter", models.PositiveSmallIntegerField(help_text="0 for the whole year.")),
                ("rows", models.JSONField(default=list, help_text="Each line, as a list in the order of `Line`.")),
                (
                    "totals",
                    models.JSONField(
                        default=list, help_text="By item and plant, which is all that an assessment reads."
                    ),
                ),
                (
                    "evidence",
                    models.JSONField(default=list, help_text="Each file's upload, description and, if any, its line."),
                ),
                ("is_agencys", models.BooleanField(default=False)),
                ("version", models.PositiveIntegerField(default=0)),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="drafts", to="rpo.entity"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("entity", "year", "quarter", "is_agencys"), name="one_draft_return")
                ]
            },
        ),
        migrations.AddField(
            model_name="deposit",
            name="entity",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="deposits", to="rpo.entity"
            ),
        ),
        migrations.CreateModel(
            name="Demand",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("year", core.fields.FinancialYearField()),
                (
                    "first_order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="proceedings.order"
                    ),
                ),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="demands", to="rpo.entity"
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "constraints": [
                    models.UniqueConstraint(fields=("first_order", "entity"), name="one_demand"),
                    core.constraints.AppendOnly(name="rpo_demand_append_only"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Consent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("year", core.fields.FinancialYearField()),
                ("kwh", models.JSONField(help_text="By category.")),
                (
                    "order",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="proceedings.order"
                    ),
                ),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="consents", to="rpo.entity"
                    ),
                ),
            ],
            options={"ordering": ["id"], "constraints": [core.constraints.AppendOnly(name="rpo_consent_append_only")]},
        ),
        migrations.CreateModel(
            name="Entry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=core.years.now)),
                ("on", models.DateField(db_index=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("demand", "Demand raised"),
                            ("payment", "Penalty received"),
                            ("refund", "Penalty refunded"),
                            ("interest", "Bank interest"),
                            ("brought_in", "Balance from older books"),
                            ("spending", "Approved spending"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "debit",
                    models.CharField(
                        choices=[
                            ("bank", "Bank"),
                            ("dues", "Dues from entities"),
                            ("penalties", "Penalties"),
                            ("interest", "Bank interest"),
                            ("brought_in", "Balance from older books"),
                            ("certificates", "Buying certificates"),
                            ("evacuation", "Evacuation lines"),
                            ("development", "Other renewable development"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "credit",
                    models.CharField(
                        choices=[
                            ("bank", "Bank"),
                            ("dues", "Dues from entities"),
                            ("penalties", "Penalties"),
                            ("interest", "Bank interest"),
                            ("brought_in", "Balance from older books"),
                            ("certificates", "Buying certificates"),
                            ("evacuation", "Evacuation lines"),
                            ("development", "Other renewable development"),
                        ],
                        max_length=20,
                    ),
                ),
                ("paise", models.BigIntegerField()),
                ("reference", models.CharField(max_length=200)),
                ("narration", models.TextField(blank=True)),
                (
                    "approval",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="rpo.approval",
                    ),
                ),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "demand",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="rpo.demand",
                    ),
                ),
                (
                    "reverses",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reversed_by",
                        to="rpo.entry",
                    ),
                ),
            ],
            options={
                "ordering": ["on", "id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("paise__gt", 0), models.Q(("debit", models.F("credit")), _negated=True)),
                        name="entry_moves_money",
                    ),
                    core.constraints.AppendOnly(name="rpo_entry_append_only"),
                ],
            },
        ),
        migrations.AddField(
            model_name="deposit",
            name="spending",
            field=models.OneToOneField(
                blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name="lot", to="rpo.entry"
            ),
        ),
        migrations.CreateModel(
            name="Estimate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=core.years.now)),
                ("year", core.fields.FinancialYearField()),
                ("consumption_kwh", models.BigIntegerField()),
                ("renewable_kwh", models.BigIntegerField(help_text="What it plans to generate and buy.")),
                ("receipt", models.CharField(max_length=30, unique=True)),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="estimates", to="rpo.entity"
                    ),
                ),
                (
                    "proof",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="uploads.upload"
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "constraints": [core.constraints.AppendOnly(name="rpo_estimate_append_only")],
            },
        ),
        migrations.CreateModel(
            name="Extension",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=core.years.now)),
                ("year", core.fields.FinancialYearField()),
                ("quarter", models.PositiveSmallIntegerField(help_text="0 for the whole year.")),
                ("due_on", models.DateField()),
                ("reason", models.TextField()),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "entity",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="extensions",
                        to="rpo.entity",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "constraints": [core.constraints.AppendOnly(name="rpo_extension_append_only")],
            },
        ),
        migrations.CreateModel(
            name="FinePayment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=core.years.now)),
                ("on", models.DateField()),
                ("paise", models.BigIntegerField()),
                ("reference", models.CharField(max_length=200)),
                ("narration", models.TextField(blank=True)),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "demand",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="fine_payments", to="rpo.demand"
                    ),
                ),
                (
                    "reverses",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reversed_by",
                        to="rpo.finepayment",
                    ),
                ),
            ],
            options={
                "ordering": ["on", "id"],
                "constraints": [core.constraints.AppendOnly(name="rpo_fine_payment_append_only")],
            },
        ),
        migrations.CreateModel(
            name="Penalty",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kwh", models.JSONField(help_text="By category.")),
                ("paise", models.JSONField(help_text="By category.")),
                (
                    "fine_paise",
                    models.BigIntegerField(default=0, help_text="Under section 142. It stays out of the fund."),
                ),
                ("due_on", models.DateField()),
                (
                    "demand",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="penalties", to="rpo.demand"
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="penalties", to="proceedings.order"
                    ),
                ),
            ],
            options={"ordering": ["id"], "constraints": [core.constraints.AppendOnly(name="rpo_penalty_append_only")]},
        ),
        migrations.CreateModel(
            name="Position",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("year", core.fields.FinancialYearField()),
                ("assessed_at", models.DateTimeField()),
                ("replaced_at", models.DateTimeField(null=True)),
                ("obligation_kwh", models.BigIntegerField()),
                ("brought_forward_kwh", models.BigIntegerField()),
                ("energy_kwh", models.BigIntegerField()),
                ("sold_kwh", models.BigIntegerField()),
                ("pooled_cost_kwh", models.BigIntegerField()),
                ("offset_in_kwh", models.BigIntegerField()),
                ("offset_out_kwh", models.BigIntegerField()),
                ("certificates_kwh", models.BigIntegerField()),
                ("buyout_kwh", models.BigIntegerField()),
                ("shortfall_kwh", models.BigIntegerField()),
                ("penalised_kwh", models.BigIntegerField()),
                ("consented_kwh", models.BigIntegerField()),
                ("carried_kwh", models.BigIntegerField()),
                ("open_kwh", models.BigIntegerField()),
                ("open_earlier_kwh", models.BigIntegerField()),
                ("ordered_in_excess_kwh", models.BigIntegerField()),
                ("penalty_paise", models.BigIntegerField(null=True)),
                ("at_stake_paise", models.BigIntegerField(null=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("distribution_licensee", "Distribution licensee"),
                            ("captive", "Captive user"),
                            ("open_access", "Open-access or third-party buyer"),
                        ],
                        max_length=30,
                    ),
                ),
                ("basis", models.JSONField(help_text="The facts, the span of the regime, and the filing calendar.")),
                ("consumption_kwh", models.BigIntegerField()),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("not_filed", "Return overdue"),
                            ("provisional", "Provisional"),
                            ("open", "Shortfall open"),
                            ("penalised", "Penalised"),
                            ("carried", "Carried forward"),
                            ("compliant", "Compliant"),
                        ],
                        max_length=12,
                    ),
                ),
                (
                    "next_due_on",
                    models.DateField(help_text="Of the earliest return that is still to be filed.", null=True),
                ),
                ("digest", models.CharField(max_length=32)),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="positions", to="rpo.entity"
                    ),
                ),
                (
                    "regime",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="rpo.storedregime",
                    ),
                ),
            ],
            options={
                "ordering": ["year"],
                "indexes": [
                    models.Index(fields=["year"], name="position_year"),
                    models.Index(
                        condition=models.Q(("replaced_at", None)), fields=["next_due_on"], name="position_next_due"
                    ),
                    models.Index(
                        condition=models.Q(("replaced_at", None), ("ordered_in_excess_kwh__gt", 0)),
                        fields=["entity"],
                        name="ordered_in_excess",
                    ),
                ],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("replaced_at", None)), fields=("year", "entity"), name="one_position"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="CategoryPosition",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("year", core.fields.FinancialYearField()),
                ("assessed_at", models.DateTimeField()),
                ("replaced_at", models.DateTimeField(null=True)),
                ("obligation_kwh", models.BigIntegerField()),
                ("brought_forward_kwh", models.BigIntegerField()),
                ("energy_kwh", models.BigIntegerField()),
                ("sold_kwh", models.BigIntegerField()),
                ("pooled_cost_kwh", models.BigIntegerField()),
                ("offset_in_kwh", models.BigIntegerField()),
                ("offset_out_kwh", models.BigIntegerField()),
                ("certificates_kwh", models.BigIntegerField()),
                ("buyout_kwh", models.BigIntegerField()),
                ("shortfall_kwh", models.BigIntegerField()),
                ("penalised_kwh", models.BigIntegerField()),
                ("consented_kwh", models.BigIntegerField()),
                ("carried_kwh", models.BigIntegerField()),
                ("open_kwh", models.BigIntegerField()),
                ("open_earlier_kwh", models.BigIntegerField()),
                ("ordered_in_excess_kwh", models.BigIntegerField()),
                ("penalty_paise", models.BigIntegerField(null=True)),
                ("at_stake_paise", models.BigIntegerField(null=True)),
                ("category", models.CharField(max_length=30)),
                (
                    "position",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="categories", to="rpo.position"
                    ),
                ),
            ],
            options={"indexes": [models.Index(fields=["year", "replaced_at"], name="category_year")]},
        ),
        migrations.CreateModel(
            name="Publication",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=core.years.now)),
                ("year", core.fields.FinancialYearField()),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "entity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="publications", to="rpo.entity"
                    ),
                ),
                (
                    "position",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="rpo.position"
                    ),
                ),
            ],
            options={
                "ordering": ["-year", "entity__organisation__name"],
                "constraints": [models.UniqueConstraint(fields=("entity", "year"), name="published_once")],
            },
        ),
        migrations.CreateModel(
            name="QuarterlyStatus",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=core.years.now)),
                ("year", core.fields.FinancialYearField()),
                ("quarter", models.PositiveSmallIntegerField(help_text="0 for the whole year.")),
                ("number", models.CharField(max_length=30, unique=True)),
                ("remarks", models.TextField()),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "constraints": [core.constraints.AppendOnly(name="rpo_quarterly_status_append_only")],
            },
        ),
        migrations.CreateModel(
            name="Reminder",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("year", core.fields.FinancialYearField()),
                ("quarter", models.PositiveSmallIntegerField(help_text="0 for the whole year.")),
                ("due_on", models.DateField()),
                ("days", models.SmallIntegerField(help_text="After the due date, or before it if negative.")),
                (
                    "entity",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="rpo.entity"),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("due_on", "entity", "year", "quarter", "days"), name="reminded_once"
                    )
                ]
            },
        ),
        migrations.CreateModel(
            name="WaitingReturn",
            fields=[
                (
                    "filed",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="waiting",
                        serialize=False,
                        to="rpo.return",
                    ),
                )
            ],
        ),
        migrations.AddField(
            model_name="return",
            name="entity",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="returns", to="rpo.entity"
            ),
        ),
        migrations.CreateModel(
            name="Adoption",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_year", core.fields.FinancialYearField(unique=True)),
                (
                    "carry_into",
                    models.JSONField(default=dict, help_text="The new category for each of the previous regime's."),
                ),
                (
                    "regime",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="adoptions", to="rpo.storedregime"
                    ),
                ),
            ],
            options={"ordering": ["first_year"]},
        ),
        migrations.CreateModel(
            name="Verification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=core.years.now)),
                (
                    "outcome",
                    models.CharField(
                        choices=[("verified", "Verified"), ("returned", "Returned with remarks")], max_length=10
                    ),
                ),
                ("remarks", models.TextField(blank=True)),
                ("internal_remarks", models.TextField(blank=True, help_text="The filer never sees these.")),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "filed",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="verification", to="rpo.return"
                    ),
                ),
            ],
            options={"constraints": [core.constraints.AppendOnly(name="rpo_verification_append_only")]},
        ),
        migrations.AddConstraint(
            model_name="return",
            constraint=models.UniqueConstraint(
                fields=("entity", "year", "quarter", "version"), name="one_return_a_version"
            ),
        ),
    ]
