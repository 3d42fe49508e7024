# shellcheck disable=SC2016 # Mitsuba's $defaults are not the shell's
load helpers

room() {
    scenegen --quiet "$@" --tx 1.137,3.291,1.713 --rx 5.419,1.073,0.947 | pathenum --order 0-2 | paths
}

# xml FILE CONTENT
xml() {
    echo "<scene version=\"2.1.0\">$2</scene>" >"$1"
}

@test "PLY and OBJ files in any form give the same paths" {
    clean=$(room "$FIXTURES/room.obj")
    holds "$(wc -l <<<"$clean") == 25"
    check forms
    for file in "$FIXTURES/room.ply" ./*.ply styles.obj; do same "$(room "$file")" "$clean"; done
}

@test "a concave polygon stays concave" {
    printf 'v %s 0\n' "4 0" "4 1" "1 1" "1 4" "0 4" "0 0" >ell.obj
    echo "f 1 2 3 4 5 6" >>ell.obj
    same "$(scenegen ell.obj --quiet --tx 2,2,1 --rx 2,2,-1 | counts)" "1 0 0 0"
    same "$(scenegen ell.obj --quiet --tx 0.5,3,1 --rx 0.5,3,-1 | counts)" "0 0 0 0"
}

@test "Mitsuba scenes in any form give the same paths" {
    clean=$(room "$FIXTURES/room.obj")
    mkdir -p "mes hés" parts
    cp "$FIXTURES"/room.{ply,obj} "mes hés/"
    xml ply.xml '<!-- a -- b --><sensor type="perspective"><film type="hdrfilm"/></sensor><emitter type="constant"/>
        <texture type="bitmap" id="t"><string name="filename" value="absent.png"/></texture>
        <shape type="ply"><string name="filename" value="mes hés\room.ply"/><bsdf type="diffuse"/></shape>'
    xml obj.xml '<default name="m" value="room"/><shape type="obj"><string name="filename" value="mes hés/$m.obj"/></shape>'
    xml cube.xml '<shape type="cube"><transform name="to_world"><scale value="2.5, 3.5, 1.5"/><rotate z="1" angle="90"/>
        <translate value="3.5 2.5 1.5"/></transform></shape>'
    xml parts/group.xml '<shape type="shapegroup" id="g"><shape type="cube"/></shape>'
    xml instance.xml '<include filename="parts/group.xml"/><shape type="instance"><ref id="g"/><transform name="to_world">
        <matrix value="3.5 0 0 3.5 0 2.5 0 2.5 0 0 1.5 1.5 0 0 0 1"/></transform></shape>'
    { printf '\xef\xbb\xbf<?xml version="1.0" encoding="utf-8"?>\n' && cat ply.xml; } | sed 's/$/\r/' >windows.xml
    iconv -f UTF-8 -t UTF-16 ply.xml >wide.xml
    for file in ./*.xml; do same "$(room "$file")" "$clean"; done
}

@test "a scene with no shapes is free space" {
    xml empty.xml ""
    same "$(scenegen empty.xml --tx 0,0,0 --rx 3,4,0 | flowsample | paths)" 0,0,5.000000,
    scenegen empty.xml --grid 10 | covmap -o map.png
    same "$(scenegen empty.xml --count 4 | pathenum --brute | counts)" "4 0 0 0"
}

@test "a bad scene file gets its name, the element and a remedy" {
    xml lost.xml $'\n<shape type="ply" id="tower"><string name="filename" value="gone.ply"/></shape>'
    refuses 1 'lost.xml:2: <shape id="tower">: gone.ply: cannot open' scenegen lost.xml
    xml ball.xml '<shape type="sphere"/>'
    refuses 1 "export it as a ply or obj" scenegen ball.xml
    echo '<scene><shape></scene>' >broken.xml
    refuses 1 "broken.xml:1: not valid XML" scenegen broken.xml
    sed '2s/7/nan/' "$FIXTURES/room.obj" >nan.obj
    refuses 1 "nan.obj:2: a vertex needs three finite" scenegen nan.obj -o out.rf
    head -n -2 "$FIXTURES/room.ply" >short.ply
    refuses 1 "short.ply: face 5 of the 6" scenegen short.ply
    [ ! -e out.rf ]
}

@test "materials are known by the names that people give them" {
    for name in mat-itu_concrete mat-itu_concrete.002 itu-brick GLASS mat-wall mat-roof; do
        echo "<bsdf type=\"twosided\" id=\"$name\"><bsdf type=\"diffuse\"/></bsdf><shape type=\"cube\"><ref id=\"$name\"/></shape>"
    done >shapes.txt
    xml names.xml "$(cat shapes.txt)"'<shape type="cube"><bsdf type="itu-radio-material" id="itu_wood"><string name="type" value="metal"/></bsdf></shape>'
    models() { scenegen names.xml --grid 9 "$@" 2>warning.txt | rfcat --info | sed -n 's/^    [^:]*: \([^,]*\),.*/\1/p' | xargs; }
    same "$(models)" "concrete concrete brick glass concrete concrete metal"
    same "$(grep -c 'taken as concrete: "mat-wall", "mat-roof"' warning.txt) $(wc -l <warning.txt)" "1 1"
    same "$(models --material mat-wall=marble --material 'mat-r*=3,0.1,0.2')" "concrete concrete brick glass marble permittivity 3 metal"
    [ ! -s warning.txt ]
    rfcat --info "$EXAMPLES/street.xml" | grep "tarmac: permittivity 4.5, conductivity 0.02 S/m, 0.1 m thick, 2 triangles"
    refuses 2 "neither an ITU material" scenegen --material wall=cheese
}

@test "--up, --scale and --crop" {
    { cat "$FIXTURES/room.obj" && printf 'v %s -1\n' "-40 -40" "40 -40" "0 40" && echo "f 9 10 11"; } >site.obj
    scenegen site.obj 2>&1 >/dev/null | cmp - /dev/null
    awk '$1 == "v" { print "v", $2 * 1000, $4 * 1000, -$3 * 1000; next } 1' site.obj >blender.obj
    refuses 0 "looks Y-up" scenegen blender.obj --scale 0.001
    same "$(room blender.obj --scale 0.001 --up y)" "$(room "$FIXTURES/room.obj")"
    scenegen --crop -20,-20,40,30 | rfcat --info | grep "x -20.000 to 40.000, y -20.000 to 30.000"
    same "$(scenegen --crop -20,-20,40,30 --tx -9,1,9 --rx 9,2,2 | pathenum --order 0-2 | paths)" "$(scenegen --tx -9,1,9 --rx 9,2,2 | pathenum --order 0-2 | paths)"
}

@test "rfcat --info counts what was dropped" {
    { cat "$FIXTURES/room.obj" && printf 'f 1 1 2\nv 3.5 0 0\nf 1 2 9\n'; } >flawed.obj
    same "$(scenegen flawed.obj | rfcat --info | grep -E 'triangles:|dropped|bounds|plaster' | xargs)" \
        "triangles: 12 dropped as degenerate: 2 bounds: x 0.000 to 7.000, y 0.000 to 5.000, z 0.000 to 3.000 plasterboard: plasterboard, 0.1 m thick, 8 triangles"
}

# roofs FILE [OPTION...]: the height of what is under a point over each building of the example block.
roofs() {
    for place in 48.00025,10.9993 48.00045,10.99955 48.0003,11.00025 47.9997,10.9995 48,11.00055 47.9997,11.00025; do
        scenegen --quiet "$@" --tx-geo "$place,90" --rx-geo "$place,80" | pathenum --order 1 | paths | awk '{ print $NF + 0 }'
    done | xargs
}

@test "OSM and GeoJSON footprints rise to their heights, with courtyards open" {
    same "$(roofs "$EXAMPLES/block.osm")" "18 0 30.48 12 12 4.5"
    same "$(roofs "$FIXTURES/block.geojson")" "18 0 30.48 12 12 4.5"
    # Under the bridge, the ground and its underside at min_height.
    same "$(scenegen "$EXAMPLES/block.osm" --tx-geo 48,11.00055,2 --rx-geo 48,11.00055,3 --quiet | pathenum --order 1 | paths | awk '$NF % 4 == 0 { print $NF + 0 }' | sort | xargs)" "0 8"
    grep -v '"4.5"' "$EXAMPLES/block.osm" >bare.osm
    refuses 0 "1 of 5 buildings state no height" scenegen bare.osm
    same "$(roofs bare.osm) / $(roofs bare.osm --default-height 7)" "18 0 30.48 12 12 10 / 18 0 30.48 12 12 7"
}

@test "a way that the extract cuts is closed, with a warning" {
    grep -v 'node id="1[56]"\|node id="9"' "$EXAMPLES/block.osm" >cut.osm
    scenegen cut.osm 2>warnings.txt | rfcat --info | grep "dropped as degenerate: 1"
    grep "1 buildings are cut" warnings.txt
}

@test "antennas go in, and cells come back, in degrees" {
    printf 'tx_lat,tx_lon,tx_height,rx_lat,rx_lon,rx_height\n48,11,20,48.001,11,20\n48,11,20,48,11.001,20\n' >geo.csv
    scenegen "$EXAMPLES/block.osm" --links geo.csv | pathenum --order 0 -o geo.rf
    # The lengths of 0.001 degrees on WGS 84 at 48 degrees north.
    same "$(rfcat --csv geo.rf | tail -n +2 | awk -F, '{ printf "%.2f ", $3 }')" "111.19 74.63 "
    same "$(covmap geo.rf -o - | cut -d, -f4,5 | xargs)" "latitude,longitude 48.00100000,11.00000000 48.00000000,11.00100000"
    refuses 1 "swapped" scenegen "$EXAMPLES/block.osm" --tx-geo 11,48,20
    refuses 1 "need a scene from a map" scenegen --tx-geo 48,11,20
}

@test "links files are read as spreadsheets save them" {
    plain=$EXAMPLES/links.csv
    tr ',.' ';,' <"$plain" >german.csv
    tr , '\t' <"$plain" | iconv -t UTF-16 >unicode.txt
    awk -F, -v OFS=, '{ print toupper($6), "naïve", $5, $4, $1, $2, toupper($3) }' "$plain" >shuffled.csv
    { printf '\xef\xbb\xbfSurvey of 3 May,,\n\n' && sed '1am,m,m,m,m,m' "$plain" | sed '3a,,,,,\n'; } | sed 's/$/\r/' >titled.csv
    sed '1a-,-,-,-,-,-' "$plain" >dashes.csv
    sed 's/[^,]*/"&"/g; y/./,/' "$plain" >quoted.csv
    for file in ./*.csv unicode.txt; do same "$(scenegen --links "$file" | rfcat --links)" "$(scenegen --links "$plain" | rfcat --links)"; done
    same "$(scenegen --links "$plain" | rfcat --links | sed -n 3p)" 1,0,-22.500000,0.500000,20.000000,5.000000,3.125000,1.500000,,,,
    scenegen --links "$plain" | rfcat --links | scenegen --links - | rfcat --links | cell 2 rx_x | grep -x -- -35.750000
}

@test "a bad links file gets the line and the remedy" {
    sed '3s/20/NaN/' "$EXAMPLES/links.csv" >nan.csv
    refuses 1 'nan.csv:3: tx_z is "NaN"' scenegen --links nan.csv
    cut -d, -f1-5 "$EXAMPLES/links.csv" >narrow.csv
    refuses 1 "no column rx_z" scenegen --links narrow.csv
    printf 'tx_x\ttx_y\ttx_z\trx_x\trx_y\trx_z\n1,234\t0\t9\t1\t1\t1\n' >doubt.csv
    refuses 1 "--decimal" scenegen --links doubt.csv
    same "$(scenegen --links doubt.csv --decimal comma | rfcat --links | cell 0 tx_x)" 1.234000
}

@test "a name from a user's file stays text" {
    sed 's/^usemtl concrete/usemtl =cmd|"x",\\y/' "$FIXTURES/room.obj" >evil.obj
    scenegen --quiet evil.obj --tx 1,1,1 --rx 2,3,2 | pathenum --order 1 -o evil.rf
    pathcir evil.rf -o evil.csv --deepmimo evil
    rfcat evil.rf >evil.jsonl
    check outputs names '=cmd|"x",\y'
}
