"""What a scene is made of: triangles, objects and materials."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._library import Arrays, arrays_of, decoded, library, result_at
from ._tracer import Tracer
from ._types import Reals

Point = tuple[float, float, float]


@dataclass(frozen=True)
class Object:
    """A named part of a scene."""

    name: str
    role: str  # "ground", "building", "vegetation" or "other"
    bounds: tuple[Point, Point]  # the low and the high corner, in metres
    materials: tuple[str, ...]
    velocity: Point  # metres a second

    def __getitem__(self, field: str) -> Any:
        return vars(self)[field]


class Mesh:
    """The part of a Scene that can be looked at. Its arrays are read-only, since a scene never changes."""

    _tracer: Tracer

    def _read(self, function: Any) -> Arrays:
        with self._tracer.in_use() as handle:
            arrays = arrays_of(result_at(function(handle)))
        for array in arrays.values():
            array.flags.writeable = False
        return arrays

    @cached_property
    def _mesh(self) -> Arrays:
        return self._read(library.rf_tracer_mesh)

    @cached_property
    def _parts(self) -> Arrays:
        return self._read(library.rf_tracer_objects)

    @property
    def name(self) -> str:
        """That of its files."""
        return os.fsdecode(self._mesh["name"].tobytes())

    @property
    def vertices(self) -> Reals:
        """x, y and z of each, in metres. To change them, use moved() or from_arrays()."""
        return self._mesh["vertices"]

    @property
    def triangles(self) -> NDArray[np.uint32]:
        """The numbers of each one's three vertices."""
        return self._mesh["triangles"]

    @cached_property
    def objects(self) -> Mapping[str, Object]:
        """Each object by its name, with its role, bounds, materials and velocity."""
        parts = self._parts
        names, material_names = decoded(parts["name"]), decoded(parts["material_name"])
        materials: list[list[str]] = [[] for _ in names]
        pairs = np.unique(parts["triangle_object"].astype(np.int64) * len(material_names) + parts["triangle_material"])
        for pair in pairs.tolist():
            materials[pair // len(material_names)].append(material_names[pair % len(material_names)])
        rows = zip(
            names, decoded(parts["role"]), parts["bounds"].tolist(), materials, parts["velocity"].tolist(), strict=True
        )
        return MappingProxyType(
            {
                name: Object(name, role, (tuple(low), tuple(high)), tuple(made_of), tuple(velocity))
                for name, role, (low, high), made_of, velocity in rows
            }
        )

    def objects_of(self, triangles: NDArray[Any]) -> NDArray[np.str_]:
        """The name of the object that each of these triangles, given by number, belongs to."""
        return self._names_of(triangles, "name", "triangle_object")

    def materials_of(self, triangles: NDArray[Any]) -> NDArray[np.str_]:
        """The name of the material of each of these triangles."""
        return self._names_of(triangles, "material_name", "triangle_material")

    def _names_of(self, triangles: NDArray[Any], names: str, numbers: str) -> NDArray[np.str_]:
        found: NDArray[np.str_] = np.array(decoded(self._parts[names]), dtype=str)[self._parts[numbers][triangles]]
        return found
