"""Observation tables: from a file to cells, from headings to columns, from rows to observations."""
