"""How often one visitor may use the public calculators."""
