/* The watches of a session, each driven by itself: a case on either side of each of their thresholds. */
#include <string.h>

#include "machine/iie.h"
#include "observe/session.h"
#include "support/images.h"
#include "support/test_machine.h"

enum {
    NOP = 0xEA,
    DATA_FIELD_NIBBLES = 3 + 343 + A2_GCR_EPILOGUE_SIZE,
    FRAMES_BEFORE_A_SECOND_SUM = 181,
};

static a2sim_machine *machine;

static int switch_on(void **state) {
    (void)state;
    machine = make_machine((a2sim_config){0});
    return 0;
}

static int switch_off(void **state) {
    (void)state;
    a2sim_destroy(machine);
    return 0;
}

/* The search for a sector */

static a2sim_search_watch search;

/* The watch is made to believe that so many reads have passed since it last looked. */
static void read_frames(unsigned frames, unsigned reads) {
    while (frames-- > 0) {
        search.seen = a2sim_get_activity(machine);
        search.seen.latch_reads -= reads;
        a2sim_search_follow(&search, machine);
    }
}

static void fill_pages(unsigned count) {
    for (unsigned page = 0; page < count; page++) {
        uint16_t address = (uint16_t)(0x4000 + page * A2SIM_PAGE_SIZE);
        a2sim_poke(machine, address, a2sim_peek(machine, address) + 1);
    }
}

static void two_frames_of_many_reads_make_a_visit(void **state) {
    (void)state;
    search = (a2sim_search_watch){0};
    read_frames(2, 99);
    assert_false(search.reading);
    read_frames(1, 100);
    assert_true(search.reading);
    assert_int_equal(search.places_visited, 0);
    read_frames(1, 100);
    assert_int_equal(search.places_visited, 1);
}

static void filling_two_pages_is_progress_but_not_for_ever(void **state) {
    (void)state;
    for (unsigned pages = 1; pages <= 2; pages++) {
        search = (a2sim_search_watch){0};
        read_frames(FRAMES_BEFORE_A_SECOND_SUM - 1, 100);
        fill_pages(pages);
        assert_int_equal(search.stalled_frames, 179);
        read_frames(1, 100);
        assert_int_equal(search.stalled_frames, pages == 2 ? 0 : 180);
    }
    for (unsigned times = 2; times <= 4; times++) {
        fill_pages(2);
        read_frames(120, 100);
        assert_int_equal(search.stalled_frames, times <= 3 ? 0 : 120);
    }
}

static void a_stall_is_on_one_track_if_three_quarters_are(void **state) {
    (void)state;
    search = (a2sim_search_watch){.stalled_frames = 400, .stalled_frames_at[8] = 300};
    assert_true(a2sim_search_is_on_one_track(&search));
    search.stalled_frames_at[8]--;
    assert_false(a2sim_search_is_on_one_track(&search));
}

/* The surface */

static bool is_blank(a2_track track) {
    a2_error error;
    test_image disk = random_image("woz", SIZE_140K);
    put_track(disk.image, 0, track);
    assert_ok(a2sim_insert(machine, A2SIM_DRIVE_1, disk.image, &error), error);
    bool blank = a2sim_surface_is_blank(machine, 0);
    assert_ok(a2sim_insert(machine, A2SIM_DRIVE_1, NULL, &error), error);
    close_image(&disk);
    return blank;
}

/* Ones, but for so many bytes of zeros in each hundred, and one mark. */
static a2_track track_with(unsigned percent_zeros, uint8_t mark) {
    a2_track track = noise_track(1, 50);
    for (size_t i = 0; i < track.length / 8; i++) {
        track.data[i] = i * 37 % 100 < percent_zeros ? 0 : 0xFF;
    }
    track.data[1001] = mark;
    return track;
}

static void noise_and_a_bare_filler_are_blank(void **state) {
    (void)state;
    assert_true(is_blank(track_with(41, 0xFF)));
    assert_false(is_blank(track_with(39, 0xFF)));
    assert_true(is_blank(track_with(0, 0xFF)));
    assert_false(is_blank(track_with(0, 0xDD)));
}

/* The keyboard */

/* What the last of so many reads in a loop is taken for. */
static a2sim_key_access access_by(a2_span code, unsigned reads) {
    a2sim_key_watch keys;
    a2sim_key_access access = A2SIM_KEY_CLEAR;
    start_code(machine, CODE_START, code);
    a2sim_key_watch_start(&keys, machine);
    while (reads-- > 0) {
        assert_int_equal(a2sim_run(machine, UINT64_MAX), A2SIM_STOP_KEYBOARD);
        access = a2sim_key_watch_access(&keys, machine);
    }
    return access;
}

static void the_thirteenth_poll_in_a_row_is_a_wait(void **state) {
    (void)state;
    assert_int_equal(access_by(CODE(0xAD, 0x00, 0xC0, 0x10, 0xFB), 12), A2SIM_KEY_POLL);
    assert_int_equal(access_by(CODE(0xAD, 0x00, 0xC0, 0x10, 0xFB), 13), A2SIM_KEY_WAIT);
}

static void a_look_for_control_c_compares_within_four_bytes(void **state) {
    (void)state;
    assert_int_equal(access_by(CODE(0xAD, 0x00, 0xC0, NOP, NOP, NOP, 0xC9, 0x83), 1), A2SIM_KEY_DOUBTFUL);
    assert_int_equal(access_by(CODE(0xAD, 0x00, 0xC0, NOP, NOP, NOP, NOP, 0xC9, 0x83), 1), A2SIM_KEY_POLL);
}

/* Crashes */

static void stop_at(a2sim_crash_watch *watch, uint16_t address, a2sim_stop stop) {
    start_code(machine, address, (a2_span){0});
    a2sim_crash_follow(watch, machine, stop);
}

static void a_brk_explains_the_monitor_only_soon_after(void **state) {
    (void)state;
    pass_cycles(machine, 1);
    for (uint64_t cycles = 20000; cycles <= 20001; cycles++) {
        a2sim_crash_watch watch = {0};
        stop_at(&watch, CODE_START, A2SIM_STOP_BRK);
        pass_cycles(machine, cycles);
        stop_at(&watch, A2SIM_AT_MONZ, A2SIM_STOP_BREAKPOINT);
        assert_int_equal(watch.found.kind, cycles == 20000 ? A2SIM_CRASH_BRK : A2SIM_CRASH_NONE);
        assert_int_equal(watch.shown_at - watch.found_at, A2SIM_MILLISECONDS(300));
    }
}

static void the_fourth_boot_is_a_loop(void **state) {
    (void)state;
    a2sim_crash_watch watch = {0};
    for (unsigned boots = 1; boots <= 4; boots++) {
        watch.in_card_boot = true;
        stop_at(&watch, A2SIM_AT_BOOT_ENTRY, A2SIM_STOP_BREAKPOINT);
        assert_int_equal(watch.found.kind, boots == 4 ? A2SIM_CRASH_REBOOT_LOOP : A2SIM_CRASH_NONE);
    }
}

/* Stillness */

static a2sim_stillness probe;

static void arm_probe(void) {
    a2sim_stillness_forget(&probe);
    a2sim_stillness_tick(&probe, machine);
    a2sim_stillness_tick(&probe, machine);
    assert_int_equal(probe.state, A2SIM_PROBE_ARMED);
}

static void a_probe_waits_for_an_index_to_come_round(void **state) {
    (void)state;
    arm_probe();
    a2sim_poke(machine, 6, a2sim_peek(machine, 6) + 1);
    for (unsigned tries = 1; tries <= 260; tries++) {
        a2sim_stillness_compare(&probe, machine);
        assert_int_equal(probe.state, tries < 260 ? A2SIM_PROBE_ARMED : A2SIM_PROBE_IDLE);
    }
}

static void a_busy_program_is_probed_ever_more_seldom(void **state) {
    (void)state;
    arm_probe();
    for (unsigned failures = 1; failures <= 20; failures++) {
        probe.state = A2SIM_PROBE_ARMED;
        a2sim_stillness_tick(&probe, machine);
        uint64_t wanted = A2SIM_MILLISECONDS(failures <= 15 ? 200 * failures : 3000);
        assert_in_range(probe.respite, wanted - failures, wanted + (failures > 15) * A2SIM_MILLISECONDS(200));
    }
}

/* The course */

/* How many sectors are traced from a transfer that ends so far past a sector, after `earlier` that end in
 * none. */
static size_t sectors_traced(uint32_t cells_past, unsigned earlier) {
    test_image disk = random_image("woz", SIZE_140K);
    uint32_t last_nibble = data_cell(disk.image, 0, 5, DATA_FIELD_NIBBLES - 1);
    uint32_t elsewhere = data_cell(disk.image, 0, 5, DATA_FIELD_NIBBLES / 2);
    assert_true(a2sim_insert(machine, A2SIM_DRIVE_1, disk.image, NULL));
    a2sim_course course = {0};
    a2sim_course_begin(&course, machine);
    while (earlier-- > 0) {
        machine->port.tap.hear(&course, 0, 0, elsewhere);
    }
    machine->port.tap.hear(&course, 0, 0, last_nibble + cells_past);
    a2sim_course_trace(&course);
    size_t count = course.reads.size / sizeof(a2sim_read);
    a2sim_course_end(&course);
    assert_true(a2sim_insert(machine, A2SIM_DRIVE_1, NULL, NULL));
    close_image(&disk);
    return count;
}

static void a_read_may_go_on_a_little_past_its_sector(void **state) {
    (void)state;
    assert_int_equal(sectors_traced(96, 0), 1);
    assert_int_equal(sectors_traced(97, 0), 0);
}

static void the_log_of_transfers_has_an_end(void **state) {
    (void)state;
    assert_int_equal(sectors_traced(0, 16383), 1);
    assert_int_equal(sectors_traced(0, 16384), 0);
}

/* The session */

static a2sim_session *begin_session(void) {
    static const a2sim_boot_options options = {0};
    a2sim_session *session = a2sim_session_begin(machine, &options, A2SIM_SECONDS(1), NULL);
    assert_non_null(session);
    return session;
}

static void a_struggle_with_a_bad_track_lasts_three_seconds(void **state) {
    (void)state;
    static a2sim_facts facts;
    const unsigned place = 5 * A2_QUARTERS_PER_TRACK;
    test_image disk = random_image("woz", SIZE_140K);
    spoil(disk.image, place, data_cell(disk.image, place, 3, 100), 0x80);
    assert_true(a2sim_insert(machine, A2SIM_DRIVE_1, disk.image, NULL));
    a2sim_session *session = begin_session();
    for (unsigned frames = 179; frames <= 180; frames++) {
        session->search.frames_at[place] = frames;
        a2sim_session_gather(session, NULL, &facts);
        assert_int_equal(facts.disk.struggle.unreadable != 0, frames == 180);
    }
    a2sim_session_end(session);
    assert_true(a2sim_insert(machine, A2SIM_DRIVE_1, NULL, NULL));
    close_image(&disk);
}

static void a_letter_is_basics_only_soon_after_it_sent_one(void **state) {
    (void)state;
    run_for(machine, A2SIM_CYCLES_PER_FRAME);
    for (uint64_t ago = 1999; ago <= 2000; ago++) {
        const uint64_t cycles_of_the_call = 2 + 6;
        start_code(machine, CODE_START, CODE(0xA9, 0xC1, 0x20, 0xF0, 0xFD));
        a2sim_session *session = begin_session();
        session->basic_sent_at = a2sim_cycles(machine) + cycles_of_the_call - ago;
        assert_int_equal(a2sim_session_advance(session, UINT64_MAX), A2SIM_EVENT_PRINTING);
        assert_int_equal(session->letter_is_from_basic, ago == 1999);
        a2sim_session_end(session);
    }
}

#define ON_A_NEW_MACHINE(test) cmocka_unit_test_setup_teardown(test, switch_on, switch_off)

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_A_NEW_MACHINE(two_frames_of_many_reads_make_a_visit),
        ON_A_NEW_MACHINE(filling_two_pages_is_progress_but_not_for_ever),
        ON_A_NEW_MACHINE(a_stall_is_on_one_track_if_three_quarters_are),
        ON_A_NEW_MACHINE(noise_and_a_bare_filler_are_blank),
        ON_A_NEW_MACHINE(the_thirteenth_poll_in_a_row_is_a_wait),
        ON_A_NEW_MACHINE(a_look_for_control_c_compares_within_four_bytes),
        ON_A_NEW_MACHINE(a_brk_explains_the_monitor_only_soon_after),
        ON_A_NEW_MACHINE(the_fourth_boot_is_a_loop),
        ON_A_NEW_MACHINE(a_probe_waits_for_an_index_to_come_round),
        ON_A_NEW_MACHINE(a_busy_program_is_probed_ever_more_seldom),
        ON_A_NEW_MACHINE(a_read_may_go_on_a_little_past_its_sector),
        ON_A_NEW_MACHINE(the_log_of_transfers_has_an_end),
        ON_A_NEW_MACHINE(a_struggle_with_a_bad_track_lasts_three_seconds),
        ON_A_NEW_MACHINE(a_letter_is_basics_only_soon_after_it_sent_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
