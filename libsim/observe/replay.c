#include "observe/replay.h"

#include "observe/showing.h"
#include "state/parts.h"

enum {
    LARGEST_COPY = 4 << 20, /* bytes */
    /* Parts of the screen, as so many in SCREEN_PARTS */
    SCREEN_PARTS = 128,
    PARTS_THAT_SHOW = 1,
    PARTS_THAT_DEFACE = 16,
};

typedef struct {
    a2_buffer bytes;
    a2_image *image;
} disk_copy;

/* How a replay compares with the boot itself. */
typedef struct {
    bool has_run;
    bool has_same_registers;
    bool has_same_screen;
    size_t parts_changed;
    bool has_read_as_much;
    bool has_crashed;
} likeness;

/* Bare blocks with no filesystem are a disk only by their name. */
static bool copy_disk(a2_image *image, disk_copy *copy) {
    a2_geometry geometry = a2_image_geometry(image);
    a2_image_options options = {.name = geometry.medium == A2_MEDIUM_BLOCKS ? "copy.po" : NULL,
                                .order = a2_image_order(image)};
    copy->image = a2_geometry_size(geometry) <= LARGEST_COPY && a2_image_save(image, &copy->bytes, NULL)
                      ? a2_image_open(a2_buffer_span(&copy->bytes), &options, NULL)
                      : NULL;
    return copy->image != NULL;
}

static bool write_noise(a2_image *image, const a2sim_read *place) {
    uint8_t noise[A2_BLOCK_SIZE];
    uint32_t random = place->track << 8 ^ place->number;
    for (size_t i = 0; i < sizeof noise; i++) {
        random = random * 1664525U + 1013904223U;
        noise[i] = (uint8_t)(random >> 24);
    }
    return place->unit >= A2SIM_BLOCK_DEVICE
               ? a2_image_write_block(image, place->number, noise, NULL)
               : a2_image_write_sector(image, place->track, place->number, noise, NULL);
}

static bool fill_suspects(const a2sim_course *course, a2sim_unit unit, a2_image *image) {
    bool is_protected = a2_image_write_protected(image);
    bool is_filled = !is_protected || a2_image_set_write_protected(image, false, NULL);
    const a2sim_read *place;
    for (size_t i = 0; is_filled && (place = a2sim_course_suspect(course, i)); i++) {
        is_filled = place->unit != unit || write_noise(image, place);
    }
    return is_filled && (!is_protected || a2_image_set_write_protected(image, true, NULL));
}

static size_t count_changed_parts(const a2sim_machine *first, const a2sim_machine *twin) {
    a2sim_view one = a2sim_get_view(first), other = a2sim_get_view(twin);
    a2_span page = one.first_text_row > 0 ? one.main_graphics : one.main_text;
    a2_span other_page = one.first_text_row > 0 ? other.main_graphics : other.main_text;
    if (one.first_text_row != other.first_text_row || page.size != other_page.size) {
        return SCREEN_PARTS;
    }
    size_t changed = 0;
    for (size_t i = 0; i < page.size; i++) {
        changed += page.data[i] != other_page.data[i];
    }
    return changed > 0 ? changed * SCREEN_PARTS / page.size : 0;
}

static bool has_read_more(const a2sim_machine *twin, const a2sim_machine *first) {
    a2sim_activity work = a2sim_get_activity(first), other_work = a2sim_get_activity(twin);
    return other_work.head_steps > work.head_steps || other_work.block_calls > work.block_calls;
}

/* Ends early where the twin has plainly gone another way. */
static likeness run_beside(a2sim_machine *twin, const a2sim_machine *first, bool uses_brk) {
    likeness seen = {.has_run = true};
    while (a2sim_cycles(twin) < a2sim_cycles(first)) {
        uint64_t next_look = a2sim_cycles(twin) + A2SIM_CYCLES_PER_SECOND;
        a2sim_stop stop = a2sim_run(twin, next_look < a2sim_cycles(first) ? next_look : a2sim_cycles(first));
        bool is_lost = stop == A2SIM_STOP_JAM || stop == A2SIM_STOP_FIRMWARE_GAP ||
                       (stop == A2SIM_STOP_BRK && !uses_brk);
        seen.has_crashed |= is_lost || stop == A2SIM_STOP_BRK;
        if (is_lost || has_read_more(twin, first)) {
            return seen;
        }
    }
    a2sim_registers one = a2sim_get_registers(first), other = a2sim_get_registers(twin);
    a2sim_activity work = a2sim_get_activity(first), other_work = a2sim_get_activity(twin);
    seen.has_same_registers = one.pc == other.pc && one.s == other.s;
    seen.has_same_screen = a2sim_screen_sum(first) == a2sim_screen_sum(twin);
    seen.parts_changed = seen.has_same_screen ? 0 : count_changed_parts(first, twin);
    seen.has_read_as_much =
        work.head_steps == other_work.head_steps && work.block_calls == other_work.block_calls;
    return seen;
}

static likeness replay(const a2sim_course *course, bool uses_brk, bool with_noise) {
    a2sim_config config = a2sim_config_of(course->machine);
    a2sim_machine *twin = a2sim_create(&config, NULL);
    disk_copy copies[A2SIM_ALL_UNITS] = {0};
    bool is_ready = twin != NULL;
    for (a2sim_unit unit = 0; is_ready && unit < A2SIM_ALL_UNITS; unit++) {
        a2_image *image = a2sim_unit_image(course->machine, unit);
        is_ready = !image || (copy_disk(image, &copies[unit]) &&
                              (!with_noise || fill_suspects(course, unit, copies[unit].image)) &&
                              a2sim_insert(twin, unit, copies[unit].image, NULL));
    }
    likeness seen = is_ready ? run_beside(twin, course->machine, uses_brk) : (likeness){0};
    a2sim_destroy(twin);
    for (a2sim_unit unit = 0; unit < A2SIM_ALL_UNITS; unit++) {
        a2_image_close(copies[unit].image);
        a2_buffer_free(&copies[unit].bytes);
    }
    return seen;
}

static bool is_alike(likeness seen) {
    return seen.has_same_registers && seen.has_same_screen && seen.has_read_as_much;
}

/* A difference is the noise's doing only if a replay without it shows none: the first machine may have had
 * input that the second lacks. */
a2sim_bearing a2sim_find_bearing(const a2sim_course *course, bool uses_brk) {
    likeness noisy = a2sim_course_suspect(course, 0) ? replay(course, uses_brk, true) : (likeness){0};
    if (is_alike(noisy)) {
        return A2SIM_BEARS_ON_NOTHING;
    }
    if (!noisy.has_run || !is_alike(replay(course, uses_brk, false))) {
        return A2SIM_BEARING_UNKNOWN;
    }
    if (noisy.has_crashed || !noisy.has_read_as_much) {
        return A2SIM_BEARS_ON_THE_COURSE;
    }
    if (noisy.parts_changed >= PARTS_THAT_DEFACE) {
        return A2SIM_BEARS_ON_THE_SCREEN;
    }
    return noisy.parts_changed >= PARTS_THAT_SHOW ? A2SIM_BEARS_ON_THE_COURSE : A2SIM_BEARS_SLIGHTLY;
}
