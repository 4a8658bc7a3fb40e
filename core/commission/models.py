from django.db import models


class Commission(models.Model):
    name = models.CharField(max_length=200)
    local_name = models.CharField(max_length=200, blank=True)
    address = models.TextField(blank=True)
    place = models.CharField(max_length=200, blank=True)
    second_factor_roles = models.JSONField(default=list, help_text="Whoever holds one must sign in with a code.")
    is_demonstration = models.BooleanField(default=False)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_commission")]

    def __str__(self) -> str:
        return self.name
