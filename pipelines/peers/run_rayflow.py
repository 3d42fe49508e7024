"""rayflow through its Python package. See peer.py."""

from typing import Any

import rayflow
from peer import Job, Solver, Task, run


def solve(job: Job, scene: Any, task: Task) -> Any:
    options: dict[str, Any] = {"order": (0, job.order), "diffractions": int(job.physics == "wedges")}
    if job.physics == "all":
        options = {"preset": "outdoor"}
    if job.yaw is not None:
        options |= {"tx_antenna": "tr38901", "tx_orientation": (job.yaw, 0, 0)}
    if job.sites and task.first >= 0:
        return scene.coverage(sites=job.sites, area=job.area, step=job.step, **options)
    if job.surface:
        return scene.coverage(task.tx, area=job.area, step=job.step, freq=job.frequency, **options)
    if job.area:
        return scene.coverage(task.tx, area=job.area, step=job.step, height=1.5, freq=job.frequency, **options)
    return scene.paths(task.tx, task.receivers, freq=job.frequency, **options)


if __name__ == "__main__":
    run(
        Solver(
            lambda job: rayflow.load(*job.files, bbox=job.box) if job.files else rayflow.load(job.scene),
            solve,
            lambda paths: list(zip(paths.link, paths.points, strict=True)),
            lambda coverage: coverage.gain,
        )
    )
