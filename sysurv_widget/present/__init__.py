"""The words, tables and curves of a finding, for the screen, the figures and the report."""
