"""Figures, reports and files made from a fitted model."""
