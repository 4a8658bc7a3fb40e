from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Commission",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("local_name", models.CharField(blank=True, max_length=200)),
                ("address", models.TextField(blank=True)),
                ("place", models.CharField(blank=True, max_length=200)),
                (
                    "second_factor_roles",
                    models.JSONField(default=list, help_text="Whoever holds one must sign in with a code."),
                ),
                ("is_demonstration", models.BooleanField(default=False)),
            ],
            options={
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_commission")],
            },
        ),
    ]
