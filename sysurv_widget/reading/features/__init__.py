"""What kind of feature a column makes, in the fitted data and in new data."""
