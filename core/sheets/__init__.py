"""Reading users' spreadsheets, and writing workbooks. No Django."""
