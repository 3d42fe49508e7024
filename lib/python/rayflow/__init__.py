"""Radio paths, channels and coverage maps. Keywords are the tools' options; see rayflow-python(7)."""

from ._library import Error, RayflowWarning, library
from ._results import Coverage, Paths
from ._scene import Scene, from_arrays, load, read

__all__ = ["Coverage", "Error", "Paths", "RayflowWarning", "Scene", "from_arrays", "load", "read", "set_threads"]
__version__: str = library.rf_version().decode()


def set_threads(count: int) -> None:
    """For the whole process; 0 is one for each core."""
    if count < 0:
        raise Error("give a number of threads, or 0 for one for each core")
    library.rf_use_threads(count)
