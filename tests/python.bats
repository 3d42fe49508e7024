# The Python package, antennas and the 3D view.
load helpers

package() {
    not_sanitized
    check package "$1"
}

@test "Python gives the tools' channels and maps, and plots them" { package like_the_tools; }
@test "arrays, steering, slants and motion follow the geometry" { package arrays_and_motion; }
@test "an MSI pattern is read as its maker means it" { package measured_pattern; }
@test "Python raises the tools' messages, also for requests too large, and passes on warnings" { package errors_and_warnings; }
@test "Python works after a fork, and stops on Ctrl-C" { package forks_and_interrupts; }

interface() {
    not_sanitized
    check interface "$1"
}

@test "Python's keywords are documented, and wrong ones get advice" { interface keywords; }
@test "Python takes sites, degrees and drive tests, and saves the tools' files" { interface like_the_tools; }
@test "a pattern can be an array" { interface gain_table; }
@test "objects can be listed, moved, turned, remade, removed and added" { interface objects; }
@test "data sets grow with their links, and taps follow their formula" { interface data_sets; }
@test "scenes survive junk, pickling and a fork in the middle of a call" { interface safety; }

@test "Python's typed keywords are those of the table of options" {
    not_sanitized
    "$PYTHON" "$ROOT/tools/packaging/python_keywords.py" | diff - "$ROOT/lib/python/rayflow/_keywords.py"
}

@test "the examples of rayflow-python(7) and the README run" {
    not_sanitized
    cp "$EXAMPLES"/street.xml .
    sed -n '/^\.\\" python$/,/^\.EE/p' "$ROOT/man/rayflow-python.7" | grep -v '^\.' | sed 's/\\-/-/g' >examples.py
    holds "$(wc -l <examples.py) > 20"
    "$PYTHON" examples.py
    # shellcheck disable=SC2016 # Markdown's backquotes
    sed -n '/^```python/,/^```/{/^```/!p}' "$ROOT/README.md" | sed "s|pipelines/examples|$EXAMPLES|" >readme.py
    "$PYTHON" readme.py | grep "'R' 'D'"
}

@test "a .glb file holds the scene, the antennas and the paths by kind" {
    scenegen --tx 3,2,32 --rx 30,1,1.5 | pathcir --order 0-1 --diffractions 1 -o view.glb
    check glb view.glb
}

@test "a table of paths has Doppler shifts when an antenna moves" {
    holds "($(scenegen --tx 0,0,9 --rx 30,0,9 | pathcir --freq 299792458e1 --rx-velocity=-5,0,0 | cell 0 doppler_hz | sed -n 1p) - 50) ^ 2 < 1e-10"
}
