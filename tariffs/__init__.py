"""Generic and project-specific tariffs, from a regulation's norms."""
