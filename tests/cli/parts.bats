#!/usr/bin/env bats
# Partitions, embedded volumes and hybrids.
load ../support/common
load ../support/parts

parts_of() {
    a2disk info "$1" --json | jq -r '[.parts[] | "\(.part):\(.filesystem)"] | join(" ")'
}

two_volumes() {
    volume_with one.po FIRST --fs prodos --volume UNO
    volume_with two.po SECOND --fs prodos --volume DOS
}

# changes_only IMAGE PART FIRST_BLOCK BLOCKS: a file can be put there, and nothing outside those blocks changes.
changes_only() {
    seq 2000 >NEW
    cp "$1" before
    a2disk put "$1" NEW --part "$2"
    a2disk get "$1" NEW --part "$2" -o - | cmp - NEW
    cmp -n $(($3 * 512)) before "$1"
    cmp -i $((($3 + $4) * 512)) before "$1"
    [[ $(a2disk check "$1") == "$1: ok" ]]
}

@test "each kind of map gives its partitions, which are read and written" {
    two_volumes
    for scheme in apm old-apm microdrive focusdrive; do
        divided_disk card.img "$scheme" one.po two.po
        [[ $(parts_of card.img) == '1:prodos 2:prodos' ]]
        [[ $(a2disk cat card.img SECOND --part 2 --as raw) == SECOND ]]
        contains "$(a2disk ls card.img 2>&1)" 'this is part 1 of a disk that has 2'
        a2disk convert -f card.img out.po --part 2
        cmp out.po two.po
        changes_only card.img 2 600 280
    done
}

@test "a part answers to its number, label and volume name, and to nothing else" {
    two_volumes
    divided_disk card.img apm one.po two.po
    for name in 2 two /dos; do contains "$(a2disk ls card.img --part "$name")" SECOND; done
    refuses "no part '3'" a2disk ls card.img --part 3
    refuses '2 parts answer' a2disk ls card.img --part prodos
    refuses 'not divided' a2disk put one.po two.po --part 2
}

@test "every command takes a part" {
    two_volumes
    divided_disk card.img apm one.po two.po
    a2disk diff card.img two.po --part 2
    a2disk dump card.img --part 2 --block 2 --raw | cmp - <(a2disk dump two.po --block 2 --raw)
    a2disk cp one.po:FIRST card.img --part 2
    a2disk cp card.img:SECOND card.img --part 2 --to-part 1
    a2disk mkdir card.img D --part 2
    a2disk mv card.img FIRST D --part 2
    a2disk rm card.img SECOND --part 2
    a2disk undelete card.img SECOND --part 2
    a2disk set card.img --volume NEW --part 2
    [[ $(a2disk ls -R card.img --part new --json | jq -c '[.files[].path] | sort') == '["D","D/FIRST","SECOND"]' ]]
    [[ $(a2disk ls card.img --json | jq -c '[.files[].path]') == '["FIRST","SECOND"]' ]]
}

@test "boot starts a part, and saves what it writes there" {
    echo '10 PRINT "PART ONE": END' >one.bas
    a2disk create one.po --fs prodos --start one.bas
    # Writes block 279 from $2000 through the driver of the slot that it was started from.
    printf '\001\251\002\205\102\206\103\251\000\205\104\251\010\205\105\251\027\205\106\251\001\205\107' >two.po
    printf '\212\112\112\112\112\011\300\205\001\251\377\205\000\240\000\261\000\205\000\040\060\010\114\055\010\154\000\000' >>two.po
    truncate -s 143360 two.po
    divided_disk card.img microdrive one.po two.po
    a2disk boot card.img --expect 'PART ONE'
    cp card.img before
    a2disk boot card.img --part 2 --until 0x82d --save
    [[ $(peek card.img '879 * 512' 4) == 01a90285 ]]
    cmp -n $((879 * 512)) before card.img
}

@test "a cut or overlapping partition is a fault, and an overlapping one takes no changes" {
    two_volumes
    divided_disk card.img apm one.po two.po
    head -c $((700 * 512)) card.img >cut.img
    run -1 a2disk check cut.img
    contains "$output" 'part 2 should have 280 blocks'
    [[ $(a2disk cat cut.img SECOND --part 2 --as raw) == SECOND ]]
    map_entry card.img 2 4 256 400 One Apple_PRODOS
    run -1 a2disk check card.img
    refuses overlaps a2disk rm card.img SECOND --part 2
}

@test "a card of gigabytes opens in little memory" {
    two_volumes
    truncate -s 3G card.hdv
    lay card.hdv 0 one.po
    lay card.hdv '2 * 65536' one.po
    lay card.hdv '4 * 65536 + 2097152' two.po
    is_instrumented || ulimit -d 50000
    ulimit -t 5
    [[ $(parts_of card.hdv) == '1:prodos 2:null 3:prodos 4:null 5:null 6:prodos' ]]
    [[ $(a2disk cat card.hdv SECOND --part 6 --as raw) == SECOND ]]
    a2disk check card.hdv
}

@test "a change to a large card needs little memory, and leaves it sparse" {
    two_volumes
    truncate -s 160M card.hdv
    lay card.hdv 0 one.po
    lay card.hdv '4 * 65536' two.po
    is_instrumented || ulimit -d 50000
    a2disk mv card.hdv SECOND OTHER --part 5
    contains "$(a2disk ls card.hdv --part 5)" OTHER
    [[ $(stat -c %s card.hdv) == $((160 << 20)) && $(du -k card.hdv | cut -f1) -lt 4000 ]]
}

@test "the two DOS volumes of an 800K disk lie in a row, or in the halves of each block" {
    empty_large_dos half
    cat half half >uni.po
    [[ $(parts_of uni.po) == '1:dos33 2:dos33' ]]
    changes_only uni.po 2 800 800
    truncate -s 819200 oz.po
    for sector in 544 575; do
        for side in 0 1; do
            dd if=half of=oz.po bs=256 skip="$sector" seek=$((sector * 2 + side)) count=1 conv=notrunc status=none
        done
    done
    a2disk put oz.po NEW --part 2
    a2disk convert oz.po second.po --part 2
    tail -c 409600 uni.po | cmp - second.po
    a2disk convert oz.po first.po --part 1
    cmp first.po half
    a2disk get second.po NEW -o - | cmp - NEW
}

@test "DOS.MASTER volumes are parts of their host, which never frees them" {
    volume_with one.do FIRST
    volume_with two.do SECOND
    dos_master_disk host.po one.do two.do
    [[ $(parts_of host.po) == '1:dos33 2:dos33' ]]
    contains "$(a2disk ls host.po 2>&1)" 'has 2 more inside'
    contains "$(a2disk ls host.po --fs dos33)" FIRST
    a2disk convert host.po out.do --part 2
    cmp out.do two.do
    mkdir shelf && head -c 300000 host.po >shelf/cut.po
    run -1 a2disk get shelf -o files
    contains "$output" 'extracted, but damaged'
    changes_only host.po 1 1040 280
    cp host.po before
    a2disk check --repair --reclaim host.po
    cmp before host.po
    poke host.po '6 * 512 + 130' "$(printf 'ff%.0s' {1..70})"
    [[ -z $(parts_of host.po) ]]
}

@test "a Pascal area's volume is a part, also inside a partition" {
    volume_with work.po FIRST --fs pascal
    pascal_area_disk host.po work.po
    [[ $(a2disk info host.po --json | jq -c '.parts[] | [.filesystem, .label]') == '["pascal","Work"]' ]]
    changes_only host.po 1 1314 280
    poke card.img 0 45520200
    map_entry card.img 1 1 8 1600 Host Apple_PRODOS
    lay card.img 8 host.po
    truncate -s $((1608 * 512)) card.img
    [[ $(parts_of card.img) == '1:prodos 1.1:pascal' ]]
    a2disk get card.img NEW --part 1.1 -o - | cmp - NEW
}

@test "a hybrid has two parts, and an ordinary disk has none" {
    volume_with one.po FIRST --fs prodos
    volume_with two.po SECOND --fs dos33
    [[ -z $(parts_of one.po)$(parts_of two.po) ]]
    dd if=one.po of=two.po bs=4096 count=3 conv=notrunc status=none
    [[ $(parts_of two.po) == '1:prodos 2:dos33' ]]
    contains "$(a2disk ls two.po --part 2)" SECOND
}

@test "diff compares the files of every part" {
    two_volumes
    divided_disk card.img apm one.po two.po
    cp card.img other.img
    a2disk diff --files card.img other.img
    a2disk rm other.img SECOND --part 2
    run -1 a2disk diff --files card.img other.img
    [[ $output == $'@@ part 2 @@\nonly in card.img: SECOND' ]]
    a2disk diff --files card.img other.img --part 1
    run -1 a2disk diff --files card.img one.po
    [[ $output == 'only in card.img: part 2' ]]
}

@test "a part of a floppy's size is that floppy to convert, merge and --hash" {
    two_volumes
    divided_disk card.img apm one.po two.po
    a2disk convert card.img two.woz --part 2
    a2disk diff two.woz two.po
    a2disk merge card.img card.img --part 2 -o merged.po
    cmp merged.po two.po
    hashes() { a2disk info "$@" --hash --json | jq -c '.hashes | [.sectors, .files]'; }
    [[ $(hashes card.img --part 2) == "$(hashes two.woz)" ]]
}

@test "find, duplicates and diff pass over the empty stretches of a card, and over nothing else" {
    two_volumes
    truncate -s 8G card.hdv
    lay card.hdv 0 one.po
    lay card.hdv 65536 two.po
    poke card.hdv '7 << 30' "$(hex_of 'far words')"
    cp --sparse=always card.hdv same.hdv
    cp --sparse=always card.hdv moved.hdv
    poke moved.hdv '7 << 30' 000000000000000000
    poke moved.hdv '(7 << 30) + 512' "$(hex_of 'far words')"
    ulimit -t 3
    [[ $(a2disk find card.hdv --text 'far words') == 'card.hdv: (block 14680064): far words' ]]
    [[ $(a2disk find card.hdv --bytes 00006661) == 'card.hdv: (block 14680063): at $01FE' ]]
    [[ $(a2disk duplicates ./*.hdv --json | jq -c '[.kind, (.paths | length)]' | paste -sd' ') == \
        '["identical",2] ["files",3]' ]]
    a2disk diff card.hdv same.hdv
    run -1 a2disk diff card.hdv moved.hdv
    [[ $output == 'blocks 14680064-14680065 differ' ]]
}

@test "a card has the same sectors in any container" {
    two_volumes
    truncate -s 33M card.hdv
    lay card.hdv 0 one.po
    lay card.hdv 65536 two.po
    a2disk convert card.hdv card.2mg
    [[ $(a2disk duplicates card.hdv card.2mg --json | jq -r .kind) == sectors ]]
}
