#include "scene/model/area.h"

#include "scene/geom/hull.h"

void rf_area_free(rf_geos geos, GEOSGeometry *geometry) {
    if (geometry) GEOSGeom_destroy_r(geos, geometry);
}

GEOSGeometry *rf_area_of(rf_geos geos, const rf_v2 *point, size_t count) {
    GEOSCoordSequence *sequence = count < 3 ? NULL : GEOSCoordSeq_create_r(geos, (unsigned)count + 1, 2);
    if (!sequence) return NULL;
    for (unsigned i = 0; i <= count; i++)
        GEOSCoordSeq_setXY_r(geos, sequence, i, point[i % count].x, point[i % count].y);
    GEOSGeometry *ring = GEOSGeom_createLinearRing_r(geos, sequence);
    GEOSGeometry *polygon = ring ? GEOSGeom_createPolygon_r(geos, ring, NULL, 0) : NULL;
    if (!polygon || GEOSisValid_r(geos, polygon) == 1) return polygon;
    GEOSGeometry *mended = GEOSMakeValid_r(geos, polygon),
                 *solid = mended ? GEOSBuffer_r(geos, mended, 0, 1) : NULL;
    rf_area_free(geos, polygon);
    rf_area_free(geos, mended);
    return solid;
}

void rf_each_polygon(rf_geos geos, const GEOSGeometry *geometry, rf_polygon_visitor *visit, void *data) {
    int type = geometry && !GEOSisEmpty_r(geos, geometry) ? GEOSGeomTypeId_r(geos, geometry) : -1;
    if (type == GEOS_POLYGON) visit(geos, geometry, data);
    if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION)
        for (int i = 0; i < GEOSGetNumGeometries_r(geos, geometry); i++)
            rf_each_polygon(geos, GEOSGetGeometryN_r(geos, geometry, i), visit, data);
}

void rf_append_ring(rf_geos geos, const GEOSGeometry *ring, rf_plan_points *out) {
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r(geos, ring);
    unsigned size = 0;
    GEOSCoordSeq_getSize_r(geos, sequence, &size);
    for (unsigned i = 0; i + 1 < size; i++) {
        rf_v2 p = {0, 0};
        GEOSCoordSeq_getXY_r(geos, sequence, i, &p.x, &p.y);
        RF_PUSH(*out, p);
    }
}

static void append_triangle(rf_geos geos, const GEOSGeometry *triangle, void *out) {
    rf_append_ring(geos, GEOSGetExteriorRing_r(geos, triangle), out);
}

void rf_triangulate(rf_geos geos, const GEOSGeometry *polygon, void *out) {
    GEOSGeometry *triangles = GEOSConstrainedDelaunayTriangulation_r(geos, polygon);
    rf_each_polygon(geos, triangles, append_triangle, out);
    rf_area_free(geos, triangles);
}

GEOSGeometry *rf_area_with_holes(rf_geos geos, const rf_v2 *point, const rf_ring *ring, size_t rings,
                                 size_t outer) {
    GEOSGeometry *area = rf_area_of(geos, point + ring[outer].first, ring[outer].count);
    double size = fabs(rf_polygon_area(point + ring[outer].first, ring[outer].count));
    for (const rf_ring *inner = ring; area && inner < ring + rings; inner++) {
        if (!inner->hole || fabs(rf_polygon_area(point + inner->first, inner->count)) >= size) continue;
        GEOSGeometry *hole = rf_area_of(geos, point + inner->first, inner->count);
        GEOSGeometry *rest = hole ? GEOSDifference_r(geos, area, hole) : NULL;
        rf_area_free(geos, hole);
        if (!rest) continue;
        rf_area_free(geos, area);
        area = rest;
    }
    return area;
}
