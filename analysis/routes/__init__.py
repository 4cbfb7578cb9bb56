"""This package reads route files, and returns their lines in longitude and latitude."""

from analysis.routes.reading import choose, read
from analysis.routes.route import Route

__all__ = ["Route", "choose", "read"]
