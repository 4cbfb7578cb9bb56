"""The reliability of every bar of a lattice tower (Hatashita, Justino and Abdalla 2008)."""
