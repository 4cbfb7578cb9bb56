"""The foundations study."""
