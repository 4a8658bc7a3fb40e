"""Writing workbooks. Text is always text: only a `Formula` is ever calculated."""

from core.sheets.writing.book import Area, Book, Content, Sheet, column_letters
from core.sheets.writing.formulas import Formula
from core.sheets.writing.styles import Look, Style

__all__ = ["Area", "Book", "Content", "Formula", "Look", "Sheet", "Style", "column_letters"]
