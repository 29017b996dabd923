"""Curves, tests and effects of an outcome. They know nothing of rules or models."""
