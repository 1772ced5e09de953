/* SCP, the captures of a SuperCard Pro, a Greaseweazle and their like: a header, a table of tracks by twice
 * the cylinder plus the side, and for each track the flux times of some turns. */
#include "gcr/bits.h"
#include "image/flux/capture.h"
#include "image/flux/playback.h"

enum {
    HEADER_VERSION = 3,
    HEADER_DISK_TYPE = 4,
    HEADER_TURNS = 5,
    HEADER_LAST_TRACK = 7,
    HEADER_FLAGS = 8,
    HEADER_TIME_BITS = 9, /* 0 for 16 */
    HEADER_SIDES = 10,    /* 0 for both, or else one more than the only side */
    HEADER_RESOLUTION = 11,
    HEADER_CHECKSUM = 12,
    HEADER_SIZE = 16,
    TRACKS = 168,
    OFFSET_SIZE = 4,
    TABLE_END = HEADER_SIZE + TRACKS * OFFSET_SIZE,

    TRACK_NUMBER = 3,
    TRACK_TURNS = 4,
    TURN_TIME = 0,
    TURN_COUNT = 4,
    TURN_OFFSET = 8, /* from the start of the track */
    TURN_SIZE = 12,

    TICK = 25000,
    TIME_SIZE = 2,
    TIME_OVERFLOW = 0x10000, /* what a time of 0 adds on to the next */

    OUR_VERSION = 0x24,
    OUR_TURNS = 2, /* so that a sector that spans the index hole is there in one piece */
    TYPE_APPLE_II = 0x20,
    TYPE_APPLE_400K = 0x24,
    TYPE_APPLE_800K = 0x25,
    SPLICES_SIZE = (1 + TRACKS) * OFFSET_SIZE, /* flags, and a time for each track */
    CHUNK_HEADER_SIZE = 8,
    FIRST_SPLICE = TABLE_END + 2 * CHUNK_HEADER_SIZE + OFFSET_SIZE,
    FLUX_CONTINUES = 255,
};

enum {
    FLAG_INDEXED = 1 << 0,
    FLAG_96_TPI = 1 << 1,
    FLAG_NORMALISED = 1 << 3,
    FLAG_REWRITABLE = 1 << 4, /* such a file has no checksum */
    FLAG_OTHER_MEDIA = 1 << 6,
    FLAG_OTHER_CREATOR = 1 << 7,
};

#define TICKS_PER_TURN ((uint64_t)A2_NOMINAL_TURN * A2_PICOSECONDS_PER_NANOSECOND / TICK)

static uint32_t checksum_of(a2_span file) {
    uint32_t sum = 0;
    for (size_t at = HEADER_SIZE; at < file.size; at++) {
        sum += file.data[at];
    }
    return sum;
}

/* Reading */

static a2_span entry_of_turn(a2_span track, unsigned turn) {
    return a2_span_slice(track, TRACK_TURNS + (size_t)turn * TURN_SIZE, TURN_SIZE);
}

static void read_turns(const a2_capture *capture, a2_reversals *reversals) {
    for (unsigned turn = 0; turn < capture->size && reversals->count < A2_MOST_REVERSALS; turn++) {
        a2_span entry = entry_of_turn(capture->data, turn);
        size_t count = a2_get_le32(entry, TURN_COUNT);
        a2_span times = a2_span_slice(capture->data, a2_get_le32(entry, TURN_OFFSET), count * TIME_SIZE);
        for (size_t at = 0; at < times.size; at += TIME_SIZE) {
            unsigned ticks = a2_get_be16(times, at);
            reversals->picoseconds += (uint64_t)(ticks ? ticks : TIME_OVERFLOW) * capture->tick;
            if (ticks) {
                a2_add_reversal(reversals);
            }
        }
        if (reversals->picoseconds / A2_PICOSECONDS_PER_NANOSECOND > A2_LONGEST_CAPTURE) {
            return;
        }
    }
}

static bool describe_track(a2_span file, size_t offset, unsigned number, a2_capture *capture,
                           a2_error *error) {
    a2_span track = a2_span_from(file, offset);
    unsigned turns = file.data[HEADER_TURNS];
    *capture =
        (a2_capture){.read = read_turns, .data = track, .tick = TICK * (file.data[HEADER_RESOLUTION] + 1U)};
    bool whole = a2_span_has(track, TRACK_TURNS, (size_t)turns * TURN_SIZE);
    if (whole && (!a2_span_matches(track, 0, "TRK") || track.data[TRACK_NUMBER] != number)) {
        return A2_FAIL(error, A2_ERROR_DAMAGED, "the SCP's track %u is not where its table says", number);
    }
    for (unsigned turn = 0; whole && turn < turns; turn++) {
        a2_span entry = entry_of_turn(track, turn);
        size_t count = a2_get_le32(entry, TURN_COUNT);
        whole = count == 0 || (count <= track.size &&
                               a2_span_has(track, a2_get_le32(entry, TURN_OFFSET), count * TIME_SIZE));
        if (count > 0) {
            uint64_t time =
                (uint64_t)a2_get_le32(entry, TURN_TIME) * capture->tick / A2_PICOSECONDS_PER_NANOSECOND;
            /* A capture that did not wait for the index hole begins with part of a turn. */
            capture->index_at =
                turn == 0 && !(file.data[HEADER_FLAGS] & FLAG_INDEXED) ? time : capture->index_at;
            capture->turn = time;
            capture->size = turn + 1;
        }
    }
    capture->closed = capture->size == 1;
    capture->index_at = capture->closed ? 0 : capture->index_at;
    return whole || A2_FAIL(error, A2_ERROR_DAMAGED, "the SCP is cut short in its track %u, at %zu bytes",
                            number, file.size);
}

static bool list_captures(a2_span file, a2_captures *captures, a2_error *error) {
    size_t offsets[TRACKS] = {0};
    size_t table_end = TABLE_END; /* some programs end the table early */
    bool has_side[2] = {false, false};
    for (unsigned number = 0; HEADER_SIZE + number * OFFSET_SIZE < table_end && number < TRACKS; number++) {
        offsets[number] = a2_get_le32(file, HEADER_SIZE + number * OFFSET_SIZE);
        table_end = offsets[number] && offsets[number] < table_end ? offsets[number] : table_end;
        has_side[number % 2] |= offsets[number] != 0;
    }
    /* Old programs left no gaps for the side that they did not capture. */
    bool consecutive = file.data[HEADER_SIDES] != 0 && has_side[0] && has_side[1];
    for (unsigned number = 0; number < TRACKS; number++) {
        a2_capture capture;
        if (offsets[number] == 0) {
            continue;
        }
        if (!describe_track(file, offsets[number], number, &capture, error)) {
            return false;
        }
        capture.step = consecutive ? number : number / 2;
        capture.side = consecutive ? file.data[HEADER_SIDES] == 2 : number % 2;
        a2_add_capture(captures, capture);
    }
    return true;
}

static a2_bid scp_bid(a2_span file, const char *name) {
    (void)name;
    /* A file of whole tracks could begin with these three letters by chance. */
    bool has_track = false;
    for (unsigned number = 0; a2_span_matches(file, 0, "SCP") && number < TRACKS && !has_track; number++) {
        has_track = file.size % A2_TRACK_SIZE != 0 ||
                    a2_span_matches(file, a2_get_le32(file, HEADER_SIZE + number * OFFSET_SIZE), "TRK");
    }
    return has_track ? A2_BID_SIGNATURE : A2_BID_NONE;
}

static bool scp_open(a2_image *image, const a2_image_options *options, a2_error *error) {
    (void)options;
    a2_span file = image->file;
    image->container_name = "scp";
    if (file.size < HEADER_SIZE + OFFSET_SIZE || file.data[HEADER_TURNS] == 0) {
        return A2_FAIL(error, A2_ERROR_DAMAGED, "the SCP's header is damaged or cut short");
    }
    uint8_t flags = file.data[HEADER_FLAGS];
    if (flags & FLAG_OTHER_MEDIA ||
        (file.data[HEADER_TIME_BITS] != 0 && file.data[HEADER_TIME_BITS] != 8 * TIME_SIZE)) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED,
                       "the SCP is not of a floppy, or its times are not of 16 bits");
    }
    uint32_t stated = a2_get_le32(file, HEADER_CHECKSUM);
    uint32_t sum = stated && !(flags & FLAG_REWRITABLE) ? checksum_of(file) : stated;
    if (sum != stated) {
        a2_notes_add(&image->notes, A2_NOTE_FAULT, "the SCP's checksum is %08X, but its contents give %08X",
                     (unsigned)stated, (unsigned)sum);
    }
    a2_captures captures = {0};
    bool opened = list_captures(file, &captures, error) &&
                  a2_add_detail(image, error, "synchronized", flags & FLAG_INDEXED ? "yes" : "no") &&
                  a2_solve_captures(image, &captures, error);
    a2_buffer_free(&captures.list);
    return opened;
}

/* Writing */

typedef struct {
    a2_buffer *out;
    uint64_t now; /* in ticks, at the last reversal */
} time_writer;

static void add_reversal_at(time_writer *writer, uint64_t time) {
    uint64_t ticks = time > writer->now ? time - writer->now : 1;
    ticks += ticks % TIME_OVERFLOW == 0;
    writer->now += ticks;
    for (; ticks > TIME_OVERFLOW; ticks -= TIME_OVERFLOW) {
        a2_buffer_add_be16(writer->out, 0);
    }
    a2_buffer_add_be16(writer->out, (uint32_t)ticks);
}

/* Whatever its length, a track takes a fifth of a second, as in the drives that these files are written with.
 */
static void add_turn(time_writer *writer, const a2_track *track, uint64_t start) {
    bool flux = track->kind == A2_TRACK_FLUX;
    uint64_t total = flux ? 0 : track->length;
    for (uint32_t at = 0; flux && at < track->length; at++) {
        total += track->data[at];
    }
    uint64_t passed = 0;
    for (uint32_t at = 0; at < track->length && total > 0; at++) {
        passed += flux ? track->data[at] : 1;
        if (flux ? track->data[at] != FLUX_CONTINUES : a2_cell_at(track, at)) {
            add_reversal_at(writer, start + passed * TICKS_PER_TURN / total);
        }
    }
}

static void add_track(a2_buffer *out, size_t start, unsigned number, const a2_played_track *track) {
    size_t track_at = out->size;
    a2_put_le32(a2_added_since(out, start), HEADER_SIZE + number * OFFSET_SIZE, (uint32_t)(track_at - start));
    a2_put_le32(a2_added_since(out, start), FIRST_SPLICE + number * OFFSET_SIZE,
                (uint32_t)(track->splice * TICKS_PER_TURN / track->bits.length));
    a2_put_u8(a2_added_since(out, start), HEADER_LAST_TRACK, number);
    a2_buffer_add_text(out, "TRK");
    a2_buffer_add_u8(out, number);
    a2_buffer_extend(out, (size_t)OUR_TURNS * TURN_SIZE);
    time_writer writer = {out, 0};
    for (unsigned turn = 0; turn < OUR_TURNS; turn++) {
        size_t times_at = out->size;
        size_t entry = TRACK_TURNS + turn * TURN_SIZE;
        add_turn(&writer, track->stored, turn * TICKS_PER_TURN);
        a2_window whole = a2_added_since(out, track_at);
        a2_put_le32(whole, entry + TURN_TIME, TICKS_PER_TURN);
        a2_put_le32(whole, entry + TURN_COUNT, (uint32_t)(out->size - times_at) / TIME_SIZE);
        a2_put_le32(whole, entry + TURN_OFFSET, (uint32_t)(times_at - track_at));
    }
}

/* The WRSP extension tells a writer where each track's splice belongs. */
static void add_header(const a2_playback *playback, a2_buffer *out) {
    bool small = playback->conversion->source->geometry.medium == A2_MEDIUM_35;
    a2_window header = a2_buffer_extend(out, TABLE_END);
    a2_put_span(header, 0, a2_span_of_text("SCP"));
    a2_put_u8(header, HEADER_VERSION, OUR_VERSION);
    a2_put_u8(header, HEADER_DISK_TYPE,
              !small                 ? TYPE_APPLE_II
              : playback->sides == 1 ? TYPE_APPLE_400K
                                     : TYPE_APPLE_800K);
    a2_put_u8(header, HEADER_TURNS, OUR_TURNS);
    a2_put_u8(header, HEADER_FLAGS,
              FLAG_INDEXED | FLAG_NORMALISED | FLAG_OTHER_CREATOR |
                  (small || playback->half_tracks ? FLAG_96_TPI : 0));
    a2_put_u8(header, HEADER_SIDES, playback->sides == 1);
    a2_buffer_add_text(out, "EXTS");
    a2_buffer_add_le32(out, CHUNK_HEADER_SIZE + SPLICES_SIZE);
    a2_buffer_add_text(out, "WRSP");
    a2_buffer_add_le32(out, SPLICES_SIZE);
    a2_buffer_extend(out, SPLICES_SIZE);
}

static bool scp_write(a2_conversion *conversion, a2_error *error) {
    a2_buffer *out = conversion->out;
    size_t start = out->size;
    a2_playback playback;
    bool ok = a2_begin_playback(&playback, conversion, error);
    add_header(&playback, out);
    for (unsigned number = 0; ok && number < 2 * playback.cylinders; number += playback.sides == 1 ? 2 : 1) {
        a2_played_track track;
        ok = a2_play_track(&playback, number / 2, number % 2, &track, error);
        /* A blank track is listed too, with no reversal. */
        uint8_t no_reversal[1] = {0};
        a2_track blank = {A2_TRACK_BITS, no_reversal, 1};
        add_track(out, start, number, track.stored ? &track : &(a2_played_track){&blank, blank, 0});
        a2_track_free(&track.bits);
    }
    a2_window file = a2_added_since(out, start);
    a2_put_le32(file, HEADER_CHECKSUM, checksum_of(a2_window_span(file)));
    return ok;
}

static const a2_format formats[] = {
    {"scp", {NULL}, &a2_scp_container, A2_ORDER_NONE, A2_USUAL, "scp"},
    {0},
};

const a2_container a2_scp_container = {
    .extensions = {".scp"},
    .formats = formats,
    .holds_tracks = true,
    .bid = scp_bid,
    .open = scp_open,
    .save = a2_save_by_playback,
    .write = scp_write,
    .drop_extras = a2_drop_flux_times,
    .keeps_volume = true,
    .is_capture = true,
};
