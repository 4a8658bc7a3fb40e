"""Changing. Each service checks the role, takes the books, writes and records its audit event in one transaction."""
