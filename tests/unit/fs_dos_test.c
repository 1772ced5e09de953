/* DOS 3.2 and 3.3. The first file of a new volume has its list at track 18 sector 15, and its data below. */
#include <stdio.h>

#include "support/volumes.h"

enum {
    VTOC = 17 * 16,
    CATALOG = VTOC + 15,
    FIRST_LIST = 18 * 16 + 15,
    FIRST_DATA = FIRST_LIST - 1,
    LINK = 0x01,
    ENTRY = 0x0B,
    ENTRY_SIZE = 35,
    NAME = ENTRY + 0x03,
    COUNT = ENTRY + 0x21,
    PAIRS = 0x0C,
    BITMAP = 0x38,
};

static test_volume disk;

static int set_up(void **state) {
    (void)state;
    volume_make(&disk, A2_FS_DOS33, "do", FLOPPY_BYTES);
    return 0;
}

static int tear_down(void **state) {
    (void)state;
    volume_free(&disk);
    return 0;
}

static uint32_t link_to(unsigned track, unsigned sector) {
    return track | sector << 8;
}

static uint32_t unit_at(uint32_t link) {
    return (link & 0xFF) * 16 + (link >> 8);
}

static void later_lists_state_their_position(void **state) {
    (void)state;
    a2_file file = sample_file(A2_TYPE_BIN, 32000);
    file.attributes.aux = 0x800;
    assert_ok(volume_put(&disk, "big", file, false), disk.error);
    assert_int_equal(volume_peek(&disk, CATALOG, COUNT, 2), 128);
    assert_int_equal(volume_peek(&disk, CATALOG, NAME, 4), 0xA0C7C9C2);
    assert_int_equal(volume_peek(&disk, FIRST_DATA, 0, 4), 32000 << 16 | 0x800);
    uint32_t second = unit_at(volume_peek(&disk, FIRST_LIST, LINK, 2));
    assert_int_equal(volume_peek(&disk, second, 5, 2), 0x7A);
    volume_poke(&disk, second, 5, 2, 0);
    assert_sample(&disk, "BIG", 0, 32000);
    assert_mends(&disk, "first file sector is 0, but should be 122");
}

static void a_full_bootable_disk_keeps_its_system_tracks(void **state) {
    (void)state;
    a2_volume_close(disk.volume);
    a2_format_options options = {.kind = A2_FS_DOS33, .name = "17", .boot_tracks = 3};
    disk.volume = a2_volume_format(disk.image, &options, &disk.error);
    assert_string_equal(a2_volume_describe(disk.volume).name, "17");
    assert_int_equal(volume_free_units(&disk), 496);
    volume_add(&disk, "ALL", A2_TYPE_TXT, 491 * 256);
    assert_fails(volume_put(&disk, "MORE", sample_file(A2_TYPE_TXT, 0), false), disk.error, A2_ERROR_FULL,
                 "disk full: 1 sector needed, 0 free");
    for (uint32_t unit = 0; unit < 3 * 16; unit++) {
        assert_int_equal(volume_peek(&disk, unit, 12, 4), 0);
    }
    assert_clean(&disk);
}

static void a_new_file_takes_a_deleted_ones_entry(void **state) {
    (void)state;
    volume_add(&disk, "A", A2_TYPE_BIN, 700);
    volume_add(&disk, "B", A2_TYPE_BAS, 900);
    volume_remove(&disk, "A");
    assert_int_equal(volume_peek(&disk, CATALOG, ENTRY, 1), 0xFF);
    assert_int_equal(volume_peek(&disk, CATALOG, NAME + 29, 1), 18);
    volume_reopen(&disk);
    volume_add(&disk, "C", A2_TYPE_INT, 2000);
    volume_reopen(&disk);
    assert_paths(&disk, "", 0, "C|B|");
    assert_sample(&disk, "B", 0, 900);
    assert_clean(&disk);
}

static void a_short_header_hides_nothing_silently(void **state) {
    (void)state;
    volume_add(&disk, "GAME", A2_TYPE_BIN, 5116);
    volume_poke(&disk, FIRST_DATA, 2, 2, 0x90);
    a2_file file = volume_get(&disk, "GAME", 0, A2_READ_CONTENT);
    assert_int_equal(file.data.bytes.size, 144);
    assert_finding(&disk.notes, A2_NOTE_WARNING,
                   "GAME: its header says 144 bytes, but its sectors hold 5120");
    a2_file_free(&file);

    file = volume_get(&disk, "GAME", 0, A2_READ_SECTORS);
    assert_ok(volume_put(&disk, "COPY", volume_get(&disk, "GAME", 0, A2_READ_SECTORS), false), disk.error);
    a2_file copy = volume_get(&disk, "COPY", 0, A2_READ_SECTORS);
    assert_int_equal(copy.data.bytes.size, 5120);
    assert_same_bytes(&copy.data.bytes, &file.data.bytes);
    a2_file_free(&file);
    a2_file_free(&copy);
    a2_attributes as_text = {.type = A2_TYPE_TXT};
    assert_fails(a2_volume_set_attributes(disk.volume, "GAME", &as_text, NULL, &disk.error), disk.error,
                 A2_ERROR_LOSSY, "would lose data");
}

static void a_long_header_gives_what_is_there(void **state) {
    (void)state;
    volume_add(&disk, "HELLO", A2_TYPE_BAS, 254);
    volume_poke(&disk, FIRST_DATA, 0, 2, 512);
    assert_sample(&disk, "HELLO", 0, 254);
    assert_finding(&disk.notes, A2_NOTE_WARNING, "hold only 254");
    assert_finds(&disk, A2_NOTE_WARNING, "hold only 254");
}

static void random_access_text_keeps_its_holes(void **state) {
    (void)state;
    a2_file file = sample_file(A2_TYPE_TXT, 301 * 256);
    hollow_out(&file.data, 256);
    assert_ok(a2_volume_write(disk.volume, "DATA", &file, false, NULL, &disk.error), disk.error);
    assert_int_equal(volume_entry(&disk, "DATA").units, 3 + 2);
    for (a2_read_mode mode = A2_READ_CONTENT; mode <= A2_READ_SECTORS; mode++) {
        a2_file read = volume_get(&disk, "DATA", 0, mode);
        assert_int_equal(read.data.bytes.size, 77056);
        assert_same_bytes(&read.data.bytes, &file.data.bytes);
        assert_same_bytes(&read.data.holes, &file.data.holes);
        a2_file_free(&read);
    }
    a2_file_free(&file);
    assert_clean(&disk);
}

static void sequential_text_ends_at_its_first_zero(void **state) {
    (void)state;
    volume_add(&disk, "TEXT", A2_TYPE_TXT, 300);
    volume_add(&disk, "EMPTY", A2_TYPE_TXT, 0);
    assert_int_equal(volume_entry(&disk, "EMPTY").units, 1);
    assert_sample(&disk, "TEXT", 0, 300);
    assert_int_equal(disk.notes.count, 0);
    volume_poke(&disk, FIRST_DATA - 1, 200, 1, 0xC1);
    assert_sample(&disk, "TEXT", 0, 300);
    assert_finding(&disk.notes, A2_NOTE_WARNING, "its text ends after 300 bytes");
}

static void new_names_follow_the_rule(void **state) {
    (void)state;
    static const char *const bad[] = {"1UP", "A,B", "END ", "A\\x07", "A234567890123456789012345678901"};
    for (size_t i = 0; i < A2_COUNT(bad); i++) {
        assert_fails(volume_put(&disk, bad[i], sample_file(A2_TYPE_BIN, 1), false), disk.error,
                     A2_ERROR_INVALID, "starts with a letter");
    }
    volume_add(&disk, "foo", A2_TYPE_BIN, 3000);
    assert_fails(volume_put(&disk, "FOO", sample_file(A2_TYPE_BIN, 1), false), disk.error, A2_ERROR_EXISTS,
                 "FOO");
    assert_ok(volume_put(&disk, "FOO", sample_file(A2_TYPE_BIN, 1), true), disk.error);
    assert_paths(&disk, "", 0, "FOO|");
    assert_int_equal(volume_free_units(&disk), 528 - 2);
}

static void every_odd_name_can_be_addressed(void **state) {
    (void)state;
    static const char *const names[] = {"TWIN",        "twin",     "TWIN~2", "TWIX", "I/O",
                                        "\\x2FA\\x07", "\\x5Cx41", "\\x20",  "A*"};
    for (size_t i = 0; i < A2_COUNT(names); i++) {
        a2_file file = sample_file(A2_TYPE_BIN, i);
        file.exact_name = true;
        assert_ok(volume_put(&disk, names[i], file, false), disk.error);
    }
    /* TWIX becomes a second TWIN, with an inverse N. */
    volume_poke(&disk, CATALOG, NAME + 3 * ENTRY_SIZE + 3, 1, 'N' - '@');
    assert_paths(&disk, "", 0, "TWIN|twin|TWIN~2|TWIN~3|I/O|\\x2FA\\x07|\\x5Cx41|\\x20|A*|");
    for (size_t i = 0; i < A2_COUNT(names); i++) {
        assert_sample(&disk, i == 3 ? "twin~3" : names[i], 0, i);
    }
    a2_entry entry;
    assert_fails(a2_volume_find(disk.volume, "Twin", &entry, &disk.error), disk.error, A2_ERROR_INVALID,
                 "only in case");
    assert_finds(&disk, A2_NOTE_WARNING, "TWIN~3: an earlier entry has the same name");
    assert_ok(volume_put(&disk, "\\x2FA\\x07", sample_file(A2_TYPE_BIN, 77), true), disk.error);
    assert_sample(&disk, "/254/\\x2FA\a", 0, 77);
}

static void the_catalog_fills_before_the_disk(void **state) {
    (void)state;
    for (unsigned i = 0; i < 105; i++) {
        char name[8];
        snprintf(name, sizeof name, "F%u", i);
        volume_add(&disk, name, A2_TYPE_TXT, 1);
    }
    assert_fails(volume_put(&disk, "MORE", sample_file(A2_TYPE_TXT, 1), false), disk.error, A2_ERROR_FULL,
                 "directory full");
    assert_clean(&disk);
}

static void junk_after_the_last_entry_stays_hidden(void **state) {
    (void)state;
    volume_poke(&disk, CATALOG, ENTRY + ENTRY_SIZE, 4, 0xC1040514);
    volume_poke(&disk, CATALOG - 9, LINK, 2, link_to(99, 99));
    assert_finds(&disk, A2_NOTE_WARNING, "5 sectors marked used but owned by no file");
    volume_add(&disk, "FIRST", A2_TYPE_TXT, 1);
    volume_reopen(&disk);
    assert_paths(&disk, "", 0, "FIRST|");
}

static void a_catalog_whose_end_is_a_files_does_not_grow_into_it(void **state) {
    (void)state;
    volume_add(&disk, "A", A2_TYPE_TXT, 256);
    volume_poke(&disk, CATALOG, LINK, 2, link_to(18, 14));
    assert_finds(&disk, A2_NOTE_WARNING, "its unused end runs into a file at track 18 sector 14");
    char name[] = "B";
    while (volume_put(&disk, name, sample_file(A2_TYPE_TXT, 1), false)) {
        name[0]++;
    }
    assert_int_equal(name[0], 'G');
    assert_sample(&disk, "A", 0, 256);
}

static void oddities_do_not_stop_changes(void **state) {
    (void)state;
    volume_add(&disk, "A", A2_TYPE_BIN, 600);
    volume_add(&disk, "TITLE", A2_TYPE_TXT, 0);
    volume_add(&disk, "B", A2_TYPE_BIN, 600);
    volume_poke(&disk, VTOC, 0x34, 4, 0x00010063);
    assert_finds(&disk, A2_NOTE_WARNING, "it says 99 tracks");
    volume_poke(&disk, FIRST_LIST, PAIRS + 100, 2, link_to(200, 1));
    assert_finds(&disk, A2_NOTE_WARNING, "A: past the end of its content");
    volume_poke(&disk, CATALOG, ENTRY + ENTRY_SIZE, 2, link_to(17, 15));
    volume_poke(&disk, CATALOG, COUNT + ENTRY_SIZE, 2, 0);
    assert_finds(&disk, A2_NOTE_WARNING, "TITLE: it is only a line in the catalog");
    assert_finds(&disk, A2_NOTE_WARNING, "1 sector marked used but owned by no file");
    volume_poke(&disk, CATALOG, COUNT + 2 * ENTRY_SIZE, 2, 9);
    assert_finds(&disk, A2_NOTE_WARNING, "the sector count is 9, but should be 4");
    assert_paths(&disk, "", 0, "A|TITLE|B|");
    assert_int_equal(a2_volume_notes(disk.volume)->count, 1);

    volume_remove(&disk, "TITLE");
    volume_add(&disk, "C", A2_TYPE_BIN, 600);
    uint32_t before = volume_free_units(&disk);
    assert_ok(a2_volume_repair(disk.volume, NULL, &disk.error), disk.error);
    assert_int_equal(volume_entry(&disk, "B").units, 4);
    assert_int_equal(volume_free_units(&disk), before);
    assert_ok(a2_volume_reclaim(disk.volume, NULL, &disk.error), disk.error);
    assert_int_equal(volume_free_units(&disk), before + 1);
    assert_sample(&disk, "A", 0, 600);
}

static void owned_sectors_marked_free_are_mended(void **state) {
    (void)state;
    volume_add(&disk, "A", A2_TYPE_BIN, 600);
    volume_poke(&disk, VTOC, BITMAP + 18 * 4, 2, 0xFFFF);
    assert_mends(&disk, "4 sectors in use but marked free, starting with track 18 sector 12 of A");
}

static void damaged_files_give_what_they_can(void **state) {
    (void)state;
    volume_add(&disk, "A", A2_TYPE_BIN, 600);
    volume_add(&disk, "B", A2_TYPE_BIN, 600);
    volume_poke(&disk, FIRST_LIST, PAIRS + 2, 2, link_to(18, 10));
    assert_beyond_repair(&disk, "B: track 18 sector 10 is cross-linked with A");
    volume_poke(&disk, FIRST_LIST, PAIRS + 2, 2, link_to(18, 14));
    assert_beyond_repair(&disk, "another part of the same file");
    volume_poke(&disk, FIRST_LIST, PAIRS + 2, 2, link_to(18, 16));
    assert_beyond_repair(&disk, "A: its data at track 18 sector 16 is outside the volume");
    a2_file file = volume_get(&disk, "A", 0, A2_READ_CONTENT);
    assert_int_equal(disk.notes.faults, 1);
    assert_int_equal(file.data.bytes.data[300], 0);
    assert_int_not_equal(file.data.bytes.data[599], 0);
    a2_file_free(&file);
    assert_sample(&disk, "B", 0, 600);
}

static void chains_are_bounded(void **state) {
    (void)state;
    volume_add(&disk, "A", A2_TYPE_REL, 600);
    volume_poke(&disk, FIRST_LIST, LINK, 2, link_to(18, 15));
    assert_beyond_repair(&disk, "makes a loop");
    volume_poke(&disk, FIRST_LIST, LINK, 2, link_to(35, 0));
    assert_beyond_repair(&disk, "list at track 35 sector 0 is outside the volume");
    for (char name[] = "B"; name[0] <= 'G'; name[0]++) {
        volume_poke(&disk, FIRST_LIST, LINK, 2, 0);
        volume_add(&disk, name, A2_TYPE_TXT, 1);
    }
    volume_poke(&disk, CATALOG, LINK, 2, link_to(17, 15));
    assert_paths(&disk, "", 0, "A|B|C|D|E|F|G|");
    assert_beyond_repair(&disk,
                         "the catalog: track 17 sector 15: its link to track 17 sector 15 makes a loop");
}

static void attributes_change_and_content_stays(void **state) {
    (void)state;
    volume_add(&disk, "A", A2_TYPE_SYS, 1000);
    assert_finding(&disk.notes, A2_NOTE_WARNING, "DOS has no type SYS");
    const a2_attributes steps[] = {{.type = A2_TYPE_BIN, .aux = 0x300, .access = A2_ACCESS_LOCKED},
                                   {.type = A2_TYPE_TXT, .aux = 0x300, .access = A2_ACCESS_UNLOCKED},
                                   {.type = A2_TYPE_BIN, .aux = 0x4000, .access = A2_ACCESS_UNLOCKED}};
    for (size_t i = 0; i < A2_COUNT(steps); i++) {
        assert_ok(a2_volume_set_attributes(disk.volume, "A", &steps[i], NULL, &disk.error), disk.error);
        a2_attributes now = volume_entry(&disk, "A").attributes;
        assert_int_equal(now.type, steps[i].type);
        assert_int_equal(now.aux, now.type == A2_TYPE_BIN ? steps[i].aux : 0);
        assert_int_equal(now.access, steps[i].access);
        assert_sample(&disk, "A", 0, 1000);
    }
    a2_attributes dated = {.type = A2_TYPE_BIN, .modified = {2001, 1, 1, 0, 0}};
    assert_fails(a2_volume_set_attributes(disk.volume, "A", &dated, NULL, &disk.error), disk.error,
                 A2_ERROR_UNSUPPORTED, "no dates");
    assert_fails(volume_put(&disk, "B", sample_file(A2_TYPE_BIN, 65536), false), disk.error, A2_ERROR_LIMIT,
                 "65535");
    assert_fails(a2_volume_rename(disk.volume, "255", &disk.error), disk.error, A2_ERROR_INVALID, "1 to 254");
    assert_ok(a2_volume_rename(disk.volume, "$11", &disk.error), disk.error);
    assert_int_equal(volume_peek(&disk, VTOC, 6, 1), 17);
    assert_clean(&disk);
}

static void other_geometries_are_used_in_full(void **state) {
    (void)state;
    volume_free(&disk);
    volume_make(&disk, A2_FS_DOS33, "do", 163840);
    volume_add(&disk, "A", A2_TYPE_TXT, 349 * 256);
    assert_int_equal(volume_peek(&disk, VTOC, BITMAP + 39 * 4, 4), 0);
    assert_clean(&disk);
    volume_free(&disk);
    volume_make(&disk, A2_FS_DOS32, "d13", OLD_FLOPPY_BYTES);
    volume_add(&disk, "A", A2_TYPE_TXT, 1);
    assert_int_equal(volume_peek(&disk, 17 * 13, BITMAP + 18 * 4, 4), 0xF83F);
    assert_int_equal(volume_free_units(&disk), 33 * 13 - 2);
}

static void a_title_may_point_at_any_sector(void **state) {
    (void)state;
    volume_add(&disk, "TITLE", A2_TYPE_BIN, 10);
    for (size_t at = PAIRS; at < PAIRS + 40; at += 4) {
        volume_poke(&disk, FIRST_LIST, at, 4, 0x60FDED20);
    }
    assert_finds(&disk, A2_NOTE_FAULT, "outside the volume");
    volume_poke(&disk, CATALOG, NAME, 1, 0x88);
    assert_finds(&disk, A2_NOTE_WARNING, "only a line in the catalog");
    volume_poke(&disk, CATALOG, NAME, 1, 'T' | 0x80);
    volume_poke(&disk, CATALOG, COUNT, 2, 0);
    assert_finds(&disk, A2_NOTE_WARNING, "only a line in the catalog");
    volume_add(&disk, "NEW", A2_TYPE_BIN, 10);
}

static void a_title_stays_one_under_a_plain_name(void **state) {
    (void)state;
    volume_add(&disk, "AB", A2_TYPE_BIN, 10);
    volume_poke(&disk, CATALOG, ENTRY, 2, link_to(99, 0));
    volume_poke(&disk, CATALOG, NAME, 1, 0x88);
    assert_ok(a2_volume_move(disk.volume, "\\x08B", "PLAIN", &disk.error), disk.error);
    assert_finds(&disk, A2_NOTE_WARNING, "PLAIN: it is only a line in the catalog");
    volume_add(&disk, "NEW", A2_TYPE_BIN, 10);
}

#define DOS_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        DOS_TEST(a_title_stays_one_under_a_plain_name),
        DOS_TEST(later_lists_state_their_position),
        DOS_TEST(a_full_bootable_disk_keeps_its_system_tracks),
        DOS_TEST(a_new_file_takes_a_deleted_ones_entry),
        DOS_TEST(a_short_header_hides_nothing_silently),
        DOS_TEST(a_long_header_gives_what_is_there),
        DOS_TEST(random_access_text_keeps_its_holes),
        DOS_TEST(sequential_text_ends_at_its_first_zero),
        DOS_TEST(new_names_follow_the_rule),
        DOS_TEST(every_odd_name_can_be_addressed),
        DOS_TEST(the_catalog_fills_before_the_disk),
        DOS_TEST(junk_after_the_last_entry_stays_hidden),
        DOS_TEST(a_catalog_whose_end_is_a_files_does_not_grow_into_it),
        DOS_TEST(oddities_do_not_stop_changes),
        DOS_TEST(owned_sectors_marked_free_are_mended),
        DOS_TEST(damaged_files_give_what_they_can),
        DOS_TEST(chains_are_bounded),
        DOS_TEST(attributes_change_and_content_stays),
        DOS_TEST(other_geometries_are_used_in_full),
        DOS_TEST(a_title_may_point_at_any_sector),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
