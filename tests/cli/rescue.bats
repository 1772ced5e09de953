#!/usr/bin/env bats
# Volumes that have lost something: what check, repair and ls say, and what get --lost brings back.
load ../support/common

# wipe FILE OFFSET LENGTH
wipe() {
    head -c "$(($3))" /dev/zero | dd of="$1" bs=256 seek="$(($2))" oflag=seek_bytes conv=notrunc status=none
}

thirty_files() {
    mkdir files
    for number in {10..39}; do seq "$number" 400 >"files/F$number"; done
}

dos_disk() {
    seq 9000 >CODE
    seq 300 >notes.txt
    echo '10 PRINT "HELLO"' >hello.bas
    a2disk create "$1" --fs dos33 CODE notes.txt hello.bas
    a2disk get "$1" -o wanted
}

# same_contents FOLDER FOLDER: whatever the names.
same_contents() {
    [[ $(sha256sum "$1"/* | cut -c1-64 | sort) == $(sha256sum "$2"/* | cut -c1-64 | sort) ]]
}

@test "repair links a cut or diverted ProDOS directory again" {
    thirty_files
    a2disk create whole.po --fs prodos files/.
    for link in 1026:0000 1026:0400 1026:9999 1538:0000; do
        cp whole.po d.po
        poke d.po "${link%:*}" "${link#*:}"
        run -1 a2disk ls d.po
        run -1 a2disk check d.po
        a2disk check --repair d.po
        cmp d.po whole.po
    done
}

@test "repair leaves the count of a ProDOS directory whose entries are gone" {
    thirty_files
    a2disk create d.po --fs prodos files/.
    wipe d.po 1540 508
    cp d.po before.po
    run -1 a2disk check --repair d.po
    contains "$output" 'the file count is 30, but should be 17'
    cmp d.po before.po
    run -1 a2disk ls d.po
    a2disk get d.po --lost -o found
    [[ $(find found -type f | wc -l) == 13 ]]
    [[ $(cat found/* | tr -d '\0' | sort) == $(cat files/F{22..34} | sort) ]]
}

@test "repair leaves the count of a file that has lost a part" {
    seq 20000 >big
    a2disk create d.po --fs prodos big
    wipe d.po '7 * 512 + 100' 50
    a2disk create d.dsk big --type S
    poke d.dsk 0x12f01 0000
    for image in d.po d.dsk; do
        cp "$image" before
        run -1 a2disk check --repair "$image"
        contains "$output" 'a part of it is lost'
        cmp "$image" before
    done
}

@test "a wiped DOS catalog is a fault in any order, and its files are found" {
    dos_disk whole.dsk
    a2disk convert whole.dsk whole.po
    for image in whole.dsk whole.po; do
        for range in '0x11100 0xf00' '0x11000 0x1000' '0x11f0b 0xf5'; do
            cp "$image" d.dsk
            wipe d.dsk "${range% *}" "${range#* }"
            run -1 a2disk check --repair d.dsk
            contains "$output" 'get --lost'
            run ! a2disk ls d.dsk
            rm -rf found
            a2disk get d.dsk --lost -o found || (($? == 1))
            same_contents found wanted
        done
    done
    [[ $(a2disk ls d.dsk --lost --json | jq -c '[.files[].type] | sort') == '["A","B","T"]' ]]
    wipe d.dsk 0x11000 0x1000
    run -2 a2disk ls d.dsk
    contains "$output" 'files of DOS 3.3 are left; ls and get take them with --lost'
    [[ $(a2disk ls d.dsk --lost --json | jq .free_units) == null ]]
    run -1 a2disk ls d.dsk --lost
    [[ $output == *$'DOS 3.3 volume\n'*'3 lost files'* && $output != *free* ]]
}

@test "files past a cut in a DOS catalog keep their names" {
    thirty_files
    a2disk create d.dsk files/.
    poke d.dsk 0x11e01 0000
    run -1 a2disk ls d.dsk
    a2disk get d.dsk --lost F39 -o - | cmp - files/F39
    poke d.dsk 0x11e01 110f
    run -1 a2disk ls d.dsk
}

@test "a ProDOS volume without its first directory block is a fault, and its files are found" {
    thirty_files
    a2disk create d.po --fs prodos files/.
    wipe d.po 1024 512
    run -1 a2disk check d.po
    run -1 a2disk get d.po --lost -o found
    cmp found/F39 files/F39
    [[ $(find found -type f | wc -l) == 30 ]]
}

@test "a sound disk has no lost files, and a deleted file is not one" {
    dos_disk d.dsk
    a2disk create d.po --fs prodos CODE notes.txt
    for image in d.dsk d.po; do
        a2disk rm "$image" CODE
        [[ $(a2disk ls "$image" --lost --json | jq '.files | length') == 0 ]]
    done
    a2disk create p.po --fs pascal
    refuses 'only its entry says' a2disk get p.po --lost
}

@test "a DOS catalog that the bitmap calls free takes files, and is spared" {
    dos_disk d.dsk
    poke d.dsk '0x11038 + 17 * 4' ffff
    a2disk check d.dsk
    head -c 20000 CODE >part
    for name in A B C D; do a2disk put d.dsk part --name "$name"; done
    refuses 'disk full' a2disk put d.dsk part --name E
    a2disk get d.dsk CODE -o - | cmp - CODE
    a2disk check --repair d.dsk
    [[ $(peek d.dsk '0x11038 + 17 * 4' 2) == 3ffe ]]
}

@test "a DOS catalog out of place is inferred, and takes no changes" {
    dos_disk whole.dsk
    for variant in moved links-kept no-vtoc; do
        cp whole.dsk d.dsk
        if [[ $variant != no-vtoc ]]; then
            dd if=whole.dsk of=d.dsk bs=4096 skip=17 seek=5 count=1 conv=notrunc status=none
            wipe d.dsk 0x11100 0xf00
        fi
        wipe d.dsk 0x11000 0x100
        if [[ $variant == moved ]]; then
            for sector in 0 {2..15}; do poke d.dsk "0x5001 + $sector * 256" 05; done
        fi
        run -0 a2disk ls d.dsk
        contains "$output" 'inferred'
        a2disk get d.dsk CODE -o - | cmp - CODE
        refuses 'takes no changes' a2disk rm d.dsk CODE
    done
}

@test "a file whose index was wiped is not given as good, but a wrong count alone is no loss" {
    seq 9000 >CODE
    a2disk create d.po --fs prodos CODE
    a2disk create d.dsk --fs dos33 CODE
    a2disk create other.po --fs prodos
    cp d.po counted.po
    poke counted.po 0x43e 60
    run -0 a2disk get counted.po CODE -o copy
    [[ -z $output ]]
    wipe d.po '7 * 512' 256
    wipe d.dsk '(18 * 16 + 15) * 256' 256
    for image in d.po d.dsk; do
        run -1 a2disk get "$image" -f -o out
        contains "$output" 'CODE: a part of it is lost'
        run ! a2disk cp "$image:CODE" other.po -f
        a2disk ls "$image" --hash --json | jq -e '.files[0].sha256 == null'
    done
}
