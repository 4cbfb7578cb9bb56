"""The Line rating study finds the highest current that meets every limit of a line, and tabulates it."""
