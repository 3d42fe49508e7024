# Maps and scenes, read as their makers mean them.
# shellcheck disable=SC2030,SC2031 # a test's scene is its own
load helpers

# way ID X0 Y0 X1 Y1 TAG...: a rectangle, in metres from latitude 0 and longitude 0.
way() {
    awk -v id="$1" -v box="$2 $3 $4 $3 $4 $5 $2 $5 $2 $3" 'BEGIN { split(box, v, " "); printf "<way id=\"%s\">", id
        for (k = 1; k < 10; k += 2) printf "<nd lat=\"%.12f\" lon=\"%.12f\"/>", v[k + 1] / 110574.2758, v[k] / 111319.4908 }'
    for tag in "${@:6}"; do printf '<tag k="%s" v="%s"/>' "${tag%%=*}" "${tag#*=}"; done
    echo '</way>'
}

osm() {
    { echo '<osm>' && cat && echo '</osm>'; } >map.osm
    scene=(map.osm --origin "0,0")
}

# tops X,Y...: the z of the highest surface at each place.
tops() {
    for place; do
        scenegen -q "${scene[@]}" --tx "$place,0" --tx-above roof --rx 0,0,999 | rfcat --links | tail -n 1 | awk -F, '{ print 0 + sprintf("%.2f", $5) }'
    done | xargs
}

sees() {
    scenegen -q "${scene[@]}" --tx "$1" --rx "$2" | pathenum --order 0 | counts
}

@test "roofs have their shapes, heights and directions" {
    shaped() { way 1 0 0 20 10 building=yes "$@" | osm && scene=(map.osm --origin "0,0") && tops 10,5 10,2.5 2.5,5; }
    same "$(shaped height=10 roof:height=4 roof:shape=gabled)" "10 8 10"
    same "$(shaped height=10 roof:height=4 roof:shape=gabled roof:orientation=across)" "10 10 7"
    same "$(shaped height=10 roof:height=4 roof:shape=hipped)" "10 8 8"
    same "$(shaped height=10 roof:height=4 roof:shape=pyramidal)" "10 8 7"
    same "$(shaped height=10 roof:height=4 roof:shape=skillion roof:direction=S)" "8 7 8"
    same "$(shaped height=10 roof:height=4 roof:shape=skillion roof:direction=90)" "8 8 9.5"
    same "$(shaped building:levels=2 roof:angle=45 roof:shape=gabled)" "11 8.5 11"
    same "$(shaped building:levels=2 roof:levels=2)" "12 12 12"
    same "$(shaped height=10 roof:height=4 roof:shape=dome)" "10 8 7"
    scenegen map.osm 2>&1 >/dev/null | grep -c 'approximated.*dome'
}

@test "a pitched building is closed, gables and all" {
    for shape in gabled hipped pyramidal skillion; do
        osm < <(way 1 0 0 20 10 building=yes height=10 roof:height=4 roof:shape=$shape)
        same "$(scenegen -q "${scene[@]}" --tx 9,4,6.5 --area=-40,-40,60,50 --count 300 --rx-height 11,60 | pathenum --order 0-1 | counts)" "0 0"
    done
}

@test "parts replace their outline, canopies are open, and what is underground is left out" {
    osm < <(way 1 0 0 40 20 building=yes height=30 && way 2 0 0 20 20 building:part=yes &&
        way 3 20 0 40 20 building:part=yes height=6 && way 4 50 0 60 20 building=roof height=5 &&
        way 5 70 0 80 20 building=yes location=underground)
    same "$(tops 10,10 30,10 55,10 75,10)" "30 6 5 0"
    same "$(sees 55,-9,2 55,30,2)" 1
}

@test "a multipolygon and its ways keep their own tags" {
    relation() { echo "<relation id='9'><member type='way' ref='1' role='outer'/><member type='way' ref='2' role='$1'/><tag k='type' v='multipolygon'/><tag k='$2' v='$3'/></relation>"; }
    osm < <(way 1 0 0 20 20 building=yes height=8 && way 2 30 0 50 20 && relation outer amenity school)
    same "$(tops 10,10 40,10)" "8 0"
    osm < <(way 1 0 0 30 30 && way 2 10 10 20 20 building=yes height=4 && relation inner building yes)
    same "$(tops 5,5 15,15)" "10 4"
}

@test "an Overpass answer that was cut short is refused" {
    osm < <(way 1 0 0 9 9 building=yes && echo '<remark> runtime error: Query timed out </remark>')
    refuses 1 "cut this answer short" scenegen map.osm
}

@test "Overture's properties are read, and null is no value" {
    feature() { echo "{\"properties\": {$2}, \"geometry\": {\"type\": \"Polygon\", \"coordinates\": [[[$1e-4, 0], [$1.9e-4, 0], [$1.9e-4, 1e-4], [$1e-4, 1e-4]]]}}"; }
    echo "[$(feature 1 '"num_floors": 4, "height": null, "facade_material": "glass", "material": null'), $(feature 3 '"is_underground": true, "height": 5')]" >map.json
    scene=(map.json --origin "0,0")
    same "$(tops 15,5 38,5)" "12 0"
    rfcat --info map.json | grep -c ': glass'
}

@test "--crop closes the buildings that it cuts, and not the streets between them" {
    osm < <(way 1 0 0 20 10 building=yes height=9 roof:shape=gabled && way 2 0 20 20 30 building=yes height=9)
    scene+=(--crop "-9,-9,12,25")
    same "$(sees 5,5,2 30,5,2) $(sees 5,22,2 30,40,2) $(sees 5,15,2 30,15,2)" "0 0 1"
}

@test "CityJSON gives its best level of detail, with holes, and stands on another file's terrain" {
    scene=("$FIXTURES/house.city.json")
    same "$(tops 102,202 105,205)" "18 10"
    rfcat --info "${scene[0]}" >info
    grep -q 'roof: .* 8 triangles' info
    printf 'v -50 -50 7\nv 50 -50 7\nv 50 50 7\nv -50 50 7\nf 1 2 3 4\n' >terrain.obj
    osm < <(way 1 0 0 20 10 building=yes height=9)
    scene+=(terrain.obj "$FIXTURES/house.city.json")
    same "$(tops 5,5 -20,5 102,202)" "16 7 18"
    refuses 1 "CityJSON" scenegen <(sed 's/\[\[0,1,2,3\]\]/[[0,1,2,99]]/g' "$FIXTURES/house.city.json")
}

@test "Mitsuba's search paths, defaults, groups and materials mean what they do there" {
    mkdir first
    printf 'v 0 0 1\nv 9 0 1\nv 0 9 1\nf 1 2 3\n' >mesh.obj
    printf 'v 0 0 \\\n2\nv 9 0 2.\\\n\nv 0 9 2\nf 1 2 3\n' >first/mesh.obj
    scene=(scene.xml)
    shape() { echo "<scene version='3.0.0'>$1<shape type='obj'><string name='filename' value='mesh.obj'/>$2</shape></scene>" >scene.xml; }
    shape "<path value='first'/><default name='a-b' value='3'/>" "<transform name='to_world'><translate z='\$a-b'/></transform>"
    same "$(tops 1,1)" 5
    shape "" "<transform name='toworld'><translate z='3'/></transform>"
    refuses 1 "to_world" scenegen scene.xml
    shape "" "<transform name='to_world'><translate Z='3'/></transform>"
    refuses 1 "no attribute Z" scenegen scene.xml
    shape "" "<bsdf type='twosided' id='mat-itu_brick'><string name='type' value='metal'/><float name='conductivity' value='1'/></bsdf>"
    rfcat --info scene.xml >info 2>&1
    grep -q ': metal' info
    grep -q 'no effect.*conductivity' info
}

@test "a row of totals is no link" {
    printf 'name,tx_x,tx_y,tx_z,rx_x,rx_y,rx_z\nTotal,1,2,13,4,3,1.5\nMill,2,2,23,5,-3,1.5\nSum:,3,4,36,9,0,3\n' >links.csv
    same "$(scenegen --links links.csv 2>said | rfcat --links | wc -l)" 3
    grep -q 'links.csv:4: is a row of totals' said
}

@test "an .npz file is the same in every time zone" {
    for zone in UTC0 JST-9; do scenegen --count 3 | TZ=$zone pathcir -o $zone.npz; done
    cmp UTC0.npz JST-9.npz
}
