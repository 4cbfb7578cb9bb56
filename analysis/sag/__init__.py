"""The sag study."""
