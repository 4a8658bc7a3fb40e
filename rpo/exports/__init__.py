"""Tables, reports and files. Pages, workbooks and orders are all drawn from these."""
