"""Scenes, and what can be asked of them."""

from __future__ import annotations

import ctypes
import os
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._call import call, checked, encoded, texts, triples
from ._coverage import Coverage
from ._derivatives import Held
from ._errors import Error, KeywordError
from ._fit import SUFFIXES, Fit
from ._keywords import CoverageKeywords, FitKeywords, LoadKeywords, MeshKeywords, PathsKeywords, PredictKeywords
from ._library import Handle, arrays_of, library, result_at
from ._mesh import Mesh
from ._options import Call, documented, text_of
from ._paths import Paths
from ._prediction import Prediction
from ._result import counted
from ._tracer import Tracer
from ._types import File, Reals

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Scene(Mesh):
    """Objects made of triangles. Get one from load() or from_arrays().

    A scene never changes: moved() and its like give a new one. Calls with the same transmitter share their work.
    Any thread may make them, and a scene can be pickled.
    """

    def __init__(self, source: Tracer | File, sites: File | None = None) -> None:
        if isinstance(source, (str, os.PathLike)):
            source = load(source)._tracer
        if not isinstance(source, Tracer):
            raise KeywordError("make a scene with rayflow.load(FILE) or rayflow.from_arrays(vertices, triangles)")
        self._tracer = source
        self._sites = None if sites is None else Path(sites).resolve(strict=True)

    def __repr__(self) -> str:
        size = np.ptp(self.vertices, axis=0) if len(self.vertices) else np.zeros(3)
        parts = f"{counted(len(self.triangles), 'triangle')} in {counted(len(self._parts['name']), 'object')}"
        return f"<Scene {self.name!r}: {parts}, {size[0]:.0f} x {size[1]:.0f} x {size[2]:.0f} m>"

    def __reduce__(self) -> tuple[Any, ...]:
        return unpack, (self._tracer.pack(), self._sites)

    def _transmitters(self, tx: ArrayLike, options: Mapping[str, Any]) -> tuple[Reals, dict[str, Any]]:
        """The sites that the scene was loaded with serve where a call names no transmitter."""
        points, keywords = triples(tx, "tx"), dict(options)
        if not len(points) and keywords.get("tx_geo") is None and keywords.get("sites") is None:
            keywords["sites"] = self._sites
        return points, keywords

    @documented(Call.PATHS, PathsKeywords)
    def paths(self, tx: ArrayLike = (), rx: ArrayLike = (), **options: Unpack[PathsKeywords]) -> Paths:
        """Finds the paths from each transmitter to each receiver, or with paired=True from each to its own.

        tx and rx are x, y and z in metres, or arrays of such rows. Without a preset, the paths are the line of
        sight and up to three reflections.
        """
        (senders, keywords), takers = self._transmitters(tx, options), triples(rx, "rx")
        with self._tracer.in_use() as handle:
            arguments = (handle, senders.ctypes, len(senders), takers.ctypes, len(takers))
            result = call(Call.PATHS, library.rf_tracer_channels, arguments, keywords, library.rf_result_free)
        return Paths(arrays_of(result), self, Held(result, self._tracer))

    @documented(Call.COVERAGE, CoverageKeywords)
    def coverage(self, tx: ArrayLike = (), **options: Unpack[CoverageKeywords]) -> Coverage:
        """Maps the power of the best transmitter on a grid of `step` metres.

        tx is x, y and z in metres, or an array of such rows. For a radio map, give a preset and a frequency.
        """
        senders, keywords = self._transmitters(tx, options)
        tracer = self._tracer
        with tracer.in_use() as handle:
            arguments = (handle, senders.ctypes, len(senders))
            result = call(Call.COVERAGE, library.rf_tracer_map, arguments, keywords, library.rf_result_free)
        renewals = tracer.renewals

        def save(keywords: Mapping[str, Any]) -> None:
            if tracer.renewals != renewals:
                raise Error("this map's scene was in use when the process forked; save the map in the parent")
            with tracer.in_use():
                call(Call.SAVE, library.rf_result_save, (result,), keywords, lambda _: None)

        return Coverage(arrays_of(result), self, save)

    @documented(Call.PREDICT, PredictKeywords)
    def predict(self, tx: ArrayLike = (), **options: Unpack[PredictKeywords]) -> Prediction:
        """Traces each mast once, for a grid of `step` metres. The result can be mapped with any antennas."""
        senders, keywords = self._transmitters(tx, options)
        with self._tracer.in_use() as handle:
            arguments = (handle, senders.ctypes, len(senders))
            made = call(Call.PREDICT, library.rf_tracer_predict, arguments, keywords, library.rf_prediction_free)
        return Prediction(made)

    @documented(Call.FIT, FitKeywords)
    def fit(self, measured: File, tx: ArrayLike = (), **options: Unpack[FitKeywords]) -> Fit:
        """Tunes the prediction to a drive test: a CSV table of places, with power_dbm, rsrp_dbm or loss_db.

        The transmitter is `tx`, or the table's own, or those of `sites`. Use the same keywords for later maps.
        """
        senders, keywords = self._transmitters(tx, options)
        wanted = keywords.get("output") or []
        with tempfile.TemporaryDirectory() as folder, self._tracer.in_use() as handle:
            files = {suffix: Path(folder, f"fit{suffix}") for suffix in SUFFIXES}
            keywords |= {"measured": measured, "output": list(files.values())}
            arguments = (handle, senders.ctypes, len(senders))
            result = call(Call.FIT, library.rf_tracer_fit, arguments, keywords, library.rf_result_free)
            report = arrays_of(result)["report"].tobytes().decode(errors="replace")
            fit = Fit(report, {suffix: path.read_bytes() for suffix, path in files.items()})
        for path in wanted if isinstance(wanted, (list, tuple)) else [wanted]:
            fit.save(path)
        return fit

    def _about_points(self, function: Any, name: str, points: ArrayLike, *more: int) -> NDArray[Any]:
        rows = triples(points, "points")
        with self._tracer.in_use() as handle:
            return arrays_of(result_at(checked(function, handle, rows.ctypes, len(rows), *more)))[name]

    def indoors(self, points: ArrayLike) -> NDArray[np.bool_]:
        """Whether each point is under a roof and within walls."""
        found = self._about_points(library.rf_tracer_indoors, "indoors", points)
        return found.reshape(np.shape(points)[:-1] or len(found))

    def to_degrees(self, points: ArrayLike) -> Reals:
        """Latitude, longitude and z for each x, y and z."""
        return self._about_points(library.rf_tracer_degrees, "points", points, 0).reshape(np.shape(points))

    def from_degrees(self, places: ArrayLike) -> Reals:
        """x, y and z for each latitude, longitude and z."""
        return self._about_points(library.rf_tracer_degrees, "points", places, 1).reshape(np.shape(places))

    def _changed(self, changes: Iterable[tuple[str, str]]) -> Scene:
        pairs = list(changes)
        names, verbs = texts(name for name, _ in pairs), texts(verb for _, verb in pairs)
        with self._tracer.in_use() as handle:
            return Scene(Tracer.at(checked(library.rf_tracer_change, handle, names, verbs, len(pairs))), self._sites)

    def moved(
        self,
        offsets: Mapping[str, ArrayLike] | None = None,
        *,
        turns: Mapping[str, ArrayLike] | None = None,
        velocities: Mapping[str, ArrayLike] | None = None,
    ) -> Scene:
        """A new scene with some objects elsewhere. Each mapping goes by their names, which may have wildcards.

        offsets are dx, dy and dz in metres. turns come first: a yaw in degrees, anticlockwise from above, or yaw,
        pitch and roll, about the middle of the object's base. velocities are in metres a second.
        """
        angles = {name: (turn, 0, 0) if np.ndim(turn) == 0 else turn for name, turn in (turns or {}).items()}
        changes: dict[str, Mapping[str, Any]] = {"move": offsets or {}, "turn": angles, "velocity": velocities or {}}
        return self._changed(
            (name, f"{verb}={','.join(map(repr, np.asarray(value, float).ravel().tolist()))}")
            for verb, values in changes.items()
            for name, value in values.items()
        )

    def turned(self, turns: Mapping[str, ArrayLike]) -> Scene:
        """A new scene with some objects turned, in degrees; see moved()."""
        return self.moved(turns=turns)

    def with_velocities(self, velocities: Mapping[str, ArrayLike]) -> Scene:
        """A new scene in which some objects have a velocity in metres a second, which enters the Doppler shifts."""
        return self.moved(velocities=velocities)

    def with_materials(self, materials: Mapping[str, str | Sequence[float]]) -> Scene:
        """A new scene with some objects of another material.

        That is one of the scene's, an ITU name such as "metal", or a permittivity and a conductivity in S/m.
        """
        return self._changed((name, f"material={text_of('material', what)}") for name, what in materials.items())

    def without(self, *names: str | Iterable[str]) -> Scene:
        """A new scene without these objects."""
        return self._changed((one, "remove") for some in names for one in ([some] if isinstance(some, str) else some))

    def with_object(self, name: str, part: Scene | File, role: str = "other") -> Scene:
        """A new scene with one more object: all of another scene, such as one from from_arrays(), or a file."""
        part = part if isinstance(part, Scene) else Scene(part)
        with self._tracer.in_use() as handle, part._tracer.in_use() as added:
            pointer = checked(library.rf_tracer_add, handle, added, encoded(name), encoded(role))
        return Scene(Tracer.at(pointer), self._sites)


def unpack(packed: bytes, sites: Path | None) -> Scene:
    scene = Scene(Tracer.unpack(packed))
    scene._sites = sites
    return scene


@documented(Call.LOAD, LoadKeywords)
def load(*files: File, sites: File | None = None, **options: Unpack[LoadKeywords]) -> Scene:
    """Loads meshes, Sionna scenes, maps, city models and elevation rasters as one scene, or "canyon" or "city".

    `sites` is a CSV table of transmitters, for the calls that name none.
    """
    handle = call(Call.LOAD, library.rf_tracer_load, (texts(files), len(files)), options, library.rf_tracer_close)
    return Scene(Tracer(handle), sites)


@documented(Call.LOAD, LoadKeywords)
def from_arrays(
    vertices: ArrayLike,
    triangles: ArrayLike,
    materials: str | Sequence[str] = "concrete",
    **options: Unpack[MeshKeywords],
) -> Scene:
    """Makes a scene of vertices in metres, and triangles that give three of their numbers.

    `materials` is one name, or one for each triangle. The keyword `material` defines names of your own.
    """
    points, corners = triples(vertices, "vertices"), triples(triangles, "triangles")
    if not np.all((corners >= 0) & (corners < len(points)) & (corners % 1 == 0)):
        raise Error(f"triangles must hold the numbers of vertices, from 0 to {len(points) - 1}")
    names = texts([materials] * len(corners) if isinstance(materials, str) else materials)
    if len(names) != len(corners):
        raise Error(f"give one material, or one for each of the {len(corners)} triangles")
    arguments = (points.ctypes, len(points), corners.astype(np.uintc).ctypes, len(corners), names)
    return Scene(Tracer(call(Call.LOAD, library.rf_tracer_build, arguments, options, library.rf_tracer_close)))


@documented(Call.PATHS, PathsKeywords)
def read(stream: File, *more: File, **options: Unpack[PathsKeywords]) -> Paths:
    """Gives the channels of streams that the tools have stored, and does any step that they lack."""
    tracer = ctypes.c_void_p()
    arguments = (texts((stream, *more)), 1 + len(more), ctypes.byref(tracer))
    result = call(Call.PATHS, library.rf_result_read, arguments, options, library.rf_result_free)
    if not tracer.value:
        return Paths(arrays_of(result), None)
    opened = Tracer(Handle(tracer.value, library.rf_tracer_close))
    return Paths(arrays_of(result), Scene(opened), Held(result, opened))
