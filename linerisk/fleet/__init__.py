"""This package runs a fleet and writes its files, for both the Fleet page and the command."""
