"""The figures behind the presets, --search auto and the refusal of long searches. Usage: defaults.py SCENES.
Writes defaults.csv here.
"""

import os
import re
import subprocess
import sys
from collections.abc import Iterator
from itertools import chain

import numpy as np
from measure import Row, column, measure, output, row, table, write_rows
from numpy.typing import NDArray

DEEPER = "--order 0-4 --diffraction-extras 1 --wall-reflections 1"
SECTOR = "--tx-antenna tr38901"
OLD_TOWN_SIZES, OLD_TOWN_LINKS = (200, 350), 20
REFUSED_LINKS = 10**8


def gains(covmap: str) -> NDArray[np.float64]:
    """A cell with no signal, as in a metal cabinet, counts as very weak."""
    return np.nan_to_num(column(table(f"{covmap} --quiet -o -"), "gain_db"), nan=-999)


def outdoor(scenes: str) -> Iterator[Row]:
    output(f"scenegen -q {scenes}/munich/munich.xml --tx 8.5,21,27 --area -600,-600,600,452 --grid 16 -o links.rf")
    cells, seconds = {}, {}
    for options in ("", "--within none", DEEPER):
        run = f"covmap links.rf --preset outdoor --freq 3.5GHz --exact-cells --force {options} -o map.csv"
        seconds[options], cells[options] = measure(run, 1).cpu, table("cat map.csv")
    preset, whole, deeper = (column(found, "gain_db") for found in cells.values())
    is_street = column(cells[""], "indoors") == 0
    yield row("outdoor: the most that --within 30 moves a cell, in dB", float(np.nanmax(abs(preset - whole))), "")
    yield row(f"{DEEPER}: mean dB more in the streets", float(np.nanmean((deeper - preset)[is_street])), "")
    yield row("and times as long", seconds[DEEPER] / seconds[""], "")


def indoor(scenes: str) -> Iterator[Row]:
    output(f"scenegen -q {scenes}/office.obj --tx 5,5,2.4 --grid 1 -o links.rf")
    search = "links.rf --preset indoor --freq 3.5GHz --force"
    covmap = f"covmap {search} --exact-cells"
    error = abs(gains(covmap) - gains(f"{covmap} --reflections 5 --wall-reflections 5"))
    yield row("indoor: the most that five reflections move a cell, in dB", float(error.max()), "")
    truth = gains(f"{covmap} {SECTOR}")
    for within in (40, 30):
        error = abs(gains(f"pathenum -q {search} --within {within} | covmap {SECTOR}") - truth)
        yield row(f"a sector after --within {within}: % of cells within 0.5 dB", 100 * float(np.mean(error < 0.5)), "")
        yield row("the worst, in dB", float(error.max()), "")


def old_towns() -> Iterator[Row]:
    """Street links with two wedges, each in a town of its own."""
    for size in OLD_TOWN_SIZES:
        town = f"scenegen city --layout old-town --seed 7 --size {size}"
        output(f"{town} --count {OLD_TOWN_LINKS} --tx-height 1,8 --rx-height 1,8 -o links.rf")
        for order in (3, 4):
            rules = f"--order 0-{order} --diffractions 2 --freq 5.9GHz links.rf"
            exact, learned = (measure(f"{tool} {rules}", 1).cpu for tool in ("pathenum --within 30", "flowsample"))
            name = f"old towns of {size} m, order {order}: flowsample's times as fast"
            yield row(name, exact / learned, "")


def estimated_seconds(links: str, search: str) -> float:
    """Of one core, for a link. pathenum names its estimate when it refuses a great many."""
    pipeline = f"{links} --count {REFUSED_LINKS} | {search} >/dev/null"
    refusal = subprocess.run(["bash", "-c", pipeline], stderr=subprocess.PIPE, text=True, check=False).stderr
    hours = re.search(r"would take about (\d+) hours", refusal)
    if not hours:
        raise RuntimeError(f"no estimate from {pipeline}: {refusal}")
    return 3600 * int(hours[1]) * (os.cpu_count() or 1) / REFUSED_LINKS


def estimates(scenes: str) -> Iterator[Row]:
    munich, etoile = f"{scenes}/munich/munich.xml --area -350,-350,250,250", f"{scenes}/etoile/etoile.xml"
    storeys = f"{scenes}/tower.obj --indoors"
    for name, scene, rules, shared_tx in (
        ("Munich, one wedge", munich, "--order 0-4 --diffractions 1", "8.5,21,27"),
        ("Munich, two wedges", munich, "--order 0-3 --diffractions 2 --within 30", "8.5,21,27"),
        ("Etoile, one wedge", etoile, "--order 0-4 --diffractions 1", "-150,40,5"),
        ("six storeys", storeys, "--preset indoor", "5,5,7.2"),
    ):
        for kind, tx, count in (("a transmitter to each link", "", 30), ("one transmitter", f"--tx={shared_tx}", 200)):
            links, search = f"scenegen -q {scene} {tx}", f"pathenum {rules} --freq 3.5GHz"
            taken = measure(f"{links} --count {count} | {search} --force", 1).cpu / count
            yield row(f"{name}, {kind}: estimated over taken", estimated_seconds(links, search) / taken, "")


if __name__ == "__main__":
    folder = sys.argv[1]
    write_rows("defaults.csv", chain(outdoor(folder), indoor(folder), old_towns(), estimates(folder)))
