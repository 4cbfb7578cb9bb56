"""The Thermal rating study finds how often a current would overheat a line in its recorded weather."""
