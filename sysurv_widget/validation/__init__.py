"""Survival statistics, and the checks that tell a finding from chance."""
