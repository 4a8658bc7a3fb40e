"""Changes to a proceeding. Each locks it, checks again, writes and records its audit event in one transaction."""
