"""Set a cookie that identifies a browser, so that drafts have an owner even without sign-in."""

from secrets import token_urlsafe

from starlette.datastructures import MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

NAME = "linerisk_browser"
_LIFE_S = 400 * 86_400  # The longest that browsers allow; every visit renews it.


def _with_cookie(app: ASGIApp) -> ASGIApp:
    """Wrap an ASGI application so that every HTML page sets or renews the browser's cookie."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_cookie(message: Message) -> None:
            if message["type"] == "http.response.start" and _is_page(request := HTTPConnection(scope)):
                MutableHeaders(scope=message).append("set-cookie", _cookie_header(request))
            await send(message)

        await app(scope, receive, send_with_cookie)

    return serve


def _cookie_header(request: HTTPConnection) -> str:
    """Return a Set-Cookie value that renews the browser's id, or gives a new id if it has no valid one."""
    browser_id = request.cookies.get(NAME, "")
    is_valid = browser_id.isascii() and browser_id.replace("-", "").replace("_", "").isalnum()
    if not is_valid:
        browser_id = token_urlsafe(24)
    header = f"{NAME}={browser_id}; Max-Age={_LIFE_S}; Path=/; HttpOnly; SameSite=Lax"
    if request.url.scheme == "https":
        header += "; Secure"
    return header


def _is_page(request: HTTPConnection) -> bool:
    return "text/html" in request.headers.get("accept", "")


MIDDLEWARE = Middleware(_with_cookie)
