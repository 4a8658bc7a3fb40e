"""Each economic study, set out in words, tables, charts and a workbook."""
