import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import core.years


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Notification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("text", models.TextField()),
                ("url", models.CharField(max_length=300)),
                ("at", models.DateTimeField(default=core.years.now)),
                ("is_read", models.BooleanField(default=False)),
                ("awaits_email", models.BooleanField(default=False)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="notifications",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "indexes": [
                    models.Index(condition=models.Q(("awaits_email", True)), fields=["id"], name="notification_outbox"),
                    models.Index(condition=models.Q(("is_read", False)), fields=["user"], name="notification_unread"),
                ],
            },
        ),
    ]
