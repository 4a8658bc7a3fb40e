"""Proceedings and orders in the API."""
