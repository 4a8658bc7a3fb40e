"""A proceeding's documents, as pages and the API give them."""

from django.http import Http404
from django.utils.text import slugify
from pydantic import TypeAdapter

from core.accounts.models import User
from core.documents.docx import to_docx
from core.documents.model import Block, Paragraph
from core.documents.pdf import to_pdf
from core.errors import InputError, Problem
from core.proceedings.composing import Composition
from core.proceedings.models import Proceeding
from core.proceedings.selectors import Standing
from core.proceedings.subjects import Subject
from core.years import now

_BLOCKS = TypeAdapter(list[Block])


def petition_for(standing: Standing) -> list[Block]:
    """The public reads what the notice showed, and the parties to an ended matter what stood when it ended."""
    proceeding = standing.proceeding
    if standing.is_public or (proceeding.is_suo_motu and proceeding.is_public):
        notice = proceeding.steps.filter(action="give_notice").latest("id")
        return _BLOCKS.validate_python(notice.record["proposal"])
    if ending := proceeding.steps.filter(record__has_key="petition").last():
        return _BLOCKS.validate_python(ending.record["petition"])
    return petition_today(standing.subject, standing.user)


def petition_today(subject: Subject, viewer: User | None) -> list[Block]:
    try:
        return subject.petition(viewer)
    except InputError as error:
        return [Paragraph(text=str(problem)) for problem in error.problems]


def draft_file(proceeding: Proceeding, kind: str) -> tuple[bytes, str]:
    composition = Composition(proceeding)
    makers = {"docx": to_docx, "pdf": to_pdf, "xlsx": lambda document: composition.subject.workbook(document, now())}
    if kind not in makers:
        raise Http404("A draft is given as docx, pdf or xlsx.")
    if not composition.blocks:
        raise InputError(Problem("", f"{each.title}: {each.detail}") for each in composition.findings)
    return makers[kind](composition.document()), f"draft-{slugify(proceeding.number) or 'order'}.{kind}"
