"""Records as the API gives them: energy in whole kWh, and money in whole paise."""

from datetime import date
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.accounts.roles import OVERSEERS
from core.api.views import Reply
from rpo import models
from rpo.engine.calendar import Due
from rpo.engine.figures import FIGURES
from rpo.intake.lines import LineDetails
from rpo.selectors.deposits import window_closes_on
from rpo.selectors.fresh import not_current


def _text(source: str | None = None) -> serializers.CharField:
    return serializers.CharField(source=source, read_only=True)


def _whole() -> serializers.IntegerField:
    return serializers.IntegerField(read_only=True)


class RemarksSerializer(serializers.Serializer):
    outcome = serializers.CharField()
    at = serializers.DateTimeField()
    remarks = serializers.CharField()
    internal_remarks = serializers.CharField(required=False, help_text="Never given to a filer.")

    def to_representation(self, instance: Any) -> dict[str, Any]:
        data = super().to_representation(instance)
        if not self.context["request"].user.has_role(*OVERSEERS):
            del data["internal_remarks"]
        return data


class EntitySerializer(serializers.ModelSerializer):
    name, address = _text(), _text("organisation.address")
    capacity_mw = serializers.DecimalField(12, 6, allow_null=True)

    class Meta:
        model = models.Entity
        fields = [
            "id",
            "name",
            "address",
            "organisation",
            "kind",
            "capacity_mw",
            "obligated_from",
            "obligated_until",
            "opening_kwh",
            "opening_banked_kwh",
            "commissioning_date",
            "group",
            "holding_company",
        ]


class DueSerializer(serializers.Serializer):
    period, stage = _text(), _text()
    due_on = serializers.DateField()
    latest = serializers.IntegerField(allow_null=True, help_text="The id of the last version filed.")

    def to_representation(self, instance: Due) -> dict[str, Any]:
        return super().to_representation(instance._asdict())


class CategoryPositionSerializer(serializers.ModelSerializer):
    due_kwh, met_kwh, cumulative_shortfall_kwh = _whole(), _whole(), _whole()

    class Meta:
        model = models.CategoryPosition
        fields = ["category", "due_kwh", "met_kwh", "cumulative_shortfall_kwh", *FIGURES]


class PositionSerializer(serializers.ModelSerializer):
    year, regime, status = _text(), _text("regime.slug"), _text()
    categories = CategoryPositionSerializer(many=True)
    certificates_needed = serializers.DictField(
        source="assessment.certificates_needed",
        child=serializers.IntegerField(),
        help_text="By type. Under a total-only target, any one of these counts closes the gap.",
    )
    calendar = DueSerializer(many=True)
    base_kwh = _whole()
    consumption_parts_kwh = serializers.DictField(source="facts.parts_kwh", child=serializers.IntegerField())
    target_percent = serializers.DictField(source="rules.percents", child=serializers.DecimalField(7, 4))
    window_closes_on = serializers.SerializerMethodField()
    is_current = serializers.SerializerMethodField()

    class Meta:
        model = models.Position
        fields = [
            "entity",
            "year",
            "regime",
            "status",
            "consumption_kwh",
            "categories",
            "certificates_needed",
            "calendar",
            "base_kwh",
            "consumption_parts_kwh",
            "target_percent",
            "window_closes_on",
            "is_current",
        ]

    def get_is_current(self, position: models.Position) -> bool:
        """False while the entity awaits re-assessment."""
        return not not_current().filter(pk=position.entity_id).exists()

    def get_window_closes_on(self, position: models.Position) -> date | None:
        return window_closes_on(position.entity_id, position.rules)


class PublicationSerializer(serializers.ModelSerializer):
    name, year, status = _text("entity.name"), _text(), _text()
    regime = _text("position.regime.slug")
    consumption_kwh = serializers.IntegerField(source="position.consumption_kwh")
    base_kwh = serializers.IntegerField(source="position.base_kwh")
    categories = CategoryPositionSerializer(source="position.categories", many=True)

    class Meta:
        model = models.Publication
        fields = ["entity", "name", "year", "at", "regime", "status", "consumption_kwh", "base_kwh", "categories"]


class ReturnSerializer(serializers.ModelSerializer):
    period, state = _text(), _text()
    verification = RemarksSerializer(allow_null=True)

    class Meta:
        model = models.Return
        fields = [
            "id",
            "entity",
            "period",
            "version",
            "receipt",
            "state",
            "at",
            "replaces",
            "reason",
            "sha256",
            "verification",
        ]


class EvidenceSerializer(serializers.Serializer):
    upload, name, sha256, description, line = _whole(), _text(), _text(), _text(), _text()


class ContentSerializer(serializers.Serializer):
    lines = serializers.SerializerMethodField()
    evidence = EvidenceSerializer(many=True)
    reading = serializers.JSONField(
        source="source",
        read_only=True,
        allow_null=True,
        help_text="For an upload: each line's cell, the answers used and the figures not used.",
    )

    @extend_schema_field({"type": "array", "items": {"$ref": f"#/components/schemas/{LineDetails.__name__}"}})
    def get_lines(self, content: Any) -> list[dict[str, Any]]:
        return [line.to_data() for line in content.lines]


class WholeReturnSerializer(ContentSerializer, ReturnSerializer):
    class Meta(ReturnSerializer.Meta):
        fields = [*ReturnSerializer.Meta.fields, "declaration", "lines", "evidence", "reading"]


class DraftReturnSerializer(ContentSerializer):
    period = _text()
    version = serializers.IntegerField(help_text="0 until it is first saved.")


class Warned(Reply):
    cell: str
    message: str


class Preview(Reply):
    lines: list[dict[str, Any]]
    warnings: list[Warned]
    cells: list[str] = []
    unused: list[dict[str, Any]] = []


class EstimateSerializer(serializers.ModelSerializer):
    year = _text()

    class Meta:
        model = models.Estimate
        fields = ["id", "entity", "year", "receipt", "consumption_kwh", "renewable_kwh", "at"]


class ExtensionSerializer(serializers.ModelSerializer):
    period = _text()

    class Meta:
        model = models.Extension
        fields = ["id", "entity", "period", "due_on", "reason"]


class WindowExtensionSerializer(serializers.ModelSerializer):
    year = _text()

    class Meta:
        model = models.WindowExtension
        fields = ["id", "entity", "year", "closes_on", "reason"]


class TransferSerializer(serializers.ModelSerializer):
    year, giver_name, taker_name = _text(), _text(), _text()
    is_reversed = serializers.BooleanField()

    class Meta:
        model = models.Transfer
        exclude = ["by", "evidence", "reverses"]


class DirectionSerializer(serializers.ModelSerializer):
    year, order = _text(), _text("order.slug")

    class Meta:
        model = models.Direction
        fields = ["id", "order", "entity", "year", "effect", "percent", "kwh", "paise"]


class DepositSerializer(serializers.ModelSerializer):
    year, state = _text(), _text()
    decisions = RemarksSerializer(many=True)

    class Meta:
        model = models.Deposit
        exclude = ["by", "evidence", "label"]


class DemandSerializer(serializers.ModelSerializer):
    year, order = _text(), _text("number")
    demanded_paise = serializers.IntegerField(source="demanded")
    paid_paise = serializers.IntegerField(source="paid", help_text="Net of refunds.")
    refunded_paise = serializers.IntegerField(source="refunded")
    outstanding_paise = serializers.IntegerField(source="outstanding")
    fine_paise = serializers.IntegerField(source="fine")
    fine_paid_paise = serializers.IntegerField(source="fine_paid")
    fine_outstanding_paise = serializers.IntegerField(source="fine_outstanding")
    due_on = serializers.DateField(allow_null=True)

    class Meta:
        model = models.Demand
        exclude = ["first_order"]


class EntrySerializer(serializers.ModelSerializer):
    class Meta:
        model = models.Entry
        exclude = ["by"]


class FinePaymentSerializer(serializers.ModelSerializer):
    class Meta:
        model = models.FinePayment
        exclude = ["by"]


class AccountEntrySerializer(serializers.ModelSerializer):
    """Without the narration, which a filer does not see."""

    class Meta:
        model = models.Entry
        fields = ["id", "on", "kind", "paise", "reference", "reverses"]


class WholeDemandSerializer(DemandSerializer):
    account = AccountEntrySerializer(many=True)
    fine_payments = FinePaymentSerializer(many=True)


class ApprovalSerializer(serializers.ModelSerializer):
    order = _text("order.slug")
    spent_paise = serializers.IntegerField(source="spent")

    class Meta:
        model = models.Approval
        exclude = ["first_order"]


class CertificationSerializer(serializers.ModelSerializer):
    year = _text()

    class Meta:
        model = models.Certification
        fields = ["year", "statement", "opinion", "at"]


class AuditReportSerializer(serializers.ModelSerializer):
    year = _text()

    class Meta:
        model = models.AuditReport
        fields = ["id", "year", "summary", "at"]


class ProjectSerializer(serializers.ModelSerializer):
    company = _text("organisation.name")
    capacity_mw = serializers.DecimalField(12, 6)

    class Meta:
        model = models.AccreditedProject
        exclude = ["by", "capacity_watts"]


class ChargeSerializer(serializers.ModelSerializer):
    class Meta:
        model = models.Charge
        exclude = ["by"]


class QuarterlyStatusSerializer(serializers.ModelSerializer):
    period = _text()

    class Meta:
        model = models.QuarterlyStatus
        fields = ["id", "number", "period", "remarks", "at"]


class StoredRegimeSerializer(serializers.ModelSerializer):
    corrected_by = serializers.CharField(source="corrected_by.slug", default=None, allow_null=True)

    class Meta:
        model = models.StoredRegime
        fields = ["slug", "title", "is_draft", "version", "document", "corrected_by"]


class AdoptionSerializer(serializers.ModelSerializer):
    first_year, regime = _text(), _text("regime.slug")

    class Meta:
        model = models.Adoption
        fields = ["first_year", "regime", "carry_into"]
