"""The current that meets every limit of a line, and the tables that are handed in."""
