"""A study, and how far to trust its subgroups: comparisons, chance, correction, unseen subjects."""
