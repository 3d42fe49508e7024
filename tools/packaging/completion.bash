# shellcheck shell=bash
# Completes a rayflow tool's options, and their listed values, from its --help. Installing adds the
# tool's name to the last line.
_rayflow() {
    local words
    if [[ $2 == -* ]]; then
        words=$("$1" --help | sed -n 's/^  \(-., \)\{0,1\}\(--[a-z-]*\).*/\2/p')
    elif [[ $3 =~ ^--[a-z-]+$ ]]; then
        words=$("$1" --help | sed -n "s/^  $3 \([a-zV][A-Za-z0-9-]*|[^ ]*\).*/\1/p" | tr '|' ' ')
    fi
    mapfile -t COMPREPLY < <(compgen -W "${words-}" -- "$2")
}
complete -o default -F _rayflow
