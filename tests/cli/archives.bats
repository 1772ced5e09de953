#!/usr/bin/env bats
# Archives of Apple II files: ShrinkIt, Binary II, AppleLink and BinSCII. nulib2 is the judge of what is written.
load ../support/common

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    { seq 5000 && printf '\220\220\220\220\333%0700d\220' 0; } >BIG
    echo small >SMALL
}

make_archive() { "$ROOT/tests/support/make_archive.py" "$@"; }

paths() { a2disk ls -R "$1" --json | jq -r '[.files[].path] | join(" ")'; }

# same ARCHIVE MEMBER FILE: both a2disk and nulib2 find the file there.
same() {
    a2disk get "$1" "$2" -o - | cmp - "$3"
    nulib2 -p "$1" "$2" | cmp - "$3"
}

sound() {
    nulib2 -i "$1" >/dev/null
    a2disk check "$1"
}

@test "every method of ShrinkIt is read, and its damage is found" {
    for method in 0 1 2 4 5 7; do
        make_archive "shk,$method" BIG SMALL >a.shk
        same a.shk BIG BIG
        poke a.shk 3000 55aa
        refuses BIG a2disk get a.shk -f -o out
        cmp out/SMALL SMALL
    done
}

@test "squeezed Binary II, AppleLink and BinSCII give their files with attributes" {
    for kind in bqy:binary2 acu:applelink bsc:binscii; do
        make_archive "${kind%:*}" BIG SMALL >archive
        a2disk get archive -f -o out
        cmp out/BIG BIG
        [[ $(a2disk ls archive --json | jq -c '.files[1] | [.path, .type, .aux, .size, .modified[:16]]') == \
            '["SMALL","BIN",4660,6,"1989-07-14T09:30"]' ]]
        [[ $(a2disk info archive --json | jq -r .container) == "${kind#*:}" ]]
        poke archive 2000 4141
        refuses BIG a2disk get archive -f -o out
        run -1 a2disk check archive
    done
    make_archive acu SMALL >a.acu
    [[ $(a2disk ls a.acu --json | jq '.files[0].resource_size') == 5 ]]
    refuses 'cannot be changed' a2disk put a.acu BIG
    make_archive bqy BIG >a.bqy
    nulib2 -p a.bqy | cmp - BIG
}

@test "an odd member never lets get or convert say yes" {
    make_archive shk,85 BIG SMALL >method.shk
    make_archive shk,0,0 BIG SMALL >twice.shk
    a2disk create plain.bny BIG SMALL
    cp plain.bny secret.bny
    poke secret.bny 0x7d 40
    cp plain.bny flagged.bny
    poke flagged.bny 0x7d 80
    for archive in method.shk twice.shk secret.bny flagged.bny; do
        refuses BIG a2disk get "$archive" -o "$archive.out"
        [[ $(ls "$archive.out") == SMALL ]]
        refuses BIG a2disk convert "$archive" out.po
        refuses damaged a2disk put "$archive" SMALL --name NEW
    done
    head -c $((128 + ($(wc -c <BIG) + 127) / 128 * 128)) plain.bny >cut.bny
    run -1 a2disk get cut.bny -o cut
    cmp cut/BIG BIG
    a2disk create disk.po SMALL
    make_archive shk,85 BIG disk.po >beside.shk
    run -1 a2disk get beside.shk -o beside
    cmp beside/SMALL SMALL
}

@test "create writes what nulib2 accepts, in each kind" {
    mkdir -p DIR/INNER
    cp BIG 'DIR/INNER/PROG#ff2000'
    touch EMPTY
    for kind in shk bxy bny; do
        a2disk create "a.$kind" BIG EMPTY DIR
        sound "a.$kind"
        mkdir "$kind"
        (cd "$kind" && nulib2 -xe "../a.$kind" >/dev/null)
        cmp "$kind/DIR/INNER/PROG#ff2000" BIG
        cmp "$kind"/EMPTY* EMPTY
        a2disk create - --to "$kind" BIG | a2disk get - BIG -o - | cmp - BIG
    done
    (($(wc -c <a.shk) < $(wc -c <a.bny) * 3 / 4))
    refuses 'takes no --size' a2disk create b.shk --size 800k
    refuses 'from 1 to 256' a2disk create b.bny
}

@test "packing survives full dictionaries, noise and every length around a chunk" {
    python3 - <<'PY'
import random
random.seed(1)
for number in range(20):
    kinds = [bytes(random.choices(b"\xdb\0abcdefgh"[:random.randint(1, 10)], k=9000)), random.randbytes(5000)]
    data = b"".join(random.choices(kinds, [5, 1], k=5))
    open(f"F{number:02}", "wb").write(data[:4094 + number if number < 5 else random.randrange(len(data))])
PY
    a2disk create a.shk F??
    nulib2 -p a.shk | cmp - <(cat F??)
    a2disk get a.shk -o out
    cat out/F?? | cmp - <(cat F??)
}

@test "put, mv, set and rm change an archive, and leave the other records as they are" {
    make_archive shk,1 BIG SMALL >a.shk
    make_archive bqy BIG SMALL >a.bqy
    for archive in a.shk a.bqy; do
        cp "$archive" before
        a2disk put "$archive" BIG --name NEW
        cmp -i 128 -n 10000 before "$archive"
        refuses exists a2disk put "$archive" SMALL
        a2disk put "$archive" BIG --name SMALL --force
        a2disk mkdir "$archive" D
        a2disk mv "$archive" BIG D/MOVED
        a2disk mv "$archive" D E
        a2disk set "$archive" E/MOVED --type SYS --lock
        a2disk rm "$archive" NEW
        sound "$archive"
        same "$archive" SMALL BIG
        nulib2 -p "$archive" | cmp - <(cat BIG BIG)
        [[ $(a2disk ls "$archive" E --json | jq -c '.files[] | [.path, .type, .locked]') == '["E/MOVED","SYS",true]' ]]
        refuses 'archive of files' a2disk set "$archive" --write-protect on
    done
    grep -q 'a comment' a.shk
}

@test "forks and empty directories go into ShrinkIt, and Binary II says what it loses" {
    make_archive acu SMALL >a.acu
    a2disk create a.shk
    a2disk cp a.acu:SMALL a.shk
    a2disk mkdir a.shk HOLLOW
    sound a.shk
    a2disk convert a.shk a.po
    [[ $(paths a.po) == 'SMALL HOLLOW' ]]
    nulib2 -xe a.shk SMALL >/dev/null
    [[ $(<'SMALL#061234r') == SMALL ]]
    a2disk create a.bny BIG
    contains "$(a2disk cp a.acu:SMALL a.bny 2>&1)" 'no resource forks'
    cp SMALL 'a long name, this'
    contains "$(a2disk put a.bny 'a long name, this' 2>&1)" renamed
    a2disk put a.shk 'a long name, this'
    same a.shk 'a long name, this' SMALL
}

@test "a change keeps the wrappings of a ShrinkIt archive" {
    a2disk create a.shk SMALL
    { head -c 12005 /dev/zero && cat a.shk; } >a.sea
    poke a.sea 0 a22e00
    a2disk create a.bny a.sea --as raw
    mv a.bny a.bse
    gzip -k a.shk
    for archive in a.sea a.bse a.shk.gz; do
        a2disk put "$archive" BIG
        [[ $(paths "$archive") == 'SMALL BIG' ]]
    done
    same a.sea BIG BIG
    same a.bse BIG BIG
    [[ $(od -An -tu4 -j $((0x2eaa)) -N 4 a.sea) -eq $(($(wc -c <a.sea) - 12006)) ]]
    tail -c +129 a.bse | cmp -n "$(wc -c <a.sea)" - a.sea
    cp a.shk A.SHK
    make_archive bsc A.SHK >a.bsq
    make_archive bqy A.SHK >a.bqy
    [[ $(paths a.bsq)/$(paths a.bqy) == SMALL/SMALL ]]
}

@test "a phantom of Binary II is no file, and a change keeps it unless it is cut short" {
    a2disk create a.bny SMALL BIG
    poke a.bny 0x17c 01
    head -c 1000 a.bny >cut.bny
    refuses 'cut short' a2disk put cut.bny BIG
    a2disk put a.bny SMALL --name NEW
    [[ $(paths a.bny) == 'SMALL NEW' ]]
    cmp -i 384:0 -n "$(wc -c <BIG)" a.bny BIG
}

@test "a ShrinkIt record whose header runs past the end is damage, though it has no threads" {
    a2disk create a.shk SMALL
    python3 - <<'END'
import binascii
with open("a.shk", "r+b") as archive:
    header = (9000).to_bytes(2, "little") + bytes(70)
    archive.seek(52)
    archive.write(binascii.crc_hqx(header, 0).to_bytes(2, "little") + header)
    archive.truncate()
END
    cp a.shk before
    run ! a2disk check a.shk
    refuses damaged a2disk put a.shk BIG
    cmp a.shk before
}

@test "two ShrinkIt archives in Binary II are both seen" {
    a2disk create ONE.SHK SMALL
    a2disk create TWO.SHK BIG
    a2disk create a.bny ONE.SHK TWO.SHK
    [[ $(paths a.bny:/) == 'ONE.SHK TWO.SHK' ]]
    a2disk get a.bny -o out
    [[ $(find out -type f | wc -l) == 2 ]]
}

@test "a disk goes into ShrinkIt, and is changed there" {
    a2disk create d.dsk SMALL
    a2disk convert d.dsk d.sdk
    a2disk create new.sdk SMALL
    for disk in d.dsk d.sdk new.sdk; do a2disk put "$disk" BIG; done
    sound d.sdk
    a2disk convert d.dsk d.po
    nulib2 -p d.sdk | cmp - d.po
    nulib2 -p new.sdk | cmp - d.po
    a2disk create a.shk d.po
    refuses 'ARCHIVE:MEMBER' a2disk put a.shk SMALL --name TWO
    a2disk put a.shk:/ SMALL
    a2disk rm a.shk:d.po BIG
    [[ $(paths a.shk:/)/$(paths a.shk:d.po) == 'D.PO SMALL/SMALL' ]]
    sound a.shk
}

@test "a scan passes over a text that only quotes BinSCII, and takes a damaged posting" {
    mkdir rack
    make_archive bsc BIG >whole
    { echo 'Such a file begins so:' && grep -A2 -m1 FiLeStArT whole && echo '[...]'; } >rack/notes.md
    cp rack/notes.md rack/cut.bsq
    { echo 'From: somebody' && cat whole; } >rack/posting.txt
    grep -A2 -m1 FiLeStArT whole >rack/bare
    (cd rack && zip -q notes.zip notes.md)
    run -1 --separate-stderr a2disk check rack --json
    [[ $(jq -r '"\(.path) \(.ok)"' <<<"$output" | paste -sd' ') == \
        'rack/bare false rack/cut.bsq false rack/posting.txt true' ]]
}

@test "diff compares archives by their own names, and cannot call unreadable files the same" {
    cp SMALL 'a b'
    cp -p 'a b' 'a-b'
    a2disk create one.shk.gz 'a b'
    a2disk create two.shk 'a-b'
    gzip -d one.shk.gz
    run -1 a2disk diff one.shk two.shk
    [[ $output == $'only in one.shk: A B\nonly in two.shk: A-B' ]]
    a2disk create big.shk BIG
    a2disk convert big.shk big.po
    a2disk diff big.shk big.po
    poke big.shk 3000 55aa
    refuses 'may differ' a2disk diff big.shk big.shk
}
