from typing import Any

from django import forms

from core.units import trimmed
from core.web.forms import Form, paragraph
from rpo.engine.vocabulary import to_mwh
from rpo.forms import fields
from rpo.models import Position
from rpo.models.transfers import Ground
from rpo.selectors.transfers import free_surplus


class TransferForm(Form):
    """For one entity's year. Between two entities in the register, a transfer is recorded from the giver's page."""

    direction = forms.ChoiceField(
        choices=[("out", "This entity gives its surplus"), ("in", "It receives a surplus from another State")],
        widget=forms.RadioSelect,
        initial="out",
    )
    taker = fields.EntityField(label="Entity that takes it", help_text="Its name in the register.", required=False)
    elsewhere = forms.CharField(
        label="Or the other side, in another State", help_text="Its name, and its State.", required=False
    )
    ground = forms.ChoiceField(choices=Ground.choices, widget=forms.RadioSelect)
    category = forms.ChoiceField()
    mwh = fields.mwh(label="Energy")
    file = fields.evidence("Evidence, which is needed with another State", required=False)
    remarks = paragraph(required=False)

    def __init__(self, *args: Any, position: Position, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.position, names = position, position.rules.regime.names
        free = free_surplus(position).items()
        self.fields["category"] = fields.choice(
            (key, f"{names[key]}: a surplus of {trimmed(to_mwh(kwh))} MWh") for key, kwh in free
        )

    def clean(self) -> None:
        if self.cleaned_data.get("direction") == "in" and self.cleaned_data.get("taker"):
            self.add_error("taker", "Leave this blank. If the giver is in the register, record it from its own page.")

    def to_data(self) -> dict[str, Any]:
        data = super().to_data()
        side = "giver" if data.pop("direction") == "out" else "taker"
        return data | {"year": self.position.year, side: self.position.entity_id}


class ReversalForm(Form):
    reason = paragraph()
