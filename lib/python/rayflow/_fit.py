"""A prediction that is tuned to a drive test."""

import csv
import io
import json
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import Error
from ._types import File, Reals

SUFFIXES = (".json", ".csv", ".png")


class Fit:
    """Give it to paths() or coverage() as `calibration`. print() shows its report."""

    def __init__(self, report: str, files: dict[str, bytes]) -> None:
        self.report = report
        self._files = files

    @property
    def calibration(self) -> dict[str, Any]:
        """What was fitted, as the .json file has it."""
        fitted: dict[str, Any] = json.loads(self._files[".json"])
        return fitted

    def _column(self, name: str) -> Reals:
        rows = csv.DictReader(io.StringIO(self._files[".csv"].decode(errors="replace"), newline=""))
        return np.array([float(row[name] or "nan") for row in rows])

    @property
    def measured(self) -> Reals:
        """Each row that has a value, in dB or dBm."""
        return self._column("measured")

    @property
    def predicted(self) -> Reals:
        """Each such row as a fit predicts it that has not seen its part of the town."""
        return self._column("after")

    @property
    def error_db(self) -> float:
        """The standard deviation of the difference."""
        return float(np.nanstd(self.predicted - self.measured))

    def save(self, path: File) -> None:
        """Writes the calibration as .json, each row's predictions as .csv, or a picture as .png."""
        suffix = Path(path).suffix.lower()
        if suffix not in SUFFIXES:
            raise Error(f"{path}: end its name in one of {' '.join(SUFFIXES)}")
        Path(path).write_bytes(self._files[suffix])

    def __str__(self) -> str:
        return self.report

    def __repr__(self) -> str:
        return f"<Fit: {len(self.measured)} rows, {self.error_db:.2f} dB from those that it has not seen>"
