"""The thermal rating: how often a current is more than a line can carry in its weather."""
