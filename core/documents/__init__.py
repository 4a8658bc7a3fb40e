"""Orders and petitions as documents: one model, drawn as a page, DOCX, PDF or workbook. No Django."""
