"""Try the guards of a server that is starting, by requests that never leave the process."""

import asyncio

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message
from streamlit import runtime

from lampcore.ui.server_guards import SIGN_IN_FIRST, cookie_prefix
from lampcore.ui.sign_in_setup import base_path, configured


async def lapsed_guards(app: ASGIApp) -> list[str]:
    """What this server should do and cannot, in words. A guard that cannot be tried counts as lapsed."""
    sign_in = configured()
    if sign_in is None:
        return []
    checks = {
        "keep downloads behind the sign-in": _downloads_are_closed,
        "keep uploads behind the sign-in": _uploads_are_closed,
    }
    if not sign_in.passwords:
        checks["protect the cookies of the company sign-in"] = _cookies_are_protected
    lapsed = []
    for duty, holds in checks.items():
        try:
            held = await holds(app)
        except Exception:
            held = False
        if not held:
            lapsed.append(duty)
    return lapsed


async def _downloads_are_closed(app: ASGIApp) -> bool:
    """Streamlit itself gives the address, so a route that has moved is noticed."""
    files = runtime.get_instance().media_file_mgr
    path = files.add(b"check", "text/plain", "check", "check.txt", is_for_static_download=True)
    _, body = await _ask(app, "GET", path)
    return body == SIGN_IN_FIRST.encode()


async def _uploads_are_closed(app: ASGIApp) -> bool:
    (place,) = runtime.get_instance().uploaded_file_mgr.get_upload_urls("check", ["check.txt"])
    _, body = await _ask(app, "PUT", place.upload_url)
    return body == SIGN_IN_FIRST.encode()


async def _cookies_are_protected(app: ASGIApp) -> bool:
    """Signing out names every cookie that signing in sets, and asks nothing of the provider for a stranger."""
    headers, _ = await _ask(app, "GET", "/auth/logout")
    cookies = headers.getlist("set-cookie")
    return bool(cookies) and all(cookie.startswith(cookie_prefix()) and "; Secure" in cookie for cookie in cookies)


async def _ask(app: ASGIApp, method: str, path: str) -> tuple[Headers, bytes]:
    """The answer to a stranger's request over HTTPS."""
    request: asyncio.Queue[Message] = asyncio.Queue()
    request.put_nowait({"type": "http.request"})
    answer: list[Message] = []

    async def send(message: Message) -> None:
        answer.append(message)

    scope = {"type": "http", "scheme": "https", "method": method, "path": base_path() + path, "query_string": b""}
    await app(scope | {"headers": [(b"host", b"localhost")]}, request.get, send)
    return Headers(raw=answer[0]["headers"]), b"".join(message.get("body", b"") for message in answer)
