#!/bin/sh
# man-options.sh FROM TO: copies the tools' manual pages, with each OPTIONS section made again from the
# tool's own table.
set -eu
for page in "$1"/*.1; do
    name=${page##*/}
    text=$(
        sed '/^\.SH OPTIONS/q' "$page"
        "${name%.1}" --help=man
        sed '1,/^\.SH OPTIONS/d' "$page" | sed -n '/^\.SH/,$p'
    )
    printf '%s\n' "$text" >"$2/$name"
done
