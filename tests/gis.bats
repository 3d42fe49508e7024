# A planner's own files in, and maps that open in their own programs.
load helpers

@test "PBF and compressed OSM give the scene of the plain file" { check gis packed_maps; }
@test "GeoPackage and Shapefile footprints land where their degrees say" { check gis footprints; }
@test "rasters in any system, in tiles and with voids give the ground, and houses stand on it" { check gis terrain; }
@test "cut files, a raster that misses the box, and swapped degrees are refused" { check gis bad_files; }
@test "a VRT cannot make a tool read from a server" { check gis no_network; }
@test "GDAL finds a GeoTIFF's cells where the CSV says" { check gis geotiff; }
@test "a KMZ and the table of transmitters keep names as text, and the shares add up" { check gis kmz_and_tables; }

@test "the web page works offline in Chromium, and keeps names as text" {
    not_sanitized
    check gis web_page
}

@test "GDAL is not loaded for a plain pipeline" {
    LD_DEBUG=files scenegen "$EXAMPLES/block.osm" --rx 1,1,40 2>loaded.txt >/dev/null
    grep -q libgeos loaded.txt
    run ! grep -q libgdal loaded.txt
}
