"""Signs that a table is not what it seems: target leakage, repeated subjects, odd follow-up."""
