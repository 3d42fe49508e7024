"""Results, as NumPy arrays."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._plot import plot_coverage, plot_paths

if TYPE_CHECKING:
    from ._scene import Scene

Reals = NDArray[np.float64]
Counts = NDArray[np.int64]
Cells = NDArray[np.float32]


class Result:
    """`arrays` has them all by name. A result can be pickled, and then leaves its scene behind."""

    def __init__(self, arrays: dict[str, NDArray[Any]], scene: "Scene | None") -> None:
        self.arrays, self.scene = arrays, scene

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.arrays, None)


class Paths(Result):
    """A row for each path, link by link, in seconds, radians and hertz. `arrays` is pathcir's .npz."""

    def __init__(self, arrays: dict[str, NDArray[Any]], scene: "Scene | None") -> None:
        super().__init__(arrays, scene)
        self.link: Counts = arrays["path_link"]
        self.order: Counts = arrays["order"]
        self.kinds: NDArray[np.str_] = arrays["kinds"].astype(str)
        self.delay: Reals = arrays["tau"]
        self.gain: NDArray[np.complex128] = arrays["a"]
        self.doppler: Reals = arrays["doppler"]
        self.theta_t: Reals = arrays["theta_t"]
        self.phi_t: Reals = arrays["phi_t"]
        self.theta_r: Reals = arrays["theta_r"]
        self.phi_r: Reals = arrays["phi_r"]
        # And a row for each link.
        self.tx: Reals = arrays["tx"]
        self.rx: Reals = arrays["rx"]
        self.path_loss_db: Reals = arrays["path_loss_db"]
        self.rms_delay_spread: Reals = arrays["rms_delay_spread"]
        self.k_factor_db: Reals = arrays["k_factor_db"]

    def __len__(self) -> int:
        return len(self.link)

    @property
    def points(self) -> list[Reals]:
        """For each path, a row for each letter of its kinds."""
        return np.split(self.arrays["points"], np.cumsum(self.order))[:-1]

    def _between_ports(self, name: str, keyword: str) -> NDArray[Any]:
        if name not in self.arrays:
            raise AttributeError(f"these paths have no {name}; ask for them with {keyword}=N")
        return self.arrays[name]

    @property
    def cir(self) -> tuple[NDArray[np.complex128], Reals]:
        """Baseband gains by [rx, rx port, tx, tx port, path, time], and delays by [rx, tx, path]."""
        return self._between_ports("cir_a", "time_steps"), self.arrays["cir_tau"]

    @property
    def cfr(self) -> NDArray[np.complex128]:
        """The frequency response by [rx, rx port, tx, tx port, time, subcarrier]."""
        return self._between_ports("cfr", "subcarriers")

    def plot(self, ax: Any = None, strongest: int = 200) -> Any:
        """Draws the strongest paths in plan, and returns Matplotlib's axes."""
        return plot_paths(self, ax, strongest)


class Coverage(Result):
    """A row for each y and a column for each x, as in covmap's .npy files."""

    def __init__(self, arrays: dict[str, NDArray[Any]], scene: "Scene | None") -> None:
        super().__init__(arrays, scene)
        self.gain: Cells = arrays["gain"]
        self.power: Cells = arrays["power"]
        self.server: Cells = arrays["server"]
        self.sinr: Cells = arrays["sinr"]
        self.paths: Cells = arrays["paths"]
        self.kind: Cells = arrays["kind"]
        self.delay_spread: Cells = arrays["delay_spread"]
        self.tx: Reals = arrays["tx"]
        (rows, columns), (west, south, east, north) = self.gain.shape, arrays["area"]
        self.x: Reals = west + (np.arange(columns) + 0.5) * (east - west) / columns
        self.y: Reals = south + (np.arange(rows) + 0.5) * (north - south) / rows
        self.z: Cells = arrays["z"]

    @property
    def points(self) -> Reals:
        """x, y and z of each cell."""
        return np.stack([*np.meshgrid(self.x, self.y), self.z], axis=-1)

    def plot(self, ax: Any = None, show: str = "gain") -> Any:
        """Draws one of the arrays, the gain in dB, and returns Matplotlib's axes."""
        return plot_coverage(self, ax, show)
