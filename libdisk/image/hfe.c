/* HFE 1 and 3, the images of the HxC and Gotek drive emulators: for each cylinder, one turn of both sides as
 * samples at a steady rate, low bit first. In version 3 some bytes are orders that change the rate or leave
 * samples out. */
#include <string.h>

#include "gcr/bits.h"
#include "image/flux/capture.h"
#include "image/flux/playback.h"

#define FIRST_SIGNATURE "HXCPICFE"
#define THIRD_SIGNATURE "HXCHFEV3"

enum {
    HEADER_REVISION = 8,
    HEADER_CYLINDERS = 9,
    HEADER_SIDES = 10,
    HEADER_ENCODING = 11,
    HEADER_BIT_RATE = 12, /* in kbit/s, at two samples a bit */
    HEADER_RPM = 14,
    HEADER_INTERFACE = 16,
    HEADER_TABLE_BLOCK = 18,
    HEADER_WRITABLE = 20,
    HEADER_LEAST_SIZE = 21,
    UNSET = 0xFF,

    ENTRY_BLOCK = 0,
    ENTRY_LENGTH = 2, /* in bytes, of both sides */
    ENTRY_SIZE = 4,
    SIDE_PIECE = A2_BLOCK_SIZE / 2, /* the sides take turns in pieces of this size */

    ENCODING_APPLE_13_SECTOR = 6,
    ENCODING_APPLE_16_SECTOR = 7,
    ENCODING_APPLE_35 = 0x10,
    INTERFACE_SHUGART = 7,
    USUAL_RPM = 300,
    RATE_525 = 255, /* two samples to a cell of the Apple's 3.9 microseconds */
    RATE_35 = 250,  /* one sample to a cell */
    LEAST_RATE = 50,
    ORDER_CLOCK_MHZ = 36,
};

/* With the first sample in the high bit. */
enum {
    ORDER_NOTHING = 0xF0,
    ORDER_INDEX,
    ORDER_RATE,
    ORDER_SKIP,
    ORDER_NOISE,
};

#define PICOSECONDS_AT_1_KBIT 500000000U

static size_t offset_of_byte(size_t index) {
    return index / SIDE_PIECE * A2_BLOCK_SIZE + index % SIDE_PIECE;
}

/* Reading */

static unsigned samples_at(const a2_capture *capture, size_t index) {
    unsigned byte = a2_get_u8(capture->data, offset_of_byte(index));
    byte = (byte & 0xF0) >> 4 | (byte & 0x0F) << 4;
    byte = (byte & 0xCC) >> 2 | (byte & 0x33) << 2;
    return (byte & 0xAA) >> 1 | (byte & 0x55) << 1;
}

static void add_samples(a2_reversals *reversals, unsigned samples, unsigned skipped, uint32_t tick) {
    for (unsigned i = skipped; i < 8; i++) {
        reversals->picoseconds += tick;
        if (samples << i & 0x80) {
            a2_add_reversal(reversals);
        }
    }
}

static void read_first_version(const a2_capture *capture, a2_reversals *reversals) {
    for (size_t index = 0; index < capture->size; index++) {
        add_samples(reversals, samples_at(capture, index), 0, capture->tick);
    }
}

/* Noise is kept as a stretch with no reversal, of which a drive makes noise again. */
static void read_third_version(const a2_capture *capture, a2_reversals *reversals) {
    uint32_t tick = capture->tick;
    unsigned skipped = 0;
    for (size_t index = 0; index < capture->size; index++) {
        unsigned byte = samples_at(capture, index);
        if (skipped > 0 || byte < ORDER_NOTHING || byte == ORDER_NOISE) {
            add_samples(reversals, byte == ORDER_NOISE ? 0 : byte, skipped, tick);
            skipped = 0;
        } else if (byte == ORDER_RATE) {
            tick = samples_at(capture, ++index) * (1000 * A2_PICOSECONDS_PER_NANOSECOND) / ORDER_CLOCK_MHZ;
        } else if (byte == ORDER_SKIP) {
            skipped = samples_at(capture, ++index);
        }
    }
}

static bool list_captures(a2_span file, a2_captures *captures, a2_error *error) {
    a2_span table = a2_span_from(file, (size_t)a2_get_le16(file, HEADER_TABLE_BLOCK) * A2_BLOCK_SIZE);
    unsigned sides = file.data[HEADER_SIDES];
    for (unsigned i = 0; i < file.data[HEADER_CYLINDERS] * sides; i++) {
        a2_span entry = a2_span_slice(table, i / sides * ENTRY_SIZE, ENTRY_SIZE);
        size_t start = (size_t)a2_get_le16(entry, ENTRY_BLOCK) * A2_BLOCK_SIZE + i % sides * SIDE_PIECE;
        a2_capture capture = {.step = i / sides,
                              .side = i % sides,
                              .read = a2_span_matches(file, 0, THIRD_SIGNATURE) ? read_third_version
                                                                                : read_first_version,
                              .data = a2_span_from(file, start),
                              .size = a2_get_le16(entry, ENTRY_LENGTH) / 2U,
                              .tick = PICOSECONDS_AT_1_KBIT / a2_get_le16(file, HEADER_BIT_RATE),
                              .closed = true};
        if (entry.size < ENTRY_SIZE ||
            (capture.size > 0 && offset_of_byte(capture.size - 1) >= capture.data.size)) {
            return A2_FAIL(error, A2_ERROR_DAMAGED, "the HFE is cut short in its cylinder %u, at %zu bytes",
                           capture.step, file.size);
        }
        a2_add_capture(captures, capture);
    }
    return true;
}

static a2_bid hfe_bid(a2_span file, const char *name) {
    (void)name;
    return a2_span_matches(file, 0, FIRST_SIGNATURE) || a2_span_matches(file, 0, THIRD_SIGNATURE)
               ? A2_BID_SIGNATURE
               : A2_BID_NONE;
}

static bool hfe_open(a2_image *image, const a2_image_options *options, a2_error *error) {
    (void)options;
    a2_span file = image->file;
    image->container_name = "hfe";
    if (file.size < HEADER_LEAST_SIZE || file.data[HEADER_SIDES] < 1 || file.data[HEADER_SIDES] > 2 ||
        a2_get_le16(file, HEADER_BIT_RATE) < LEAST_RATE) {
        return A2_FAIL(error, A2_ERROR_DAMAGED, "the HFE's header is damaged or cut short");
    }
    image->write_protected = file.data[HEADER_WRITABLE] == 0;
    a2_captures captures = {0};
    bool opened = list_captures(file, &captures, error) && a2_solve_captures(image, &captures, error);
    a2_buffer_free(&captures.list);
    return opened;
}

/* Writing */

/* A track fills whole bytes, and both sides have one length. The cells that it lacks go in as ones ahead of
 * its sync bytes. A standard track begins there too, since a drive that writes it stops at the index hole. */
static void put_side(a2_window cylinder, const a2_played_track *track, uint32_t cells,
                     unsigned samples_per_cell, bool standard) {
    uint32_t length = track->bits.length;
    uint32_t first = standard ? track->splice : 0;
    uint32_t filler_at = standard ? length : track->splice;
    for (uint32_t cell = 0; track->stored && cell < cells; cell++) {
        bool filler = cell >= filler_at && cell < filler_at + cells - length;
        if (filler || a2_cell_at(&track->bits, first + (cell < filler_at ? cell : cell - (cells - length)))) {
            size_t sample = ((size_t)cell + 1) * samples_per_cell - 1;
            cylinder.data[offset_of_byte(sample / 8)] |= (uint8_t)(1 << sample % 8);
        }
    }
}

static bool add_cylinder(const a2_playback *playback, size_t start, unsigned cylinder,
                         const a2_played_track sides[2], a2_error *error) {
    a2_conversion *conversion = playback->conversion;
    unsigned samples_per_cell = conversion->source->geometry.medium == A2_MEDIUM_35 ? 1 : 2;
    uint32_t cells =
        sides[0].bits.length > sides[1].bits.length ? sides[0].bits.length : sides[1].bits.length;
    size_t bytes = ((size_t)(cells ? cells : A2_NOMINAL_TRACK_BITS) * samples_per_cell + 7) / 8;
    if (2 * bytes > UINT16_MAX) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED, "cylinder %u is too long for hfe; use scp or woz",
                       cylinder);
    }
    a2_window file = a2_added_since(conversion->out, start);
    a2_put_le16(file, A2_BLOCK_SIZE + cylinder * ENTRY_SIZE + ENTRY_BLOCK,
                (uint32_t)(file.size / A2_BLOCK_SIZE));
    a2_put_le16(file, A2_BLOCK_SIZE + cylinder * ENTRY_SIZE + ENTRY_LENGTH, (uint32_t)(2 * bytes));
    a2_window blocks =
        a2_buffer_extend(conversion->out, (bytes + SIDE_PIECE - 1) / SIDE_PIECE * A2_BLOCK_SIZE);
    cells = (uint32_t)(8 * bytes / samples_per_cell);
    for (unsigned side = 0; blocks.data && side < playback->sides; side++) {
        put_side((a2_window){blocks.data + side * SIDE_PIECE, blocks.size - SIDE_PIECE}, &sides[side], cells,
                 samples_per_cell, playback->standard);
        if (sides[side].stored && sides[side].stored->kind == A2_TRACK_FLUX) {
            a2_warn_once(conversion, "flux tracks become bits; scp and woz keep their times");
        }
        if (sides[side].stored && !playback->standard && cells > sides[side].bits.length) {
            a2_warn_once(conversion,
                         "tracks grow by a few bits in their longest gap; scp and woz keep their lengths");
        }
    }
    return true;
}

static void add_header(const a2_playback *playback, a2_buffer *out) {
    const a2_image *source = playback->conversion->source;
    a2_gcr_format format = a2_geometry_format(source->geometry);
    a2_window header = a2_buffer_extend(out, (size_t)2 * A2_BLOCK_SIZE); /* with the table */
    if (header.data) {
        memset(header.data, UNSET, header.size);
    }
    a2_put_span(header, 0, a2_span_of_text(FIRST_SIGNATURE));
    a2_put_u8(header, HEADER_REVISION, 0);
    a2_put_u8(header, HEADER_CYLINDERS, playback->cylinders);
    a2_put_u8(header, HEADER_SIDES, playback->sides);
    a2_put_u8(header, HEADER_ENCODING,
              format == A2_GCR_35          ? ENCODING_APPLE_35
              : format == A2_GCR_13_SECTOR ? ENCODING_APPLE_13_SECTOR
                                           : ENCODING_APPLE_16_SECTOR);
    a2_put_le16(header, HEADER_BIT_RATE,
                (format == A2_GCR_35 ? RATE_35 : RATE_525) * a2_usual_bit_timing(source->geometry.medium) /
                    source->bit_timing);
    a2_put_le16(header, HEADER_RPM, USUAL_RPM);
    a2_put_u8(header, HEADER_INTERFACE, INTERFACE_SHUGART);
    a2_put_le16(header, HEADER_TABLE_BLOCK, 1);
    a2_put_u8(header, HEADER_WRITABLE, source->write_protected ? 0 : UNSET);
}

static bool hfe_write(a2_conversion *conversion, a2_error *error) {
    size_t start = conversion->out->size;
    a2_playback playback;
    bool ok = a2_begin_playback(&playback, conversion, error);
    add_header(&playback, conversion->out);
    for (unsigned cylinder = 0; ok && cylinder < playback.cylinders; cylinder++) {
        a2_played_track sides[2] = {0};
        for (unsigned side = 0; ok && side < playback.sides; side++) {
            ok = a2_play_track(&playback, cylinder, side, &sides[side], error);
        }
        ok = ok && add_cylinder(&playback, start, cylinder, sides, error);
        a2_track_free(&sides[0].bits);
        a2_track_free(&sides[1].bits);
    }
    return ok;
}

static const a2_format formats[] = {
    {"hfe", {NULL}, &a2_hfe_container, A2_ORDER_NONE, A2_USUAL, "hfe"},
    {0},
};

const a2_container a2_hfe_container = {
    .extensions = {".hfe"},
    .formats = formats,
    .holds_tracks = true,
    .bid = hfe_bid,
    .open = hfe_open,
    .save = a2_save_by_playback,
    .write = hfe_write,
    .keeps_write_protection = true,
    .keeps_volume = true,
    .is_capture = true,
};
