"""What checks give, as values that print in words."""
