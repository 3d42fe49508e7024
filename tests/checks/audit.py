"""pathfit --audit on a simulated drive."""

import sys
from pathlib import Path

import numpy as np
from towns import column, near, rows, said, write

sys.path.append(str(Path(__file__).parents[2] / "pipelines"))
from simulated_drive import SEARCH, try_audit

outcome = try_audit(1, mast_count=2, blocks=10, rows=300)
assert max(outcome.turn_errors) <= 10 and all(outcome.pairs_named) and not any(outcome.accused), outcome
assert {row["owner"] for row in rows("cat audit.csv")} == {"'=us"}
assert "uncertainty" not in said("scenegen map.obj --sites audit.csv --rx 0,0,1.5")


def correction(tilt):
    sites = write(
        "tilted.csv",
        Path("audit.csv")
        .read_text()
        .replace("azimuth,tilt", "azimuth,was")
        .replace("crossed_with", "x2")
        .replace("\n", f",{tilt}\n")
        .replace(f"x2,{tilt}", "x2,tilt"),
    )
    links = f"scenegen -q map.obj --sites {sites} --links places.csv | pathcir -q {SEARCH} --summary -"
    return column(rows(f"{links} --calibration audit.json"), "path_loss_db") - column(
        rows(f"{links} --calibration bare.json"), "path_loss_db"
    )


write("bare.json", Path("audit.json").read_text().split(',\n  "residuals"')[0], "}")
write("places.csv", *Path("places.csv").read_text().splitlines(keepends=True)[:9])
assert np.std(correction(0)) > 1
near(correction(20), correction(0), 1e-3)
