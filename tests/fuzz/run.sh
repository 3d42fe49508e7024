#!/bin/bash
# run.sh BUILD SECONDS [PARSER...]: fuzzes each parser, one to a core. A finding is saved under the name
# that the test suite replays, in tests/fuzz/findings.
set -euo pipefail
build=$1 seconds=$2
shift 2
parsers=(stream prediction model eqx ply obj xml osm pbf geojson shapes cityjson links sites motion measured msi nsma calibration json)
[ $# -gt 0 ] || set -- "${parsers[@]}"
corpus=$build/corpus
mkdir -p tests/fuzz/findings "${parsers[@]/#/$corpus/}"

scenegen tests/fixtures/wall.obj --quiet --tx 0.1,1,1 --rx 0.5,1,1 --origin 48,11 -o "$corpus/stream/links.rf"
canon "$corpus/stream/links.rf" | flowsample --quiet | validate -o "$corpus/stream/paths.rf"
scenegen tests/fixtures/wall.obj --quiet --grid 1 --shard 0/2 | pathenum -o "$corpus/stream/grid.rf"
scenegen tests/fixtures/room.ply --quiet --tx 1,1,1 --rx 2,1.5,1 | pathenum --order 0-1 --transmissions 1 --diffractions 1 --scatter 0.3 -o "$corpus/stream/rough.rf"
scenegen tests/fixtures/wall.obj --quiet --tx 0,1,1 --rx 0,-1,1 | pathenum --preset outdoor --diffractions 0 -o "$corpus/stream/roof.rf"
scenegen tests/fixtures/wall.obj --quiet --tx 0,1,1 --rx 0,-1,1 | pathenum --order 1-2 --transmissions 1 --diffractions 2 -o "$corpus/stream/edges.rf"
for stream in "$corpus"/stream/*.rf; do
    zstd -qdf "$stream" -o "${stream%.rf}.plain"
    rfcat "$stream" -o "$corpus/json/${stream##*/}"
done
scenegen tests/fixtures/wall.obj --quiet --tx 0,1,1 --tx 0.2,1,1 --rx 0,-1,1 --rx 0.5,1,1 |
    pathmap --preset outdoor --freq 2GHz --rx-array 2x1 | zstd -qd >"$corpus/prediction/list"
scenegen tests/fixtures/wall.obj --quiet --grid 1 | pathmap --order 0-1 --freq 2GHz | zstd -qd >"$corpus/prediction/grid"
zstd -qdf tests/fixtures/v1-paper.ckpt -o "$corpus/model/checkpoint"
cp tests/fixtures/*.obj "$corpus/obj/"
cp tests/fixtures/room.ply "$corpus/ply/"
cp pipelines/examples/street.xml "$corpus/xml/"
cp pipelines/examples/block.osm "$corpus/osm/"
cp tests/fixtures/block.geojson "$corpus/geojson/"
cp tests/fixtures/block.geojson pipelines/examples/office.geojson "$corpus/shapes/"
cp tests/fixtures/house.city.json "$corpus/cityjson/"
for shape in gabled hipped pyramidal skillion; do
    sed "s|<tag k=\"building\" v=\"[a-z]*\"/>|&<tag k=\"roof:shape\" v=\"$shape\"/><tag k=\"building:part\" v=\"no\"/>|" pipelines/examples/block.osm >"$corpus/osm/$shape"
done
printf 'group;lat;lon;RSRP (dBm)\na;48,1;11,2;-80,5\nb;48,2;11,2;\nTotal;;;3\n' >"$corpus/measured/drive"
printf 'NAME a\nGAIN 3 dBd\nHORIZONTAL 2\n0 0\n180 20\nVERTICAL 2\n0 0\n90.5 9\n' >"$corpus/msi/panel"
echo '{"format": "rayflow-calibration", "version": 1, "frequency": 2e9, "scene": "1f", "kinds_db": {"rooftop": 1}, "materials_db": {"a": {"reflection": 2}},
"residuals": [{"tx": [0, 0, 9], "boresight": [1, 0, 0], "range_m": 10, "points": [[20, 0, 9, 6]]}]}' >"$corpus/calibration/site"
cp pipelines/examples/links.csv "$corpus/links/"
cp pipelines/examples/sites.csv "$corpus/sites/"
printf 'Time (s);object;dx;dy;yaw;vx\n0;car;0;0;0;1,5\n2;c*;3;1;90;\n' >"$corpus/motion/drive"
osmium cat --overwrite pipelines/examples/block.osm -f pbf -o "$corpus/pbf/block"
for dense in true false; do
    osmium cat --overwrite pipelines/examples/block.osm -f "pbf,pbf_compression=none,pbf_dense_nodes=$dense" -o "$corpus/pbf/$dense"
done
printf 'GUNITS:,DBD/DBR\nMDGAIN:,9\nPATCUT:,H\nPOLARI:,V/V\nNUPOIN:,2\n0,0\n180,-20\nPATCUT:,V\n-5,0,\n90,-9\nENDFIL:,EOF\n' >"$corpus/nsma/panel"
scenegen pipelines/examples/block.osm --quiet --sites pipelines/examples/sites.csv --rx 5,5,1 | zstd -qd >"$corpus/stream/sites.plain"
printf 'Title\ntx_lat;tx_lon;tx_z;RX X (m);rx_y;rx_z\n"0,1";0,2;1.000,5;1;2;3\n' | iconv -t UTF-16 >"$corpus/links/wide"
echo '<scene><include filename="../../pipelines/examples/street.xml"/><shape type="ply"><string name="filename" value="room.ply"/>
<transform name="to_world"><lookat origin="1,2,3" target="0,0,0" up="0,0,1"/></transform></shape></scene>' >"$corpus/xml/files"
forms=$PWD/tests/checks/forms.py
(cd "$corpus/ply" && "${PYTHON:-/usr/bin/python3}" "$forms" && mv styles.obj ../obj/)
"${PYTHON:-/usr/bin/python3}" tests/fuzz/small_eqx.py >"$corpus/eqx/small"

fuzz() {
    if PARSER=$3 "$1/tests/fuzzer" "$1/corpus/$3" -max_total_time="$2" -max_len=8192 -timeout=10 -rss_limit_mb=2000 \
        -artifact_prefix="tests/fuzz/findings/$3-" >"$1/$3.log" 2>&1; then
        echo "$3: $(grep '^Done' "$1/$3.log"), nothing found"
    else
        echo "$3: a finding; see $1/$3.log" && false
    fi
}
export -f fuzz
printf '%s\n' "$@" | xargs -P "${FUZZ_JOBS:-$(nproc)}" -n 1 bash -c 'fuzz "$@"' fuzz "$build" "$seconds"
