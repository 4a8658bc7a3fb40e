"""Fonts carried inside a Word file, for a reader whose machine has none for an Indian script."""

import unicodedata
from copy import deepcopy
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from uuid import uuid4

from docx.document import Document as WordFile
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsdecls, qn
from docx.oxml.text.run import CT_R

_FOLDER = Path(__file__).with_name("fonts")
_OBFUSCATED = "application/vnd.openxmlformats-officedocument.obfuscatedFont"


def embed_fonts(file: WordFile) -> None:
    """Only for the scripts that it uses, since each adds about 200 kB."""
    runs = [run for run in file.element.body.iter(qn("w:r")) if not "".join(run.itertext()).isascii()]
    if families := {family for run in runs for family in _name_fonts(run)}:
        _list_fonts(file, families)


@lru_cache(maxsize=1024)
def _family_of(letter: str) -> str:
    """Blank for a sign, or a letter of a script that has no font here."""
    script = unicodedata.name(letter, "").partition(" ")[0].title() if letter.isalpha() else ""
    style = next((each for each in ("Serif", "Sans") if (_FOLDER / f"Noto{each}{script}-Regular.ttf").exists()), "")
    return style and f"Noto {style} {script}"


def _name_fonts(run: CT_R) -> set[str]:
    """An embedded font is used only where it is named. A run can name one, so it is cut where the script changes."""
    text, starts = run.text, list[tuple[int, str]]()
    for at, letter in enumerate(text):
        if (family := _family_of(letter)) and (not starts or family != starts[-1][1]):
            starts.append((at if starts else 0, family))
    if not starts:
        return set()
    run.text = ""  # it is now only the pattern for its pieces
    for (start, family), (end, _) in pairwise([*starts, (len(text), "")]):
        piece = deepcopy(run)
        piece.text = text[start:end]
        piece.get_or_add_rPr().get_or_add_rFonts().set(qn("w:cs"), family)
        run.addprevious(piece)
    run.getparent().remove(run)
    return {family for _, family in starts}


def _list_fonts(file: WordFile, families: set[str]) -> None:
    table = file.part.part_related_by(RELATIONSHIP_TYPE.FONT_TABLE)
    fonts = "".join(
        f'<w:font w:name="{family}">{_embed(table, family, "Regular")}{_embed(table, family, "Bold")}</w:font>'
        for family in sorted(families)
    )
    table._blob = f"<w:fonts {nsdecls('w', 'r')}>{fonts}</w:fonts>".encode()


def _embed(table: Part, family: str, weight: str) -> str:
    name, key = f"{family.replace(' ', '')}-{weight}", uuid4()
    font = (_FOLDER / f"{name}.ttf").read_bytes()
    # The format asks for the first 32 bytes to be masked with the key, read backwards.
    masked = bytes(byte ^ mask for byte, mask in zip(font[:32], key.bytes[::-1] * 2, strict=True)) + font[32:]
    part = Part(PackURI(f"/word/fonts/{name}.odttf"), _OBFUSCATED, masked, table.package)
    link = table.relate_to(part, RELATIONSHIP_TYPE.FONT)
    return f'<w:embed{weight} r:id="{link}" w:fontKey="{{{str(key).upper()}}}"/>'
