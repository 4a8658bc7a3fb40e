"""The demonstration's RPO books. Every entity and figure is fictional."""

from rpo.demonstration.story import load

__all__ = ["load"]
