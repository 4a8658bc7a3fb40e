from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("tariffs", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="norm",
            name="name",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="norm",
            name="recalled",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="registeredtariff",
            name="commissioned_from",
            field=models.DateField(blank=True, help_text="Empty if its year starts on 1 April.", null=True),
        ),
        migrations.AddField(
            model_name="registeredtariff",
            name="commissioned_until",
            field=models.DateField(blank=True, help_text="Empty if its year ends on 31 March.", null=True),
        ),
        migrations.AddField(
            model_name="notifiedtariff",
            name="measure",
            field=models.CharField(
                choices=[("levellised", "Levellised"), ("first_year", "Payable in year 1")],
                default="levellised",
                max_length=20,
            ),
        ),
        migrations.AddField(
            model_name="regulation",
            name="check_against_order",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="regulation",
            name="year_starts",
            field=models.JSONField(blank=True, default=dict, help_text="By year, where it is not 1 April."),
        ),
        migrations.AlterField(
            model_name="norm",
            name="unit",
            field=models.CharField(blank=True, max_length=40),
        ),
        migrations.AlterField(
            model_name="observation",
            name="month",
            field=models.DateField(
                help_text="Its first day or, in a daily series, the day from which the value holds."
            ),
        ),
        migrations.AlterField(
            model_name="series",
            name="kind",
            field=models.CharField(
                choices=[
                    ("bank_rate", "Bank rate"),
                    ("daily_bank_rate", "Bank rate that changes on any day"),
                    ("price_index", "Price index"),
                ],
                max_length=20,
            ),
        ),
    ]
