"""Risk groups: points for each subgroup, cuts of their total, and how well those predict."""
