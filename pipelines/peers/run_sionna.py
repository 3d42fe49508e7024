"""Sionna RT's path and map solvers. See peer.py."""

from typing import Any

import drjit
import mitsuba
import numpy as np
from peer import Array, Job, Solver, Task, run

mitsuba.set_variant("llvm_ad_mono_polarized")
from sionna import rt  # noqa: E402 - Sionna takes the variant that is set when it loads

__all__ = ["bounces", "load", "place", "rt", "solve"]
MAP_RAYS = 10**7  # its default of 10^6 leaves much more of a city dark
SCATTERING = 0.5  # as in rayflow's outdoor preset
PATH_SOLVER, MAP_SOLVER = rt.PathSolver(), rt.RadioMapSolver()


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


def load_job(job: Job) -> Any:
    scene = load(job.scene)
    scene.frequency = job.frequency
    if job.yaw is not None:
        scene.tx_array = rt.PlanarArray(num_rows=1, num_cols=1, pattern="tr38901", polarization="V")
    for material in scene.radio_materials.values() if job.physics == "all" else ():
        material.scattering_coefficient = SCATTERING
    return scene


def solve_task(job: Job, scene: Any, task: Task) -> Any:
    place(scene, task.tx, task.receivers)
    scene.get("tx").orientation = [float(np.radians(job.yaw or 0)), 0, 0]
    everything = job.physics == "all"
    kinds = {"refraction": everything, "diffuse_reflection": everything, "diffraction": job.physics != "reflections"}
    if not job.area:
        paths = PATH_SOLVER(scene, max_depth=job.order, **kinds)
        drjit.eval(paths.a, paths.tau, paths.valid)
        drjit.sync_thread()
        return paths
    west, south, east, north = job.area
    plane = {"center": [(west + east) / 2, (south + north) / 2, 1.5], "size": [east - west, north - south]}
    plane |= {"orientation": [0, 0, 0], "cell_size": [job.step, job.step]}
    return np.array(MAP_SOLVER(scene, samples_per_tx=MAP_RAYS, max_depth=job.order, **plane, **kinds).path_gain)[0]


if __name__ == "__main__":
    run(Solver(load_job, solve_task, lambda paths: [(rx, points) for rx, _, points in bounces(paths)], np.asarray))
