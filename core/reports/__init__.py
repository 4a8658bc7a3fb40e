"""Tables of exact figures. A page, a workbook, the API and a terminal all read the same cells."""
