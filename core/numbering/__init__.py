"""Gapless numbers for petitions and receipts."""
