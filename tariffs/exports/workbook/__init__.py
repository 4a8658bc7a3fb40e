"""Tariffs as a workbook of live formulas, laid out like the annexures of an order. No Django."""

from tariffs.exports.workbook.annexure import Annexure
from tariffs.exports.workbook.book import tariff_workbook

__all__ = ["Annexure", "tariff_workbook"]
