"""pathcir against Sionna RT, path by path. Fails unless 99 % of the shared paths agree in every case.

compare_sionna.py CANYON.xml CITY.xml     writes sionna.csv, and the paths that differ to sionna-rest.csv
compare_sionna.py CANYON.xml --fixture    prints the values of tests/fixtures/sionna.csv
"""

import sys
from collections.abc import Iterator
from typing import Any

import numpy as np
from measure import Row, output, table, write_rows
from peer import Array
from run_sionna import bounces, load, place, rt, solve

ANGLES = ("theta_t", "phi_t", "theta_r", "phi_r")
LIMITS = {"gain_db": 0.05, "phase_deg": 1.0, "delay_ns": 0.01, "angle_deg": 0.05}
# Our options, and for each end Sionna's pattern, polarisation and orientation in degrees.
ANTENNAS = {
    "": (("iso", "V", (0, 0, 0)), ("iso", "V", (0, 0, 0))),
    "--tx-antenna tr38901 --tx-polarization H --tx-orientation 40,10,20"
    " --rx-antenna dipole --rx-orientation -60,35,50": (
        ("tr38901", "H", (40, 10, 20)),
        ("dipole", "V", (-60, 35, 50)),
    ),
}


def their_paths(scene: Any, frequency: float, antennas: str, rays: int) -> list[tuple[int, Array, dict[str, float]]]:
    scene.frequency = frequency
    arrays = []
    for (pattern, polarisation, turn), devices in zip(
        ANTENNAS[antennas], (scene.transmitters, scene.receivers), strict=True
    ):
        arrays.append(rt.PlanarArray(num_rows=1, num_cols=1, pattern=pattern, polarization=polarisation))
        for device in devices.values():
            device.orientation = np.radians(turn).tolist()
    scene.tx_array, scene.rx_array = arrays
    paths = solve(rt.PathSolver(), scene, 3, rays)
    columns = {"gain_re": np.array(paths.a[0])[:, 0, :, 0], "gain_im": np.array(paths.a[1])[:, 0, :, 0]}
    columns |= {"delay_ns": 1e9 * np.array(paths.tau, float)}
    columns |= {f"{angle}_deg": np.degrees(np.array(getattr(paths, angle))) for angle in ANGLES}
    return [
        (rx, points, {key: float(value[rx, 0, k]) for key, value in columns.items()})
        for rx, k, points in bounces(paths)
    ]


def differences(ours: dict[str, str], theirs: dict[str, float]) -> dict[str, float]:
    ratio = complex(float(ours["gain_re"]), float(ours["gain_im"])) / complex(theirs["gain_re"], theirs["gain_im"])
    return {
        "gain_db": abs(20 * np.log10(abs(ratio))),
        "phase_deg": abs(np.angle(ratio, deg=True)),
        "delay_ns": abs(float(ours["delay_ns"]) - theirs["delay_ns"]),
        "angle_deg": max(abs((float(ours[f"{a}_deg"]) - theirs[f"{a}_deg"] + 180) % 360 - 180) for a in ANGLES),
    }


def circumstances(ours: dict[str, str], points: Array, ends: Array) -> dict[str, object]:
    """Sionna's points are in single precision. How far that turns a leg says how far its gain can stray."""
    exact = np.array(ours["points"].split(), float).reshape(-1, 3)
    legs, theirs = (np.diff(np.vstack([ends[:3], bounces, ends[3:]]), axis=0) for bounces in (exact, points))
    lengths = np.linalg.norm(legs, axis=1)
    turn = np.linalg.norm(np.cross(legs, theirs), axis=1) / lengths**2
    return {
        "link": ours["link"],
        "shortest_leg_m": float(lengths.min()),
        "leg_turned_deg": float(np.degrees(turn.max())),
    }


def compare(path: str, links: str, rays: int, rest: list[Row]) -> Iterator[Row]:
    output(f"scenegen {path} {links} | pathenum -o compare.rf")
    ends = np.array(
        [[float(row[f"{e}x_{a}"]) for e in "tr" for a in "xyz"] for row in table("rfcat --links compare.rf")]
    )
    scene = load(path)
    place(scene, ends[0, :3], ends[:, 3:])
    for frequency in (3.5e9, 28e9):
        for antennas in ANTENNAS:
            case = {
                "scene": path.split("/")[-1],
                "ghz": frequency / 1e9,
                "antennas": "turned" if antennas else "isotropic",
            }
            ours, shared, before = table(f"pathcir --freq {frequency} {antennas} compare.rf"), [], len(rest)
            for rx, points, theirs in their_paths(scene, frequency, antennas, rays):
                for row in (row for row in ours if (int(row["link"]), int(row["order"])) == (rx, len(points))):
                    if np.abs(np.array(row["points"].split(), float) - points.ravel()).max(initial=0) < 0.05:
                        shared.append(differences(row, theirs))
                        if any(shared[-1][key] > limit for key, limit in LIMITS.items()):
                            rest.append(case | shared[-1] | circumstances(row, points, ends[rx]))
                        break
            medians = {f"median_{key}": float(np.median([gap[key] for gap in shared])) for key in LIMITS}
            yield (
                case
                | {"ours": len(ours), "shared": len(shared), "agree": 1 - (len(rest) - before) / len(shared)}
                | medians
            )


def print_fixture(canyon: str) -> None:
    scene = load(canyon)
    place(scene, np.array([-12.5, 3, 21]), np.array([[34, -2.5, 1.5]]))
    for frequency in (3.5e9, 28e9):
        rows = sorted((row for _, _, row in their_paths(scene, frequency, "", 10**6)), key=lambda row: row["delay_ns"])
        if frequency == 3.5e9:
            print("frequency", *rows[0], sep=",")
        for row in rows:
            print(*(f"{value:.8g}" for value in (frequency, *row.values())), sep=",")


def main(canyon: str, city: str) -> None:
    rest: list[Row] = []
    rows = [
        *compare(canyon, "--tx -12.5,3,21 --count 100 --area -80,-8,80,8", 20000, rest),
        *compare(city, "--tx -110.124,83.985,30 --count 100 --area -220,20,120,130", 50000, rest),
    ]
    write_rows("sionna-rest.csv", rest)
    write_rows("sionna.csv", rows)
    sys.exit(any(float(str(row["agree"])) < 0.99 for row in rows))


if __name__ == "__main__":
    if sys.argv[2] == "--fixture":
        print_fixture(sys.argv[1])
    else:
        main(*sys.argv[1:])
