"""Hills, networks and interiors against their targets. Usage: places.py DATA. Writes places.csv here."""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import rayflow
from measure import Row, column, measure, monaco, output, row, table, time_ratio, write_rows

OUTDOOR = "covmap --preset outdoor -o map.npy"
MUNICH_AREA = "--area -600,-600,600,452"
HEADINGS = "x,y,height,azimuth,tilt,antenna,power_dbm,frequency_mhz\n"
STEERED = "--tx-antenna tr38901 --tx-array 8x8 --tx-steer 150,-80,1.5"
SITE_SPACING = 400  # metres


def write_sites(name: str, masts: list[tuple[float, float]], sectors: int) -> str:
    rows = (f"{x},{y},27,{120 * k},6,tr38901,43,3500\n" for x, y in masts for k in range(sectors))
    Path(name).write_text(HEADINGS + "".join(rows))
    return name


def accuracy(name: str, links: str, options: str) -> Iterator[Row]:
    """--exact-cells gives the values of pathcir, as the tests hold."""
    output(f"{links} --quiet -o links.rf")
    ours, exact = (table(f"covmap links.rf --quiet {options} {switch} -o -") for switch in ("", "--exact-cells"))
    for quantity, tolerance, target in (("power_dbm", 1, ">= 95"), ("sinr_db", 1.5, ">= 90")):
        error = np.nan_to_num(column(ours, quantity), nan=-999) - np.nan_to_num(column(exact, quantity), nan=-999)
        yield row(
            f"{name}: % of cells within {tolerance} dB in {quantity}",
            100 * float(np.mean(abs(error) <= tolerance)),
            target,
        )


def hills(data: str) -> Iterator[Row]:
    loading = measure(f"scenegen {monaco(data)} --tx 0,0,900 --rx 1,1,900")
    yield row("loading Monaco: s", loading.wall, "<= 3")
    yield row("and MB", loading.megabytes, "<= 300")
    network = measure(f"scenegen {monaco(data)} --sites {data}/places/monaco-sites.csv --grid 10 | {OUTDOOR}", 1)
    yield row("Monaco at 10 m, 30 sectors: s", network.wall, "<= 120")
    yield row("and MB", network.megabytes, "<= 1024")
    mast = f"scenegen {monaco(data)} --tx-geo 43.739,7.4262,30 --tx-above ground --grid 10"
    yield from accuracy("Monaco, one mast", mast, "--preset outdoor --freq 3.5GHz")
    yield from accuracy("Monaco, a lone array", mast, f"--preset outdoor --freq 3.5GHz {STEERED}")


def networks(data: str) -> Iterator[Row]:
    city = f"scenegen {data}/scenes/munich/munich.xml {MUNICH_AREA} --grid 4"
    three, one = (f"{city} --sites {write_sites(f'{count}.csv', [(8.5, 21)], count)} | {OUTDOOR}" for count in (3, 1))
    yield row("three sectors on a mast: times one", time_ratio(three, one, 9), "<= 1.2")
    yield from accuracy("Munich, one mast", f"{city} --tx 8.5,21,27", "--preset outdoor --freq 3.5GHz")
    yield from accuracy("Munich, a lone array", f"{city} --tx 8.5,21,27", f"--preset outdoor --freq 3.5GHz {STEERED}")
    yield from accuracy("Munich, 57 sectors", f"{city} --sites {data}/places/munich-sites.csv", "--preset outdoor")
    fine = f"scenegen {data}/scenes/munich/munich.xml --area 100,100,400,400 --grid 1 --tx 8.5,21,27"
    yield from accuracy("Munich at 1 m", fine, "--preset outdoor --freq 3.5GHz")
    seconds = []
    for columns, rows in ((2, 2), (8, 5)):
        west, south = -columns * SITE_SPACING / 2, -rows * SITE_SPACING / 2
        masts = [
            (west + (i + 0.5) * SITE_SPACING, south + (j + 0.5) * SITE_SPACING)
            for i in range(columns)
            for j in range(rows)
        ]
        area = f"--area {west},{south},{-west},{-south}"
        town = f"scenegen city --layout grid --seed 5 --size {columns * SITE_SPACING} {area}"
        sites = write_sites("grid.csv", masts, 3)
        seconds.append(measure(f"{town} --grid 8 --sites {sites} --tx-above roof | {OUTDOOR} --threads 2", 1).wall)
    yield row("ten times the area and the sites: times as long", seconds[1] / seconds[0], "<= 15")


def interiors(data: str) -> Iterator[Row]:
    scene = rayflow.load(f"{data}/scenes/munich/munich.xml")
    coverage = scene.coverage((8.5, 21, 27), step=2, area=(-300, -300, 300, 300), preset="outdoor", freq=3.5e9)
    indoors, under = scene.indoors(coverage.points), []
    reach = range(-6, 7)
    steps = sorted(((dy, dx) for dy in reach for dx in reach), key=lambda step: np.hypot(*step))
    for y, x in np.argwhere(indoors[6:-6, 6:-6])[::7] + 6:
        street = next(((dy, dx) for dy, dx in steps if not indoors[y + dy, x + dx]), None)
        if street and 3 <= 2 * np.hypot(*street) - 1 <= 12:
            under.append(coverage.power[y + street[0], x + street[1]] - coverage.power[y, x])
    for target in (">= 10", "<= 25"):
        yield row("Munich, 3 to 12 m indoors: median dB under the nearest street", float(np.median(under)), target)


if __name__ == "__main__":
    write_rows("places.csv", (result for part in (hills, networks, interiors) for result in part(sys.argv[1])))
