"""A project-specific tariff: the claim, its examination, eligibility and exchange-rate variation. No Django."""
