#!/usr/bin/env bats
load ../support/common

typed=(
    'a2disk conv'
    'a2disk ls --js'
    'a2disk create x --fs pas'
    'a2disk create x --fs=pas'
    'a2disk boot x --card 4=moc'
    'a2disk ls my'
    'a2disk boot x --script gree'
    'a2disk cat my\ disk.dsk goo'
    'a2disk get --order dos "my disk.dsk" GOOD\ M'
    'a2disk cat tree.po SUB/IN'
    'a2disk cp tree.po:SUB/IN'
)
completed='convert
ls|--json
create|x|--fs|pascal
create|x|--fs=pascal
boot|x|--card|4=mockingboard
ls|my disk.dsk
boot|x|--script|greeting
cat|my disk.dsk|GOOD MORNING
get|--order|dos|my disk.dsk|GOOD MORNING
cat|tree.po|SUB/INNER
cp|tree.po:SUB/INNER'

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    mkdir sub
    echo text | tee greeting >sub/inner
    a2disk create 'my disk.dsk' greeting --name 'GOOD MORNING'
    a2disk create tree.po --fs prodos sub
    export HOME=$PWD TERM=dumb
    # Stands in for the program: answers the shell, and shows the words of any other call.
    mkdir bin
    cat >bin/a2disk <<END
#!/usr/bin/env bash
[[ \$1 != --complete ]] || exec "$BUILD/a2disk" "\$@"
IFS='|' && echo "\$*"
END
    chmod +x bin/a2disk
    PATH=$PWD/bin:$PATH
}

completes_in() {
    timeout 60 zsh "$ROOT/tests/support/press_tab.zsh" "$1" "$2" "${typed[@]}"
    diff completed.txt - <<<"$completed"
}

@test "bash completes commands, options, values, files and files inside an image" {
    completes_in 'bash --norc -i' "source '$ROOT/completions/a2disk.bash'"
}

@test "zsh completes the same" {
    completes_in 'zsh -f -i' "fpath=('$ROOT/completions' \$fpath); autoload -U compinit; compinit -u -D"
}

@test "fish completes the same" {
    completes_in 'fish --no-config -i' "source '$ROOT/completions/a2disk.fish'"
}

# Each name is completed from its first two characters: after a double quote, a single quote and no quote.
completes_awkward_names_in() {
    # shellcheck disable=SC2016 # the shell must not expand them
    local names=('A1$(TOUCH) B' 'A2`TOUCH`' "A3'S GAME" 'A4"Q"' 'A5!!' 'A6\N' 'A7 * ;&|' "A8'" 'A9(TOUCH) {X} ~') name opening
    typed=() completed=''
    printf '#!/bin/sh\ntouch ran\n' >bin/TOUCH && chmod +x bin/TOUCH
    for name in "${names[@]}"; do
        "$BUILD/a2disk" put 'my disk.dsk' greeting --name "$name"
        for opening in '"' "'" ''; do
            typed+=("a2disk cat my\\ disk.dsk $opening${name:0:2}")
            completed+=${completed:+$'\n'}"cat|my disk.dsk|$name"
        done
    done
    touch "${names[@]:0:2}"
    for name in "${names[@]:0:2}"; do
        for opening in '"' "'"; do
            typed+=("a2disk info $opening${name:0:2}")
            completed+=$'\n'"info|$name"
        done
    done
    completes_in "$@"
    [[ ! -e ran ]]
}

@test "bash completes inside an open quote, and runs no part of a name" {
    completes_awkward_names_in 'bash --norc -i' "source '$ROOT/completions/a2disk.bash'"
}

@test "zsh completes inside an open quote" {
    completes_awkward_names_in 'zsh -f -i' "fpath=('$ROOT/completions' \$fpath); autoload -U compinit; compinit -u -D"
}

@test "fish completes inside an open quote" {
    completes_awkward_names_in 'fish --no-config -i' "source '$ROOT/completions/a2disk.fish'"
}
