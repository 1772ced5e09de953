/* A2R 2 and 3, the captures of an Applesauce: a header and then chunks, as in a WOZ. STRM (version 2) and
 * RWCP hold raw captures of a turn and a quarter or more, and SLVD single turns that have been cut to fit.
 * Read only. */
#include <string.h>

#include "image/flux/capture.h"
#include "image/woz.h"

enum {
    VERSION = 3,
    HEADER_SIZE = 8,

    INFO_CREATOR = 1,
    INFO_DRIVE = 33,
    INFO_WRITE_PROTECTED = 34,
    INFO_SYNCHRONIZED = 35,
    INFO_LEAST_SIZE = 36,

    STRM_KIND = 1,
    STRM_SIZE = 2,
    STRM_TURN = 6,
    STRM_DATA = 10,
    STRM_END = 0xFF,

    /* RWCP and SLVD */
    LIST_TICK = 1,
    LIST_ENTRIES = 16,
    LIST_END = 'X',
    RAW_KIND = 1,
    RAW_LOCATION = 2,
    RAW_INDEX_COUNT = 4,
    SOLVED_LOCATION = 1,
    SOLVED_REACH_OUT = 3,
    SOLVED_REACH_IN = 4,
    SOLVED_INDEX_COUNT = 11,
    TIME_SIZE = 4,

    KIND_BITS = 2, /* cells of 4 microseconds, in place of times */
    LAST_KIND = 3,
    TIME_CONTINUES = 255,
    USUAL_TICK = 125000,
    LONGEST_TICK = 1000000,
    CELL_OF_BITS = 4000000,
};

typedef enum {
    DRIVE_APPLE_525 =
        1, /* its locations count quarter tracks; the others' are twice the cylinder, plus the side */
    DRIVE_APPLE_35,
    DRIVE_PC_525_80,
    DRIVE_PC_525_40,
    DRIVE_PC_35,
} drive_type;

static void read_times(const a2_capture *capture, a2_reversals *reversals) {
    for (size_t at = 0; at < capture->data.size; at++) {
        reversals->picoseconds += (uint64_t)capture->data.data[at] * capture->tick;
        if (capture->data.data[at] != TIME_CONTINUES) {
            a2_add_reversal(reversals);
        }
    }
}

static void read_bits(const a2_capture *capture, a2_reversals *reversals) {
    for (size_t cell = 0; cell < 8 * capture->data.size; cell++) {
        reversals->picoseconds += CELL_OF_BITS;
        if (capture->data.data[cell / 8] << cell % 8 & 0x80) {
            a2_add_reversal(reversals);
        }
    }
}

static a2_capture capture_at(const a2_captures *captures, unsigned location, unsigned kind, uint32_t tick) {
    bool quarters = captures->steps_per_track == A2_QUARTERS_PER_TRACK;
    return (a2_capture){.step = quarters ? location : location / 2,
                        .side = quarters ? 0 : location % 2,
                        .read = kind == KIND_BITS ? read_bits : read_times,
                        .tick = tick};
}

static uint64_t time_at(a2_span entry, size_t at, uint32_t tick) {
    return (uint64_t)a2_get_le32(entry, at) * tick / A2_PICOSECONDS_PER_NANOSECOND;
}

static bool damaged_entry(const char *id, size_t number, a2_error *error) {
    return A2_FAIL(error, A2_ERROR_DAMAGED, "capture %zu in the A2R's %s chunk is damaged or cut short",
                   number, id);
}

static bool read_stream(a2_span rest, a2_captures *captures, a2_error *error) {
    for (size_t number = 1; rest.size > 0 && rest.data[0] != STRM_END; number++) {
        unsigned kind = a2_get_u8(rest, STRM_KIND);
        size_t size = a2_get_le32(rest, STRM_SIZE);
        if (kind == 0 || kind > LAST_KIND || !a2_span_has(rest, STRM_DATA, size)) {
            return damaged_entry("STRM", number, error);
        }
        a2_capture capture = capture_at(captures, rest.data[0], kind, USUAL_TICK);
        capture.data = a2_span_slice(rest, STRM_DATA, size);
        capture.turn = time_at(rest, STRM_TURN, USUAL_TICK);
        a2_add_capture(captures, capture);
        rest = a2_span_from(rest, STRM_DATA + size);
    }
    return true;
}

/* A raw capture begins at the index hole, which is not listed. */
static void read_index_times(a2_span times, a2_capture *capture) {
    uint64_t first = time_at(times, 0, capture->tick);
    uint64_t second = time_at(times, TIME_SIZE, capture->tick);
    uint64_t turn = second > first ? second - first : first;
    capture->index_at = first;
    capture->turn = capture->closed || turn < A2_NOMINAL_TURN / 4 ? 0 : turn;
}

static bool read_list(const a2_woz_chunk *chunk, a2_captures *captures, a2_error *error) {
    bool solved = strcmp(chunk->id, "SLVD") == 0;
    size_t index_count_at = solved ? SOLVED_INDEX_COUNT : RAW_INDEX_COUNT;
    uint32_t tick = a2_get_le32(chunk->body, LIST_TICK);
    if (tick == 0 || tick > LONGEST_TICK) {
        return A2_FAIL(error, A2_ERROR_DAMAGED, "the A2R's %s chunk gives a tick of %u picoseconds",
                       chunk->id, (unsigned)tick);
    }
    a2_span rest = a2_span_from(chunk->body, LIST_ENTRIES);
    for (size_t number = 1; rest.size > 0 && rest.data[0] != LIST_END; number++) {
        size_t times_size = (size_t)a2_get_u8(rest, index_count_at) * TIME_SIZE;
        size_t data_at = index_count_at + 1 + times_size + TIME_SIZE;
        size_t size = a2_get_le32(rest, data_at - TIME_SIZE);
        unsigned kind = solved ? LAST_KIND : a2_get_u8(rest, RAW_KIND);
        if (rest.data[0] != (solved ? 'T' : 'C') || kind == 0 || kind > LAST_KIND ||
            !a2_span_has(rest, data_at, size)) {
            return damaged_entry(chunk->id, number, error);
        }
        a2_capture capture =
            capture_at(captures, a2_get_le16(rest, solved ? SOLVED_LOCATION : RAW_LOCATION), kind, tick);
        capture.data = a2_span_slice(rest, data_at, size);
        capture.closed = solved;
        capture.reach_out = solved ? rest.data[SOLVED_REACH_OUT] : 0;
        capture.reach_in = solved ? rest.data[SOLVED_REACH_IN] : 0;
        read_index_times(a2_span_slice(rest, index_count_at + 1, times_size), &capture);
        a2_add_capture(captures, capture);
        rest = a2_span_from(rest, data_at + size);
    }
    return true;
}

static bool read_info(a2_image *image, a2_span info, a2_captures *captures, a2_error *error) {
    unsigned drive = a2_get_u8(info, INFO_DRIVE);
    if (info.size < INFO_LEAST_SIZE) {
        return A2_FAIL(error, A2_ERROR_DAMAGED, "the A2R's INFO chunk is missing or too short");
    }
    if (drive < DRIVE_APPLE_525 || drive > DRIVE_PC_35) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED,
                       "the A2R was made with drive type %u, which takes no Apple II disk", drive);
    }
    captures->medium_known = true;
    captures->steps_per_track = drive == DRIVE_APPLE_525 ? A2_QUARTERS_PER_TRACK : 0;
    image->geometry.medium = drive == DRIVE_APPLE_35 || drive == DRIVE_PC_35 ? A2_MEDIUM_35 : A2_MEDIUM_525;
    image->write_protected = info.data[INFO_WRITE_PROTECTED] != 0;
    return a2_woz_add_origin(image, a2_span_from(info, INFO_CREATOR), info.data[INFO_SYNCHRONIZED], error);
}

static bool read_chunks(a2_image *image, a2_captures *captures, a2_error *error) {
    /* A WOZ has a checksum after the same header, so its chunks begin that much later. */
    a2_woz_chunk chunk = {.whole = a2_span_slice(image->file, 0, HEADER_SIZE)};
    bool has_info = a2_woz_next_chunk(image->file, &chunk) && strcmp(chunk.id, "INFO") == 0;
    bool ok = read_info(image, has_info ? chunk.body : (a2_span){NULL, 0}, captures, error);
    while (ok && a2_woz_next_chunk(image->file, &chunk)) {
        if (chunk.cut) {
            return A2_FAIL(error, A2_ERROR_DAMAGED, "the A2R is cut short in its %s chunk, at %zu bytes",
                           chunk.id, image->file.size);
        }
        if (strcmp(chunk.id, "STRM") == 0) {
            ok = read_stream(chunk.body, captures, error);
        } else if (strcmp(chunk.id, "RWCP") == 0 || strcmp(chunk.id, "SLVD") == 0) {
            ok = read_list(&chunk, captures, error);
        } else if (strcmp(chunk.id, "META") == 0) {
            ok = a2_woz_read_meta(image, chunk.body, error);
        }
    }
    return ok;
}

static a2_bid a2r_bid(a2_span file, const char *name) {
    (void)name;
    uint8_t version = a2_get_u8(file, VERSION);
    return a2_span_matches(file, 0, "A2R") && version >= '1' && version <= '9' ? A2_BID_SIGNATURE
                                                                               : A2_BID_NONE;
}

static bool a2r_open(a2_image *image, const a2_image_options *options, a2_error *error) {
    (void)options;
    uint8_t version = image->file.data[VERSION];
    if (version != '2' && version != '3') {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED,
                       "a2disk reads A2R2 and A2R3, not A2R%c; save it again with Applesauce", version);
    }
    image->container_name = version == '2' ? "a2r2" : "a2r3";
    a2_captures captures = {0};
    bool opened = a2_woz_check_signature(image->file, "A2R", HEADER_SIZE, error) &&
                  read_chunks(image, &captures, error) && a2_solve_captures(image, &captures, error);
    a2_buffer_free(&captures.list);
    return opened;
}

const a2_container a2_a2r_container = {
    .extensions = {".a2r"},
    .bid = a2r_bid,
    .open = a2r_open,
    .drop_extras = a2_drop_flux_times,
    .keeps_write_protection = true,
    .has_woz_rows = true,
};
