"""The classical methods of costing a generating station."""
