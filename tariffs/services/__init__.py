"""Writing: each change checks the role, saves and records its audit event in one transaction."""
