"""The surge study."""
