"""The forms of the economic studies."""
