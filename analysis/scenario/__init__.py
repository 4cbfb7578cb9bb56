"""The inputs: the existing line, its alternatives, and the example."""
