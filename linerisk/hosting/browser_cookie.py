"""A cookie that tells one browser from another, so that drafts find their owner without an account."""

from secrets import token_urlsafe

from starlette.datastructures import MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

NAME = "linerisk_browser"
_LIFE_S = 400 * 86_400  # The longest that browsers allow; every visit renews it.


def _with_cookie(app: ASGIApp) -> ASGIApp:
    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_cookie(message: Message) -> None:
            if message["type"] == "http.response.start" and _is_page(request := HTTPConnection(scope)):
                known = request.cookies.get(NAME, "")
                value = (
                    known
                    if known.replace("-", "").replace("_", "").isalnum() and known.isascii()
                    else token_urlsafe(24)
                )
                secure = "; Secure" * (request.url.scheme == "https")
                cookie = f"{NAME}={value}; Max-Age={_LIFE_S}; Path=/; HttpOnly; SameSite=Lax{secure}"
                MutableHeaders(scope=message).append("set-cookie", cookie)
            await send(message)

        await app(scope, receive, send_with_cookie)

    return serve


def _is_page(request: HTTPConnection) -> bool:
    return "text/html" in request.headers.get("accept", "")


MIDDLEWARE = Middleware(_with_cookie)
