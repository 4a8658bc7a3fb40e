from datetime import date, datetime
from typing import Any

from rest_framework import serializers

from core.accounts.models import User
from core.accounts.roles import Role
from core.api.views import Reply
from core.documents.model import Block, Document
from core.proceedings.composing import Composition
from core.proceedings.dispatches import dispatches_for, facts_of, outcomes_of
from core.proceedings.drafts import Price
from core.proceedings.exports import petition_for
from core.proceedings.models import Comment, Dispatch, Order, Proceeding
from core.proceedings.selectors import Standing, state_for


class ProceedingSerializer(serializers.ModelSerializer):
    state = serializers.SerializerMethodField()
    petitioner = serializers.StringRelatedField()  # type: ignore[var-annotated]

    class Meta:
        model = Proceeding
        fields = ["id", "number", "subject", "matter", "state", "petitioner", "filed_on", "last_date"]

    def get_state(self, proceeding: Proceeding) -> str:
        return state_for(self.context["request"].user, proceeding)[0]


class CommentSerializer(serializers.ModelSerializer):
    class Meta:
        model = Comment
        fields = ["id", "name", "text", "at", "is_withheld"]


class DispatchSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    action = serializers.CharField(source="step.action")
    on = serializers.DateField(source="step.on")
    addressee = serializers.CharField()
    address = serializers.CharField(allow_blank=True)
    message_id = serializers.CharField(allow_blank=True)
    outcome = serializers.ChoiceField(Dispatch.Outcome.choices)
    settled_at = serializers.DateTimeField(allow_null=True)
    problem = serializers.CharField(allow_blank=True)

    def to_representation(self, instance: Dispatch) -> dict[str, Any]:
        return super().to_representation(facts_of(instance))


class OrderSerializer(serializers.ModelSerializer):
    amended_by = serializers.CharField(source="replacement.slug", default=None, allow_null=True)

    class Meta:
        model = Order
        fields = ["slug", "number", "subject", "matter", "issued_on", "amended_by"]


class OrderReply(Reply):
    slug: str
    number: str
    subject: str
    issued_on: date
    amends: str | None
    amended_by: str | None
    sha256: dict[str, str]
    document: Document


class SectionReply(Reply):
    key: str
    label: str
    is_working: bool
    optional: bool
    json_schema: dict[str, Any]


class SubjectReply(Reply):
    key: str
    label: str
    may_skip: list[str]
    sections: list[SectionReply]


class StepReply(Reply):
    action: str
    at: datetime
    on: date
    last_date: date | None
    remarks: str


class PaperReply(Reply):
    id: int
    description: str
    name: str
    sha256: str


class ProceedingReply(Reply):
    """All of a proceeding that the caller may see. `actions` are the steps that they can take now.

    `notices` counts the legal notices by what became of their email. Its `notices/` lists them.
    """

    id: int
    number: str
    subject: str
    matter: str
    state: str
    version: int
    filed_on: date | None
    last_date: date | None
    petitioner: str | None
    amends: str | None
    amendment: str
    grounds: str
    order: str | None
    actions: list[str]
    sections: dict[str, dict[str, Any] | None]
    petition: list[Block]
    steps: list[StepReply]
    documents: list[PaperReply]
    notices: dict[str, int]

    @classmethod
    def of(cls, standing: Standing) -> "ProceedingReply":
        proceeding = standing.proceeding
        plain = ("id", "number", "subject", "matter", "version", "filed_on", "last_date", "amendment", "grounds")
        return cls.model_validate(
            {key: getattr(proceeding, key) for key in plain}
            | {
                "state": standing.state[0],
                "petitioner": proceeding.petitioner.name if proceeding.petitioner else None,
                "amends": proceeding.amends.slug if proceeding.amends else None,
                "order": Order.objects.filter(proceeding=proceeding).values_list("slug", flat=True).first(),
                "actions": [action.key for action in standing.actions],
                "sections": {each.key: proceeding.sections.get(each.key) for each in standing.sections},
                "petition": petition_for(standing),
                "steps": standing.steps,
                "notices": outcomes_of(dispatches_for(standing)),
                "documents": [
                    PaperReply(
                        id=each.pk, description=each.description, name=each.upload.name, sha256=each.upload.sha256
                    )
                    for each in standing.papers
                ],
            }
        )


class FindingReply(Reply):
    key: str
    title: str
    detail: str
    clause: str
    prices: list[Price]
    blocks: bool
    reason: str


class PassageReply(Reply):
    key: str
    label: str
    words: str
    figures: dict[str, str]


class MemberReply(Reply):
    id: int
    name: str


class DraftReply(Reply):
    """`members` may be named in the `coram` when the order is issued."""

    version: int
    members: list[MemberReply]
    findings: list[FindingReply]
    passages: list[PassageReply]
    working: list[Block]
    record: dict[str, Any]
    document: Document

    @classmethod
    def of(cls, proceeding: Proceeding) -> "DraftReply":
        composition, edits = Composition(proceeding), proceeding.wording
        return cls.model_validate(
            {
                "version": proceeding.version,
                "members": list(User.objects.holding(Role.MEMBER)),
                "findings": [
                    vars(each) | {"key": each.key, "reason": composition.reason_for(each)}
                    for each in composition.findings
                ],
                "passages": [vars(each) | {"words": edits.get(each.key, each.words)} for each in composition.passages],
                "working": composition.working,
                "record": composition.record,
                "document": composition.document(),
            }
        )
