"""The after-tax appraisal of plants, by the method of Al-Sumaiti et al. (2020)."""
