"""Route files, from bytes to lines on the globe."""

from analysis.routes.reading import choose, read
from analysis.routes.route import Route

__all__ = ["Route", "choose", "read"]
