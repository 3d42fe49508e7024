"""What Prediction.plan() gives."""

import csv
import io
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._library import Arrays
from ._types import File

NAME_COLUMNS = ("name", "cell", "site", "sector", "id")


@dataclass(frozen=True)
class Figures:
    """The mean of log2(1 + SINR) and its fifth percentile, in b/s/Hz, and the share that is covered."""

    efficiency: float
    edge: float
    coverage: float


def cell_value(column: str, text: str) -> Any:
    """A number, unless that would change its text, as for a name or for 007."""
    try:
        value = float(text)
    except ValueError:
        return text
    is_padded = text.startswith("0") and text[1:2].isdigit()
    return text if is_padded or column.lower() in NAME_COLUMNS else value


def rows_of(table: bytes) -> list[dict[str, Any]]:
    rows = csv.DictReader(io.StringIO(table.decode(errors="surrogateescape"), newline=""))
    return [{column: cell_value(column, text) for column, text in row.items()} for row in rows]


class Plan:
    """A planned network. print() gives its report.

    `before` and `after` are its Figures. `unseen` and `distrusted` are such pairs, for the receivers that it did
    not plan for and under a trust of 0.4.
    """

    def __init__(self, arrays: Arrays) -> None:
        self._table = arrays["table"].tobytes()
        self.report = arrays["report"].tobytes().decode(errors="replace")
        self.before, self.after = (Figures(*row) for row in arrays["figures"].tolist())
        self.unseen = tuple(Figures(*row) for row in arrays["unseen_figures"].tolist())
        self.distrusted = tuple(Figures(*row) for row in arrays["distrusted_figures"].tolist())

    def __str__(self) -> str:
        return self.report

    def __repr__(self) -> str:
        return f"<Plan: {self.before.efficiency:.2f} to {self.after.efficiency:.2f} b/s/Hz>"

    @property
    def sites(self) -> list[dict[str, Any]]:
        """A new list of its sectors, with the columns of the table that it started from."""
        return rows_of(self._table)

    def save(self, file: File) -> None:
        """Writes its table of sites."""
        Path(file).write_bytes(self._table)
