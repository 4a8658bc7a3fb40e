from collections.abc import Sequence
from typing import Any

from django import forms

from core.accounts.models import User
from core.accounts.roles import Role
from core.proceedings.composing import Composition
from core.uploads.services import ACCEPTED
from core.web.forms import DateField, Form, paragraph
from core.web.structured import StructuredForm
from core.years import today


class VersionedForm(StructuredForm):
    version = forms.IntegerField(widget=forms.HiddenInput)


def _step_fields(action: str, actor: User) -> dict[str, forms.Field]:
    declaration = "I am authorised to file this petition, and what it states is true to the best of my knowledge."
    note = "Only staff and members see this."
    others = User.objects.holding(Role.MEMBER).exclude(pk=actor.pk)
    coram = forms.TypedMultipleChoiceField(
        label="Other members of the coram",
        choices=lambda: [(each.pk, each.name) for each in others],
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    by_action: dict[str, dict[str, forms.Field]] = {
        "file": {"declaration": forms.BooleanField(label=declaration, required=False)},
        "raise_defects": {
            "remarks": paragraph(6, label="Defects", help_text="The petitioner sees these."),
            "last_date": DateField(label="To be cured by", required=False),
        },
        "cure": {"remarks": paragraph(label="How the defects have been cured")},
        "give_notice": {
            "on": DateField(label="Date of the notice", initial=today),
            "last_date": DateField(label="Last date for comments or replies"),
            "remarks": paragraph(label="Where it is published, and any hearing fixed", required=False),
        },
        "extend_notice": {"last_date": DateField(label="New last date"), "remarks": paragraph(label="Reason")},
        "record_hearing": {
            "on": DateField(label="Date of the hearing", initial=today),
            "remarks": paragraph(
                6, label="Who appeared, and what was said", help_text="All who see the matter see this."
            ),
        },
        "put_up": {"remarks": paragraph(label="Note for the member", help_text=note, required=False)},
        "send_back": {"remarks": paragraph(label="What staff should change", help_text=note)},
        "issue": {"coram": coram} if action == "issue" and others.exists() else {},
        "withdraw": {"remarks": paragraph(label="Reason")},
        "dismiss": {"remarks": paragraph(label="Reason")},
    }
    return by_action.get(action, {})


class StepForm(VersionedForm):
    def __init__(self, *args: Any, action: str, actor: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in _step_fields(action, actor).items():
            self.add(name, field)


class ReasonsForm(VersionedForm):
    marks_optional = False

    def __init__(self, *args: Any, composition: Composition, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for finding in composition.findings:
            if not finding.blocks:
                reason = composition.reason_for(finding)
                field = paragraph(2, label=f"Reason: {finding.title}", required=False, initial=reason)
                self.add(f"reasons.{finding.key}", field)

    def to_data(self) -> dict[str, Any]:
        data = dict(self.cleaned_data)
        version = data.pop("version")
        return {"version": version, "reasons": {name.removeprefix("reasons."): text for name, text in data.items()}}


class WordingForm(VersionedForm):
    words = paragraph(10, required=False, help_text="A blank line starts a new numbered paragraph.")


class PaperForm(Form):
    description = forms.CharField(label="What the document is", help_text="Like “Detailed project report”.")
    file = forms.FileField(help_text=f"{ACCEPTED}.")


class CommentForm(Form):
    name = forms.CharField(label="Your name, and the body that you speak for")
    email = forms.EmailField(required=False, help_text="Only the Commission sees this.")
    text = paragraph(8, label="Your comment")


class ReasonForm(Form):
    reason = paragraph()


class AmendmentForm(Form):
    amendment = forms.ChoiceField(label="Kind", widget=forms.RadioSelect)
    grounds = paragraph(help_text="They are printed in the new order.")

    def __init__(self, *args: Any, kinds: Sequence[str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        labels = {"corrigendum": "Corrigendum, to correct a slip", "review": "Review, with notice as the subject needs"}
        self.fields["amendment"].choices = [(kind, labels[kind]) for kind in kinds]  # type: ignore[attr-defined]
