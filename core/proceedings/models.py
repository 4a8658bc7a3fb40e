from typing import Any

from django.db import models
from django.urls import reverse

from core.accounts.models import Organisation, User
from core.accounts.roles import Role
from core.constraints import AppendOnly
from core.documents.model import Document
from core.notifications.models import Email
from core.proceedings.actions import ACTIONS
from core.proceedings.workflow import PENDING, State
from core.uploads.models import Upload
from core.years import now, today


class Proceeding(models.Model):
    class Amendment(models.TextChoices):
        CORRIGENDUM = "corrigendum", "Corrigendum"
        REVIEW = "review", "Review"

    subject = models.CharField(max_length=30)
    matter = models.TextField()
    state = models.CharField(max_length=20, choices=State.choices, default=State.DRAFT, db_index=True)
    number = models.CharField(max_length=30, blank=True)
    filed_on = models.DateField(null=True, blank=True)
    opened_as = models.CharField(max_length=20, choices=Role.choices, help_text="Staff means suo motu.")
    petitioner = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="petitions")
    respondents = models.ManyToManyField(Organisation, blank=True, related_name="proceedings_against")
    is_public = models.BooleanField(default=False, help_text="From its public notice on.")
    last_date = models.DateField(null=True, blank=True, help_text="For comments and replies.")

    sections = models.JSONField(default=dict, help_text="What the petitioner and staff have said, by section.")
    reasons = models.JSONField(default=dict, help_text="The recorded reason for each finding of the checks.")
    wording = models.JSONField(default=dict, help_text="The paragraphs that staff have reworded.")
    drafters = models.ManyToManyField(User, blank=True, related_name="+")
    version = models.PositiveIntegerField(default=1)
    changed_in = models.JSONField(default=dict, help_text="The version in which each part last changed, and by whom.")

    amends = models.ForeignKey("Order", models.PROTECT, null=True, blank=True, related_name="amending_proceedings")
    amendment = models.CharField(max_length=20, choices=Amendment.choices, blank=True)
    grounds = models.TextField(blank=True, help_text="For an amendment.")

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["number"], condition=~models.Q(number=""), name="petition_number_unique"),
            models.UniqueConstraint(
                fields=["amends"], condition=models.Q(state__in=[*PENDING, State.ISSUED]), name="amended_once"
            ),
        ]

    def __str__(self) -> str:
        return self.number or "Draft petition"

    def get_absolute_url(self) -> str:
        return reverse("proceedings:proceeding", args=[self.pk])

    @property
    def is_suo_motu(self) -> bool:
        return self.opened_as == Role.STAFF

    @property
    def original(self) -> "Proceeding":
        """The first in a line of amendments."""
        return self.amends.proceeding.original if self.amends else self

    @property
    def title(self) -> str:
        number = f"Petition No. {self.number}" if self.number else "Draft petition"
        return f"{number} (Suo-Motu)" if self.is_suo_motu else number

    @property
    def takes_comments(self) -> bool:
        in_time = self.last_date is not None and today() <= self.last_date
        return in_time and self.state in (State.ON_NOTICE, State.HEARD)


class Step(models.Model):
    """One transition. `record` freezes what was filed, what the notice showed, or the petition at the end."""

    proceeding = models.ForeignKey(Proceeding, models.PROTECT, related_name="steps")
    action = models.CharField(max_length=20)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=now)
    on = models.DateField(default=today, help_text="The day that it happened, which may be before it was entered.")
    last_date = models.DateField(null=True, blank=True)
    remarks = models.TextField(blank=True)
    record = models.JSONField(default=dict)

    class Meta:
        ordering = ["id"]
        constraints = [AppendOnly(name="step_append_only")]

    def __str__(self) -> str:
        return ACTIONS[self.action].done

    @property
    def is_internal(self) -> bool:
        return ACTIONS[self.action].internal


class Dispatch(models.Model):
    """A legal notice to one person, or to a party that has nobody to tell. Its audit events say what became of it."""

    class Outcome(models.TextChoices):
        TAKEN = "taken", "Taken by the mail server"
        WAITING = "waiting", "Waiting"
        NOT_TAKEN = "not_taken", "Not taken"
        NO_ADDRESS = "no_address", "Not sent: no address"
        NO_ACCOUNT = "no_account", "Not sent: no account"
        NO_SERVER = "no_server", "Not sent: no mail server"

    step = models.ForeignKey(Step, models.PROTECT, related_name="dispatches")
    party = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="+")
    person = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    addressee = models.TextField(help_text="As named at the time.")
    email = models.OneToOneField(Email, models.PROTECT, null=True, blank=True, related_name="+")
    not_emailed = models.CharField(max_length=20, choices=Outcome.choices, blank=True, help_text="Why there is none.")

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "dispatches"
        constraints = [AppendOnly(name="dispatch_append_only")]

    def __str__(self) -> str:
        return f"{self.step}: to {self.addressee}"


class Paper(models.Model):
    """A document on the file of a proceeding."""

    proceeding = models.ForeignKey(Proceeding, models.CASCADE, related_name="papers")
    upload = models.ForeignKey(Upload, models.PROTECT, related_name="+")
    description = models.CharField(max_length=200)
    respondent = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.description


class Comment(models.Model):
    """From the public or, with `respondent`, a reply that only that respondent and the commission read."""

    proceeding = models.ForeignKey(Proceeding, models.PROTECT, related_name="comments")
    name = models.CharField(max_length=200)
    email = models.EmailField(blank=True)
    text = models.TextField()
    at = models.DateTimeField(default=now)
    respondent = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="+")
    sender = models.CharField(max_length=64, db_index=True, help_text="A keyed hash of the network address.")
    is_withheld = models.BooleanField(default=False)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Comment of {self.name}"


class OrderQuerySet(models.QuerySet["Order"]):
    def listed(self) -> "OrderQuerySet":
        return self.defer("document", "words", "amended_by__document", "amended_by__words").select_related("amended_by")


class Order(models.Model):
    proceeding = models.OneToOneField(Proceeding, models.PROTECT, related_name="order")
    slug = models.SlugField(unique=True)
    number = models.CharField(max_length=30)
    subject = models.CharField(max_length=30)
    matter = models.TextField()
    issued_on = models.DateField()
    issued_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    amends = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="amended_by")
    document = models.JSONField()
    words = models.TextField(help_text="Its text in small letters, for search.")

    objects = OrderQuerySet.as_manager()

    class Meta:
        ordering = ["-issued_on", "-id"]
        constraints = [AppendOnly(name="order_append_only")]

    def __str__(self) -> str:
        return f"Order in {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("orders:order", args=[self.slug])

    @property
    def text(self) -> Document:
        return Document.model_validate(self.document)

    @property
    def replacement(self) -> Any:
        return getattr(self, "amended_by", None)

    @property
    def first(self) -> "Order":
        """The order that began this chain of amendments."""
        return self.amends.first if self.amends else self

    @property
    def fingerprints(self) -> dict[str, str]:
        return dict(self.files.order_by("id").values_list("kind", "sha256"))


class OrderFile(models.Model):
    """Kept in the database, so that the same triggers and the same transaction cover an order and its files."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="files")
    kind = models.CharField(max_length=10)
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["order", "kind"], name="one_file_of_a_kind"),
            AppendOnly(name="order_file_append_only"),
        ]

    def __str__(self) -> str:
        return f"{self.order.slug}.{self.kind}"
