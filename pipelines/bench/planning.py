"""netplan, and maps of every floor, against their targets. Usage: planning.py DATA. Writes planning.csv here."""

import sys
from collections.abc import Iterator

import numpy as np
from measure import Row, column, measure, output, row, table, time_ratio, write_rows

INDOOR = "--preset indoor --freq 5.2GHz"
MOST_EFFICIENCY = 7.4
CELLS = 150  # that are held against their own links


def munich(data: str, step: int, sites: str = "") -> str:
    town = f"scenegen --quiet {data}/scenes/munich/munich.xml --area -600,-600,600,452 --grid {step}"
    return f"{town} --sites {sites}" if sites else f"{town} --tx 8.5,21,27"


def plan(data: str) -> Iterator[Row]:
    panels = f"{data}/places/munich-panels.csv"
    output(f"{munich(data, 10, panels)} | pathmap --preset outdoor -o panels.rf")
    yield row(
        "planning 57 sectors at 10 m: s", measure("netplan panels.rf --tilt 0,14 --turn 30 -o best.csv").wall, "<= 10"
    )
    for name, sites, target in (("as given", panels, ""), ("as planned", "best.csv", ">= 3.07")):
        cells = table(f"{munich(data, 13, sites)} | covmap --preset outdoor --exact-cells -o -")
        sinr = 10 ** (np.nan_to_num(column(cells, "sinr_db"), nan=-np.inf) / 10)
        yield row(
            f"{name}, by exact cells at 13 m: b/s/Hz",
            float(np.minimum(MOST_EFFICIENCY, np.log2(1 + sinr)).mean()),
            target,
        )


def buildings(data: str) -> Iterator[Row]:
    for name, scene, grid, seconds in (
        ("duplex.ifc, both floors", f"{data}/scenes/duplex/duplex.ifc --tx 3,-8,2.4", "--floors --grid 0.5", 10),
        (
            "solids.obj, one floor",
            f"{data}/scenes/duplex/solids.obj --up z --tx 3,-8,2.4",
            "--height 1.5 --grid 0.5",
            10,
        ),
        (
            "tower.obj, six floors",
            f"{data}/scenes/tower.obj --tx 5,5,2.4 --tx 14,7,8.4 --tx 5,5,14.4",
            "--floors --grid 1",
            4,
        ),
    ):
        yield row(
            f"{name}: s", measure(f"scenegen --quiet {scene} {grid} | covmap {INDOOR} -o map.csv").wall, f"<= {seconds}"
        )
        every = table("cat map.csv")
        cells = [every[k] for k in np.random.default_rng(0).choice(len(every), CELLS, replace=False)]
        places = " ".join("--rx={x},{y},{z}".format(**cell) for cell in cells)
        exact = table(f"scenegen --quiet {scene} {places} | covmap --quiet {INDOOR} --exact-cells -o -")
        yield row(
            "% of cells within 1.5 dB of their links",
            100 * float(np.mean(abs(column(cells, "gain_db") - column(exact, "gain_db")) < 1.5)),
            ">= 90",
        )


def floors(data: str) -> Iterator[Row]:
    every, one = (
        f"{munich(data, 4)} {layers} | covmap --preset outdoor --freq 3.5GHz -o map.npy" for layers in ("--floors", "")
    )
    yield row("Munich with --floors at 4 m: times one layer", time_ratio(every, one, 3), "<= 4")


if __name__ == "__main__":
    write_rows("planning.csv", (result for part in (plan, buildings, floors) for result in part(sys.argv[1])))
