#!/bin/sh
# demo.sh PICTURE.png: the received power at 3.5 GHz in a generated town, with every path up to order 4.
set -eu
scenegen city --layout irregular --size 500 --seed 6 --grid 1 | pathenum --order 0-4 |
    covmap --freq 3.5GHz --power 1W -o "$1"
echo "Wrote $1"
