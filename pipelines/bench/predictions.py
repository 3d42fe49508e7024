"""Stored predictions against their targets. Usage: predictions.py DATA. Writes predictions.csv here."""

import csv
import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import rayflow
from measure import Row, column, measure, output, row, table, time_ratio, write_rows

MUNICH_AREA = "--area -600,-600,600,452"
OUTDOOR = "--preset outdoor"


def munich(data: str, step: int) -> str:
    return f"scenegen {data}/scenes/munich/munich.xml {MUNICH_AREA} --grid {step} --quiet"


def turned_sites(data: str, antenna: str, seed: int) -> str:
    random = np.random.default_rng(seed)
    with Path(data, "places/munich-sites.csv").open() as file:
        sectors = list(csv.DictReader(file))
    with Path("turned.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(sectors[0]))
        writer.writeheader()
        for sector in sectors:
            turn = {"azimuth": random.uniform(0, 360), "tilt": random.uniform(0, 10), "antenna": antenna}
            writer.writerow(sector | turn)
    return "turned.csv"


def loop(data: str) -> Iterator[Row]:
    traced = measure(f"{munich(data, 4)} --sites {data}/places/munich-sites.csv | pathmap {OUTDOOR} -o munich.rf", 1)
    yield row("predicting Munich's 57 sectors at 4 m: s", traced.wall, "")
    yield row("and MB stored", Path("munich.rf").stat().st_size / 1e6, "<= 80")
    panels = turned_sites(data, f"{data}/places/panel.msi", 0)
    yield row(
        "with every antenna changed: s", measure(f"covmap munich.rf --sites {panels} -o map.npy", 5).wall, "<= 1.5"
    )
    prediction = rayflow.read_prediction("munich.rf")
    sectors, seconds = prediction.sites, []
    prediction.coverage(sectors)
    for sector in sectors[::4]:
        sector["tilt"] += 1
        start = time.perf_counter()
        prediction.coverage(sectors)
        seconds.append(time.perf_counter() - start)
    yield row("one changed sector, from Python: ms", 1e3 * statistics.median(seconds), "<= 50")


def accuracy(data: str) -> Iterator[Row]:
    """Against the links of every 23rd cell."""
    cases = {
        "panels": (f"{data}/places/panel.msi", ""),
        "panels, horizontal, trust 0.5": (f"{data}/places/panel.msi", "--tx-polarization H --trust 0.5"),
        "steered 8 x 8": ("tr38901", "--tx-array 8x8 --tx-steer 150,-80,1.5"),
    }
    for seed, (name, (antenna, options)) in enumerate(cases.items()):
        sites = turned_sites(data, antenna, seed)
        ours = table(f"covmap munich.rf --sites {sites} {options} -o -")[::23]
        Path("cells.csv").write_text("x,y,z\n" + "".join(f"{c['x']},{c['y']},{c['z']}\n" for c in ours))
        links = f"scenegen {data}/scenes/munich/munich.xml --quiet --sites {sites} --links cells.csv"
        exact = table(f"{links} | covmap {OUTDOOR} {options} --exact-cells -o -")
        for quantity, tolerance, target in (("power_dbm", 1, ">= 95"), ("sinr_db", 1.5, ">= 90")):
            is_close = abs(column(ours, quantity) - column(exact, quantity)) <= tolerance
            yield row(f"{name}: % of cells within {tolerance} dB in {quantity}", 100 * float(is_close.mean()), target)


def candidates(data: str) -> Iterator[Row]:
    for name, town, (width, depth), seconds, megabytes in (
        ("in Munich at 8 m", munich(data, 8), (1100, 900), 30, 1024),
        ("in 25 km2 at 10 m", "scenegen city --layout grid --seed 5 --size 5000 --grid 10", (5000, 5000), 180, 2048),
    ):
        steps = (np.arange(10) - 4.5) / 10
        masts = (f"{width * x},{depth * y},25,3500\n" for x in steps for y in steps)
        Path("candidates.csv").write_text("x,y,height,frequency_mhz\n" + "".join(masts))
        cost = measure(f"{town} --sites candidates.csv --tx-above roof | pathmap {OUTDOOR}", 1)
        yield row(f"100 masts {name}: s", cost.wall, f"<= {seconds}")
        yield row("and MB", cost.megabytes, f"<= {megabytes}")


def floors(data: str) -> Iterator[Row]:
    for name, height in (("over", 10), ("under", 4.4)):
        output(f"scenegen {data}/scenes/tower.obj --quiet --tx 5,5,7.2 --grid 1 --height {height} -o {name}.rf")
    over, under = (f"covmap {name}.rf --preset indoor --freq 3.5GHz -o map.npy" for name in ("over", "under"))
    yield row("a floor over the access point: times one under it", time_ratio(over, under), "<= 1.5")


if __name__ == "__main__":
    parts = (loop, accuracy, floors, candidates)
    write_rows("predictions.csv", (result for part in parts for result in part(sys.argv[1])))
