from django.db import models


class Commission(models.Model):
    name = models.CharField(max_length=200)
    local_name = models.CharField(max_length=200, blank=True)
    address = models.TextField(blank=True)
    place = models.CharField(max_length=200, blank=True)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_commission")]

    def __str__(self) -> str:
        return self.name
