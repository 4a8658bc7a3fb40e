"""The kinds of proceeding that the obligation gives rise to."""
