"""This package rates many lines at once, with the same studies as a single line."""
