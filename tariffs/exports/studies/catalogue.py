"""Every study, by the key in its address."""

from typing import Any

from django.http import Http404

from tariffs.exports.studies import appraisal, generation_cost, incentives, investor
from tariffs.exports.studies.outcome import Study

_ALL: list[Study[Any]] = [appraisal.STUDY, investor.STUDY, incentives.STUDY, *generation_cost.STUDIES]
STUDIES = {study.key: study for study in _ALL}


def study_of(key: str) -> Study[Any]:
    if key not in STUDIES:
        raise Http404("There is no such study.")
    return STUDIES[key]
