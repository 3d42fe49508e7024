"""Runs pipelines and measures them. Shared by the experiments and the benchmarks."""

import csv
import os
import shlex
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Row = Mapping[str, object]


@dataclass(frozen=True)
class Cost:
    wall: float  # seconds
    cpu: float  # seconds, of all stages
    megabytes: float  # the sum of the stages' peaks
    status: int


def run_once(pipeline: str) -> Cost:
    """Runs stages joined by " | ", with no shell between them and the clock, and discards the output."""
    with tempfile.NamedTemporaryFile("r") as peaks:
        stages: list[subprocess.Popen[bytes]] = []
        commands = pipeline.split(" | ")
        start = time.perf_counter()
        for command in commands:
            source = stages[-1].stdout if stages else None
            sink = subprocess.PIPE if len(stages) + 1 < len(commands) else subprocess.DEVNULL
            timed = ["/usr/bin/time", "-q", "-a", "-o", peaks.name, "-f", "%M", *shlex.split(command)]
            stages.append(
                subprocess.Popen(timed, stdin=source or subprocess.DEVNULL, stdout=sink, stderr=subprocess.DEVNULL)
            )
            if source:
                source.close()
        ends = [os.wait4(stage.pid, 0) for stage in stages]
        wall = time.perf_counter() - start
        for stage, (_, status, _) in zip(stages, ends, strict=True):
            stage.returncode = os.waitstatus_to_exitcode(status)
        cpu = sum(usage.ru_utime + usage.ru_stime for _, _, usage in ends)
        return Cost(wall, cpu, sum(map(int, peaks.read().split())) / 1024, max(stage.returncode for stage in stages))


def measure(pipeline: str, repeats: int = 3) -> Cost:
    """The median times of several runs, and the most memory."""
    costs = [run_once(pipeline) for _ in range(repeats)]
    if any(cost.status for cost in costs):
        raise RuntimeError(f"failed: {pipeline}")
    wall, cpu = statistics.median(c.wall for c in costs), statistics.median(c.cpu for c in costs)
    return Cost(wall, cpu, max(c.megabytes for c in costs), 0)


def time_ratio(first: str, second: str, repeats: int = 5) -> float:
    """The median ratio of wall times. The two take turns, so that a machine's drift falls on both."""
    return statistics.median(measure(first, 1).wall / measure(second, 1).wall for _ in range(repeats))


def output(pipeline: str) -> str:
    return subprocess.run(
        ["bash", "-o", "pipefail", "-c", pipeline], stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def table(pipeline: str) -> list[dict[str, str]]:
    return list(csv.DictReader(output(pipeline).splitlines()))


def column(rows: Iterable[Mapping[str, str]], name: str) -> NDArray[np.float64]:
    """An empty cell is NaN."""
    return np.array([float(row[name] or "nan") for row in rows])


def monaco(data: str) -> str:
    """As arguments of scenegen."""
    return f"{data}/places/monaco.osm.pbf {data}/places/N43E007.hgt.zip --bbox 7.405,43.725,7.445,43.755"


def triangles(scenegen: str) -> int:
    return int(output(f"{scenegen} --quiet | rfcat --info").split("triangles: ")[1].split()[0])


def write_rows(path: str | Path, rows: Iterable[Row]) -> None:
    """Shows each row as it comes, and writes the file once all have."""
    kept = []
    for row in rows:
        kept.append({key: f"{value:.4g}" if isinstance(value, float) else value for key, value in row.items()})
        print(*kept[-1].values(), sep=", ", flush=True)
    with Path(path).open("w", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in kept for key in row)), lineterminator="\n")
        writer.writeheader()
        writer.writerows(kept)


def row(name: str, value: float, target: str) -> Row:
    """A target such as "<= 5", or none."""
    sign, _, bound = target.partition(" ")
    met = "" if not target else "yes" if (value <= float(bound) if sign == "<=" else value >= float(bound)) else "NO"
    return {"measure": name, "value": value, "target": target, "met": met}
