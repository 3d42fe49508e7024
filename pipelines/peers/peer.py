"""Between race.py and the scripts that run a peer in its own environment.

A script gets a job as its argument. For each ray count it warms up, so that compile time is left
out, and times every task. It then writes a line of JSON, and goes on unless time is short.
"""

import json
import resource
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Found = list[tuple[int, Array]]  # a link, and the bounces of a path


@dataclass
class Task:
    """One transmitter in one scene. Its links count from `first`."""

    scene: str
    first: int
    tx: Array
    receivers: Array


@dataclass
class Job:
    solver: str
    low: int
    high: int
    rays: list[int]
    patience: float
    tasks: list[Task]


def read_job() -> Job:
    fields = json.loads(Path(sys.argv[1]).read_text())
    tasks = [Task(scene, first, np.array(tx), np.array(rx)) for scene, first, tx, rx in fields.pop("tasks")]
    return Job(**fields, tasks=tasks)


def write_result(job: Job, rays: int, loading: float, seconds: float, found: Found) -> bool:
    """Returns whether a run with more rays is worth its time."""
    result = {
        "rays": rays,
        "loading": loading,
        "seconds": seconds,
        "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
        "found": [(int(link), points.tolist()) for link, points in found],
    }
    with Path(sys.argv[2]).open("a") as file:
        print(json.dumps(result), file=file)
    return seconds < job.patience
