"""This package finds how often a guy foundation exceeds its displacement limits in a pull-out test.

The method is that of Azevedo 2007. A mode is one of the two displacements that are limited: maximum or residual.
"""
