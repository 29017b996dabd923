"""From a table to individual survival curves to readable rules."""
