"""rayflow beside its peers: the same scenes, antennas, outputs, runs and cores. Writes peers.csv here."""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import rayflow
from drive_test import SECTORS, read_survey, spread
from measure import Row, measure, output, table, write_rows
from numpy.typing import ArrayLike, NDArray
from peer import Array
from truth import Truth

MAST, AREA = (8.5, 21.0, 27.0), [-600.0, -600.0, 600.0, 452.0]
MIDDLE = "--area -350,-350,250,250"
LINKS, RECEIVERS, RUNS = 30, 30, 3
SURVEY_STEP = 4.0  # metres: the cells that the drive test was averaged over
Task = tuple[int, list[float], list[list[float]]]


@dataclass
class Workload:
    name: str
    scene: str
    tasks: list[Task]
    physics: str = "reflections"
    order: int = 3
    runs: int = RUNS
    peers: tuple[str, ...] = ("sionna",)
    area: list[float] = field(default_factory=list)
    step: float = 0
    frequency: float = 3.5e9
    yaw: float | None = None
    measured: str = ""
    sites: str = ""
    files: list[str] = field(default_factory=list)
    box: list[float] = field(default_factory=list)
    surface: str = ""

    def options(self) -> str:
        wedges = "--diffractions 1" if self.physics == "wedges" else ""
        return "--preset outdoor" if self.physics == "all" else f"--order 0-{self.order} {wedges}"


def export(points: ArrayLike, corners: ArrayLike, name: str) -> str:
    """A mesh as a file that every peer reads."""
    vertices, triangles = np.array(points, "<f4"), np.array(corners, "<i4")
    header = f"ply\nformat binary_little_endian 1.0\nelement vertex {len(vertices)}\n"
    header += "".join(f"property float {axis}\n" for axis in "xyz")
    header += f"element face {len(triangles)}\nproperty list uchar int vertex_indices\nend_header\n"
    Path(f"{name}.ply").write_bytes(
        header.encode() + vertices.tobytes() + b"".join(b"\3" + t.tobytes() for t in triangles)
    )
    Path(f"{name}.xml").write_text(
        '<scene version="2.1.0"><bsdf type="itu-radio-material" id="wall"><string name="type" value="concrete"/>'
        '<float name="thickness" value="0.1"/></bsdf><shape type="ply" id="mesh">'
        f'<string name="filename" value="{name}.ply"/><boolean name="face_normals" value="true"/>'
        '<ref id="wall" name="bsdf"/></shape></scene>'
    )
    return str(Path(f"{name}.xml").resolve())


def place(link: dict[str, str], end: str) -> list[float]:
    return [float(link[f"{end}_{axis}"]) for axis in "xyz"]


def own_transmitters(scene: str, where: str) -> list[Task]:
    """The first random links that have a reflected path, since only those can tell solvers apart."""
    links = table(f"scenegen {scene} --quiet {where} --count {10 * LINKS} | pathenum | validate | rfcat --links")
    lit = [link for link in links if link["kept"] != "0"][:LINKS]
    return [(number, place(link, "tx"), [place(link, "rx")]) for number, link in enumerate(lit)]


def hillside(data: str) -> Workload:
    """Sionna gets our mesh of the town, and a mesh of our cells to measure on."""
    files, box = [f"{data}/places/monaco.osm.pbf", f"{data}/places/N43E007.hgt.zip"], [7.405, 43.725, 7.445, 43.755]
    scene = rayflow.load(*files, bbox=box)
    cells = scene.coverage(tx_geo=(43.739, 7.4262, 30), tx_above="ground", step=10, order=0, freq=3.5e9)
    rows, columns = cells.z.shape
    first = (np.arange(rows - 1)[:, None] * columns + np.arange(columns - 1)).reshape(-1, 1)
    halves = first + np.array([0, 1, columns + 1, 0, columns + 1, columns])
    surface = export(cells.points.reshape(-1, 3), halves.reshape(-1, 3), "cells").replace(".xml", ".ply")
    town = export(scene.vertices, scene.triangles, "monaco")
    return Workload(
        "map, Monaco, 10 m, everything", town, [(0, cells.tx[0].tolist(), [])],
        "all", 5, area=cells.arrays["area"].tolist(), step=10, files=files, box=box, surface=surface,
    )  # fmt: skip


def workloads(data: str) -> Iterator[Workload]:
    city, canyon = f"{data}/scenes/munich/munich.xml", f"{data}/scenes/simple_street_canyon/simple_street_canyon.xml"
    yield Workload("latency, canyon", canyon, own_transmitters(canyon, ""), runs=1, peers=("sionna", "differt"))
    single = own_transmitters(city, MIDDLE)
    yield Workload("latency, Munich", city, single, runs=1)
    yield Workload("latency, Munich, one wedge", city, single, "wedges", runs=1)
    near = table(
        f"scenegen {city} --tx {','.join(map(str, MAST))} --area -150,-150,150,150 --count {RECEIVERS} | rfcat --links"
    )
    shared: list[Task] = [(0, list(MAST), [place(link, "rx") for link in near])]
    yield Workload("throughput, Munich", city, shared)
    yield Workload("throughput, Munich, one wedge", city, shared, "wedges")
    mast: list[Task] = [(0, list(MAST), [])]
    yield Workload("map, Munich, 1 m, reflections", city, mast, order=5, area=AREA, step=1)
    yield Workload("map, Munich, 4 m, everything", city, mast, "all", 5, area=AREA, step=4)
    sites = f"{data}/places/munich-sites.csv"
    yield Workload("map, Munich, 4 m, 57 sectors", city, mast, "all", 5, 1, area=AREA, step=4, sites=sites)
    yield hillside(data)
    duke = rayflow.load(f"{data}/measured/duke/buildings.obj")
    campus = export(duke.vertices, duke.triangles, "campus")
    for sector, yaw in SECTORS.items():
        measured = f"{data}/measured/duke/sector-{sector}.csv"
        rows = read_survey(measured)
        plan = np.array([place(row, "rx")[:2] for row in rows])
        area = [*(plan.min(axis=0) - SURVEY_STEP / 2).tolist(), *(plan.max(axis=0) + SURVEY_STEP / 2).tolist()]
        yield Workload(
            f"map, Duke, sector {sector}, everything", campus, [(0, place(rows[0], "tx"), [])], "all", 5,
            area=area, step=SURVEY_STEP, frequency=3.6e9, yaw=yaw, measured=measured,
        )  # fmt: skip


def score_survey(work: Workload, gains: Array) -> Row:
    """The share of rows that have signal, and the error over those."""
    rows = read_survey(work.measured)
    cells = ((np.array([place(row, "rx")[:2] for row in rows]) - work.area[:2]) // work.step).astype(int)
    gain = gains[cells[:, 1], cells[:, 0]]
    lit = gain > 0
    error = spread([rows[number] for number in np.flatnonzero(lit)], 10 * np.log10(gain[lit]))
    return {"share": float(lit.mean()), "error_db": error}


def outdoor_cells(work: Workload) -> NDArray[np.bool_]:
    """Our cells indoors always have signal, so they say nothing of the search."""
    scene = rayflow.load(*work.files, bbox=work.box) if work.files else rayflow.load(work.scene)
    height = None if work.surface else 1.5
    mast = work.tasks[0][1]
    cells = scene.coverage(mast, area=work.area, step=work.step, height=height, order=0, freq=work.frequency)
    outdoors = ~scene.indoors(cells.points)
    shape = np.load("gains.npy").shape
    # Sionna measures on our cells' mesh, which has one square between each four of them.
    return outdoors[:-1, :-1].ravel() if len(shape) == 1 else outdoors[: shape[0], : shape[1]]


def write_links(work: Workload) -> None:
    rows = [",".join(map(repr, tx + rx)) for _, tx, receivers in work.tasks for rx in receivers]
    Path("links.csv").write_text("\n".join(["tx_x,tx_y,tx_z,rx_x,rx_y,rx_z", *rows, ""]))
    output(f"scenegen {work.scene} --quiet --links links.csv -o links.rf")


def from_shell(work: Workload) -> float:
    """The median of whole pipelines, each of which starts and loads for itself."""
    times = []
    for _, tx, receivers in work.tasks:
        antennas = " ".join(
            f"--{end}={x},{y},{z}" for end, some in (("tx", [tx]), ("rx", receivers)) for x, y, z in some
        )
        antennas = f"--sites {work.sites}" if work.sites else antennas
        height = "" if work.surface else "--height 1.5"
        grid = f"--area={','.join(map(str, work.area))} --grid {work.step} {height} | covmap -o map.npy"
        scene = f"{' '.join(work.files)} --bbox {','.join(map(str, work.box))}" if work.files else work.scene
        sink = grid if work.area else "| pathcir -o paths.npz"
        sector = "" if work.yaw is None else f"--tx-antenna tr38901 --tx-orientation={work.yaw},0,0"
        pipeline = f"scenegen {scene} {antennas} {sink} {work.options()} {sector} --freq {work.frequency}"
        times.append(measure(pipeline, work.runs).wall)
    return float(np.median(times))


def nearby(point: list[float]) -> list[float]:
    return [point[0], point[1], point[2] + 1]


def race(work: Workload, solver: str, python: str, checker: str) -> Row:
    _, tx, receivers = work.tasks[0]
    warm_up = (-1, nearby(tx), [nearby(rx) for rx in receivers])
    job = {name: value for name, value in vars(work).items() if name not in ("name", "peers", "measured")}
    Path("job.json").write_text(json.dumps(job | {"tasks": [warm_up, *work.tasks]}))
    with Path("peer.log").open("a") as log:
        script = Path(__file__).with_name(f"run_{solver}.py")
        subprocess.run([python, script, "job.json", "result.json"], stdout=log, stderr=log, check=True)
    result = json.loads(Path("result.json").read_text())
    found = [(link, np.array(points).reshape(-1, 3)) for link, points in result.pop("found")]
    details = result.pop("details")
    row: dict[str, object] = {"workload": work.name, "solver": solver, **result}
    if work.area:
        gains = np.load("gains.npy")
        row |= score_survey(work, gains) if work.measured else {"share": float((gains > 0)[outdoor_cells(work)].mean())}
    else:
        write_links(work)
        truth = Truth("links.rf", work.options())
        row["share"], others = truth.match(found)
        row["others"] = len(others)
        if work.physics == "reflections":
            row["valid_others"] = truth.valid_among(others)
        if details:
            row["loss_gap_db"] = truth.loss_gap(found, [power for _, power in details], work.frequency)
        if details and work.physics == "wedges":
            row["check_paths"] = truth.judge(found, [kinds for kinds, _ in details], work.scene, checker)
    return row | ({"from_shell": from_shell(work)} if solver == "rayflow" else {})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", help="that of the peers' environment")
    parser.add_argument("data")
    parser.add_argument("--only", default="", help="run the workloads whose names have this text")
    parser.add_argument("--peer", default="", help="and the peers that have this text")
    args = parser.parse_args()
    write_rows(
        "peers.csv",
        (
            race(work, solver, sys.executable if solver == "rayflow" else args.python, f"{args.data}/bin/check-paths")
            for work in workloads(args.data)
            if args.only in work.name
            for solver in ("rayflow", *(peer for peer in work.peers if args.peer in peer))
        ),
    )


if __name__ == "__main__":
    main()
