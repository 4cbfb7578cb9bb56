"""This package estimates extreme winds and the probability that they bring down a tower (Menezes 1988)."""
