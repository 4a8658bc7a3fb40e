from django import forms, template

from core.proceedings.drafts import Finding

register = template.Library()


@register.filter
def reason_field(form: forms.Form, finding: Finding) -> forms.BoundField | None:
    return None if finding.blocks else form[f"reasons.{finding.key}"]
