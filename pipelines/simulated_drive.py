"""A drive test in a generated town, with sectors that do not point as their table says."""

import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from measure import column, output, table
from numpy.typing import NDArray

SEARCH = "--preset outdoor --freq 2GHz"
HEADINGS = "name,x,y,height,azimuth,tilt,gain_dbi,beamwidth,vertical_beamwidth,power_dbm,owner\n"
SHADOWING_DB, SHADOWING_METRES, PHONE_DB = 6.0, 50.0, 2.0
BLOCK, STREET = 60, 20  # metres
HEARD_DB = 20  # a scanner logs the sectors that are within this of the best


@dataclass(frozen=True)
class Outcome:
    turn_errors: list[float]  # degrees, of the sectors that were turned or crossed; 180 if one was not named
    pairs_named: list[bool]
    accused: list[bool]  # of the sectors that were right
    report: str


def write_town(name: str, heights: NDArray[np.float64]) -> None:
    half = len(heights) * BLOCK // 2
    lines = [f"v {x} {y} 0" for x, y in ((-half, -half), (half, -half), (half, half), (-half, half))] + ["f 1 2 3 4"]
    for (row, place), height in np.ndenumerate(heights):
        west, south = (k * BLOCK - half + STREET / 2 for k in (place, row))
        corners = [
            (west + a * (BLOCK - STREET), south + b * (BLOCK - STREET)) for a, b in ((0, 0), (1, 0), (1, 1), (0, 1))
        ]
        lines += [f"v {x} {y} {z}" for z in (0, height) for x, y in corners] + ["f -4 -3 -2 -1"]
        lines += [f"f {k - 8} {(k + 1) % 4 - 8} {(k + 1) % 4 - 4} {k - 4}" for k in range(4)]
    Path(name).write_text("\n".join(lines) + "\n")


def write_sites(name: str, masts: NDArray[np.float64], azimuths: NDArray[np.float64]) -> None:
    rows = (
        f"{'ABCDEFGH'[m]}{s + 1},{x},{y},34,{azimuths[m, s] % 360:.0f},6,15,65,14,43,=us\n"
        for m, (x, y) in enumerate(masts)
        for s in range(3)
    )
    Path(name).write_text(HEADINGS + "".join(rows))


def shadowing(random: np.random.Generator, places: NDArray[np.float64]) -> NDArray[np.float64]:
    covariance = np.exp(-np.linalg.norm(places[:, None] - places, axis=2) / SHADOWING_METRES)
    field: NDArray[np.float64] = np.linalg.cholesky(covariance + 1e-6 * np.eye(len(places))) @ random.normal(
        size=len(places)
    )
    return SHADOWING_DB * field


def try_audit(seed: int, mast_count: int = 3, blocks: int = 12, rows: int = 500) -> Outcome:
    """One mast has two sectors crossed, and another one turned. The map's heights are wrong by a quarter."""
    random = np.random.default_rng(seed)
    heights = random.uniform(8, 24, (blocks, blocks))
    write_town("true.obj", heights)
    write_town("map.obj", np.clip(heights * random.normal(1, 0.25, heights.shape), 3, 30))
    half = blocks * BLOCK / 2
    bearings = random.uniform(0, 7) + 2 * np.pi * np.arange(mast_count) / mast_count
    masts = np.round(0.35 * half * np.transpose([np.cos(bearings), np.sin(bearings)]))
    stated = random.integers(0, 120, (mast_count, 1)) + np.array([0.0, 120, 240])
    true = stated.copy()
    true[0, :2] = stated[0, 1::-1]
    true[1, 0] += random.choice([-1, 1]) * random.integers(30, 180)
    write_sites("sites.csv", masts, stated)
    write_sites("true.csv", masts, true)
    places = np.transpose([random.uniform(-half, half, rows), BLOCK * random.integers(1, blocks, rows) - half + 3])
    places[::2] = places[::2, ::-1]
    Path("places.csv").write_text("x,y,z\n" + "".join(f"{x},{y},1.5\n" for x, y in places))
    links = table(f"scenegen -q true.obj --sites true.csv --links places.csv | pathcir -q {SEARCH} --summary -")
    power = 43 - column(links, "path_loss_db").reshape(mast_count, 3, rows)
    power += np.array([shadowing(random, places) for _ in masts])[:, None] + random.normal(0, PHONE_DB, power.shape)
    heard = np.argwhere(power > np.nanmax(power, axis=(0, 1)) - HEARD_DB)
    lines = (f"{'ABCDEFGH'[m]}{s + 1},{places[r, 0]},{places[r, 1]},1.5,{power[m, s, r]:.1f}\n" for m, s, r in heard)
    Path("drive.csv").write_text("transmitter,x,y,z,power_dbm\n" + "".join(lines))
    fit = f"pathfit -q {SEARCH} --measured drive.csv --audit audit.csv -o audit.png -o audit.json"
    report = output(f"scenegen -q map.obj --sites sites.csv --links drive.csv | {fit}")
    found = list(csv.DictReader(Path("audit.csv").read_text().splitlines()))
    error = abs((column(found, "azimuth") - true.ravel() + 180) % 360 - 180)
    named, wrong = np.array([row["audit"] == "points elsewhere" for row in found]), (true != stated).ravel()
    return Outcome(
        np.where(named, error, 180)[wrong].tolist(),
        ["A1 and A2 look crossed" in report],
        named[~wrong].tolist(),
        report,
    )
