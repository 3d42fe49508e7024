"""Between race.py and the scripts that run a solver in its own environment. All are timed by this one loop.

A script gets a job and a file for its result as arguments. Each run loads the scene afresh and warms up on a task
of its own, so that compile time is left out and nothing is remembered of the tasks that are timed.
"""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Found = list[tuple[int, Array]]  # a receiver or a link, and the points of a path
WARM_UPS = 2  # Sionna compiles again for each scene that it loads, and may still on the second call


@dataclass
class Task:
    """One transmitter. Its links count from `first`."""

    first: int
    tx: Array
    receivers: Array


@dataclass
class Job:
    scene: str
    frequency: float
    order: int
    physics: str  # reflections, wedges, or all that the solver has
    runs: int
    tasks: list[Task]  # the first is for warming up
    area: list[float]  # for a map; empty for paths
    step: float
    yaw: float | None  # of a TR 38.901 transmitter, in degrees; None for an isotropic one
    sites: str  # a table of sectors in place of the tasks' transmitter, or empty
    files: list[str]  # if not empty, rayflow loads these in place of the scene, within `box`
    box: list[float]
    surface: str  # if not empty, a mesh of the map's cells over hills


@dataclass
class Solver:
    load: Callable[[Job], Any]
    solve: Callable[[Job, Any, Task], Any]  # all that is timed
    paths: Callable[[Any], Found]
    gains: Callable[[Any], Array] | None = None  # of a map, with a row for each y
    details: Callable[[Any], list[tuple[str, float]]] | None = None  # the kinds and the power of each of those paths


def peak_megabytes() -> float:
    """Not getrusage's peak, which starts at that of the parent."""
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return float(status["VmHWM"].split()[0]) / 1024


def run(solver: Solver) -> None:
    fields = json.loads(Path(sys.argv[1]).read_text())
    tasks = [Task(first, np.array(tx), np.array(rx)) for first, tx, rx in fields.pop("tasks")]
    job = Job(**fields, tasks=tasks)
    loading, seconds = [], []
    found: Found = []
    details: list[tuple[str, float]] = []
    for _ in range(job.runs):
        start = time.perf_counter()
        scene = solver.load(job)
        loading.append(time.perf_counter() - start)
        for _ in range(WARM_UPS):
            solver.solve(job, scene, tasks[0])
        found, details = [], []
        for task in tasks[1:]:
            start = time.perf_counter()
            result = solver.solve(job, scene, task)
            seconds.append(time.perf_counter() - start)
            if job.area and solver.gains:
                np.save("gains.npy", solver.gains(result))
            else:
                found += [(task.first + int(rx), points) for rx, points in solver.paths(result)]
                details += solver.details(result) if solver.details else []
    summary = {
        "loading": float(np.median(loading)),
        "seconds": float(np.median(seconds)),
        "megabytes": peak_megabytes(),
        "found": [(link, points.tolist()) for link, points in found],
        "details": details,
    }
    Path(sys.argv[2]).write_text(json.dumps(summary))
