"""Guy foundations: how often one moves more than is accepted in a pull-out test (Azevedo 2007)."""
