"""Rules: how they print, parse back and select rows."""
