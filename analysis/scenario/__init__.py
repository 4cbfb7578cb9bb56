"""A line with every study's inputs, and which study feeds which."""
