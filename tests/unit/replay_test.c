/* Whether an empty sector has any bearing on a boot, as a replay with noise in its place shows. */
#include "observe/replay.h"

#include <string.h>

#include "a2disk/surface.h"
#include "a2sim/boot.h"
#include "support/images.h"
#include "support/test_machine.h"

enum {
    SECTORS_LOADED = 8,
    EMPTY_SECTOR = 2, /* in the order of loading, so it goes to $0A00 */
    TEXT_PAGE_SIZE = 1024,
};

#define LOAD_FROM_THE_HOLE 0xAD, 0x00, 0x0A
/* Stores A in so many bytes of the text page. */
#define SHOW(count) 0xA2, (count), 0x9D, 0xFF, 0x04, 0xCA, 0xD0, 0xFA
#define AWAIT_KEY 0xAD, 0x00, 0xC0, 0x10, 0xFB

/* The PROM loads the sectors, and `code` runs with the motor off. */
static a2_image *disk_with(const char *format, a2_span code) {
    a2_image *image = make_disk(format, SIZE_140K, 1);
    uint8_t sector[A2_SECTOR_SIZE] = {0};
    assert_true(a2_image_write_sector(image, 0, a2_dos_sector_at(EMPTY_SECTOR), sector, NULL));
    static const uint8_t start[] = {SECTORS_LOADED, 0x2C, 0xE8, 0xC0, 0xA9, 0xC1,
                                    0x8D,           0x80, 0x07, 0x8D, 0x81, 0x07};
    memcpy(sector, start, sizeof start);
    memcpy(sector + sizeof start, code.data, code.size);
    assert_true(a2_image_write_sector(image, 0, 0, sector, NULL));
    return image;
}

static a2sim_machine *machine_with(a2_image *image) {
    a2_error error;
    a2sim_machine *machine = make_machine((a2sim_config){0});
    assert_ok(a2sim_insert(machine, A2SIM_DRIVE_1, image, &error), error);
    return machine;
}

static a2sim_bearing bearing_on(const char *format, a2_span code, bool is_poked) {
    a2_image *image = disk_with(format, code);
    a2sim_course course = {.machine = machine_with(image)};
    a2sim_read hole = {A2SIM_DRIVE_1, 0, a2_dos_sector_at(EMPTY_SECTOR)};
    a2sim_add_read(&course.suspects, 0, hole);
    run_for(course.machine, A2SIM_SECONDS(4));
    if (is_poked) {
        a2sim_poke(course.machine, 0x600, 1);
    }
    a2sim_bearing bearing = a2sim_find_bearing(&course, false);

    uint8_t sector[A2_SECTOR_SIZE];
    assert_true(a2_image_read_sector(image, 0, hole.number, sector, NULL));
    assert_memory_equal(sector, (uint8_t[A2_SECTOR_SIZE]){0}, sizeof sector);
    a2sim_course_end(&course);
    a2sim_destroy(course.machine);
    a2_image_close(image);
    return bearing;
}

static a2sim_bearing bearing_of_showing(uint8_t bytes) {
    return bearing_on("do", CODE(LOAD_FROM_THE_HOLE, SHOW(bytes), AWAIT_KEY), false);
}

static void the_more_of_the_screen_it_makes_the_more_it_bears(void **state) {
    (void)state;
    assert_int_equal(bearing_on("do", CODE(LOAD_FROM_THE_HOLE, AWAIT_KEY), false), A2SIM_BEARS_ON_NOTHING);
    assert_int_equal(bearing_of_showing(TEXT_PAGE_SIZE / 128 - 1), A2SIM_BEARS_SLIGHTLY);
    assert_int_equal(bearing_of_showing(TEXT_PAGE_SIZE / 128), A2SIM_BEARS_ON_THE_COURSE);
    assert_int_equal(bearing_of_showing(TEXT_PAGE_SIZE / 8 - 1), A2SIM_BEARS_ON_THE_COURSE);
    assert_int_equal(bearing_of_showing(TEXT_PAGE_SIZE / 8), A2SIM_BEARS_ON_THE_SCREEN);
}

static void a_crash_is_another_course_on_any_kind_of_image(void **state) {
    (void)state;
    static const char *const formats[] = {"do", "po", "2mg", "nib", "woz"};
    for (size_t i = 0; i < A2_COUNT(formats); i++) {
        assert_int_equal(bearing_on(formats[i], CODE(LOAD_FROM_THE_HOLE, 0xF0, 0x01, 0x00, AWAIT_KEY), false),
                         A2SIM_BEARS_ON_THE_COURSE);
    }
}

static void a_boot_that_cannot_be_repeated_proves_nothing(void **state) {
    (void)state;
    assert_int_equal(bearing_on("do", CODE(AWAIT_KEY), true), A2SIM_BEARING_UNKNOWN);
}

static a2sim_bearing bearing_on_hard_disk_of(size_t size) {
    a2_image *image = make_disk("po", size, 1);
    uint8_t block[A2_BLOCK_SIZE] = {1, AWAIT_KEY};
    assert_true(a2_image_write_block(image, 0, block, NULL));
    a2sim_course course = {.machine = make_machine((a2sim_config){0})};
    assert_true(a2sim_insert(course.machine, A2SIM_BLOCK_DEVICE, image, NULL));
    a2sim_add_read(&course.suspects, 0, (a2sim_read){A2SIM_BLOCK_DEVICE, 0, 9});
    run_for(course.machine, A2SIM_SECONDS(1));
    a2sim_bearing bearing = a2sim_find_bearing(&course, false);
    a2sim_course_end(&course);
    a2sim_destroy(course.machine);
    a2_image_close(image);
    return bearing;
}

static void a_disk_of_over_4_mb_is_not_copied(void **state) {
    (void)state;
    assert_int_equal(bearing_on_hard_disk_of(4 << 20), A2SIM_BEARS_ON_NOTHING);
    assert_int_equal(bearing_on_hard_disk_of((4 << 20) + A2_BLOCK_SIZE), A2SIM_BEARING_UNKNOWN);
}

static a2sim_result boot(a2_span code) {
    a2_error error;
    a2sim_result result;
    a2_image *image = disk_with("do", code);
    a2sim_machine *machine = machine_with(image);
    assert_ok(a2sim_boot(machine, NULL, &result, &error), error);
    assert_int_equal(result.verdict, A2SIM_BOOTED);
    a2sim_destroy(machine);
    a2_image_close(image);
    return result;
}

/* Points the vector of BRK at the code that follows, and goes there by a BRK. */
#define BRK_AND_GO_ON 0xA9, 0x17, 0x8D, 0xF0, 0x03, 0xA9, 0x08, 0x8D, 0xF1, 0x03, 0x00

static void a_program_that_handles_brk_is_replayed_to_its_end(void **state) {
    (void)state;
    assert_true(boot(CODE(BRK_AND_GO_ON, AWAIT_KEY)).certain);
    a2sim_result result = boot(CODE(BRK_AND_GO_ON, LOAD_FROM_THE_HOLE, SHOW(40), AWAIT_KEY));
    assert_false(result.certain);
}

static void a_boot_is_uncertain_only_if_it_uses_the_hole(void **state) {
    (void)state;
    assert_true(boot(CODE(AWAIT_KEY)).certain);
    a2sim_result result = boot(CODE(LOAD_FROM_THE_HOLE, SHOW(40), AWAIT_KEY));
    assert_false(result.certain);
    assert_non_null(strstr(result.reason, "track 0 sector 14, which looks"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_more_of_the_screen_it_makes_the_more_it_bears),
        cmocka_unit_test(a_crash_is_another_course_on_any_kind_of_image),
        cmocka_unit_test(a_boot_that_cannot_be_repeated_proves_nothing),
        cmocka_unit_test(a_disk_of_over_4_mb_is_not_copied),
        cmocka_unit_test(a_program_that_handles_brk_is_replayed_to_its_end),
        cmocka_unit_test(a_boot_is_uncertain_only_if_it_uses_the_hole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
