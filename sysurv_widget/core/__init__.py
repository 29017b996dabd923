"""Errors, tables and outcomes: the values that every layer shares."""

__version__ = "0.4.0"
