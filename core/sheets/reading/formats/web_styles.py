"""The little of CSS that changes what a table says: what is hidden, and Excel's number formats."""

import re
from typing import NamedTuple

from core.sheets.reading.formats.filling import Budget

_MAX_DECLARATIONS = 5_000
_MAX_KNOWN = 5_000
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.DOTALL)
_BLOCK = re.compile(r"([^{}]*+)([{}]|\Z)")
_SELECTOR = re.compile(r"([a-z]*)([.#][\w-]+)?")
_HIDDEN = re.compile(r"(?<![\w-])(?:display\s*:\s*none|visibility\s*:\s*(?:hidden|collapse)|mso-hide\s*:\s*all)", re.I)
_NO_SIZE = re.compile(r"(?<![\w-])(width|height)\s*:\s*0(?:\.0+)?(?:p[tx]|in|cm)?\s*(?:;|$)", re.IGNORECASE)
_FORMAT = re.compile(r"""mso-number-format\s*:\s*(?:"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'|((?:\\.|[^;\\])*))""", re.I)
_ESCAPE = re.compile(r"\\(?:([0-9A-Fa-f]{4})|(.))")


class Look(NamedTuple):
    is_hidden: bool = False
    code: str = ""


class WebStyles:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._rules: dict[str, str] = {}  # the declarations that matter, by a selector such as td, .xl65 or td.xl65
        self._known: dict[tuple[str, str, str, str], Look] = {}

    def add(self, css: str) -> None:
        self._known.clear()
        opened: list[str] = []
        for block in _BLOCK.finditer(_COMMENT.sub("", css)):
            if block[2] == "{":
                self._budget.styles.spend()
                opened.append(block[1].rpartition(";")[2].strip().lower()[:_MAX_DECLARATIONS])
            elif opened:
                selectors, declarations = opened.pop(), block[1][:_MAX_DECLARATIONS]
                on_paper = bool(opened) and ("print" in opened[-1] or "width" in opened[-1])
                if not on_paper and (_HIDDEN.search(declarations) or _FORMAT.search(declarations)):
                    self._keep(selectors, declarations)

    def _keep(self, selectors: str, declarations: str) -> None:
        for selector in selectors.split(","):
            *ancestors, last = selector.replace(">", " ").split() or [""]
            # With no tree to look in, “.report td” would be taken for every cell.
            if (found := _SELECTOR.fullmatch(last)) and (found[2] or not ancestors):
                self._budget.styles.spend()
                self._rules[last] = declarations

    def look(self, tag: str, attributes: dict[str, str]) -> Look:
        get = attributes.get
        identity = f"#{attributes['id'].lower()}" if "id" in attributes else ""
        key = tag, get("class", "")[:500], identity * (identity in self._rules), get("style", "")[:_MAX_DECLARATIONS]
        if (look := self._known.get(key)) is None:
            if len(self._known) >= _MAX_KNOWN:
                self._known.clear()
            look = self._known[key] = self._look(*key)
        if "hidden" in attributes or (tag in _SIZES and get(_SIZES[tag]) == "0"):
            return look._replace(is_hidden=True)
        return look

    def _look(self, tag: str, classes: str, identity: str, own: str) -> Look:
        names = [f"{prefix}.{name}" for prefix in ("", tag) for name in classes.lower().split()]
        is_hidden, code = False, ""
        for declarations in (*(self._rules.get(name, "") for name in (tag, *names, identity)), own):
            is_hidden = is_hidden or bool(_HIDDEN.search(declarations))
            if found := _FORMAT.search(declarations):
                code = _ESCAPE.sub(lambda it: it[2] or chr(int(it[1], 16)), "".join(found.groups("")).strip())
        has_no_size = any(size.lower() == _SIZES.get(tag) for size in _NO_SIZE.findall(own))
        return Look(is_hidden or has_no_size, code)


_SIZES = {"tr": "height", "col": "width"}
