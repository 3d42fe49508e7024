"""Timed runs of DiffeRT, either the newest or the paper's 0.8.2. See peer.py."""

import importlib
import time
from typing import Any

import differt
import equinox
import jax
import numpy as np
from peer import Array, Found, Job, Task, read_job, write_result

OLD = differt.__version__ == "0.8.2"
Scene = (
    importlib.import_module("differt.scene").TriangleScene if OLD else importlib.import_module("differt.geometry").Scene
)
OLD_CHUNK = 10_000
PAIRS = 500_000  # of receivers and candidates at once, which bounds its memory


def with_antennas(scene: Any, tx: Array, receivers: Array) -> Any:
    return equinox.tree_at(
        lambda s: (s.transmitters, s.receivers), scene, (jax.numpy.array(tx), jax.numpy.array(receivers))
    )


def valid_paths(paths: Any, first: int) -> Found:
    mask = np.asarray(paths.mask).reshape(-1, paths.mask.shape[-1])
    vertices = np.asarray(paths.vertices).reshape(*mask.shape, -1, 3)[:, :, 1:-1]
    used = (
        np.ones(vertices.shape[:-1], bool)
        if OLD
        else np.asarray(paths.interaction_types).reshape(vertices.shape[:-1]) >= 0
    )
    return [(first + rx, vertices[rx, k][used[rx, k]]) for rx, k in np.argwhere(mask)]


def solve(job: Job, scene: Any, task: Task, rays: int) -> Found:
    scene, orders = with_antennas(scene, task.tx, task.receivers), list(range(job.low, job.high + 1))
    if job.solver == "exhaustive":
        # Without chunks, 0.8.2 needs more than 12 GB for the canyon at order 3.
        traced = (
            scene.compute_paths(job.high, chunk_size=OLD_CHUNK)
            if OLD
            else [scene.trace_paths(job.high, solver="exhaustive")]
        )
        return [path for paths in traced for path in valid_paths(paths, task.first)]
    # Rays are launched once, and their candidates serve every receiver.
    solver = importlib.import_module("differt.geometry").SBRPathTracer(num_rays=rays, max_num_candidates=10**7)
    candidates, kinds = solver.generate_path_candidates(scene, orders)
    step = max(PAIRS // max(len(candidates), 1), 1)
    found: Found = []
    for first in range(0, len(task.receivers), step):
        some = with_antennas(scene, task.tx, task.receivers[first : first + step])
        found += valid_paths(solver.trace_path_candidates(some, candidates, kinds), task.first + first)
    return found


def main(job: Job) -> None:
    start = time.perf_counter()
    scenes = {path: Scene.load_xml(path) for path in dict.fromkeys(task.scene for task in job.tasks)}
    loading = time.perf_counter() - start
    for rays in job.rays:
        found: Found = []
        seconds, compiled = 0.0, set()
        for task in job.tasks:
            scene = scenes[task.scene]
            # JAX compiles for each shape, and the number of launched candidates differs for each task.
            shape = task.first if rays else (scene.mesh.triangles.shape, scene.mesh.vertices.shape)
            if shape not in compiled:
                solve(job, scene, task, rays)
            compiled.add(shape)
            start = time.perf_counter()
            found += solve(job, scene, task, rays)
            seconds += time.perf_counter() - start
        if not write_result(job, rays, loading, seconds, found):
            break


if __name__ == "__main__":
    main(read_job())
