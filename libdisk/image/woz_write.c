/* Writes a WOZ of either version: a changed one, or one converted from any floppy. Records keep their
 * numbers, since the WRIT chunk and unknown ones may refer to them. */
#include <string.h>
#include <zlib.h>

#include "base/crc.h"
#include "gcr/bits.h"
#include "image/woz.h"

#define OUR_CREATOR "a2disk"

enum {
    INFO_BODY = WOZ_HEADER_SIZE + WOZ_CHUNK_HEADER_SIZE,
    FLUX_INFO_VERSION = 3,
    USUAL_RECORD_ROOM = 20 * A2_BLOCK_SIZE,
};

typedef struct {
    a2_conversion *conversion; /* NULL when an image is saved in its own version */
    a2_image *image;
    a2_span old; /* the image's file when that is a WOZ, or else empty */
    bool first_version;
    a2_buffer *out;
    size_t start;
    size_t drained; /* the records that went to a sink, and are no longer in `out` */
    uint32_t drained_crc;
} woz_writer;

static a2_window file_so_far(const woz_writer *writer) {
    return a2_added_since(writer->out, writer->start);
}

/* Returns where the body begins. */
static size_t begin_chunk(woz_writer *writer, const char *id) {
    a2_buffer_add_text(writer->out, id);
    a2_buffer_add_le32(writer->out, 0);
    return file_so_far(writer).size;
}

static void end_chunk(woz_writer *writer, size_t body) {
    a2_window file = file_so_far(writer);
    a2_put_le32(file, body - sizeof(uint32_t), (uint32_t)(file.size - body));
}

static void add_info(woz_writer *writer) {
    const a2_image *image = writer->image;
    a2_geometry geometry = image->geometry;
    a2_span old = writer->old.size > 0 ? a2_woz_current_info(image) : writer->old;
    if (writer->first_version && writer->conversion) {
        old = a2_span_slice(old, 0, WOZ_INFO_SIDES);
    }
    size_t body = begin_chunk(writer, "INFO");
    a2_window info = a2_buffer_extend(writer->out, old.size > WOZ_INFO_SIZE ? old.size : WOZ_INFO_SIZE);
    for (size_t i = 0; i < WOZ_CREATOR_SIZE; i++) {
        a2_put_u8(info, WOZ_INFO_CREATOR + i, ' ');
    }
    a2_put_span(info, WOZ_INFO_CREATOR, a2_span_of_text(OUR_CREATOR));
    a2_put_u8(info, WOZ_INFO_DISK_TYPE, geometry.medium == A2_MEDIUM_35 ? WOZ_DISK_35 : WOZ_DISK_525);
    a2_put_u8(info, WOZ_INFO_CLEANED, image->holding == A2_HOLDS_SECTORS);
    const char *synchronized = a2_pairs_find(&image->details, "synchronized");
    a2_put_u8(info, WOZ_INFO_SYNCHRONIZED, synchronized && strcmp(synchronized, "yes") == 0);
    a2_put_span(info, 0, old);
    a2_put_u8(info, WOZ_INFO_WRITE_PROTECTED, image->write_protected);
    if (old.size <= WOZ_INFO_SIDES) {
        a2_put_u8(info, WOZ_INFO_VERSION, writer->first_version ? 1 : 2);
    }
    if (old.size <= WOZ_INFO_SIDES && !writer->first_version) {
        bool old_format = a2_geometry_format(geometry) == A2_GCR_13_SECTOR;
        bool boot_known = geometry.medium == A2_MEDIUM_525 && image->holding == A2_HOLDS_SECTORS;
        a2_put_u8(info, WOZ_INFO_SIDES, geometry.sides);
        a2_put_u8(info, WOZ_INFO_BOOT_FORMAT,
                  !boot_known  ? 0
                  : old_format ? WOZ_BOOT_13_SECTOR
                               : WOZ_BOOT_16_SECTOR);
        a2_put_u8(info, WOZ_INFO_BIT_TIMING, image->bit_timing);
    }
    end_chunk(writer, body);
}

static bool stays_flux(const woz_writer *writer, unsigned record) {
    return !writer->first_version && record != A2_NO_RECORD &&
           writer->image->records[record].stored.kind == A2_TRACK_FLUX;
}

/* A nibble image has a record for every track, even one with no nibble in it. */
static bool is_blank(const a2_image *image, unsigned record) {
    if (image->holding != A2_HOLDS_NIBBLES || record == A2_NO_RECORD) {
        return false;
    }
    const a2_track *track = &image->records[record].stored;
    for (size_t i = 0; i < a2_track_bytes(track); i++) {
        if (track->data[i] & A2_NIBBLE_HIGH_BIT) {
            return false;
        }
    }
    return true;
}

static void add_map(woz_writer *writer, const char *id, bool of_flux) {
    const a2_image *image = writer->image;
    size_t body = begin_chunk(writer, id);
    a2_window map = a2_buffer_extend(writer->out, A2_TRACK_POSITIONS);
    for (unsigned position = 0; position < A2_TRACK_POSITIONS; position++) {
        unsigned record = is_blank(image, image->map[position]) ? A2_NO_RECORD : image->map[position];
        if (stays_flux(writer, record) != of_flux) {
            record = of_flux ? A2_NO_RECORD : image->under_flux[position];
        }
        a2_put_u8(map, a2_woz_map_index(writer->first_version, image->geometry.medium, position), record);
    }
    end_chunk(writer, body);
}

static unsigned count_records(const a2_image *image) {
    unsigned count = A2_COUNT(image->records);
    while (count > 0 && image->records[count - 1].stored.length == 0 && !a2_is_mapped(image, count - 1)) {
        count--;
    }
    return count;
}

/* A record as a drive sees it. `made` is for the caller to free. */
static const a2_track *track_of(woz_writer *writer, unsigned record, a2_track *made, a2_error *error) {
    if (writer->image->holding == A2_HOLDS_BITS) {
        return &writer->image->records[record].stored;
    }
    return a2_derive_track(writer->image, record, made, error) ? made : NULL;
}

static bool add_record_1(woz_writer *writer, unsigned record, const a2_track *track, a2_error *error) {
    const a2_record *held = &writer->image->records[record];
    a2_track fitted = {0};
    if (!a2_woz_can_hold(true, track)) {
        if (!a2_woz1_fit(writer->conversion, record, track, &fitted, error)) {
            return false;
        }
        track = &fitted;
    }
    a2_window whole = a2_buffer_extend(writer->out, WOZ1_RECORD_SIZE);
    a2_put_le16(whole, WOZ1_SPLICE_POINT, WOZ1_NO_SPLICE);
    if (a2_is_woz1(writer->image) && held->offset > 0 && !held->changed) {
        a2_put_span(whole, 0, a2_span_slice(writer->old, held->offset, WOZ1_RECORD_SIZE));
    }
    a2_put_span(whole, 0, (a2_span){track->data, a2_track_bytes(track)});
    a2_put_le16(whole, WOZ1_BYTES_USED, (uint32_t)a2_track_bytes(track));
    a2_put_le16(whole, WOZ1_BIT_COUNT, track->length);
    a2_track_free(&fitted);
    return true;
}

static void pad_to_block(woz_writer *writer) {
    a2_buffer_extend(writer->out, (A2_BLOCK_SIZE - file_so_far(writer).size % A2_BLOCK_SIZE) % A2_BLOCK_SIZE);
}

static void add_record_2(woz_writer *writer, size_t descriptor, const a2_track *track) {
    size_t first = file_so_far(writer).size / A2_BLOCK_SIZE;
    a2_buffer_add(writer->out, (a2_span){track->data, a2_track_bytes(track)});
    pad_to_block(writer);
    a2_window file = file_so_far(writer);
    uint32_t blocks = (uint32_t)(file.size / A2_BLOCK_SIZE - first);
    a2_put_le16(file, descriptor + WOZ2_FIRST_BLOCK,
                blocks ? (uint32_t)(first + writer->drained / A2_BLOCK_SIZE) : 0);
    a2_put_le16(file, descriptor + WOZ2_BLOCK_COUNT, blocks);
    a2_put_le32(file, descriptor + WOZ2_LENGTH, track->length);
    size_t largest =
        INFO_BODY + (track->kind == A2_TRACK_FLUX ? WOZ_INFO_LARGEST_FLUX : WOZ_INFO_LARGEST_TRACK);
    if (blocks > a2_get_le16(a2_window_span(file), largest)) {
        a2_put_le16(file, largest, blocks);
    }
}

/* A WOZ that is saved has no conversion, and so no sink. */
static bool may_drain(const woz_writer *writer) {
    return writer->old.size == 0 && writer->conversion->sink.write;
}

static bool drain_records(woz_writer *writer, a2_error *error) {
    if (!may_drain(writer) || !a2_drain_is_due(writer->conversion)) {
        return true;
    }
    a2_span records = a2_span_from(a2_buffer_span(writer->out), writer->conversion->head);
    writer->drained_crc = a2_crc32(writer->drained_crc, records);
    writer->drained += records.size;
    return a2_drain(writer->conversion, error);
}

static uint32_t crc_of_all(const woz_writer *writer) {
    a2_span file = a2_window_span(file_so_far(writer));
    if (writer->drained == 0) {
        return a2_woz_crc(file);
    }
    size_t head = writer->conversion->head;
    uLong crc = crc32_combine(a2_woz_crc(a2_span_slice(file, 0, head)), writer->drained_crc,
                              (z_off_t)writer->drained);
    return a2_crc32((uint32_t)crc, a2_span_from(file, head));
}

static bool add_tracks(woz_writer *writer, a2_error *error) {
    unsigned count = count_records(writer->image);
    size_t room = writer->old.size ? writer->old.size : (count + 1) * USUAL_RECORD_ROOM;
    a2_buffer_reserve(writer->out, may_drain(writer) ? A2_PIECE_ROOM : room);
    size_t body = begin_chunk(writer, "TRKS");
    if (!writer->first_version) {
        a2_buffer_extend(writer->out, WOZ2_DESCRIPTORS_SIZE);
        pad_to_block(writer);
    }
    if (may_drain(writer)) {
        writer->conversion->head = writer->out->size;
    }
    bool ok = true;
    for (unsigned record = 0; ok && record < count; record++) {
        a2_track made = {0};
        const a2_track *track = track_of(writer, record, &made, error);
        ok = track != NULL;
        if (ok && writer->first_version) {
            ok = add_record_1(writer, record, track, error);
        } else if (ok) {
            add_record_2(writer, body + record * WOZ2_DESCRIPTOR_SIZE, track);
        }
        a2_track_free(&made);
        ok = ok && drain_records(writer, error);
    }
    a2_window file = file_so_far(writer);
    a2_put_le32(file, body - sizeof(uint32_t), (uint32_t)(file.size - body + writer->drained));
    return ok;
}

/* TRKS ends on a block boundary, which is where FLUX has to begin. */
static void add_flux_map(woz_writer *writer) {
    bool any = false;
    for (unsigned position = 0; position < A2_TRACK_POSITIONS; position++) {
        any |= stays_flux(writer, writer->image->map[position]);
    }
    a2_window file = file_so_far(writer);
    a2_put_le16(file, INFO_BODY + WOZ_INFO_FLUX_BLOCK,
                any ? (uint32_t)((file.size + writer->drained) / A2_BLOCK_SIZE) : 0);
    if (!any) {
        a2_put_le16(file, INFO_BODY + WOZ_INFO_LARGEST_FLUX, 0);
        return;
    }
    if (a2_get_u8(a2_window_span(file), INFO_BODY + WOZ_INFO_VERSION) < FLUX_INFO_VERSION) {
        a2_put_u8(file, INFO_BODY + WOZ_INFO_VERSION, FLUX_INFO_VERSION);
    }
    add_map(writer, "FLUX", true);
}

static void add_meta(woz_writer *writer) {
    size_t before = writer->out->size;
    size_t body = begin_chunk(writer, "META");
    if (writer->old.size > 0 || writer->image->container->has_woz_rows) {
        a2_woz_add_rows(&writer->image->metadata, writer->out);
    } else {
        a2_woz_carry_rows(writer->conversion, writer->out);
    }
    end_chunk(writer, body);
    if (file_so_far(writer).size == body) {
        writer->out->size = before;
    }
}

static bool is_as_it_came(const woz_writer *writer, unsigned position) {
    unsigned record = position < A2_TRACK_POSITIONS ? writer->image->map[position] : A2_NO_RECORD;
    if (record == A2_NO_RECORD) {
        return true;
    }
    const a2_record *held = &writer->image->records[record];
    return !held->changed && a2_woz_can_hold(writer->first_version, &held->stored);
}

/* The commands for a track name its bits by place and by sum, so they go when it changes. */
static void add_writing_hints(woz_writer *writer, a2_span hints) {
    size_t before = writer->out->size;
    size_t body = begin_chunk(writer, "WRIT");
    for (size_t at = 0, size; at < hints.size; at += size) {
        size = WOZ_WRIT_HEADER_SIZE + a2_get_u8(hints, at + WOZ_WRIT_COMMAND_COUNT) * WOZ_WRIT_COMMAND_SIZE;
        if (is_as_it_came(writer, a2_get_u8(hints, at + WOZ_WRIT_POSITION))) {
            a2_buffer_add(writer->out, a2_span_slice(hints, at, size));
        }
    }
    end_chunk(writer, body);
    if (hints.size > 0 && file_so_far(writer).size == body) {
        writer->out->size = before;
    }
}

static void add_other_chunks(woz_writer *writer) {
    bool meta_due = writer->image->metadata_changed || writer->old.size == 0;
    a2_span cut = {NULL, 0};
    for (a2_woz_chunk chunk = {0}; a2_woz_next_chunk(writer->old, &chunk);) {
        if (chunk.cut) {
            cut = chunk.whole;
        } else if (meta_due && strcmp(chunk.id, "META") == 0) {
            add_meta(writer);
            meta_due = false;
        } else if (strcmp(chunk.id, "WRIT") == 0) {
            add_writing_hints(writer, chunk.body);
        } else if (!a2_woz_is_structural(&chunk)) {
            a2_buffer_add(writer->out, chunk.whole);
        }
    }
    if (meta_due) {
        add_meta(writer);
    }
    a2_buffer_add(writer->out, cut);
}

static bool write_anew(woz_writer *writer, a2_error *error) {
    a2_buffer_add_text(writer->out,
                       writer->first_version ? "WOZ1" WOZ_SIGNATURE_TAIL : "WOZ2" WOZ_SIGNATURE_TAIL);
    a2_buffer_add_le32(writer->out, 0);
    add_info(writer);
    add_map(writer, "TMAP", false);
    if (!add_tracks(writer, error)) {
        return false;
    }
    if (!writer->first_version) {
        add_flux_map(writer);
    }
    add_other_chunks(writer);
    a2_put_le32(file_so_far(writer), WOZ_CRC, crc_of_all(writer));
    return true;
}

/* Two records that share their blocks have to part when one of them changes. */
static bool changed_record_overlaps(const a2_image *image) {
    for (size_t i = 0; i < A2_COUNT(image->records); i++) {
        const a2_record *changed = &image->records[i];
        for (size_t k = 0; changed->changed && k < A2_COUNT(image->records); k++) {
            const a2_record *other = &image->records[k];
            if (k != i && other->offset < changed->offset + a2_track_bytes(&changed->stored) &&
                changed->offset < other->offset + a2_track_bytes(&other->stored)) {
                return true;
            }
        }
    }
    return false;
}

static bool outdates_writing_hints(const a2_image *image) {
    bool changed = false;
    for (size_t i = 0; i < A2_COUNT(image->records); i++) {
        changed |= image->records[i].changed;
    }
    return changed && a2_woz_find_chunk(image->file, "WRIT").size > 0;
}

bool a2_woz_save(a2_image *image, a2_buffer *out, a2_error *error) {
    if (image->reshaped || image->metadata_changed || changed_record_overlaps(image) ||
        outdates_writing_hints(image)) {
        woz_writer writer = {.image = image,
                             .old = image->file,
                             .first_version = a2_is_woz1(image),
                             .out = out,
                             .start = out->size};
        return write_anew(&writer, error);
    }
    a2_window file = a2_buffer_extend(out, image->file.size);
    size_t info = (size_t)(a2_woz_info(image->file).data - image->file.data);
    a2_put_span(file, 0, image->file);
    a2_patch_records(image, file);
    a2_put_span(file, info, a2_woz_current_info(image));
    a2_put_u8(file, info + WOZ_INFO_WRITE_PROTECTED, image->write_protected);
    a2_put_le32(file, WOZ_CRC, a2_woz_crc(a2_window_span(file)));
    return true;
}

bool a2_woz_write(a2_conversion *conversion, a2_error *error) {
    a2_image *source = conversion->source;
    woz_writer writer = {.conversion = conversion,
                         .image = source,
                         .old = source->container == &a2_woz_container ? source->file : (a2_span){NULL, 0},
                         .first_version = conversion->format->variant == A2_FIRST_VERSION,
                         .out = conversion->out,
                         .start = conversion->out->size};
    if (source->geometry.medium == A2_MEDIUM_BLOCKS) {
        return A2_FAIL(
            error, A2_ERROR_UNSUPPORTED,
            "%s holds only 5.25\" disks and 3.5\" disks of 400K or 800K, not %u blocks; use po or 2mg",
            conversion->format->name, (unsigned)source->geometry.blocks);
    }
    if (source->geometry.medium == A2_MEDIUM_35 && writer.first_version) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED,
                       "the tracks of a 3.5\" disk are too long for woz1; use woz");
    }
    a2_drop_far_tracks(conversion);
    if (writer.old.size > 0) {
        a2_woz_warn_of_version(conversion);
    }
    return write_anew(&writer, error);
}
