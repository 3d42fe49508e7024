"""Small IFC models against walls that are worked out alone. Usage: ifc.py CASE."""

import sys

import numpy as np
from floors import STRAIGHT, slab, through
from ifcopenshell.api import run
from towns import column, losses, near, rows, said


def house(schema, wall_material, slab_material):
    """Two storeys of 3 m, in millimetres. Each has a wall along y = 0, with a hole at x = 2."""
    model = run("project.create_file", version=schema)
    person, firm = run("owner.add_person", model), run("owner.add_organisation", model)
    run("owner.add_person_and_organisation", model, person=person, organisation=firm)
    run("owner.add_application", model)
    project = run("root.create_entity", model, ifc_class="IfcProject")
    run("unit.assign_unit", model)
    whole = run("context.add_context", model, context_type="Model")
    body = run(
        "context.add_context",
        model,
        context_type="Model",
        context_identifier="Body",
        target_view="MODEL_VIEW",
        parent=whole,
    )

    def placed(kind, at, size=None):
        product, matrix = run("root.create_entity", model, ifc_class=kind), np.eye(4)
        matrix[:3, 3] = at
        run("geometry.edit_object_placement", model, product=product, matrix=matrix)
        if size:
            shape = run(
                "geometry.add_wall_representation",
                model,
                context=body,
                length=size[0],
                thickness=size[1],
                height=size[2],
            )
            run("geometry.assign_representation", model, product=product, representation=shape)
        return product

    for z in (0, 3):
        storey = placed("IfcBuildingStorey", (0, 0, z))
        storey.Elevation = 1000.0 * z
        run("aggregate.assign_object", model, products=[storey], relating_object=project)
        wall = placed("IfcWall", (0, -0.12, z), (8, 0.24, 2.8))
        run("feature.add_feature", model, feature=placed("IfcOpeningElement", (1.5, -0.5, z), (1, 1, 2)), element=wall)
        sides = [placed("IfcWall", (0, y, z), (8, 0.2, 2.8)) for y in (-4, 3.8)] + [
            placed("IfcWall", (x, -4, z), (0.2, 8, 2.8)) for x in (0, 7.8)
        ]
        slabs = [placed("IfcSlab", (0, -4, top - 0.2), (8, 8, 0.2)) for top in ((0, 3) if z == 0 else (6,))]
        run("spatial.assign_container", model, products=[wall, *sides, *slabs], relating_structure=storey)
        for products, name in (([wall, *sides], wall_material), (slabs, slab_material)):
            run(
                "material.assign_material",
                model,
                products=products,
                material=run("material.add_material", model, name=name),
            )
    model.write("house.ifc")
    return "house.ifc"


def houses():
    brick, concrete, nothing = slab("brick", 0.24), slab("concrete", 0.2), slab("vacuum", 0.1)
    for schema, *materials in (
        ("IFC2X3", "Masonry - Brick", "Concrete"),
        ("IFC4", "Mauerwerk Ziegel", "Stahlbeton"),
        ("IFC4", "Brique creuse", "Béton armé"),
    ):
        model = house(schema, *materials)
        near(through(model, (5, 0, 1.5), (2, 0, 1.5), (2, 0, 2.4), (5, 0, 4.5)), [brick, nothing, brick, brick], 0.01)
        near(losses(f"{model} --tx 3,2,2 --rx 3,2,4", STRAIGHT), concrete, 0.01)
    cells = rows(f"scenegen -q {model} --floors --grid 2 --tx 3,2,2 | covmap -q --freq 2GHz -o -")
    assert set(column(cells, "z")) == {1.5, 4.5}
    assert "Moonrock" in said(f"scenegen {house('IFC4', 'Moonrock', 'Concrete')}")


globals()[sys.argv[1]]()
