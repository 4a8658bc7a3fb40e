from collections.abc import Mapping
from typing import Any

from core.accounts.models import User
from core.accounts.roles import COMMISSION
from core.audit.changes import audited
from core.audit.services import record
from core.errors import InputError
from core.schemas import Line, Schema, parse, parse_at
from tariffs.exports.studies.catalogue import STUDIES
from tariffs.models import SavedStudy


class StudyToSave(Schema):
    study: str
    title: Line
    inputs: dict[str, Any]


@audited()
def save_study(actor: User, data: Mapping[str, Any]) -> SavedStudy:
    actor.require(*COMMISSION)
    asked = parse(StudyToSave, data)
    if (study := STUDIES.get(asked.study)) is None:
        raise InputError.at("study", f"Must be one of {', '.join(STUDIES)}.")
    case = parse_at("inputs", study.schema, asked.inputs)
    said = {"study": study.key, "title": asked.title, "inputs": case.to_data()}
    if repeated := SavedStudy.objects.filter(by=actor, **said).first():
        return repeated
    outcome = study.work_out(case)
    document = [block.model_dump() for block in outcome.in_an_order()]
    saved = SavedStudy.objects.create(by=actor, results=outcome.data, document=document, **said)
    record(actor, "study.saved", f"Saved the study “{saved}”", saved, saved)
    return saved
