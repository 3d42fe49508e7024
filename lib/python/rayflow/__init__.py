"""Radio paths, channels and coverage maps in 3D scenes.

    scene = rayflow.load("town.osm.pbf")
    paths = scene.paths((0, 0, 30), (40, 5, 1.5), preset="outdoor", freq=3.5e9)
    scene.coverage((0, 0, 30), step=4, preset="outdoor", freq=3.5e9).save("map.html")

Lengths are metres, and z is up. Results are in seconds, radians and hertz, unless a name ends in _db.
help(rayflow.Scene.paths) lists every keyword with its unit, and print(rayflow.manual()) gives the manual.
"""

from importlib import import_module
from pathlib import Path
from types import ModuleType

from ._coverage import Coverage
from ._errors import Error, RayflowWarning
from ._fit import Fit
from ._library import library
from ._mesh import Object
from ._paths import Paths
from ._plan import Figures, Plan
from ._prediction import Prediction, read_prediction
from ._scene import Scene, from_arrays, load, read
from ._view import View

__all__ = [
    "Coverage",
    "Error",
    "Figures",
    "Fit",
    "Object",
    "Paths",
    "Plan",
    "Prediction",
    "RayflowWarning",
    "Scene",
    "View",
    "from_arrays",
    "load",
    "manual",
    "read",
    "read_prediction",
    "set_threads",
]
__version__: str = library.rf_version().decode()
MOST_THREADS = 1024


def set_threads(count: int) -> None:
    """Sets the number of threads for the whole process; 0 is one for each core."""
    if count < 0:
        raise Error("give a number of threads, or 0 for one for each core")
    library.rf_use_threads(min(count, MOST_THREADS))


def manual(page: str = "rayflow-python") -> str:
    """A page of the manual that comes with the wheel, such as "rayflow", "covmap", "tutorial" or "theory"."""
    folder = Path(__file__).with_name("manual")
    pages = {path.stem: path for path in folder.glob("*.*") if path.suffix in (".txt", ".md")}
    if not pages:
        raise Error(f"only the wheel holds the manual; run `man {page}`, or read man/ in the source")
    if page not in pages:
        raise Error(f"the manual has no page {page!r}; it has {', '.join(sorted(pages))}")
    return pages[page].read_text(encoding="utf-8")


def __getattr__(name: str) -> ModuleType:
    """Loads rayflow.jax and rayflow.torch when they are first used."""
    if name in ("jax", "torch"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
