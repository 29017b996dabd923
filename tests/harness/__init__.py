"""Drives a real Jupyter server in Chromium, for the browser tests and the scripts."""
