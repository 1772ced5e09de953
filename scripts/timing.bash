# What the benchmarks share. Source it with $root set to the project's folder.
export BUILD=${BUILD:-${root:?}/build}
export PATH=$BUILD:$PATH

# enter_workshop TARGET...: builds those, and moves to an empty folder that is removed at the end.
enter_workshop() {
    "$root/scripts/install-packages" build test bench
    cmake -S "$root" -B "$BUILD" >/dev/null
    cmake --build "$BUILD" --target "$@" -j "$(getconf _NPROCESSORS_ONLN)" >/dev/null
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    cd "$work" || exit
}

# compare TITLE UNIT ROUNDS RUNS FIRST SECOND: prints how many times as long FIRST takes. The two take turns,
# so that a change in the machine's load meets both. With $fresh set, that file is removed before each run.
# With $verdicts set, the exit status of any verdict is accepted. With $by_mean set, the means are compared and not
# the medians, which for runs of seconds tell only which of a wandering machine's speeds was the commoner. With
# $repeats set, SECOND does its work that many times over.
compare() {
    local round
    for ((round = 0; round < $3; round++)); do
        hyperfine --shell=none --style none --warmup "$(($4 > 1))" --runs "$4" ${fresh:+--prepare "rm -f $fresh"} \
            ${verdicts:+--ignore-failure} --export-json times.json "$5" "$6" 2>log || { cat log >&2 && exit 1; }
        jq -e 'all(.results[].exit_codes[]; . == 0 or . == 1 or . == 3)' times.json >/dev/null ||
            { echo "$1: a command failed" >&2 && exit 1; }
        cat times.json
    done | jq -rs --arg title "$1" --arg unit "$2" --arg by_mean "${by_mean:-}" --argjson repeats "${repeats:-1}" '
        def middle(side): [.[].results[side].times[]] | sort |
            if $by_mean == "" then .[length / 2 | floor] else add / length end;
        middle(0) as $first | (middle(1) / $repeats) as $second |
        [$title, $first / $second, $unit, $first * 1000, $second * 1000] | @tsv' |
        awk -F '\t' '{ printf "%-42s %7.2f %-16s (%.2f ms, %.2f ms)\n", $1, $2, $3, $4, $5 }'
}
