/* The folded CRC-32, against zlib's. */
#include <zlib.h>

#include "base/crc.h"
#include "support/testing.h"

enum {
    LONGEST = 40000
};

static void any_length_and_start_gives_what_zlib_does(void **state) {
    (void)state;
    static uint8_t bytes[LONGEST + 8];
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)next_random(&seed);
    }
    for (size_t size = 1; size <= LONGEST; size += size < 8000 || size > 14000 ? 61 : 1) {
        a2_span text = {bytes + size % 8, size};
        uint32_t before = size % 3 ? (uint32_t)next_random(&seed) : 0;
        assert_int_equal(a2_crc32(before, text), crc32_z(before, text.data, size));
    }
}

static void nothing_leaves_the_crc_as_it_was(void **state) {
    (void)state;
    assert_int_equal(a2_crc32(0x12345678, (a2_span){0}), 0x12345678);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_length_and_start_gives_what_zlib_does),
        cmocka_unit_test(nothing_leaves_the_crc_as_it_was),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
