"""What the two kinds of tariff order share."""

from dataclasses import replace
from datetime import datetime
from functools import cached_property

from core.documents.model import Annexure, Document
from core.errors import InputError
from core.proceedings.drafts import Draft
from core.proceedings.subjects import Subject
from core.years import written
from tariffs.engine.hybrid import weight_of
from tariffs.exports.orders import Determined
from tariffs.exports.workbook import tariff_workbook
from tariffs.models import Regulation, SavedStudy
from tariffs.norms.schema import RegulationFile
from tariffs.selectors.regulations import regulation_file, visible_to
from tariffs.subjects.annexed import Annexed


class TariffSubject(Subject):
    series = "TP"
    is_one_project = False

    @property
    def regulation_slug(self) -> str:
        raise NotImplementedError

    @cached_property
    def determined(self) -> list[Determined]:
        raise NotImplementedError

    @cached_property
    def regulation(self) -> RegulationFile:
        if found := visible_to(None).filter(slug=self.regulation_slug).first():
            return regulation_file(found)
        raise InputError.at("regulation", "There is no such published regulation.")

    @property
    def studies(self) -> list[SavedStudy]:
        chosen = self.said("studies", Annexed).studies
        found = SavedStudy.objects.in_bulk(chosen)
        if missing := [pk for pk in chosen if pk not in found]:
            raise InputError.at("studies", f"There is no saved study {missing[0]}.")
        return [found[pk] for pk in dict.fromkeys(chosen)]

    def annexing_studies(self, draft: Draft) -> Draft:
        studies = self.studies
        annexures = (Annexure(title=f"Annexure: {each}", blocks=each.blocks) for each in studies)
        kept = [{name: getattr(each, name) for name in ("study", "title", "inputs", "results")} for each in studies]
        return replace(draft, annexures=[*draft.annexures, *annexures], record={**draft.record, "studies": kept})

    def lock(self) -> None:
        Regulation.objects.select_for_update().filter(slug=self.regulation_slug).first()

    def workbook(self, document: Document, created: datetime) -> bytes:
        dated = f"{document.title} of {written(document.dated)} in " if document.dated else ""
        return tariff_workbook(
            [each.for_workbook(weight_of(each.tariff) if self.is_one_project else None) for each in self.determined],
            heading=[document.commission, f"{dated}{document.number}"],
            notes=[note for note in (document.caution, document.matter) if note],
            created=created,
        )
