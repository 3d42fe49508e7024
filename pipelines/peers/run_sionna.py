"""One timed run of Sionna RT's path solver. See peer.py."""

import time
from typing import Any

import drjit
import mitsuba
import numpy as np
from peer import Array, Found, Job, read_job, write_result

mitsuba.set_variant("llvm_ad_mono_polarized")
from sionna import rt  # noqa: E402 - Sionna takes the variant that is set when it loads

__all__ = ["bounces", "load", "place", "rt", "solve"]


def place(scene: Any, tx: Array, receivers: Array) -> None:
    for name in [*scene.transmitters, *scene.receivers]:
        scene.remove(name)
    scene.add(rt.Transmitter("tx", tx.tolist()))
    for number, rx in enumerate(receivers):
        scene.add(rt.Receiver(f"rx{number}", rx.tolist()))


def load(path: str) -> Any:
    scene = rt.load_scene(path)
    scene.tx_array = scene.rx_array = rt.PlanarArray(num_rows=1, num_cols=1, pattern="iso", polarization="V")
    return scene


def solve(solver: Any, scene: Any, order: int, rays: int) -> Any:
    paths = solver(scene, max_depth=order, samples_per_src=rays, refraction=False)
    drjit.eval(paths.a, paths.tau, paths.valid)
    drjit.sync_thread()
    return paths


def bounces(paths: Any) -> list[tuple[int, int, Array]]:
    """The receiver, the index and the points of each valid path."""
    valid, kinds, vertices = (np.array(tensor) for tensor in (paths.valid, paths.interactions, paths.vertices))
    return [(rx, k, vertices[:, rx, 0, k][kinds[:, rx, 0, k] != 0]) for rx, _, k in np.argwhere(valid)]


def main(job: Job) -> None:
    solver, scenes, loading = rt.PathSolver(), {}, 0.0
    for path in dict.fromkeys(task.scene for task in job.tasks):
        start = time.perf_counter()
        scenes[path] = load(path)
        loading += time.perf_counter() - start
    for rays in job.rays:
        found: Found = []
        seconds = 0.0
        for task in job.tasks:
            place(scenes[task.scene], task.tx, task.receivers)
            for _ in range(3 if rays == job.rays[0] else 2):  # its second call may still compile
                start = time.perf_counter()
                paths = solve(solver, scenes[task.scene], job.high, rays)
                elapsed = time.perf_counter() - start
            seconds += elapsed
            found += [(task.first + rx, points) for rx, _, points in bounces(paths) if len(points) >= job.low]
        if not write_result(job, rays, loading, seconds, found):
            break


if __name__ == "__main__":
    main(read_job())
