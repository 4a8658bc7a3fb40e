"""A guard on every test: the product may write to a sealed table only in a change that has noted that table."""

import re
import sys
from pathlib import Path

from core.audit import changes
from core.audit.coverage import UNSEALED_COLUMNS, covered_models

_ROOT = str(Path(__file__).parents[1])
_PRODUCT = tuple(f"{_ROOT}/{package}/" for package in ("config", "core", "rpo", "tariffs"))
_WRITE = re.compile(r'(?:INSERT(?: OR IGNORE)? INTO|UPDATE|DELETE FROM) "(\w+)"')


def _caller():
    frame = sys._getframe(2)
    while frame and not frame.f_code.co_filename.startswith((*_PRODUCT, f"{_ROOT}/tests/")):
        frame = frame.f_back
    return frame.f_code.co_filename if frame else ""


class Guard:
    def __init__(self):
        self.models, self.written = {model._meta.db_table: model for model in covered_models()}, []

    def __call__(self, execute, sql, params, many, context):
        if (found := _WRITE.match(sql)) and (model := self.models.get(found[1])):
            columns = set(re.findall(r'"(\w+)" = ', sql.partition(" WHERE ")[0]))
            is_free = columns and columns <= {*UNSEALED_COLUMNS.get(model._meta.label_lower, ())}
            if not is_free and (caller := _caller()).startswith(_PRODUCT) and not caller.endswith("core/bulk.py"):
                self.written.append((changes._current.get(), model, caller))
        return execute(sql, params, many, context)

    def unsealed(self):
        return {
            (model._meta.label, caller.removeprefix(_ROOT))
            for change, model, caller in self.written
            if change is None or model not in change.before
        }
