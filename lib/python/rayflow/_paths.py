"""The paths of links, and the channels that follow from them."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._derivatives import Held
from ._errors import Error, TooLargeError
from ._library import Arrays
from ._plot import plot_paths
from ._result import Result, counted
from ._types import Complexes, Counts, Reals

NO_PATH = -1.0  # the delay in the spare places of a link that has fewer paths than another
MOST_BYTES = 8e9  # of an array of taps


class Paths(Result):
    """The paths of some links, link by link. `arrays` also has the rest of pathcir's .npz.

    A row for each path:
        link, order        the number of its link, and of its interactions
        kinds              a letter for each: R reflects, D diffracts, T crosses a wall, K passes a roof, S scatters
        gain, delay        its complex gain, and seconds
        doppler            hertz
        theta_t, phi_t     zenith and azimuth of departure, in radians; theta_r and phi_r are those of arrival
        points, objects, materials    where each interaction is, and on what

    A row for each link:
        tx, rx             metres
        path_loss_db, k_factor_db, rms_delay_spread (seconds)
        search             "exact" or "learned"
        missing_db         by how much the paths that the learned search left may raise the power
    """

    def __init__(self, arrays: Arrays, scene: Any, held: Held | None = None) -> None:
        super().__init__(arrays, scene)
        self._held_paths = held
        self.link: Counts = arrays["path_link"]
        self.order: Counts = arrays["order"]
        self.kinds: NDArray[np.str_] = arrays["kinds"].astype(str)
        self.delay: Reals = arrays["tau"]
        self.gain: Complexes = arrays["a"]
        self.doppler: Reals = arrays["doppler"]
        self.theta_t: Reals = arrays["theta_t"]
        self.phi_t: Reals = arrays["phi_t"]
        self.theta_r: Reals = arrays["theta_r"]
        self.phi_r: Reals = arrays["phi_r"]
        self.tx: Reals = arrays["tx"]
        self.rx: Reals = arrays["rx"]
        self.path_loss_db: Reals = arrays["path_loss_db"]
        self.rms_delay_spread: Reals = arrays["rms_delay_spread"]
        self.k_factor_db: Reals = arrays["k_factor_db"]

    def __len__(self) -> int:
        return len(self.link)

    def __repr__(self) -> str:
        text = f"<Paths: {counted(len(self), 'path')} in {counted(len(self.tx), 'link')}"
        text += f" at {float(self.arrays['frequency']) / 1e9:g} GHz"
        losses = self.path_loss_db[np.isfinite(self.path_loss_db)]
        if len(losses):
            text += f", loss {losses.min():.1f}" + (f" to {losses.max():.1f}" if len(losses) > 1 else "") + " dB"
        return text + (", by the learned search>" if "learned" in self.search else ">")

    def __reduce__(self) -> tuple[Any, ...]:
        names = self._names if self._has_one_scene() else {}
        return type(self), (self.arrays | names, None)

    @property
    def search(self) -> NDArray[np.str_]:
        return np.where(self.arrays.get("learned", np.zeros(len(self.tx))), "learned", "exact")

    @property
    def missing_db(self) -> Reals:
        return self.arrays["missing_db"]

    def _by_path(self, bounces: NDArray[Any]) -> list[Any]:
        return np.split(bounces, np.cumsum(self.order))[:-1]

    def _has_one_scene(self) -> bool:
        return self.scene is not None and not self.arrays["scene"].any()

    @cached_property
    def _names(self) -> Arrays:
        if "objects" in self.arrays:
            return {name: self.arrays[name] for name in ("objects", "materials")}
        if not self._has_one_scene():
            raise Error("these paths lie in several scenes, so their triangles have no names; read one at a time")
        facets = self.arrays["facets"]
        return {"objects": self.scene.objects_of(facets), "materials": self.scene.materials_of(facets)}

    @property
    def points(self) -> list[Reals]:
        """For each path, x, y and z of each letter of its kinds."""
        return self._by_path(self.arrays["points"])

    @property
    def objects(self) -> list[NDArray[np.str_]]:
        """For each path, the name of the object at each letter of its kinds."""
        return self._by_path(self._names["objects"])

    @property
    def materials(self) -> list[NDArray[np.str_]]:
        """For each path, the name of the material at each letter of its kinds."""
        return self._by_path(self._names["materials"])

    def _of_pairs(self, name: str, keyword: str) -> NDArray[Any]:
        if name in self.arrays:
            return self.arrays[name]
        if f"link_{name}" in self.arrays:
            raise AttributeError(f"most pairs of these antennas are no link; take link_{name.removesuffix('_a')}")
        raise AttributeError(f"these paths have no {name}; ask for them with {keyword}=N")

    def _of_links(self, name: str, keyword: str) -> NDArray[Any]:
        if f"link_{name}" in self.arrays:
            return self.arrays[f"link_{name}"]
        pairs, rx, tx = self._of_pairs(name, keyword), self.arrays["rx_index"], self.arrays["tx_index"]
        rows: NDArray[Any] = pairs[rx, tx] if name == "cir_tau" else pairs[rx, :, tx]
        return rows

    @property
    def cir(self) -> tuple[Complexes, Reals]:
        """Baseband gains by [rx, rx port, tx, tx port, path, time], and delays by [rx, tx, path]."""
        return self._of_pairs("cir_a", "time_steps"), self.arrays["cir_tau"]

    @property
    def cfr(self) -> Complexes:
        """The frequency response by [rx, rx port, tx, tx port, time, subcarrier]."""
        return self._of_pairs("cfr", "subcarriers")

    def _places_in_links(self) -> tuple[Counts, Counts]:
        """For each path, its link's row, and its own place among that link's paths."""
        counts = self.arrays["paths"]
        row = np.repeat(np.arange(len(counts)), counts)
        return row, np.arange(len(self)) - (np.cumsum(counts) - counts)[row]

    def _padded(self, values: NDArray[Any], spare: float) -> NDArray[Any]:
        rows = np.full((len(self.tx), self.arrays["paths"].max(initial=0)), spare, values.dtype)
        rows[self._places_in_links()] = values
        return rows

    @property
    def link_cir(self) -> tuple[Complexes, Reals]:
        """Baseband gains by [link, rx port, tx port, path, time], and delays by [link, path], where -1 is none."""
        if "times" in self.arrays:
            return self._of_links("cir_a", "time_steps"), self._of_links("cir_tau", "time_steps")
        frequency = np.repeat(self.arrays["link_frequency"], self.arrays["paths"])
        carrier = 1 if self.arrays.get("baseband") else np.exp(-2j * np.pi * frequency * self.delay)
        return self._padded(self.gain * carrier, 0)[:, None, None, :, None], self._padded(self.delay, NO_PATH)

    @property
    def link_cfr(self) -> Complexes:
        """The frequency response by [link, rx port, tx port, time, subcarrier]."""
        return self._of_links("cfr", "subcarriers")

    def link_taps(
        self,
        bandwidth: float,
        l_min: int,
        l_max: int,
        sampling_frequency: float | None = None,
        num_time_steps: int | None = None,
        *,
        normalize: bool = False,
        normalize_delays: bool = True,
    ) -> Complexes:
        """As taps(), by [link, rx port, tx port, time, tap]."""
        if not (0 < bandwidth < np.inf and l_min <= l_max):
            raise Error("give a bandwidth over 0 Hz, and an l_min that is no greater than l_max")
        gain, delay = self.link_cir
        times = self.arrays.get("times", np.zeros(1))
        steps = len(times) if num_time_steps is None else num_time_steps
        check_size(float(np.prod(gain.shape[:3])) * steps * (l_max - l_min + 1))
        if num_time_steps is not None or sampling_frequency is not None:
            times = np.arange(steps) / (sampling_frequency or bandwidth)
        first = np.where(delay < 0, np.inf, delay).min(axis=1, initial=np.inf)
        first = np.where(np.isfinite(first) & normalize_delays, first, 0)
        doppler, counts = self._padded(self.doppler, 0), self.arrays["paths"]
        taps = np.zeros((*gain.shape[:3], steps, l_max - l_min + 1), complex)
        for link, count in enumerate(counts.tolist()):
            # An ideal low-pass filter: h[l] = sum of a sinc(l - W tau). As Sionna RT defines taps.
            pulse = np.sinc(np.arange(l_min, l_max + 1) - bandwidth * (delay[link, :count, None] - first[link]))
            cycles = doppler[link, :count] * times[:, None] + self.arrays["link_frequency"][link] * first[link]
            taps[link] = (gain[link, :, :, None, :count, 0] * np.exp(2j * np.pi * cycles)) @ pulse
        if normalize:
            energy = (abs(taps) ** 2).sum(axis=-1, keepdims=True).mean(axis=(1, 2, 3), keepdims=True)
            taps /= np.sqrt(np.where(energy > 0, energy, 1))
        return taps

    def taps(
        self,
        bandwidth: float,
        l_min: int,
        l_max: int,
        sampling_frequency: float | None = None,
        num_time_steps: int | None = None,
        *,
        normalize: bool = False,
        normalize_delays: bool = True,
    ) -> Complexes:
        """The channel sampled at `bandwidth` Hz, by [rx, rx port, tx, tx port, time, tap], as Sionna has it.

        The taps run from l_min to l_max. The times are those that paths() was asked for, or else num_time_steps
        at sampling_frequency Hz, which defaults to the bandwidth. normalize_delays puts each link's first path at
        tap 0, and normalize gives each link unit energy.
        """
        rows = self.link_taps(
            bandwidth, l_min, l_max, sampling_frequency, num_time_steps,
            normalize=normalize, normalize_delays=normalize_delays,
        )  # fmt: skip
        rx, tx = self.arrays["rx_index"], self.arrays["tx_index"]
        shape = (rx.max(initial=-1) + 1, rows.shape[1], tx.max(initial=-1) + 1, *rows.shape[2:])
        if len(set(zip(rx.tolist(), tx.tolist(), strict=True))) < len(rows):
            raise Error("several of these links join one pair of antennas; take link_taps()")
        check_size(float(np.prod(shape, dtype=float)))
        pairs = np.zeros(shape, complex)
        pairs[rx, :, tx] = rows
        return pairs

    @property
    def _held(self) -> Held:
        if self._held_paths is None:
            raise Error("these paths have no scene, so they have no derivatives; find them again in this process")
        return self._held_paths

    @property
    def material_names(self) -> list[str]:
        """The scene's materials, in the order of the variables' columns."""
        return self._held.material_names

    @property
    def variables(self) -> dict[str, Reals]:
        """What the paths can be differentiated by, with the values that they were found with."""
        return {name: values.copy() for name, values in self._held.variables.items() if name != "material"}

    def derivatives(self, *names: str, **values: ArrayLike) -> Arrays:
        """The same paths at new values of some variables, with derivatives by those and by any that are named.

        The result has a, tau and path_loss_db, and a_by_NAME, tau_by_NAME and path_loss_db_by_NAME.
        """
        return self._held.derivatives({**dict.fromkeys(names), **values})

    def loss_gradient(self, name: str) -> Reals:
        """How each link's path loss changes, in dB for each unit, while it keeps its paths. NaN if it has none.

        tx_position, rx_position, tx_orientation and rx_orientation have three columns, in metres or degrees.
        permittivity, conductivity (S/m), thickness (m) and scattering have one for each of material_names.
        """
        return self.derivatives(name)[f"path_loss_db_by_{name}"]

    def plot(self, ax: Any = None, strongest: int = 200) -> Any:
        """Draws the strongest paths in plan, and returns Matplotlib's axes."""
        return plot_paths(self.arrays, self.scene, ax, strongest)


def check_size(taps: float) -> None:
    size = taps * np.dtype(complex).itemsize
    if size > MOST_BYTES:
        raise TooLargeError(f"these taps need {size / 1e9:.0f} GB of memory; take fewer, or take link_taps()")
