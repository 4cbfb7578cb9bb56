"""How alternatives differ from the existing line, and how results respond to their inputs."""
