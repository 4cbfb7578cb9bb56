"""This package calculates the reliability of a lattice tower's members (Hatashita, Justino and Abdalla 2008)."""
