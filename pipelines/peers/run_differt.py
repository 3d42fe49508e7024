"""DiffeRT's enumeration, which gives the points of paths and no fields. See peer.py."""

from typing import Any

import equinox
import jax
import numpy as np
from differt.geometry import Scene
from peer import Found, Job, Solver, Task, run


def solve(job: Job, scene: Any, task: Task) -> Any:
    antennas = jax.numpy.array(task.tx), jax.numpy.array(task.receivers)
    scene = equinox.tree_at(lambda s: (s.transmitters, s.receivers), scene, antennas)
    return jax.block_until_ready([scene.trace_paths(order, solver="exhaustive") for order in range(job.order + 1)])


def valid_paths(orders: Any) -> Found:
    found: Found = []
    for paths in orders:
        mask = np.asarray(paths.mask).reshape(-1, paths.mask.shape[-1])
        vertices = np.asarray(paths.vertices).reshape(*mask.shape, -1, 3)[:, :, 1:-1]
        found += [(rx, vertices[rx, k]) for rx, k in np.argwhere(mask)]
    return found


if __name__ == "__main__":
    run(Solver(lambda job: Scene.load_xml(job.scene), solve, valid_paths))
