import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import core.constraints
import core.years


class Migration(migrations.Migration):
    initial = True
    dependencies = [
        ("accounts", "0001_initial"),
        ("uploads", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]
    operations = [
        migrations.CreateModel(
            name="Order",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("slug", models.SlugField(unique=True)),
                ("number", models.CharField(max_length=30)),
                ("subject", models.CharField(max_length=30)),
                ("matter", models.TextField()),
                ("issued_on", models.DateField()),
                ("document", models.JSONField()),
                ("words", models.TextField(help_text="Its text in small letters, for search.")),
                (
                    "amends",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="amended_by",
                        to="proceedings.order",
                    ),
                ),
                (
                    "issued_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["-issued_on", "-id"],
                "constraints": [core.constraints.AppendOnly(name="order_append_only")],
            },
        ),
        migrations.CreateModel(
            name="Proceeding",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("subject", models.CharField(max_length=30)),
                ("matter", models.TextField()),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("filed", "Filed"),
                            ("defective", "Defects raised"),
                            ("admitted", "Admitted"),
                            ("on_notice", "Notice given"),
                            ("heard", "Heard"),
                            ("put_up", "With the member"),
                            ("sent_back", "Sent back"),
                            ("issued", "Order issued"),
                            ("withdrawn", "Withdrawn"),
                            ("dismissed", "Dismissed"),
                        ],
                        db_index=True,
                        default="draft",
                        max_length=20,
                    ),
                ),
                ("number", models.CharField(blank=True, max_length=30)),
                ("filed_on", models.DateField(blank=True, null=True)),
                (
                    "opened_as",
                    models.CharField(
                        choices=[
                            ("staff", "Commission staff"),
                            ("member", "Member or chairperson"),
                            ("agency", "State Agency"),
                            ("obligated_entity", "Obligated entity"),
                            ("generator", "Generating company"),
                            ("auditor", "Auditor"),
                            ("administrator", "Administrator"),
                        ],
                        help_text="Staff means suo motu.",
                        max_length=20,
                    ),
                ),
                ("is_public", models.BooleanField(default=False, help_text="From its public notice on.")),
                ("last_date", models.DateField(blank=True, help_text="For comments and replies.", null=True)),
                (
                    "sections",
                    models.JSONField(default=dict, help_text="What the petitioner and staff have said, by section."),
                ),
                (
                    "reasons",
                    models.JSONField(default=dict, help_text="The recorded reason for each finding of the checks."),
                ),
                ("wording", models.JSONField(default=dict, help_text="The paragraphs that staff have reworded.")),
                ("version", models.PositiveIntegerField(default=1)),
                (
                    "changed_in",
                    models.JSONField(
                        default=dict, help_text="The version in which each part last changed, and by whom."
                    ),
                ),
                (
                    "amendment",
                    models.CharField(
                        blank=True, choices=[("corrigendum", "Corrigendum"), ("review", "Review")], max_length=20
                    ),
                ),
                ("grounds", models.TextField(blank=True, help_text="For an amendment.")),
                (
                    "amends",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="amending_proceedings",
                        to="proceedings.order",
                    ),
                ),
                ("drafters", models.ManyToManyField(blank=True, related_name="+", to=settings.AUTH_USER_MODEL)),
                (
                    "petitioner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="petitions",
                        to="accounts.organisation",
                    ),
                ),
                (
                    "respondents",
                    models.ManyToManyField(blank=True, related_name="proceedings_against", to="accounts.organisation"),
                ),
            ],
            options={
                "ordering": ["-id"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("number", ""), _negated=True),
                        fields=("number",),
                        name="petition_number_unique",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(
                            (
                                "state__in",
                                [
                                    "filed",
                                    "admitted",
                                    "on_notice",
                                    "heard",
                                    "sent_back",
                                    "defective",
                                    "put_up",
                                    "issued",
                                ],
                            )
                        ),
                        fields=("amends",),
                        name="amended_once",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Paper",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("description", models.CharField(max_length=200)),
                (
                    "respondent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.organisation",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="uploads.upload"
                    ),
                ),
                (
                    "proceeding",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="papers", to="proceedings.proceeding"
                    ),
                ),
            ],
            options={"ordering": ["id"]},
        ),
        migrations.AddField(
            model_name="order",
            name="proceeding",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="order", to="proceedings.proceeding"
            ),
        ),
        migrations.CreateModel(
            name="Comment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("email", models.EmailField(blank=True, max_length=254)),
                ("text", models.TextField()),
                ("at", models.DateTimeField(default=core.years.now)),
                (
                    "sender",
                    models.CharField(db_index=True, help_text="A keyed hash of the network address.", max_length=64),
                ),
                ("is_withheld", models.BooleanField(default=False)),
                (
                    "respondent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.organisation",
                    ),
                ),
                (
                    "proceeding",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="comments",
                        to="proceedings.proceeding",
                    ),
                ),
            ],
            options={"ordering": ["id"]},
        ),
        migrations.CreateModel(
            name="Step",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("action", models.CharField(max_length=20)),
                ("at", models.DateTimeField(default=core.years.now)),
                (
                    "on",
                    models.DateField(
                        default=core.years.today,
                        help_text="The day that it happened, which may be before it was entered.",
                    ),
                ),
                ("last_date", models.DateField(blank=True, null=True)),
                ("remarks", models.TextField(blank=True)),
                ("record", models.JSONField(default=dict)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "proceeding",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="steps", to="proceedings.proceeding"
                    ),
                ),
            ],
            options={"ordering": ["id"], "constraints": [core.constraints.AppendOnly(name="step_append_only")]},
        ),
        migrations.CreateModel(
            name="OrderFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=10)),
                ("content", models.BinaryField()),
                ("sha256", models.CharField(max_length=64)),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="files", to="proceedings.order"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("order", "kind"), name="one_file_of_a_kind"),
                    core.constraints.AppendOnly(name="order_file_append_only"),
                ]
            },
        ),
    ]
