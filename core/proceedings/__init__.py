"""One proceeding for every subject, from a draft petition to an issued order. Apps register their subjects."""
