"""Predictions against a drive test and two flats. Usage: measured.py FOLDER. Writes measured.csv and flats.csv here."""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from drive_test import SECTORS, Survey, read_survey, spread
from measure import Row, column, output, row, table, write_rows

OUTDOOR = "--preset outdoor --freq 3.6GHz"
LOCAL_STEP = 16  # a local fit sees one row in this many


def antenna(sector: str) -> str:
    return f"--tx-antenna tr38901 --tx-orientation={SECTORS[sector]},0,0"


def write_links(folder: str, name: str, survey: Survey) -> None:
    """Writes the rows as NAME.csv, and their links as NAME.rf."""
    lines = [",".join(survey[0]), *(",".join(row.values()) for row in survey), ""]
    Path(f"{name}.csv").write_text("\n".join(lines))
    output(f"scenegen {folder}/buildings.obj --quiet --links {name}.csv -o {name}.rf")


def error(name: str, sector: str, tuning: str = "") -> float:
    links = table(f"pathcir {name}.rf {OUTDOOR} {antenna(sector)} {tuning} --summary -")
    return spread(read_survey(f"{name}.csv"), np.array([-float(link["path_loss_db"]) for link in links]))


def error_of_law(sector: str) -> float:
    """As pathfit cross-validates it."""
    law = [float(row["distance_law"]) for row in read_survey(f"{sector}-fit.csv")]
    return spread(read_survey(f"{sector}.csv"), np.array(law))


def error_of_kriged_law(sector: str) -> float:
    """With no map: the same fit and the same rows, in an empty scene."""
    Path("empty.xml").write_text("<scene/>")
    few, rest = (f"scenegen empty.xml --links {sector}-{part}.csv" for part in ("few", "rest"))
    output(f"{few} | pathfit --freq 3.6GHz {antenna(sector)} --measured {sector}-few.csv -o law.json")
    links = table(f"{rest} | pathcir --freq 3.6GHz {antenna(sector)} --calibration law.json --summary -")
    return spread(read_survey(f"{sector}-rest.csv"), -column(links, "path_loss_db"))


def rows(folder: str) -> Iterator[Row]:
    for sector in SECTORS:
        survey = read_survey(f"{folder}/sector-{sector}.csv")
        write_links(folder, sector, survey)
        write_links(folder, f"{sector}-few", survey[::LOCAL_STEP])
        write_links(folder, f"{sector}-rest", [row for number, row in enumerate(survey) if number % LOCAL_STEP])
        for name in (sector, f"{sector}-few"):
            results = f"-o {name}.json -o {name}.png -o {name}-fit.csv"
            output(f"pathfit {name}.rf {OUTDOOR} {antenna(sector)} --measured {name}.csv {results}")
    for sector, other in zip(SECTORS, reversed(SECTORS), strict=True):
        yield {
            "sector": sector,
            "distance_law_db": error_of_law(sector),
            "untuned_db": error(sector, sector),
            "trust_0.4_db": error(sector, sector, "--trust 0.4"),
            "fitted_on_the_other_db": error(sector, sector, f"--calibration {other}.json"),
            "fitted_on_a_few_rows_db": error(f"{sector}-rest", sector, f"--calibration {sector}-few.json"),
            "those_rows_with_no_map_db": error_of_kriged_law(sector),
        }


def flats(folder: str) -> Iterator[Row]:
    ble, uwb = (read_survey(f"{folder}/{name}.csv") for name in ("ble", "uwb"))
    indoor = "pathcir --quiet --preset indoor --summary -"
    links = table(f"scenegen {folder}/ble.obj --quiet --links {folder}/ble.csv | {indoor} --freq 2.44GHz")
    yield row("the first flat: error in dB", spread(ble, -column(links, "path_loss_db")), "<= 4.4")
    thin = "--material itu_concrete.wall=concrete,0.05"
    links = table(f"scenegen {folder}/uwb.obj --quiet {thin} --links {folder}/uwb.csv | {indoor} --freq 3.99GHz")
    yield row("the second: mean delay spread in ns", float(np.mean(column(links, "rms_delay_spread_ns"))), "")
    yield row("and as measured", float(np.mean(column(uwb, "spread_ns"))), "")


if __name__ == "__main__":
    write_rows("measured.csv", rows(f"{sys.argv[1]}/duke"))
    write_rows("flats.csv", flats(f"{sys.argv[1]}/warsaw"))
