#!/bin/sh
# demo.sh PICTURE.png: the received power at 3.5 GHz in a generated town, in its streets and in its buildings.
# GRID sets the size of a cell, in metres.
set -eu
scenegen city --layout irregular --size 500 --seed 6 --grid "${GRID:-1}" |
    covmap --preset outdoor --freq 3.5GHz --power 1W -o "$1"
echo "Wrote $1"
