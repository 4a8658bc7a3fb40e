"""The form of each study, by its key."""

from core.web.structured import StructuredForm
from tariffs.forms.economics import appraisal, generation_cost, incentives

FORMS: dict[str, type[StructuredForm]] = {**appraisal.FORMS, **incentives.FORMS, **generation_cost.FORMS}
