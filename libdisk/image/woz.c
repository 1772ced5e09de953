/* Reads a WOZ. Records stay in the file, and none is decoded until it is wanted. */
#include "image/woz.h"

#include <string.h>

#include "base/crc.h"
#include "gcr/bits.h"

bool a2_woz_next_chunk(a2_span file, a2_woz_chunk *chunk) {
    size_t at = WOZ_HEADER_SIZE;
    if (chunk->whole.data) {
        at = (size_t)(chunk->whole.data - file.data) + chunk->whole.size;
    }
    if (!a2_span_has(file, at, WOZ_CHUNK_HEADER_SIZE)) {
        return false;
    }
    uint32_t size = a2_get_le32(file, at + WOZ_ID_SIZE);
    for (size_t i = 0; i < WOZ_ID_SIZE; i++) {
        uint8_t letter = file.data[at + i];
        chunk->id[i] = (char)(letter >= ' ' && letter <= '~' ? letter : '?');
    }
    chunk->id[WOZ_ID_SIZE] = '\0';
    chunk->body = a2_span_slice(file, at + WOZ_CHUNK_HEADER_SIZE, size);
    chunk->whole = a2_span_slice(file, at, WOZ_CHUNK_HEADER_SIZE + chunk->body.size);
    chunk->cut = chunk->body.size < size;
    return true;
}

a2_span a2_woz_find_chunk(a2_span file, const char *id) {
    for (a2_woz_chunk chunk = {0}; a2_woz_next_chunk(file, &chunk);) {
        if (strcmp(chunk.id, id) == 0) {
            return chunk.body;
        }
    }
    return (a2_span){NULL, 0};
}

bool a2_woz_is_structural(const a2_woz_chunk *chunk) {
    static const char *const ids[] = {"INFO", "TMAP", "TRKS", "FLUX"};
    for (size_t i = 0; i < A2_COUNT(ids); i++) {
        if (strcmp(chunk->id, ids[i]) == 0) {
            return true;
        }
    }
    return false;
}

uint32_t a2_woz_crc(a2_span file) {
    return a2_crc32(0, a2_span_from(file, WOZ_HEADER_SIZE));
}

bool a2_is_woz1(const a2_image *image) {
    return image->container == &a2_woz_container && a2_get_u8(image->file, WOZ_VERSION) == '1';
}

bool a2_woz_can_hold(bool first_version, const a2_track *track) {
    if (first_version) {
        return track->kind == A2_TRACK_BITS && a2_track_bytes(track) <= WOZ1_BYTES_USED;
    }
    return a2_track_bytes(track) <= WOZ2_MOST_TRACK_BYTES;
}

size_t a2_woz_map_index(bool first_version, a2_medium medium, unsigned position) {
    a2_place place = a2_place_at(medium, position);
    return first_version && medium == A2_MEDIUM_35 ? place.side * A2_GCR_35_CYLINDERS + place.track
                                                   : position;
}

static a2_bid woz_bid(a2_span file, const char *name) {
    (void)name;
    uint8_t version = a2_get_u8(file, WOZ_VERSION);
    if (!a2_span_matches(file, 0, "WOZ") || version < '1' || version > '9') {
        return A2_BID_NONE;
    }
    return A2_BID_SIGNATURE;
}

bool a2_woz_check_signature(a2_span file, const char *title, size_t header_size, a2_error *error) {
    if (file.size < header_size) {
        return A2_FAIL(error, A2_ERROR_DAMAGED, "the %s is cut short in its header", title);
    }
    return a2_span_matches(file, WOZ_TAIL, WOZ_SIGNATURE_TAIL) ||
           A2_FAIL(error, A2_ERROR_DAMAGED,
                   "the %s signature is garbled, as by a transfer in text mode; copy it again as binary",
                   title);
}

static bool check_header(a2_span file, a2_error *error) {
    return a2_woz_check_signature(file, "WOZ", WOZ_HEADER_SIZE, error) &&
           (file.data[WOZ_VERSION] <= '2' ||
            A2_FAIL(error, A2_ERROR_UNSUPPORTED, "WOZ%c is newer than this program", file.data[WOZ_VERSION]));
}

static const char *title_of(const a2_image *image) {
    return image->container == &a2_moof_container ? "MOOF" : "WOZ";
}

bool a2_woz_check_chunks(a2_image *image, a2_error *error) {
    static const char *const needed[] = {"INFO", "TMAP", "TRKS"};
    const size_t least[] = {WOZ_INFO_SIDES, A2_TRACK_POSITIONS,
                            a2_is_woz1(image) ? 0 : WOZ2_DESCRIPTORS_SIZE};
    a2_woz_chunk last = {0};
    while (a2_woz_next_chunk(image->file, &last)) {
        if (last.cut &&
            (a2_woz_is_structural(&last) || strcmp(last.id, "META") == 0 || strcmp(last.id, "WRIT") == 0)) {
            return A2_FAIL(error, A2_ERROR_DAMAGED, "the %s is cut short in its %s chunk, at %zu bytes",
                           title_of(image), last.id, image->file.size);
        }
    }
    for (size_t i = 0; i < A2_COUNT(needed); i++) {
        a2_span body = a2_woz_find_chunk(image->file, needed[i]);
        if (!body.data || body.size < least[i]) {
            return A2_FAIL(error, A2_ERROR_DAMAGED, "the %s's %s chunk is %s", title_of(image), needed[i],
                           body.data ? "too short" : "missing");
        }
    }
    size_t end = (size_t)(last.whole.data - image->file.data) + (last.cut ? 0 : last.whole.size);
    if (end < image->file.size) {
        a2_notes_add(&image->notes, A2_NOTE_WARNING, "the last %zu bytes of the %s are not a whole chunk",
                     image->file.size - end, title_of(image));
    }
    return true;
}

static void check_crc(a2_image *image) {
    uint32_t stated = a2_get_le32(image->file, WOZ_CRC);
    uint32_t crc = stated ? a2_woz_crc(image->file) : 0;
    if (crc != stated) {
        a2_notes_add(&image->notes, A2_NOTE_FAULT, "the %s's CRC is %08X, but its contents give %08X",
                     title_of(image), (unsigned)stated, (unsigned)crc);
    }
}

void a2_woz_set_bit_timing(a2_image *image, unsigned timing) {
    image->bit_timing = a2_usual_bit_timing(image->geometry.medium);
    if (timing >= WOZ_SHORTEST_BIT_TIMING && timing <= WOZ_LONGEST_BIT_TIMING) {
        image->bit_timing = timing;
    } else if (timing != 0) {
        a2_notes_add(&image->notes, A2_NOTE_WARNING, "the %s's bit timing of %u ticks is taken as %u",
                     title_of(image), timing, image->bit_timing);
    }
}

static bool read_info(a2_image *image, a2_error *error) {
    a2_span info = a2_woz_info(image->file);
    unsigned type = a2_get_u8(info, WOZ_INFO_DISK_TYPE);
    if (type != WOZ_DISK_525 && type != WOZ_DISK_35) {
        return A2_FAIL(error, A2_ERROR_DAMAGED, "the WOZ's INFO chunk gives the unknown disk type %u", type);
    }
    image->geometry.medium = type == WOZ_DISK_35 ? A2_MEDIUM_35 : A2_MEDIUM_525;
    image->most_sides = a2_get_u8(info, WOZ_INFO_SIDES) == 1 ? 1 : 2;
    image->write_protected = a2_get_u8(info, WOZ_INFO_WRITE_PROTECTED) != 0;
    a2_woz_set_bit_timing(image, a2_get_u8(info, WOZ_INFO_BIT_TIMING));
    return a2_woz_add_details(image, info, error);
}

/* Finds a record's place and length, and returns how many bytes there are for it. */
static size_t locate_record(a2_image *image, a2_span tracks, unsigned index) {
    a2_record *record = &image->records[index];
    if (a2_is_woz1(image)) {
        a2_span whole = a2_span_slice(tracks, (size_t)index * WOZ1_RECORD_SIZE, WOZ1_RECORD_SIZE);
        record->offset = whole.size ? (size_t)(whole.data - image->file.data) : 0;
        record->stored.length = a2_get_le16(whole, WOZ1_BIT_COUNT);
        return whole.size == WOZ1_RECORD_SIZE ? WOZ1_BYTES_USED : 0;
    }
    a2_span descriptor = a2_span_slice(tracks, index * WOZ2_DESCRIPTOR_SIZE, WOZ2_DESCRIPTOR_SIZE);
    size_t room = (size_t)a2_get_le16(descriptor, WOZ2_BLOCK_COUNT) * A2_BLOCK_SIZE;
    record->offset = (size_t)a2_get_le16(descriptor, WOZ2_FIRST_BLOCK) * A2_BLOCK_SIZE;
    record->stored.length = a2_get_le32(descriptor, WOZ2_LENGTH);
    bool after_descriptors =
        record->offset >= (size_t)(tracks.data - image->file.data) + WOZ2_DESCRIPTORS_SIZE;
    return after_descriptors ? a2_span_slice(image->file, record->offset, room).size : 0;
}

static void read_maps(a2_image *image) {
    bool first_version = a2_is_woz1(image);
    a2_span bits = a2_woz_find_chunk(image->file, "TMAP");
    a2_span flux = first_version ? (a2_span){NULL, 0} : a2_woz_find_chunk(image->file, "FLUX");
    for (unsigned position = 0; position < A2_TRACK_POSITIONS; position++) {
        image->map[position] = bits.data[a2_woz_map_index(first_version, image->geometry.medium, position)];
        if (position < flux.size && flux.data[position] != A2_NO_RECORD) {
            image->under_flux[position] = image->map[position];
            image->map[position] = flux.data[position];
            if (flux.data[position] < A2_COUNT(image->records)) {
                image->records[flux.data[position]].stored.kind = A2_TRACK_FLUX;
            }
        }
    }
}

/* A position whose record is not in the file is blank, and a fault. */
static void read_records(a2_image *image) {
    a2_span tracks = a2_woz_find_chunk(image->file, "TRKS");
    bool sound[A2_NO_RECORD + 1] = {[A2_NO_RECORD] = true};
    bool told[A2_NO_RECORD + 1] = {false};
    for (unsigned index = 0; index < A2_COUNT(image->records); index++) {
        a2_track *track = &image->records[index].stored;
        size_t room = locate_record(image, tracks, index);
        sound[index] = a2_track_bytes(track) <= room && a2_woz_can_hold(false, track) &&
                       (room > 0 || !a2_is_woz1(image));
        track->length = sound[index] ? track->length : 0;
        track->data = track->length ? (uint8_t *)image->file.data + image->records[index].offset : NULL;
    }
    for (unsigned position = 0; position < A2_TRACK_POSITIONS; position++) {
        unsigned index = image->map[position];
        if (!sound[index] && !told[index]) {
            char name[A2_PLACE_SIZE];
            a2_position_name(image->geometry.medium, a2_middle_position(image, position), name);
            a2_notes_add(&image->notes, A2_NOTE_FAULT,
                         "track %s: the %s's TRKS chunk does not hold record %u", name, title_of(image),
                         index);
            told[index] = true;
            image->unplaced[a2_middle_position(image, position)] = true;
        }
        if (!sound[index]) {
            image->map[position] = A2_NO_RECORD;
            image->reshaped = true;
        }
        if (!sound[image->under_flux[position]]) {
            image->under_flux[position] = A2_NO_RECORD;
        }
    }
}

bool a2_woz_read_tracks(a2_image *image, a2_error *error) {
    image->holding = A2_HOLDS_BITS;
    check_crc(image);
    read_maps(image);
    read_records(image);
    unsigned flux_tracks = 0;
    for (size_t i = 0; i < A2_COUNT(image->records); i++) {
        flux_tracks += image->records[i].stored.kind == A2_TRACK_FLUX;
    }
    return (flux_tracks == 0 || a2_add_detail(image, error, "flux_tracks", "%u", flux_tracks)) &&
           a2_woz_read_meta(image, a2_woz_find_chunk(image->file, "META"), error) &&
           a2_find_geometry(image, error);
}

static bool woz_open(a2_image *image, const a2_image_options *options, a2_error *error) {
    (void)options;
    image->container_name = a2_is_woz1(image) ? "woz1" : "woz2";
    return check_header(image->file, error) && a2_woz_check_chunks(image, error) && read_info(image, error) &&
           a2_woz_read_tracks(image, error);
}

static void woz_drop_extras(a2_conversion *conversion) {
    enum {
        MOST_NAMED = 64
    };
    a2_buffer ids = {0};
    for (a2_woz_chunk chunk = {0}; a2_woz_next_chunk(conversion->source->file, &chunk);) {
        if (!a2_woz_is_structural(&chunk) && strcmp(chunk.id, "META") != 0 && chunk.body.size > 0 &&
            ids.size < MOST_NAMED) {
            a2_buffer_printf(&ids, "%s%s", ids.size ? ", " : "", chunk.id);
        }
    }
    if (ids.size > 0) {
        a2_notes_add(&conversion->warnings, A2_NOTE_WARNING, "WOZ chunks are lost: %s", a2_buffer_text(&ids));
    }
    a2_buffer_free(&ids);
    a2_woz_drop_needs(conversion);
    a2_drop_bit_timing(conversion);
}

static const a2_format formats[] = {
    {"woz", {"woz2"}, &a2_woz_container, A2_ORDER_NONE, A2_USUAL, "woz2"},
    {"woz1", {NULL}, &a2_woz_container, A2_ORDER_NONE, A2_FIRST_VERSION, "woz1"},
    {0},
};

const a2_container a2_woz_container = {
    .extensions = {".woz"},
    .formats = formats,
    .holds_tracks = true,
    .bid = woz_bid,
    .open = woz_open,
    .save = a2_woz_save,
    .write = a2_woz_write,
    .drop_extras = woz_drop_extras,
    .check_metadata = a2_woz_check_metadata,
    .doubt_metadata = a2_woz_doubt_metadata,
    .set_detail = a2_woz_set_detail,
    .keeps_write_protection = true,
    .keeps_volume = true,
};
