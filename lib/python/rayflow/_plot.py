"""Pictures in plan. Matplotlib is imported only when one is drawn."""

from typing import Any

import numpy as np

from ._errors import Error
from ._library import Arrays, decoded

MAIN_KINDS = {"S": ("scattered", "C3"), "T": ("transmitted", "C2"), "K": ("rooftop", "C4"), "D": ("diffracted", "C1")}
MAIN_KINDS |= {"R": ("reflected", "C0"), "": ("direct", "C5")}
KINDS_BY_NUMBER = [MAIN_KINDS[letter] for letter in ("R", "D", "T", "S", "K", "")]
LABELS = {"gain": "gain (dB)", "power": "power (dBm)", "sinr": "SINR (dB)", "delay_spread": "delay spread (ns)"}
LABELS |= {"paths": "paths", "z": "z (m)", "rsrp": "RSRP (dBm)", "rsrq": "RSRQ (dB)", "overlap": "sectors within 6 dB"}
LABELS |= {"throughput": "throughput (Mbit/s)", "uplink": "uplink (Mbit/s)", "probability": "probability"}
LABELS |= {"field": "field (V/m)", "exposure": "share of the ICNIRP limit"}
MARGIN = 0.15
MOST_IN_LEGEND = 24
ARROW = 0.04  # of the map's width


def plan(scene: Any, ax: Any, height: float | None) -> Any:
    """Axes with the walls that cross a height; or without one, all that stand upright."""
    from matplotlib import collections, pyplot

    ax = ax or pyplot.figure(layout="constrained").add_subplot()
    if scene:
        start = scene.vertices[scene.triangles]
        end = np.roll(start, -1, axis=1)
        level = start[..., 2].mean(axis=1, keepdims=True) if height is None else np.full((len(start), 1), height)
        crosses = (start[..., 2] > level) != (end[..., 2] > level)
        if height is None:
            normal = np.cross(end[:, 0] - start[:, 0], end[:, 1] - start[:, 1])
            crosses &= (abs(normal[:, 2]) < 0.01 * np.linalg.norm(normal, axis=1))[:, None]
        start, end, level = start[crosses], end[crosses], np.broadcast_to(level, crosses.shape)[crosses]
        cut = start + (end - start) * (level[:, None] - start[:, 2:]) / (end - start)[:, 2:]
        walls = collections.LineCollection(list(cut[:, :2].reshape(-1, 2, 2)), colors="0.2", linewidths=0.5)
        ax.add_collection(walls, autolim=False)
    ax.set(xlabel="x (m)", ylabel="y (m)", aspect="equal")
    return ax


def plot_paths(arrays: Arrays, scene: Any, ax: Any, strongest: int) -> Any:
    tx, rx, kinds = arrays["tx"], arrays["rx"], arrays["kinds"].astype(str)
    ax = plan(scene, ax, rx[:, 2].min() if len(rx) else 0)
    points, rows = (
        np.split(arrays["points"], np.cumsum(arrays["order"])),
        np.repeat(np.arange(len(tx)), arrays["paths"]),
    )
    for i in np.argsort(-abs(arrays["a"]))[:strongest][::-1]:
        label, colour = next(style for letter, style in MAIN_KINDS.items() if letter in kinds[i])
        line = np.vstack([tx[rows[i]], points[i], rx[rows[i]]])
        ax.plot(line[:, 0], line[:, 1], color=colour, linewidth=0.9, label=label)
    ax.plot(tx[:, 0], tx[:, 1], "r^", label="transmitter")
    ax.plot(rx[:, 0], rx[:, 1], "ko", label="receiver")
    ax.margins(MARGIN)
    ax.set_adjustable("datalim")
    handles, labels = ax.get_legend_handles_labels()
    entries = dict(zip(labels, handles, strict=True))
    ax.legend(entries.values(), entries.keys(), fontsize="small")
    return ax


def draw_categories(ax: Any, values: Any, extent: Any, colours: Any) -> Any:
    from matplotlib.colors import ListedColormap

    style = {"cmap": ListedColormap(colours), "vmin": -0.5, "vmax": len(colours) - 0.5, "interpolation": "nearest"}
    return ax.imshow(values, origin="lower", extent=extent, **style)


def draw_servers(ax: Any, values: Any, extent: Any, arrays: Arrays) -> None:
    """Many names would not fit a legend, so then each stands in the area that it serves."""
    from matplotlib.patches import Patch

    names = [name or str(number) for number, name in enumerate(decoded(arrays["tx_name"]))]
    colours = (arrays["tx_colour"] / 255).tolist()
    draw_categories(ax, values, extent, colours)
    if len(names) <= MOST_IN_LEGEND:
        keys = [Patch(color=colour) for colour in colours]
        labels = ax.legend(keys, names, fontsize="small", loc="upper left", bbox_to_anchor=(1, 1)).get_texts()
    else:
        cells = {name: np.argwhere(values == number)[:, ::-1] for number, name in enumerate(names)}
        size = (extent[1] - extent[0]) / values.shape[1]
        places = {name: extent[[0, 2]] + size * np.median(own, axis=0) for name, own in cells.items() if len(own)}
        labels = [ax.text(*at, name, fontsize="xx-small", ha="center", va="center") for name, at in places.items()]
    for label in labels:
        label.set_parse_math(False)


def draw_transmitters(ax: Any, arrays: Arrays) -> None:
    tx, length = arrays["tx"], ARROW * (arrays["area"][2] - arrays["area"][0])
    ax.plot(tx[:, 0], tx[:, 1], "r^")
    for at, heading in zip(tx[:, :2], arrays.get("tx_heading", ()), strict=False):
        if heading.any():
            ax.annotate("", at + length * heading, at, arrowprops={"arrowstyle": "->", "shrinkA": 0})


def plot_coverage(arrays: Arrays, scene: Any, ax: Any, show: str) -> Any:
    if show not in (*LABELS, "server", "kind"):
        raise Error(f"show is one of {', '.join(LABELS)}, server and kind")
    if show not in arrays:
        raise Error(f"this map has no {show}; make it with a frequency and a technology")
    z, extent = arrays["z"], arrays["area"][[0, 2, 1, 3]]
    ax = plan(scene, ax, float(np.nanmin(z)) if np.nanmin(z) == np.nanmax(z) else None)
    values = np.where(arrays["gain"] > 0, arrays[show], np.nan)
    if show == "kind":
        names, colours = zip(*KINDS_BY_NUMBER, strict=True)
        key = ax.figure.colorbar(draw_categories(ax, values, extent, colours), ax=ax, label=show)
        key.set_ticks(range(len(names)), labels=names)
    elif show == "server":
        draw_servers(ax, values, extent, arrays)
    else:
        values = 10 * np.log10(values) if show == "gain" else values
        lowest = np.nanpercentile(values, 1) if np.isfinite(values).any() else None
        ax.figure.colorbar(ax.imshow(values, origin="lower", extent=extent, vmin=lowest), ax=ax, label=LABELS[show])
    draw_transmitters(ax, arrays)
    return ax
