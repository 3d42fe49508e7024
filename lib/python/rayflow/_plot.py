"""Pictures in plan. Matplotlib is imported only when one is drawn."""

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from ._results import Coverage, Paths, Result

MAIN_KINDS = {"S": ("scattered", "C3"), "T": ("transmitted", "C2"), "K": ("rooftop", "C4"), "D": ("diffracted", "C1")}
MAIN_KINDS |= {"R": ("reflected", "C0"), "": ("direct", "C5")}
KINDS_BY_NUMBER = [MAIN_KINDS[letter] for letter in ("R", "D", "T", "S", "K", "")]
UNITS = {"gain": "gain (dB)", "power": "power (dBm)", "sinr": "SINR (dB)", "delay_spread": "delay spread (ns)"}
MARGIN = 0.15


def plan(result: "Result", ax: Any, height: float) -> Any:
    """Axes with the walls that cross a height."""
    from matplotlib import collections, pyplot

    ax = ax or pyplot.figure().add_subplot()
    if result.scene:
        start = result.scene.vertices[result.scene.triangles]
        end = np.roll(start, -1, axis=1)
        crosses = (start[..., 2] > height) != (end[..., 2] > height)
        start, end = start[crosses], end[crosses]
        cut = start + (end - start) * (height - start[:, 2:]) / (end - start)[:, 2:]
        walls = collections.LineCollection(list(cut[:, :2].reshape(-1, 2, 2)), colors="0.2", linewidths=0.5)
        ax.add_collection(walls, autolim=False)
    ax.set(xlabel="x (m)", ylabel="y (m)", aspect="equal")
    return ax


def plot_paths(paths: "Paths", ax: Any, strongest: int) -> Any:
    ax = plan(paths, ax, paths.rx[:, 2].min() if len(paths.rx) else 0)
    points, rows = paths.points, np.repeat(np.arange(len(paths.tx)), paths.arrays["paths"])
    for i in np.argsort(-abs(paths.gain))[:strongest][::-1]:
        label, colour = next(style for letter, style in MAIN_KINDS.items() if letter in paths.kinds[i])
        line = np.vstack([paths.tx[rows[i]], points[i], paths.rx[rows[i]]])
        ax.plot(line[:, 0], line[:, 1], color=colour, linewidth=0.9, label=label)
    ax.plot(paths.tx[:, 0], paths.tx[:, 1], "r^", label="transmitter")
    ax.plot(paths.rx[:, 0], paths.rx[:, 1], "ko", label="receiver")
    ax.margins(MARGIN)
    ax.set_adjustable("datalim")
    handles, labels = ax.get_legend_handles_labels()
    entries = dict(zip(labels, handles, strict=True))
    ax.legend(entries.values(), entries.keys(), fontsize="small")
    return ax


def plot_coverage(coverage: "Coverage", ax: Any, show: str) -> Any:
    from matplotlib.colors import ListedColormap

    ax = plan(coverage, ax, float(np.median(coverage.z)))
    values = np.where(coverage.gain > 0, coverage.arrays[show], np.nan)
    values = 10 * np.log10(values) if show == "gain" else values
    names, colours = zip(*KINDS_BY_NUMBER, strict=True)
    style: dict[str, Any] = {"vmin": np.nanpercentile(values, 1) if np.isfinite(values).any() else None}
    if show == "kind":
        style = {"cmap": ListedColormap(colours), "vmin": -0.5, "vmax": len(names) - 0.5, "interpolation": "nearest"}
    image = ax.imshow(values, origin="lower", extent=coverage.arrays["area"][[0, 2, 1, 3]], **style)
    ax.plot(coverage.tx[:, 0], coverage.tx[:, 1], "r^")
    bar = ax.figure.colorbar(image, ax=ax, label=UNITS.get(show, show))
    if show == "kind":
        bar.set_ticks(range(len(names)), labels=names)
    return ax
