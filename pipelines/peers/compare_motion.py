"""Holds the Doppler shifts off a moving building, and sampled taps, against Sionna RT's. Usage: ... CANYON.xml."""

import sys

import numpy as np
import rayflow
from run_sionna import load, place, rt

FREQUENCY, BANDWIDTH, VELOCITY = 3.5e9, 1e8, (3.0, 12.0, 1.0)
TX, RX = np.array([-20.0, 2, 12]), np.array([[10.0, -3, 1.5], [25, 4, 2]])


def main(file: str) -> bool:
    ours, theirs = rayflow.load(file), load(file)
    theirs.frequency = FREQUENCY
    place(theirs, TX, RX)
    mover = theirs.objects[min(theirs.objects, key=lambda name: "wood" not in theirs.objects[name].radio_material.name)]
    mover.velocity = list(VELOCITY)
    wooden = {name: VELOCITY for name, part in ours.objects.items() if any("wood" in made for made in part.materials)}
    paths = ours.with_velocities(wooden).paths(TX, RX, freq=FREQUENCY)
    found = rt.PathSolver()(theirs, max_depth=3, refraction=False)
    valid, delay, doppler = (np.array(tensor)[0, 0] for tensor in (found.valid, found.tau, found.doppler))
    first = paths.link == 0
    twins = [np.argmin(abs(paths.delay[first] - one)) for one in delay[valid]]
    moving = abs(doppler[valid]) > 1
    shift = abs(paths.doppler[first][twins][moving] / doppler[valid][moving] - 1).max()
    print(f"Doppler shifts of {moving.sum()} paths: within {100 * shift:.4f} %")
    worst = 0.0
    for normalised in (True, False):
        taps = found.taps(BANDWIDTH, -6, 100, 1e3, 3, normalize_delays=normalised, out_type="numpy")
        error = abs(paths.taps(BANDWIDTH, -6, 100, 1e3, 3, normalize_delays=normalised) - taps).max() / abs(taps).max()
        print(f"taps, with normalize_delays={normalised}: within {error:.1e} of their peak")
        worst = error if normalised else worst
    return bool(shift < 0.01 and worst < 1e-4)


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1]))
