"""From the rows of a table to its subjects: repeated ids, visits, and a count per row."""
