"""Freezing an order with its files, and giving it effect."""

from collections.abc import Sequence
from hashlib import sha256

from django.utils.text import slugify

from core import datafiles
from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.services import record
from core.documents.docx import to_docx
from core.documents.model import Document, Paragraph, Table
from core.documents.pdf import to_pdf
from core.errors import Conflict, InputError
from core.proceedings.composing import Composition
from core.proceedings.models import Order, OrderFile, Proceeding
from core.years import now, today

RECORD_FORMAT = 1
CHANGED_SINCE_PUT_UP = "What this order rests on has changed since staff put it up. Send it back to be checked again."


def has_changed_since_put_up(composition: Composition) -> bool:
    put_up = composition.proceeding.steps.filter(action="put_up").last()
    return put_up is None or put_up.record["fingerprint"] != composition.fingerprint


def issue(member: User, proceeding: Proceeding, others: Sequence[int]) -> Order:
    """`take_step` calls this, with the proceeding locked."""
    composition = Composition(proceeding)
    composition.subject.lock()
    if has_changed_since_put_up(composition):
        raise Conflict.at("", CHANGED_SINCE_PUT_UP)
    bench = list(User.objects.holding(Role.MEMBER).filter(pk__in={member.pk, *others}))
    if len(bench) < len({member.pk, *others}):
        raise InputError.at("coram", "Choose only serving members.")
    document = composition.document([each.name for each in bench], today())
    order = Order.objects.create(
        proceeding=proceeding,
        slug=slugify(proceeding.number),
        number=proceeding.number,
        subject=proceeding.subject,
        matter=proceeding.matter,
        issued_on=today(),
        issued_by=member,
        amends=proceeding.amends,
        document=document.model_dump(mode="json"),
        words=_words(document),
    )
    whole = {"format": RECORD_FORMAT, "subject": order.subject, **composition.record, "document": order.document}
    files = {
        "pdf": to_pdf(document),
        "xlsx": composition.subject.workbook(document, now()),
        "docx": to_docx(document),
        "json": datafiles.to_json(whole).encode(),
    }
    for kind, content in files.items():
        OrderFile.objects.create(order=order, kind=kind, content=content, sha256=sha256(content).hexdigest())
    composition.subject.take_effect(order)
    record(member, "order.issued", f"Issued the order in {order.number}", order, sha256=order.fingerprints)
    return order


def _words(document: Document) -> str:
    found = [document.number, document.title, document.matter, *(party.name for party in document.parties)]
    for block in document.blocks:
        if isinstance(block, Paragraph):
            found.append(block.text)
        elif isinstance(block, Table):
            found += [cell for row in block.rows for cell in row.cells]
    return " ".join(found).casefold()
