"""Maps, wedges and the Python package against their targets. Usage: coverage.py MUNICH. Writes maps.csv here."""

import statistics
import sys
import time
from collections.abc import Iterator
from functools import partial

import numpy as np
import rayflow
from measure import Row, measure, row, time_ratio, write_rows

MAST, AREA = (8.5, 21, 27), (-600, -600, 600, 452)
SITE = "--tx {},{},{} --area {},{},{},{}".format(*MAST, *AREA)
OUTDOOR = "covmap --preset outdoor --freq 3.5GHz -o map.npy"
ROUTE_STEPS = 200
GRADIENT_LINKS, NUDGE = 100, 1e-3  # the nudge is in metres


def maps(city: str) -> Iterator[Row]:
    coarse, fine = (f"scenegen {city} {SITE} --grid {step} | {OUTDOOR}" for step in (4, 1))
    yield row("4 m outdoor map: s", measure(coarse).wall, "")
    yield row("1 m outdoor map: times that", time_ratio(fine, coarse, 3), "<= 6")
    yield row("and MB", measure(fine, 1).megabytes, "<= 1024")
    one, two = (f"scenegen {city} {SITE} --grid 4 --threads {count} | {OUTDOOR} --threads {count}" for count in (1, 2))
    yield row("4 m outdoor map: two threads over one", time_ratio(one, two), ">= 1.8")
    masts = [f"--tx {MAST[0] + 90 * k - 450},{MAST[1]},3" for k in range(10)]
    area = "--area {},{},{},{} --grid 8 --tx-above roof".format(*AREA)
    apart = sum(measure(f"scenegen {city} {mast} {area} | {OUTDOOR}", 1).wall for mast in masts)
    together = measure(f"scenegen {city} {' '.join(masts)} {area} | {OUTDOOR}", 1).wall
    yield row("8 m outdoor map of ten transmitters: times their mean alone", 10 * together / apart, "<= 10")
    reflections = f"scenegen {city} {SITE} --grid 1 | {{}}covmap --freq 3.5GHz -o map.npy"
    yield row("1 m map of reflections, orders 0-5: s", measure(reflections.format("") + " --order 0-5").wall, "")
    yield row("and through pathenum", measure(reflections.format("pathenum --order 0-5 | ")).wall, "")


def links(city: str) -> Iterator[Row]:
    wedges = measure(f"scenegen {city} {SITE} --count 1000 | pathenum --diffractions 1 | imgtrace | validate")
    yield row("1,000 receivers, orders 0-3, one diffraction: s", wedges.wall, "<= 10")
    yield row("and MB", wedges.megabytes, "<= 500")
    one = f"scenegen {city} {SITE} --count 1 | pathenum --order 0-5 | pathcir"
    yield row("one link, orders 0-5, from the shell: s", measure(one, 9).wall, "")


def own_transmitters(city: str) -> Iterator[Row]:
    cost = measure(f"scenegen {city} --area -350,-350,250,250 --count 100 | pathcir --diffractions 1 --summary -")
    yield row("100 links with a transmitter each, orders 0-3, one wedge: s", cost.wall, "")
    yield row("and cores that are busy", cost.cpu / cost.wall, ">= 1.8")


def traffic(city: str) -> Iterator[Row]:
    scene, times = rayflow.load(city), []
    corners = np.array([(x, y, z) for x in (0, 4) for y in (0, 2) for z in (0.2, 1.6)])
    sides = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
    triangles = [triangle for a, b, c, d in sides for triangle in ((a, b, c), (a, c, d))]
    for car in range(3):
        body = rayflow.from_arrays(corners + np.array([30 + 8 * car, 60, 0]), triangles, "metal")
        scene = scene.with_object(f"car_{car}", body)
    for step in np.linspace(0, 20, ROUTE_STEPS):
        begun = time.perf_counter()
        scene.moved({f"car_{car}": (step, 0, 0) for car in range(3)}).paths(MAST, (45, 70, 1.5), freq=3.5e9)
        times.append(time.perf_counter() - begun)
    yield row("Python: moving three cars and tracing a link, orders 0-3: ms", 1e3 * statistics.median(times), "<= 30")


def package(city: str) -> Iterator[Row]:
    start = measure(f"{sys.executable} -c 'import rayflow, sys; rayflow.load(sys.argv[1])' {city}", 5)
    yield row("Python: starting, importing and loading: s", start.wall, "<= 0.5")
    scene, times = rayflow.load(city), []
    for x in np.linspace(20, 70, ROUTE_STEPS):
        begun = time.perf_counter()
        scene.paths(MAST, (x, 60, 1.5), freq=3.5e9)
        times.append(time.perf_counter() - begun)
    yield row("Python: a warm call for one moving receiver, orders 0-3: ms", 1e3 * statistics.median(times), "<= 5")
    call = f"rayflow.load(sys.argv[1]).coverage({MAST}, area={AREA}, step=4, preset=sys.argv[2], freq=3.5e9)"
    python = measure(f"{sys.executable} -c 'import rayflow, sys; {call}' {city} outdoor").wall
    tools = measure(f"scenegen {city} {SITE} --grid 4 | {OUTDOOR}").wall
    yield row("Python: the 4 m outdoor map, over the tools' time", python / tools, "<= 1.1")


def gradients(city: str) -> Iterator[Row]:
    """Of street links by the receiver's position, against central differences between new searches."""
    scene = rayflow.load(city)
    points = np.random.default_rng(0).uniform((-300, -300, 1.5), (300, 300, 1.5), (4 * GRADIENT_LINKS, 3))
    streets = points[~scene.indoors(points)][:GRADIENT_LINKS]
    for name, no_scatter in (("without", True), ("with", False)):
        find = partial(scene.paths, MAST, preset="outdoor", freq=3.5e9, no_scatter=no_scatter)
        ahead = [find(streets + step).path_loss_db for step in NUDGE * np.eye(3)]
        behind = [find(streets - step).path_loss_db for step in NUDGE * np.eye(3)]
        slopes = np.subtract(ahead, behind).T / (2 * NUDGE)
        gaps = find(streets).loss_gradient("rx_position") - slopes
        percent = 100 * np.linalg.norm(gaps, axis=-1) / np.linalg.norm(slopes, axis=-1)
        yield row(f"Python: a gradient {name} scattering: median % from new searches", float(np.median(percent)), "")
        yield row("and the 90th percentile", float(np.percentile(percent, 90)), "")


if __name__ == "__main__":
    parts = (maps, links, own_transmitters, package, traffic, gradients)
    write_rows("maps.csv", (result for part in parts for result in part(sys.argv[1])))
