"""Masts that have been traced once, to be mapped with any antennas."""

from __future__ import annotations

import csv
import math
import os
import tempfile
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._call import call, checked, encoded, texts
from ._coverage import Coverage
from ._errors import Error
from ._keywords import PlanKeywords, PredictKeywords, RemapKeywords
from ._library import Handle, arrays_of, decoded, library, result_at
from ._options import Call, documented
from ._plan import Plan
from ._result import counted
from ._tracer import Tracer
from ._types import Cells, File
from ._view import View

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._scene import Scene


def cell_text(column: str, value: Any) -> str:
    """The table is written far from the caller's folder, so a pattern's file needs its whole path."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    is_file = isinstance(value, os.PathLike) or (column.lower() == "antenna" and Path(str(value)).is_file())
    return os.path.abspath(value) if is_file else str(value)


def write_sites(sites: Any, path: Path) -> None:
    rows = list(sites.to_dict("records") if hasattr(sites, "to_dict") else sites)
    if not rows or not all(isinstance(row, Mapping) for row in rows):
        raise Error("sites must be a CSV file, or a list with a dict for each sector, as Prediction.sites is")
    columns = list(dict.fromkeys(column for row in rows for column in row))
    with path.open("w", newline="", encoding="utf-8", errors="surrogateescape") as file:
        table = csv.writer(file)
        table.writerow(columns)
        table.writerows([cell_text(column, row.get(column)) for column in columns] for row in rows)


class Prediction:
    """What each mast sends to every cell of a grid. Get one from Scene.predict() or read_prediction().

        prediction = scene.predict(sites="sites.csv", step=4, preset="outdoor")
        sites = prediction.sites
        sites[0]["tilt"] += 2
        prediction.coverage(sites).save("tilted.html")

    Any thread may use it, and it can be pickled.
    """

    def __init__(self, handle: Handle) -> None:
        self._handle = handle

    def __repr__(self) -> str:
        sites = self.sites
        masts = {(site["x"], site["y"], site["z"]) for site in sites}
        return f"<Prediction: {counted(len(sites), 'sector')} on {counted(len(masts), 'mast')}>"

    def __reduce__(self) -> tuple[Any, ...]:
        with tempfile.TemporaryDirectory() as folder:
            self.save(path := Path(folder, "prediction.rf"))
            return unpack_prediction, (path.read_bytes(),)

    @cached_property
    def scene(self) -> Scene:
        """The one that was traced."""
        from ._scene import Scene

        return Scene(Tracer.at(library.rf_prediction_tracer(self._handle)))

    @property
    def sites(self) -> list[dict[str, Any]]:
        """A new list of the sectors that it was made for, with the columns of a table of sites.

        Those are name, x, y, z, azimuth, tilt, electrical_tilt, power_dbm, frequency_mhz and antenna.
        A power may be NaN. Panels' gains and widths, load, loss_db, active, fixed and polarization come if
        any has them.
        """
        arrays = arrays_of(result_at(library.rf_prediction_sites(self._handle)))
        columns = [decoded(array) if array.dtype.kind == "S" else array.tolist() for array in arrays.values()]
        return [dict(zip(arrays, row, strict=True)) for row in zip(*columns, strict=True)]

    @documented(Call.REMAP, RemapKeywords)
    def coverage(
        self, sites: File | Iterable[Mapping[str, Any]] | None = None, **options: Unpack[RemapKeywords]
    ) -> Coverage:
        """Maps its own sectors, or those of a CSV file, a list of dicts or a data frame.

        A sector takes the prediction of its place and frequency. A mast that is new is traced, and kept.
        """
        result = self._with_sites(Call.REMAP, library.rf_prediction_map, sites, options)

        def save(keywords: Mapping[str, Any]) -> None:
            call(Call.SAVE, library.rf_result_save, (result,), keywords, lambda _: None)

        return Coverage(arrays_of(result), self.scene, save)

    @documented(Call.PLAN, PlanKeywords)
    def plan(
        self,
        sites: File | Iterable[Mapping[str, Any]] | None = None,
        power: tuple[float, float] | None = None,
        **options: Unpack[PlanKeywords],
    ) -> Plan:
        """Tilts, turns and powers sectors, or picks masts, as netplan does. `power` is short for power_range.

        plan = prediction.plan(tilt=(0, 14), turn=30)
        prediction.coverage(plan.sites).save("planned.html")
        """
        keywords = {"power_range": power, **options}
        return Plan(arrays_of(self._with_sites(Call.PLAN, library.rf_prediction_plan, sites, keywords)))

    def view(self, browser: bool = True, **options: Any) -> View:
        """Opens a live map in the browser, and returns at once. The keywords are netview's options."""
        return View(self.save, options, browser)

    def _with_sites(self, kind: Call, function: Any, sites: Any, options: Mapping[str, Any]) -> Handle:
        keywords = dict(options)
        with tempfile.TemporaryDirectory() as folder:
            if sites is None or isinstance(sites, (str, os.PathLike)):
                keywords["sites"] = sites
            else:
                keywords |= {"sites": Path(folder, "sites.csv"), "decimal": "point"}
                write_sites(sites, keywords["sites"])
            return call(kind, function, (self._handle,), keywords, library.rf_result_free)

    def powers(
        self, sites: File | Iterable[Mapping[str, Any]] | None = None, **options: Unpack[RemapKeywords]
    ) -> Cells:
        """Each sector's power in every cell, in dBm, by sector, y and x. The arguments are those of coverage()."""
        options["per_transmitter"] = True
        return self.coverage(sites, **options).tx_power

    def save(self, file: File) -> None:
        """Writes it as a stream, which covmap and read_prediction() take."""
        checked(library.rf_prediction_save, self._handle, encoded(file))


@documented(Call.PREDICT, PredictKeywords)
def read_prediction(stream: File, *more: File, **options: Unpack[PredictKeywords]) -> Prediction:
    """Joins streams that pathmap or Prediction.save() has written. It traces a stream of links on a grid."""
    arguments = (texts((stream, *more)), 1 + len(more))
    return Prediction(call(Call.PREDICT, library.rf_prediction_read, arguments, options, library.rf_prediction_free))


def unpack_prediction(packed: bytes) -> Prediction:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "prediction.rf")).write_bytes(packed)
        return read_prediction(path)
