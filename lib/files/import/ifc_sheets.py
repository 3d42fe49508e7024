"""Prints the walls, slabs, doors and windows of an IFC file as JSON, for ifc.c, which has this script inside it.

Each flat element becomes one sheet with a thickness: a wall at its middle, and a slab at its top. Sheets are then
drawn out to meet each other. What is curved or bent stays a solid.
"""

import json
import math
import os
import sys
from collections import Counter
from dataclasses import dataclass
from typing import Any

sys.path = [folder for folder in sys.path if folder]  # so that no file of the user's folder is run
try:
    import ifcopenshell
    import ifcopenshell.geom
    import ifcopenshell.util.element
    import ifcopenshell.util.unit
    import numpy as np
    import shapely
except ImportError:
    print('{"lacks": true}')
    sys.exit(0)

# Words for ITU-R P.2040's materials, in English, German and French. The first that fits counts.
WORDS = {
    "": "insul dämm daemm isol air luft vapor vapour membran folie barrier stud furring wool wolle laine polystyr",
    "brick": "porenbeton gasbeton aerated cellulaire",
    "concrete": "concrete beton béton cement ciment zement screed estrich chape mortar grout parpaing",
    "plasterboard": "plaster gyps gips drywall plâtre platre placo putz enduit trockenbau leichtbau",
    "glass": "glas glaz verre vitr",
    "plywood": "plywood sperrholz contreplaqu",
    "chipboard": "chipboard osb spanplatte agglom",
    "wood": "wood timber lumber holz bois oak eiche chêne parquet parkett",
    "metal": "metal métal steel stahl acier alumin iron eisen zinc zink copper kupfer cuivre",
    "marble": "marble marmor marbre granit ceramic keramik céramique fliese carrelage",
}
LAST_WORDS = {"brick": "brick masonry block ziegel mauerwerk stein klinker brique maçonn maconn stone pierre tile"}
# What a kind of element is taken to be made of, and for those that are mostly a frame, the thickness in metres.
KINDS: dict[str, tuple[str, float | None]] = {
    "IfcWall": ("brick", None),
    "IfcSlab": ("concrete", None),
    "IfcRoof": ("concrete", None),
    "IfcColumn": ("concrete", None),
    "IfcDoor": ("wood", 0.04),
    "IfcWindow": ("glass", 0.008),
    "IfcPlate": ("glass", 0.008),
    "IfcCurtainWall": ("glass", 0.008),
}
NOT_BUILT = ("IfcOpeningElement", "IfcSpace", "IfcSite", "IfcAnnotation", "IfcGrid", "IfcVirtualElement")
THICKEST = 1.0  # metres, of a sheet
FINISH = 0.06  # a thinner slab that lies on another is its floor covering
REACH = 0.15  # beyond half a thickness, over which sheets are drawn together
PARALLEL = 0.999
GRID = 0.001
FLAT_SHARE = 0.6  # of the faces that look along an element's largest, which lie in two planes if it is flat


@dataclass
class Sheet:
    """`shape` is in the plane through normal * offset, along `axes`."""

    element: Any
    normal: Any
    axes: Any
    offset: float
    thickness: float
    shape: Any

    def lift(self, flat: Any) -> Any:
        return np.asarray(flat) @ self.axes + self.normal * self.offset

    def shadow_of(self, triangles: Any) -> Any:
        flat = shapely.polygons(triangles @ self.axes.T)
        whole = shapely.union_all(flat[shapely.area(flat) > GRID**2], grid_size=GRID)
        return whole.buffer(GRID, join_style="mitre").buffer(-GRID, join_style="mitre").simplify(2 * GRID)


def kind_of(element: Any) -> str:
    return next((kind for kind in KINDS if element.is_a(kind)), "")


def triangles_of(model: Any, elements: list[Any]) -> dict[int, Any]:
    settings = ifcopenshell.geom.settings()
    for name in ("use-world-coords", "disable-opening-subtractions"):
        settings.set(
            name if hasattr(settings, "setting_names") else getattr(settings, name.upper().replace("-", "_")), True
        )
    shapes = ifcopenshell.geom.iterator(settings, model, os.cpu_count() or 1, include=elements)
    found, more = {}, bool(elements) and shapes.initialize()
    while more:
        shape = shapes.get()
        if shape.geometry.faces:
            found[shape.id] = np.reshape(shape.geometry.verts, (-1, 3))[np.reshape(shape.geometry.faces, (-1, 3))]
        more = shapes.next()
    return found


def sheet_of(element: Any, triangles: Any) -> Sheet | None:
    twice = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    area = np.linalg.norm(twice, axis=1)
    unit = twice / np.maximum(area, GRID**3)[:, None]
    tried = unit[np.argsort(-area, kind="stable")[:16]]
    normal = tried[np.argmax((abs(tried @ unit.T) > PARALLEL) @ area)]
    normal = normal * np.sign(normal @ [0.01, 0.003, 1])
    height = triangles @ normal
    thickness = float(np.ptp(height))
    share = area[abs(unit @ normal) > PARALLEL].sum() / area.sum()
    is_framed = KINDS[kind_of(element)][1]
    if (
        thickness > THICKEST
        or element.is_a("IfcColumn")
        or (share < FLAT_SHARE and thickness > THICKEST / 2 and not is_framed)
    ):
        return None
    is_level = normal[2] > PARALLEL
    along = np.array([1.0, 0, 0]) if is_level else np.cross([0, 0, 1], normal)
    along = along - normal * (along @ normal)
    along /= np.linalg.norm(along)
    offset = height.max() if is_level else height.min() + thickness / 2
    sheet = Sheet(element, normal, np.array([along, np.cross(normal, along)]), float(offset), thickness, None)
    sheet.shape = sheet.shadow_of(triangles)
    return None if sheet.shape.is_empty else sheet


def draw_together(sheets: list[Sheet]) -> None:
    """Moves each corner within its sheet, onto the planes of the sheets that it is near."""
    normals, offsets = np.array([s.normal for s in sheets]), np.array([s.offset for s in sheets])
    reach = np.array([s.thickness * (1 if s.normal[2] > PARALLEL else 0.5) + REACH for s in sheets])
    shapes = [s.shape for s in sheets]

    def moved(sheet: Sheet, flat: Any) -> Any:
        crosses = abs(normals @ sheet.normal) < 0.9
        result = []
        for corner in flat:
            point = sheet.lift(corner)
            gap = offsets - normals @ point
            rows: list[Any] = []
            near = np.flatnonzero(crosses & (abs(gap) < reach))
            for k in near[np.argsort(abs(gap[near]), kind="stable")]:
                across = sheet.axes @ normals[k]
                is_new = len(rows) < 2 and all(abs(row[0] * across[1] - row[1] * across[0]) > 0.3 for row in rows)
                if is_new and shapes[k].distance(shapely.Point(sheets[k].axes @ point)) < sheet.thickness + 2 * REACH:
                    rows.append([*across, gap[k]])
            result.append(
                corner + (np.linalg.lstsq(np.array(rows)[:, :2], np.array(rows)[:, 2], rcond=None)[0] if rows else 0)
            )
        return np.array(result)

    for sheet in sheets:
        sheet.shape = (
            shapely.transform(sheet.shape, lambda flat, own=sheet: moved(own, flat)).buffer(0).simplify(2 * GRID)
        )


def is_finish(sheet: Sheet, sheets: list[Sheet]) -> bool:
    under = [
        s.shape
        for s in sheets
        if s.normal[2] > PARALLEL and s.thickness > FINISH and abs(s.offset - sheet.offset) < REACH
    ]
    is_thin = sheet.normal[2] > PARALLEL and sheet.thickness <= FINISH
    return bool(is_thin and under and sheet.shape.intersection(shapely.union_all(under)).area > sheet.shape.area / 2)


def model_of(name: str) -> str | None:
    """Empty for what hardly stops radio waves; None if it is not understood."""
    plain = name.lower()
    fits = (model for model, words in (*WORDS.items(), *LAST_WORDS.items()) if any(w in plain for w in words.split()))
    return next(fits, None)


def material_of(element: Any, thickness: float, metres: float, unknown: set[str]) -> tuple[str, str]:
    """Its name and its rule. Of layers, the material that is thickest in all stands for every solid one."""
    usual, own_thickness = KINDS[kind_of(element)]
    material = ifcopenshell.util.element.get_material(element, should_skip_usage=True)
    layers = [(layer.Material, layer.LayerThickness * metres) for layer in getattr(material, "MaterialLayers", ())]
    others = ifcopenshell.util.element.get_materials(element)
    named = [(m.Name or "", depth) for m, depth in layers or [(m, thickness / len(others)) for m in others] if m]
    if own_thickness:
        models = [model_of(name) for name, _ in named] + [model_of(element.Name or "")]
        model = "glass" if "glass" in models else "metal" if usual == "wood" and "metal" in models else usual
        return (
            f"{kind_of(element)[3:].lower()} of {model}",
            f"*={model},{KINDS['IfcWindow'][1] if model == 'glass' else own_thickness}",
        )
    depths: Counter[str] = Counter()
    for name, depth in named or [(element.Name or "", thickness)]:
        known = model_of(name)
        if known is None:
            unknown.add(name if named else f"none stated for {element.is_a()}")
        if known != "":
            depths[known or usual] += max(1, round(depth / GRID))
    model = depths.most_common(1)[0][0] if depths else "plasterboard"
    solid = max(GRID, depths.total() * GRID if layers and depths else thickness)
    label = next((name for name, _ in named if (model_of(name) or usual) == model and model_of(name) != ""), model)
    return f"{label} {solid / GRID:.0f} mm", f"*={model},{solid:.3f}"


def faces_of(sheet: Sheet, shape: Any) -> list[Any]:
    areas = [part for part in shapely.get_parts(shape) if part.geom_type == "Polygon" and part.area > 100 * GRID**2]
    return [[sheet.lift(np.array(ring.coords)[:-1]) for ring in (area.exterior, *area.interiors)] for area in areas]


def place_of(model: Any, metres: float) -> tuple[dict[str, Any], float]:
    """Where its origin is, and the radians from its x axis to east."""
    for tie in model.by_type("IfcMapConversion") if model.schema != "IFC2X3" else ():
        unit = tie.TargetCRS.MapUnit
        scale = ifcopenshell.util.unit.get_prefix_multiplier(getattr(unit, "Prefix", None)) if unit else metres
        place = {"system": tie.TargetCRS.Name, "origin": [tie.Northings * scale, tie.Eastings * scale]}
        return place, math.atan2(tie.XAxisOrdinate or 0, 1 if tie.XAxisAbscissa is None else tie.XAxisAbscissa)
    north = next(
        (c.TrueNorth.DirectionRatios for c in model.by_type("IfcGeometricRepresentationContext", False) if c.TrueNorth),
        (0, 1),
    )
    for site in model.by_type("IfcSite"):
        if site.RefLatitude and site.RefLongitude:
            angles = (site.RefLatitude, site.RefLongitude)
            origin = [
                sum(part / size for part, size in zip(angle, (1, 60, 3600, 3600e6), strict=False)) for angle in angles
            ]
            return {"origin": origin}, math.atan2(north[0], north[1])
    return {}, 0


def cut_openings(sheets: list[Sheet], triangles: dict[int, Any]) -> list[Sheet]:
    """A door or a window becomes the part of its wall's sheet that its opening takes out."""
    by_id = {sheet.element.id(): sheet for sheet in sheets}
    for host in [sheet for sheet in sheets if getattr(sheet.element, "HasOpenings", ())]:
        for opening in (relation.RelatedOpeningElement for relation in host.element.HasOpenings):
            solid = triangles.get(opening.id())
            if (
                solid is None
                or not (solid @ host.normal).min() - GRID < host.offset < (solid @ host.normal).max() + GRID
            ):
                continue
            hole = host.shadow_of(solid).intersection(host.shape)
            host.shape = host.shape.difference(hole)
            for filler in [filling.RelatedBuildingElement for filling in opening.HasFillings][:1]:
                if kind_of(filler):
                    by_id[filler.id()] = Sheet(filler, host.normal, host.axes, host.offset, host.thickness, hole)
    return list(by_id.values())


def without_overlaps(sheets: list[Sheet]) -> None:
    """Where two lie in one plane, the first keeps what they share."""
    planes: dict[tuple[int, ...], Any] = {}
    for sheet in sheets:
        plane = tuple(round(value / (5 * GRID)) for value in (*sheet.normal, sheet.offset))
        taken = planes.get(plane, shapely.Polygon())
        planes[plane] = taken.union(sheet.shape)
        sheet.shape = sheet.shape.difference(taken)


def convert(path: str) -> dict[str, Any]:
    model = ifcopenshell.open(path)
    metres = ifcopenshell.util.unit.calculate_unit_scale(model)
    products = [product for product in model.by_type("IfcProduct") if product.Representation]
    kept = [product for product in products if kind_of(product)]
    triangles = triangles_of(model, kept + list(model.by_type("IfcOpeningElement")))
    shapes = [(element, sheet_of(element, triangles[element.id()])) for element in kept if element.id() in triangles]
    if not shapes:
        return {"error": "has no walls and no slabs, or is cut short; export the architectural model"}
    sheets = [sheet for _, sheet in shapes if sheet]
    sheets = [sheet for sheet in sheets if not is_finish(sheet, sheets)]
    if built := [sheet for sheet in sheets if not KINDS[kind_of(sheet.element)][1]]:
        draw_together(built)
    sheets = cut_openings(sheets, triangles)
    without_overlaps(sheets)
    parts = [(sheet.element, sheet.thickness, faces_of(sheet, sheet.shape)) for sheet in sheets]
    parts += [(element, 0.2, triangles[element.id()][:, None]) for element, sheet in shapes if not sheet]
    place, turn = place_of(model, metres)
    to_north = np.array([[math.cos(turn), math.sin(turn), 0], [-math.sin(turn), math.cos(turn), 0], [0, 0, 1]])
    unknown: set[str] = set()
    written = []
    for element, thickness, faces in parts:
        material, rule = material_of(element, thickness, metres, unknown)
        storey = ifcopenshell.util.element.get_container(element)
        name = f"{storey.Name if storey else ''}/{element.is_a()[3:]} {element.GlobalId}"
        rings = [[np.round(ring @ to_north, 6).tolist() for ring in face] for face in faces]
        written.append({"name": name, "material": material, "rule": rule, "faces": rings})
    left = Counter(p.is_a()[3:] for p in products if not kind_of(p) and not any(p.is_a(kind) for kind in NOT_BUILT))
    warnings = [
        "these materials are not understood, so walls are brick and the rest concrete: "
        f"{', '.join(sorted(unknown))}; choose others with --material 'NAME*=wood'"
    ] * bool(unknown)
    if lost := len(kept) - len(shapes):
        warnings.append(f"{lost} walls, slabs, doors or windows have a shape that could not be read, and are left out")
    storeys = ", ".join(storey.Name or "unnamed" for storey in model.by_type("IfcBuildingStorey"))
    others = ", ".join(f"{count} {kind}" for kind, count in left.most_common())
    return {
        "parts": written,
        "warnings": warnings,
        "summary": f"{len(written)} parts on the storeys {storeys}; left out: {others or 'nothing'}",
        **place,
    }


if __name__ == "__main__":
    try:
        print(json.dumps(convert(sys.argv[1])))
    except (
        OSError,
        RuntimeError,
        IndexError,
        AttributeError,
        TypeError,
        ValueError,
        ifcopenshell.Error,
        shapely.errors.ShapelyError,
    ) as error:
        print(json.dumps({"error": f"is damaged, or is no IFC 2x3 or 4 file ({error}); export it again"}))
