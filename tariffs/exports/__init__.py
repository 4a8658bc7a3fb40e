"""Files made from a tariff."""
