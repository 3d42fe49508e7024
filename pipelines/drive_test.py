"""The Duke drive test, and how a prediction is scored on it. Shared by the benchmarks."""

import csv
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

SECTORS = {"a": -122.0, "c": 60.0}  # the yaw of each antenna, in degrees
Survey = list[dict[str, str]]


def read_survey(path: str) -> Survey:
    return list(csv.DictReader(Path(path).read_text().splitlines()))


def spread(survey: Survey, gain_db: NDArray[np.float64]) -> float:
    """The error's standard deviation in dB. Transmit powers and phones are unknown, so each group has an offset."""
    error = gain_db - np.array([float(row["power_dbm"]) for row in survey])
    groups = np.array([row["group"] for row in survey])
    for group in set(groups):
        error[groups == group] -= error[groups == group].mean()
    return float(error.std())
