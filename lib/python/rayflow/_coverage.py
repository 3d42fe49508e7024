"""A map on a grid."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import Error
from ._keywords import SaveKeywords
from ._library import Arrays, decoded
from ._options import Call, documented
from ._plot import plot_coverage
from ._result import Result, counted
from ._types import Cells, File, Reals

if TYPE_CHECKING:
    from typing_extensions import Unpack

LAYERED = 3  # axes


class Coverage(Result):
    """A map. Each of these has a row for each y and a column for each x, and is NaN where there is no signal:

        gain            of the best server, linear; 0 where there is no signal
        power, sinr     dBm and dB
        server          the number of the best transmitter
        paths           how many there are
        kind            the main one: 0 reflected, 1 diffracted, 2 transmitted, 3 scattered, 4 rooftop, 5 direct
        delay_spread    nanoseconds
        overlap         the sectors within 6 dB of the best, with it
        probability     of the first power_threshold

    With technology=, it also has rsrp, rsrq, throughput and uplink, in dBm, dB and Mbit/s. With that or
    show="field", it has field in V/m, and exposure as a share of ICNIRP's limit. With heights= or floors=,
    each has the layers as its first axis.

    x, y and z say where the cells are, and tx where the transmitters are, in metres.
    """

    def __init__(self, arrays: Arrays, scene: Any, save: Callable[[Mapping[str, Any]], None] | None = None) -> None:
        super().__init__(arrays, scene)
        self._save = save
        self.gain: Cells = arrays["gain"]
        self.power: Cells = arrays["power"]
        self.server: Cells = arrays["server"]
        self.sinr: Cells = arrays["sinr"]
        self.paths: Cells = arrays["paths"]
        self.kind: Cells = arrays["kind"]
        self.delay_spread: Cells = arrays["delay_spread"]
        self.tx: Reals = arrays["tx"]
        (rows, columns), (west, south, east, north) = self.gain.shape[-2:], arrays["area"]
        self.x: Reals = west + (np.arange(columns) + 0.5) * (east - west) / columns
        self.y: Reals = south + (np.arange(rows) + 0.5) * (north - south) / rows
        self.z: Cells = arrays["z"]

    def _quantity(self, name: str, needs: str) -> Cells:
        if name not in self.arrays:
            raise Error(f"this map has no {name}; make it with {needs}")
        return self.arrays[name]

    @property
    def rsrp(self) -> Cells:
        """The power of one resource element, in dBm."""
        return self._quantity("rsrp", 'technology="lte" or "nr"')

    @property
    def rsrq(self) -> Cells:
        """Its quality, in dB."""
        return self._quantity("rsrq", 'technology="lte" or "nr"')

    @property
    def throughput(self) -> Cells:
        """Mbit/s for one user who has the cell."""
        return self._quantity("throughput", "technology=")

    @property
    def uplink(self) -> Cells:
        """Mbit/s from a phone, against noise alone."""
        return self._quantity("uplink", "technology=")

    @property
    def overlap(self) -> Cells:
        """How many sectors are within 6 dB of the best."""
        return self._quantity("overlap", "freq=")

    @property
    def probability(self) -> Cells:
        """Of passing the first power_threshold."""
        return self._quantity("probability", "freq=")

    @property
    def field(self) -> Cells:
        """V/m of all sectors and polarisations."""
        return self._quantity("field", 'show="field" or technology=')

    @property
    def exposure(self) -> Cells:
        """The power density as a share of ICNIRP's public limit."""
        return self._quantity("exposure", 'show="field" or technology=')

    def __repr__(self) -> str:
        west, _, east, _ = self.arrays["area"]
        text = f"<Coverage: {len(self.x)} x {len(self.y)} cells of {(east - west) / len(self.x):g} m"
        text += f", {counted(len(self.tx), 'transmitter')}, {np.mean(self.gain > 0):.0%} with signal"
        return (
            text
            + (", estimated" if self.estimated else "")
            + (", by the learned search>" if self.search == "learned" else ">")
        )

    @property
    def points(self) -> Reals:
        """x, y and z of each cell."""
        return np.stack(np.broadcast_arrays(self.x, self.y[:, None], self.z), axis=-1)

    @property
    def names(self) -> list[str]:
        """Of the transmitters: those of their sites, or else their numbers."""
        return [name or str(number) for number, name in enumerate(decoded(self.arrays["tx_name"]))]

    @property
    def tx_power(self) -> Cells:
        """Each transmitter's own power in dBm, by transmitter, y and x."""
        if "tx_power" not in self.arrays:
            raise Error("only coverage(per_transmitter=True) keeps each transmitter's power")
        return self.arrays["tx_power"]

    @property
    def estimated(self) -> bool:
        """Whether some of its power is interpolated. exact_cells=True searches every link."""
        return bool(self.arrays.get("estimated", False))

    @property
    def search(self) -> str:
        """Which one ran: "exact" or "learned"."""
        return "learned" if self.arrays.get("learned") else "exact"

    @property
    def missing_db(self) -> float:
        """By how much the paths that the learned search left may raise a link's power, on average."""
        return float(self.arrays["missing_db"])

    @documented(Call.SAVE, SaveKeywords)
    def save(self, *files: File, **options: Unpack[SaveKeywords]) -> None:
        """Writes the map as .png, .html, .tif, .kmz, .csv or .npy, as each file's name ends."""
        if not self._save:
            raise Error("a pickled map has left its scene behind; save it first, or give coverage() output=")
        keywords: dict[str, Any] = dict(options)
        more = keywords.get("output") or []
        keywords["output"] = [*files, *(more if isinstance(more, (list, tuple)) else [more])]
        if not keywords["output"] and not any(
            keywords.get(name) for name in ("summary", "zone_summary", "floor_summary")
        ):
            raise Error("name a file to save the map in")
        self._save(keywords)

    def plot(self, ax: Any = None, show: str = "gain", layer: int = 0) -> Any:
        """Draws one of the arrays, the gain in dB, and returns Matplotlib's axes."""
        arrays = {
            name: array[layer] if array.shape == self.z.shape and array.ndim == LAYERED else array
            for name, array in self.arrays.items()
        }
        return plot_coverage(arrays, self.scene, ax, show.replace("-", "_"))
