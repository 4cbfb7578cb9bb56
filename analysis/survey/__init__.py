"""A survey of the line is read, reduced to the points that matter, and fitted with the conductor's curve."""
