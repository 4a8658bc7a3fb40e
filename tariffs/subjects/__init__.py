"""The kinds of proceeding that concern tariffs."""
