"""Insulation against lightning, the operating voltage and pollution, and corona on the conductors."""
