"""A link's gradient beside Sionna RT's: the values, and the time of a step. Usage: compare_gradients.py CANYON.xml."""

import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import rayflow
from measure import row, write_rows
from peer import Array
from run_sionna import drjit, load, mitsuba, place, rt

FREQUENCY, TURN = 3.5e9, (20.0, 10.0, 0.0)
TX, RX = np.array([-20.0, 2, 12]), np.array([10.0, -3, 1.5])
STEPS = 9
Gradients = dict[str, Array]


def our_step(scene: rayflow.Scene, rx: Array) -> Gradients:
    paths = scene.paths(TX, rx, freq=FREQUENCY, tx_antenna="tr38901", tx_orientation=TURN)
    names = ("tx_position", "rx_position", "tx_orientation", "permittivity", "conductivity")
    arrays = paths.derivatives(*names)
    found = {name: arrays[f"path_loss_db_by_{name}"][0] for name in names}
    return found | {name: found[name].sum(keepdims=True) for name in names[3:]}


def their_step(scene: Any, solver: Any, rx: Array) -> Gradients:
    """A material's derivative is summed over the materials, as ours is."""
    sender, taker = scene.get("tx"), scene.get("rx0")
    sender.position, taker.position = mitsuba.Point3f(TX.tolist()), mitsuba.Point3f(rx.tolist())
    sender.orientation = mitsuba.Point3f(np.radians(TURN).tolist())
    materials = [material for material in scene.radio_materials.values() if material.is_used]
    inputs = {
        "tx_position": [sender.position],
        "rx_position": [taker.position],
        "tx_orientation": [sender.orientation],
        "permittivity": [material.relative_permittivity for material in materials],
        "conductivity": [material.conductivity for material in materials],
    }
    for values in inputs.values():
        drjit.enable_grad(values)
        drjit.clear_grad(values)
    real, imaginary = solver(scene, max_depth=3, refraction=False).a
    power = drjit.sum(drjit.square(real.array) + drjit.square(imaginary.array))
    drjit.backward(drjit.log(power) * float(-10 / np.log(10)))
    found = {name: np.sum([np.ravel(drjit.grad(value)) for value in values], axis=0) for name, values in inputs.items()}
    return found | {"tx_orientation": np.radians(found["tx_orientation"])}


def seconds_of(step: Callable[[Array], Gradients]) -> float:
    """The median, with a new search for a receiver that moves. The step has run before, so nothing compiles."""
    times = []
    for number in range(1, STEPS + 1):
        start = time.perf_counter()
        step(RX + 0.1 * number)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def main(file: str) -> None:
    ours, theirs, solver = rayflow.load(file), load(file), rt.PathSolver()
    solver.loop_mode = "evaluated"
    theirs.frequency = FREQUENCY
    theirs.tx_array = rt.PlanarArray(num_rows=1, num_cols=1, pattern="tr38901", polarization="V")
    place(theirs, TX, RX[None])
    found, expected = our_step(ours, RX), their_step(theirs, solver, RX)
    errors = {name: np.linalg.norm(found[name] - expected[name]) / np.linalg.norm(expected[name]) for name in found}
    rows = [row(f"{name}: % from Sionna's", 100 * float(error), "<= 1") for name, error in errors.items()]
    quick, slow = seconds_of(lambda rx: our_step(ours, rx)), seconds_of(lambda rx: their_step(theirs, solver, rx))
    rows += [row("our step: ms", 1e3 * quick, ""), row("Sionna's: ms", 1e3 * slow, "")]
    write_rows("gradients.csv", [*rows, row("times as fast", slow / quick, ">= 100")])


if __name__ == "__main__":
    main(sys.argv[1])
