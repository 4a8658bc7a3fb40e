"""The one commission that an installation serves."""
