"""Saved models: the schema of the file, its envelope, and saving and loading."""
