"""Sag, tension and clearance along a section of line, and the risk of violating the clearance."""
