load helpers

# In the examples, netview ends as soon as it has printed its address.
stop_netview_at_once() {
    mkdir brief
    cat >brief/netview <<END
#!/bin/bash
case \$1 in --help | --version) exec "$BUILD/bin/netview" "\$1" ;; esac
exec 3<&0
coproc server { exec "$BUILD/bin/netview" "\$@" <&3; }
read -r address <&"\${server[0]}"
kill "\$server_PID"
wait
[[ \$address == http://127.0.0.1:* ]]
END
    chmod +x brief/netview
    PATH=$PWD/brief:$PATH
}

@test "every tool has help with an example that runs, and a version" {
    stop_netview_at_once
    for tool in "${TOOLS[@]}"; do
        [[ $("$tool" --version) == "$tool (rayflow) "[0-9]* ]]
        example=$("$tool" --help | sed -n '/^Example:/,/^$/s/^  //p')
        [[ $example == *"$tool"* ]]
        [ -n "${SANITIZED:-}" ] || bash -eo pipefail -c "$example" >/dev/null
    done
}

@test "bad usage has status 2 and one message" {
    for tool in "${TOOLS[@]}"; do
        refuses 2 "$tool: unknown option --bogus" "$tool" --bogus
        refuses 2 "--threads 0" "$tool" --threads 0
    done
    refuses 2 "finite" scenegen --tx nan,0,1
    refuses 2 "X,Y,Z" scenegen --rx 1,2
    refuses 2 "needs a value" scenegen --count
    refuses 2 "whole number" scenegen --count -3
    refuses 2 "I from 0" scenegen --shard 4/4
    refuses 2 "do not go together" scenegen --grid 2 --count 5
    refuses 2 "limit is order 12" pathenum --order 0-13
    refuses 2 "such as 0-3" pathenum --order 3-1
    refuses 2 "--keep needs --brute" pathenum --keep
    refuses 2 "do not go together" flowsample --samples 3 --budget 4
    refuses 2 "3.5GHz" covmap --freq 3.5
    refuses 2 "--coherent needs --freq" covmap --coherent
    refuses 2 ".png .npy .csv" covmap -o map.jpg
    refuses 2 "-o" train
    refuses 2 "one order" train --arch paper --order 1-3 -o m.rfm
    refuses 2 "TRUTH" pathscore
    refuses 2 "RAYFLOW_ISA" env RAYFLOW_ISA=mmx scenegen
}

@test "no binary goes to a terminal, and bare covmap previews there" {
    run -2 script -qec scenegen /dev/null
    [[ $output == *"a stream is binary"* ]]
    run -0 script -qec 'scenegen --grid 4 | covmap' /dev/null
    [[ $output == *$'\e[38;5;'*"with signal: "* ]]
    scenegen --grid 4 | covmap >summary.txt
    grep -q "^cells: 1457 " summary.txt
    run -1 grep -c $'\e' summary.txt
}

@test "the manual pages list the options that the tools have" {
    "$ROOT/tools/packaging/man-options.sh" "$ROOT/man" .
    for tool in "${TOOLS[@]}"; do diff "$ROOT/man/$tool.1" "$tool.1"; done
}

@test "bash completes options and their values" {
    eval "$(sed '$s/$/ scenegen/' "$ROOT/tools/packaging/completion.bash")"
    _rayflow scenegen --layo scenegen
    same "${COMPREPLY[*]}" --layout
    _rayflow scenegen i --layout
    same "${COMPREPLY[*]}" "irregular interior"
}

@test "every example in the README and the manual runs" {
    not_sanitized
    stop_netview_at_once
    cp -r "$ROOT/formats" .
    mkdir pipelines && cp -r "$EXAMPLES" "$ROOT/pipelines/cluster" pipelines/
    cp "$EXAMPLES"/*.{csv,xml,osm,geojson} .
    # Lines that build or install are tried in install.bats and extras/.
    # shellcheck disable=SC2016 # Markdown's backquotes
    sed -n '/^```sh/,/^```/{/^```/!p}' "$ROOT/README.md" | grep -v '^\(sudo \)\?make\|^export PATH' >examples.sh
    for page in "$ROOT/man/rayflow.7" "$ROOT"/man/*.1; do
        sed -n '/^\.EX/,/^\.EE/{/^\.E/!p}' "$page" | sed 's/\\-/-/g; s/\\(aq/'\''/g; s/\\e/\\/g' >>examples.sh
    done
    holds "$(grep -c scenegen examples.sh) > 25"
    bash -exo pipefail examples.sh >/dev/null
}

@test "the tutorial's commands run, and give what it shows" {
    need_shared
    not_sanitized
    stop_netview_at_once
    ln -s "$SHARED"/places/{monaco.osm.pbf,N43E007.hgt.zip} "$EXAMPLES/office.geojson" .
    block() { sed -n "/^\`\`\`$1/,/^\`\`\`/{/^\`\`\`/!p}" "$ROOT/man/tutorial.md"; }
    { block sh | bash -eo pipefail && block python | "$PYTHON"; } >said.txt
    # The last digits may differ between processors.
    words() { grep -v 'warning\|^    ' | sed -E 's/-?[0-9][0-9.]*/N/g; s/ +/ /g'; }
    same "$(words <said.txt)" "$(block text | words)"
    same "$(grep objects: said.txt)" "$(block text | grep objects:)"
    ls network.{png,html,tif} plan.html throughput.png fit.png tuned.png walls.png office.png link.png
}
