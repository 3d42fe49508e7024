"""Sionna RT's path and map solvers. See peer.py."""

import csv
from pathlib import Path
from typing import Any

import drjit
import mitsuba
import numpy as np
from peer import Array, Job, Solver, Task, run

mitsuba.set_variant("llvm_ad_mono_polarized")
from sionna import rt  # noqa: E402 - Sionna takes the variant that is set when it loads

__all__ = ["bounces", "drjit", "load", "mitsuba", "place", "rt", "solve"]
MAP_RAYS = 10**7  # its default of 10^6 leaves much more of a city dark
SECTOR_RAYS = 10**6  # for each sector of a network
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


def details(paths: Any) -> list[tuple[str, float]]:
    kinds, power = np.array(paths.interactions), sum(np.array(part) ** 2 for part in paths.a)
    letters = {rt.InteractionType.SPECULAR: "R", rt.InteractionType.DIFFRACTION: "D", rt.InteractionType.NONE: ""}
    return [
        ("".join(letters[kind] for kind in kinds[:, rx, 0, k]), float(np.asarray(power)[rx, 0, 0, 0, k]))
        for rx, _, k in np.argwhere(np.array(paths.valid))
    ]


def load_job(job: Job) -> Any:
    scene = load(job.scene)
    scene.frequency = job.frequency
    if job.yaw is not None or job.sites:
        scene.tx_array = rt.PlanarArray(num_rows=1, num_cols=1, pattern="tr38901", polarization="V")
    for material in scene.radio_materials.values() if job.physics == "all" else ():
        material.scattering_coefficient = SCATTERING
    return scene


def place_sectors(scene: Any, table: str, lift: float) -> None:
    """A warm-up has as many sectors as the race, so that it compiles the same kernels."""
    scene.remove("tx")
    for number, site in enumerate(csv.DictReader(Path(table).read_text().splitlines())):
        position = [float(site["x"]), float(site["y"]), float(site["z"]) + lift]
        turn = np.radians([90 - float(site["azimuth"]), float(site["tilt"]), 0]).tolist()
        scene.add(rt.Transmitter(f"sector{number}", position, turn))


def solve_task(job: Job, scene: Any, task: Task) -> Any:
    place(scene, task.tx, task.receivers)
    scene.get("tx").orientation = [float(np.radians(job.yaw or 0)), 0, 0]
    everything = job.physics == "all"
    kinds = {"refraction": everything, "diffuse_reflection": everything, "diffraction": job.physics != "reflections"}
    kinds["edge_diffraction"] = job.physics == "wedges"
    if not job.area:
        paths = PATH_SOLVER(scene, max_depth=job.order, **kinds)
        drjit.eval(paths.a, paths.tau, paths.valid)
        drjit.sync_thread()
        return paths
    west, south, east, north = job.area
    plane = {"center": [(west + east) / 2, (south + north) / 2, 1.5], "size": [east - west, north - south]}
    plane |= {"orientation": [0, 0, 0], "cell_size": [job.step, job.step]}
    if job.surface:
        plane = {"measurement_surface": rt.load_mesh(job.surface)}
    if job.sites:
        place_sectors(scene, job.sites, float(task.first < 0))
    rays = SECTOR_RAYS if job.sites else MAP_RAYS
    gains = np.array(MAP_SOLVER(scene, samples_per_tx=rays, max_depth=job.order, **plane, **kinds).path_gain).max(
        axis=0
    )
    return gains.reshape(-1, 2).mean(axis=1) if job.surface else gains  # a cell of the mesh is two triangles


if __name__ == "__main__":
    run(
        Solver(
            load_job, solve_task, lambda paths: [(rx, points) for rx, _, points in bounces(paths)], np.asarray, details
        )
    )
