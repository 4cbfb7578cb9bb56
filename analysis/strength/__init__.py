"""The strength study."""
