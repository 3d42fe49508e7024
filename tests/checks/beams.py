"""The learned sampler with antennas. Usage: beams.py CASE."""

import sys

import numpy as np
from towns import column, rows, said, shell

RULES = "--order 0-5 --diffractions 2 --freq 28GHz --within 30"
BEAMS = "--tx-array 8x8 --tx-antenna tr38901 --tx-orientation 200,0,0 --rx-antenna tr38901 --rx-orientation 70,0,0"
shell("scenegen city --layout old-town --size 200 --seed 1002 --count 24 --tx-height 1,8 --rx-height 1,8 -o links.rf")


def routes(file):
    return {(path["link"], path["kinds"], path["length_m"]) for path in rows(f"cat {file}")}


def known():
    run = f"pathcir -q links.rf {RULES} {BEAMS} --summary -"
    exact, learned = rows(f"{run} --force -o exact.csv"), rows(f"{run} --search learned -o learned.csv")
    loss = column(exact, "path_loss_db")
    short = (column(learned, "path_loss_db") - loss)[loss < 185]
    assert len(short) > 15 and np.mean(abs(short) < 1) >= 0.95, short
    assert np.all(short < column(learned, "missing_db")[loss < 185] + 1), short
    plain = {route for route in routes("exact.csv") if set(route[1]) == {"R"}}
    assert len(plain) > 10 and plain <= routes("learned.csv")
    assert rows(f"{run} --search learned --threads 1") == learned
    blind = column(rows(f"flowsample -q links.rf {RULES} | pathcir -q {BEAMS} --summary -"), "path_loss_db")
    assert np.nanmax((blind - loss)[loss < 185]) > 1, "these links do not need the antennas"


def unknown():
    shell(f"flowsample -q links.rf {RULES} -o found.rf")
    assert "sampled without these antennas" in said(f"pathcir found.rf {BEAMS}")
    assert "warning" not in said("pathcir found.rf")
    bare, beamed = (column(rows(f"pathcir -q found.rf {how} --summary -"), "missing_db") for how in ("", BEAMS))
    assert np.all(beamed >= bare) and np.median(beamed) > np.median(bare) + 1


globals()[sys.argv[1]]()
