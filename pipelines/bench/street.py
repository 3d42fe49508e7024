"""Links and a map with both antennas under the roofs. Usage: street.py SCENES [PART...]. Writes street.csv here.

The parts are map, links, beams and receivers; and if it is named, tuning, with the links that settings were chosen on.
The exact searches take about an hour of CPU time, so a second run reuses most of them.
"""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from measure import Row, column, measure, output, row, table, write_rows
from numpy.typing import NDArray

RULES = "--order 0-6 --diffractions 2"
HEIGHTS = "--tx-height 1,8 --rx-height 1,8"
# The scene of each, and where its antennas are drawn.
PLACES = {
    "munich": ("munich", "--area=-170,-170,170,170 --seed 2"),
    "steeple": ("munich", "--area=-100,-300,250,50 --seed 42"),
    "etoile": ("etoile", "--area=-200,-200,200,200 --seed 3"),
    "munich-west": ("munich", "--area=-450,-100,-100,250 --seed 1001"),
    "etoile-west": ("etoile", "--area=-300,-250,100,150 --seed 1003"),
}
# The place, the GHz, and enough random links that 60 or more of them count.
TUNING = (("munich", 5.9, 150), ("munich", 28, 166), ("steeple", 5.9, 110), ("etoile", 5.9, 108), ("etoile", 28, 80))
# Choose no setting by these links: they tell what to expect on others.
HELD_OUT = (("munich-west", 5.9, 120), ("munich-west", 28, 220), ("etoile-west", 5.9, 150), ("etoile-west", 28, 90))
LOSSES = (95, 165)  # dB: the links that count
EXACT = "pathenum --force --within 30"
TRUTH = f"{EXACT} --max-loss {LOSSES[1] + 30}"  # no link that counts has a fainter path
CONTROL = "flowsample --policy bound --budget 20000"
POST = "--tx 45,70,6"
# The post and the area of each street map. Etoile's post stands in the open, and most of its cells see it.
MAPS = {"munich": (POST, "--area=-155,-130,245,270"), "etoile": ("--tx=-150,40,5", "--area=-300,-100,0,200")}
STREET = "--preset street --freq 3.5GHz"
CELLS, RECEIVERS = 200, 20
SECTORS = {
    "isotropic": "",
    **{f"a sector at {yaw}": f"--tx-antenna tr38901 --tx-orientation {yaw},0,0" for yaw in (30, 210)},
}
ARRAY = "--preset street --freq 28GHz --tx-array 8x8 --rx-antenna tr38901 --rx-orientation 70,0,0"
BEAMS = {"fixed": "--tx-antenna tr38901 --tx-orientation 200,0,0", "steered": "--tx-steer=-300,-60,2"}
BEAM_LINKS = 40


def losses(stream: str) -> NDArray[np.float64]:
    return np.nan_to_num(column(table(f"pathcir {stream} --summary -"), "path_loss_db"), nan=999)


def links(scenes: str, sets: tuple[tuple[str, float, int], ...] = HELD_OUT) -> Iterator[Row]:
    """Each search is timed on the links that count, with loading."""
    for name, gigahertz, count in sets:
        city, area = PLACES[name]
        scene, rules = f"scenegen {scenes}/{city}/{city}.xml", f"{RULES} --freq {gigahertz}GHz"
        kept = f"{name}-{gigahertz}.rf"
        if not Path(kept).exists():
            output(f"{scene} --count {count} {HEIGHTS} {area} | {TRUTH} {rules} -o {kept}")
        truth = losses(kept)
        counts = (truth > LOSSES[0]) & (truth < LOSSES[1])
        heading, *lines = output(f"rfcat --links {kept}").splitlines(keepends=True)
        Path("links.csv").write_text(heading + "".join(np.array(lines)[counts]))
        output(f"{scene} --links links.csv -o links.rf")
        yield row(f"{name} at {gigahertz} GHz: links that count", int(counts.sum()), ">= 60")
        for search in ("flowsample", CONTROL):
            cost = measure(f"{search} {rules} links.rf -o found.rf", 1)
            error = abs(losses("found.rf") - truth[counts])
            yield row(f"{search}: CPU s a link", cost.cpu / len(error), "")
            yield row("% within 1 dB", 100 * float(np.mean(error < 1)), "" if search == CONTROL else ">= 95")
            yield row("the worst, in dB", float(error.max()), "")


def beams(scenes: str) -> Iterator[Row]:
    """The held-out links at 28 GHz that count. The exact search has the same antennas."""
    for name in ("munich-west", "etoile-west"):
        city, area = PLACES[name]
        scene = f"scenegen {scenes}/{city}/{city}.xml"
        drawn = table(
            f"{scene} --count {4 * BEAM_LINKS} {HEIGHTS} {area} | pathcir --preset street --freq 28GHz --summary -"
        )
        kept = [link for link in drawn if LOSSES[0] < float(link["path_loss_db"] or "inf") < LOSSES[1]][:BEAM_LINKS]
        names = [f"{end}_{axis}" for end in ("tx", "rx") for axis in "xyz"]
        lines = [names, *([link[key] for key in names] for link in kept)]
        Path("links.csv").write_text("".join(",".join(line) + "\n" for line in lines))
        output(f"{scene} --links links.csv -o links.rf")
        for beam, options in BEAMS.items():
            run = f"pathcir links.rf {ARRAY} {options}"
            exact, learned = (
                measure(f"{run} --search {search} --force --summary {search}.csv", 1).cpu
                for search in ("exact", "learned")
            )
            found = table("cat learned.csv")
            short = column(found, "path_loss_db") - column(table("cat exact.csv"), "path_loss_db")
            yield row(
                f"{name}, {beam} array, {len(short)} links: % within 1 dB",
                100 * float(np.mean(abs(short) < 1)),
                ">= 95",
            )
            yield row(
                "% short by under missing_db and 1 dB",
                100 * float(np.mean(short < column(found, "missing_db") + 1)),
                ">= 97",
            )
            yield row("times as fast as the exact search", exact / learned, ">= 4")


def receivers(scenes: str) -> Iterator[Row]:
    """The exact search gains most from a transmitter that its receivers share."""
    city, area = PLACES["munich"]
    output(f"scenegen {scenes}/{city}/{city}.xml {POST} --count {RECEIVERS} --rx-height 1,8 {area} -o links.rf")
    for wedges in (1, 2):
        rules = f"--order 0-6 --diffractions {wedges} --freq 5.9GHz links.rf"
        exact, learned = (measure(f"{search} {rules}", 1).cpu for search in (EXACT, "flowsample"))
        yield row(f"{RECEIVERS} receivers and --diffractions {wedges}: times as fast as pathenum", exact / learned, "")


def street_map(scenes: str, town: str) -> Iterator[Row]:
    post, area = MAPS[town]
    city, truth = f"scenegen --quiet {scenes}/{town}/{town}.xml {post}", f"{town}-cells.rf"
    seconds = measure(f"{city} {area} --grid 2 | covmap {STREET} -o map.csv", 1).wall
    yield row(f"a street map of {town} at 2 m: s", seconds, "<= 60")
    output(f"{city} {area} --grid 2 | pathmap {STREET} -o street.rf")
    grid = table("cat map.csv")
    drawn = np.random.default_rng(0).choice(np.flatnonzero(column(grid, "indoors") == 0), CELLS, replace=False)
    Path("cells.csv").write_text("x,y,z\n" + "".join("{x},{y},{z}\n".format(**grid[k]) for k in drawn))
    if not Path(truth).exists():
        output(
            f"{city} --links cells.csv | pathenum {STREET} --within 50 --max-loss {LOSSES[1] + 35} --force -o {truth}"
        )
    for name, antenna in SECTORS.items():
        exact = losses(f"--quiet {truth} {antenna}")
        error = abs(exact + column(table(f"covmap street.rf {antenna} -o -"), "gain_db")[drawn])[exact < LOSSES[1]]
        yield row(
            f"{name}: % of usable outdoor cells within 1.5 dB of their exact links",
            100 * float(np.mean(error < 1.5)),
            ">= 90",
        )


if __name__ == "__main__":
    parts: dict[str, Callable[[str], Iterator[Row]]] = {
        "map": lambda scenes: (result for town in MAPS for result in street_map(scenes, town)),
        "links": links,
        "beams": beams,
        "receivers": receivers,
    }
    chosen = sys.argv[2:] or list(parts)
    parts["tuning"] = lambda scenes: links(scenes, TUNING)
    write_rows("street.csv", (result for name in chosen for result in parts[name](sys.argv[1])))
