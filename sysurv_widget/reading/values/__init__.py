"""What cells and column names mean: numbers, labels, dates and event codes."""
