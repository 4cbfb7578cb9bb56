"""Extreme winds, and the chance that they bring down a line (Menezes 1988)."""
