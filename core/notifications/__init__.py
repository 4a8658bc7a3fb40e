"""Telling people that something has happened, in the app and by email."""
