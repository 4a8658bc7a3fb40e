"""Regulations as data: the shipped YAML files, their schema, and how a year's norms become a case. No Django."""
