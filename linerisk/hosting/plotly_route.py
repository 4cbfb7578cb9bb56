"""Serve plotly.js from the installed plotly package, so that charts need no internet connection."""

from importlib.resources import files

from plotly.offline import get_plotlyjs_version
from starlette.requests import Request
from starlette.responses import FileResponse
from starlette.routing import Route

_NAME = f"plotly-{get_plotlyjs_version()}.min.js"
# Streamlit compresses every response outside static/, which for this file takes longer than sending it does.
ADDRESS = f"static/{_NAME}"


def _library(_: Request) -> FileResponse:
    """Return plotly.js, which browsers may cache for a year."""
    cache_headers = {"Cache-Control": "public, max-age=31536000, immutable"}  # Another version has another name.
    return FileResponse(str(files("plotly") / "package_data" / "plotly.min.js"), headers=cache_headers)


# Under any path, since Streamlit does not put a route of ours under server.baseUrlPath.
ROUTES = [Route(f"/{{base:path}}/{_NAME}", _library)]
