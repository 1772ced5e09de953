/* 2MG: a header, then sectors in DOS or ProDOS order or nibble tracks, then a comment and creator data. */
#include <string.h>

#include "a2disk/limits.h"
#include "image/conversion.h"

#define SIGNATURE "2IMG"
#define OUR_CREATOR "A2DK"
#define COMMENT_KEY "comment"

enum {
    CREATOR = 0x04,
    CREATOR_SIZE = 4,
    HEADER_LENGTH = 0x08,
    VERSION = 0x0A,
    PAYLOAD = 0x0C,
    FLAGS = 0x10,
    BLOCKS = 0x14,
    /* Each of these three is an offset and then a length. */
    DATA = 0x18,
    COMMENT = 0x20,
    CREATOR_DATA = 0x28,
    PART_LENGTH = 4,
    FIELDS_END = 0x30,
    HEADER_SIZE = 0x40,

    FLAG_VOLUME = 0x100, /* the low byte is a volume number */
    VOLUME_BITS = 0xFF,
    LOCKED_BIT = 31,
};

typedef enum {
    PAYLOAD_DOS,
    PAYLOAD_PRODOS,
    PAYLOAD_NIBBLES,
} payload_kind;

static a2_bid two_img_bid(a2_span file, const char *name) {
    (void)name;
    return a2_span_matches(file, 0, SIGNATURE) ? A2_BID_SIGNATURE : A2_BID_NONE;
}

static size_t data_offset(a2_span file) {
    uint32_t offset = a2_get_le32(file, DATA);
    return offset ? offset : HEADER_SIZE;
}

/* Some writers give only the block count, some neither, and some the length with its bytes reversed. */
static size_t data_length(a2_span file) {
    size_t held = a2_span_from(file, data_offset(file)).size;
    size_t length = a2_get_le32(file, DATA + PART_LENGTH);
    uint32_t blocks = a2_get_le32(file, BLOCKS);
    size_t of_blocks = blocks <= UINT32_MAX / A2_BLOCK_SIZE ? (size_t)blocks * A2_BLOCK_SIZE : 0;
    if (length == 0 || (of_blocks > 0 && a2_get_be32(file, DATA + PART_LENGTH) == of_blocks)) {
        length = of_blocks;
    }
    return length ? length : held;
}

/* Empty unless it lies after the data. */
static a2_span part_of(a2_span file, size_t field) {
    size_t offset = a2_get_le32(file, field);
    bool placed = offset >= data_offset(file) + data_length(file);
    return a2_span_slice(file, offset, placed ? a2_get_le32(file, field + PART_LENGTH) : 0);
}

static void check_part(a2_image *image, size_t field, const char *name) {
    if (part_of(image->file, field).size != a2_get_le32(image->file, field + PART_LENGTH)) {
        a2_notes_add(&image->notes, A2_NOTE_WARNING, "the 2MG %s is not all where the header says", name);
    }
}

static bool open_sectors(a2_image *image, a2_span data, size_t length, a2_order order, a2_error *error) {
    a2_geometry geometry = a2_geometry_of_sectors(data, length);
    bool old = a2_geometry_format(geometry) == A2_GCR_13_SECTOR;
    if (old && order == A2_ORDER_PRODOS && length % A2_BLOCK_SIZE == 0) {
        geometry = (a2_geometry){.medium = A2_MEDIUM_BLOCKS, .blocks = (uint32_t)(length / A2_BLOCK_SIZE)};
    } else if (old) {
        order = A2_ORDER_PHYSICAL;
    } else if (length < A2_BLOCK_SIZE || (order != A2_ORDER_PRODOS && length % A2_TRACK_SIZE != 0)) {
        return A2_FAIL(error, A2_ERROR_DAMAGED, "the 2MG data is %zu bytes, which is no disk in %s order",
                       length, a2_order_name(order));
    }
    size_t whole = a2_geometry_size(geometry);
    a2_hold_sectors(image, geometry, a2_span_slice(data, 0, whole), order);
    image->sectors.cut = data.size < whole;
    if (image->sectors.cut) {
        a2_notes_add(&image->notes, A2_NOTE_FAULT, "the file is cut short: it has %zu of %zu bytes of data",
                     data.size, length);
    } else if (whole < length) {
        a2_notes_add(&image->notes, A2_NOTE_WARNING, "the 2MG data ends in %zu stray bytes", length - whole);
    }
    uint32_t flags = a2_get_le32(image->file, FLAGS);
    if (geometry.medium == A2_MEDIUM_525 && (flags & FLAG_VOLUME)) {
        image->volume = (int)(flags & VOLUME_BITS);
    }
    return true;
}

static bool open_payload(a2_image *image, a2_order forced, a2_error *error) {
    a2_span file = image->file;
    uint32_t payload = a2_get_le32(file, PAYLOAD);
    size_t length = data_length(file);
    a2_span data = a2_span_slice(file, data_offset(file), length);
    if (payload > PAYLOAD_NIBBLES) {
        return A2_FAIL(error, A2_ERROR_DAMAGED, "the 2MG header gives the unknown format %u",
                       (unsigned)payload);
    }
    if (data_offset(file) < FIELDS_END || length > A2_LIMIT_IMAGE_BYTES) {
        return A2_FAIL(error, A2_ERROR_DAMAGED, "the 2MG header gives an impossible place for the data");
    }
    /* With less than half of it there, nothing of use is left, and the length itself may be the fault. */
    if (data.size < (payload == PAYLOAD_NIBBLES ? length : length / 2)) {
        return A2_FAIL(error, A2_ERROR_DAMAGED, "the 2MG is cut short: it has %zu of %zu bytes of data",
                       data.size, length);
    }
    if (payload != PAYLOAD_NIBBLES) {
        a2_order stated = payload == PAYLOAD_DOS ? A2_ORDER_DOS : A2_ORDER_PRODOS;
        if (!open_sectors(image, data, length, forced == A2_ORDER_NONE ? stated : forced, error)) {
            return false;
        }
        image->order_stated = true;
        a2_offer_orders(image, forced);
        return true;
    }
    if (length < A2_NIB_TRACK_SIZE || length / A2_NIB_TRACK_SIZE > A2_MOST_TRACKS) {
        return A2_FAIL(error, A2_ERROR_DAMAGED, "the 2MG data is %zu bytes, which is no disk of nibbles",
                       length);
    }
    bool short_tracks = length == A2_USUAL_TRACKS * A2_NB2_TRACK_SIZE;
    return a2_open_nibble_tracks(image, data, short_tracks ? A2_NB2_TRACK_SIZE : A2_NIB_TRACK_SIZE, error);
}

static bool two_img_open(a2_image *image, const a2_image_options *options, a2_error *error) {
    a2_span file = image->file;
    image->container_name = "2mg";
    if (file.size < HEADER_SIZE) {
        return A2_FAIL(error, A2_ERROR_DAMAGED, "the 2MG is cut short in its header");
    }
    if (!open_payload(image, options->order, error)) {
        return false;
    }
    image->write_protected = a2_get_le32(file, FLAGS) >> LOCKED_BIT;
    check_part(image, COMMENT, "comment");
    check_part(image, CREATOR_DATA, "creator data");
    a2_span comment = part_of(file, COMMENT);
    return a2_add_detail(image, error, "creator", "%.*s", CREATOR_SIZE, (const char *)file.data + CREATOR) &&
           (comment.size == 0 ||
            a2_pairs_add(&image->metadata, a2_span_of_text(COMMENT_KEY), comment, error));
}

static uint32_t flags_for(a2_image *image, uint32_t flags, int volume) {
    flags = (flags & ~(UINT32_C(1) << LOCKED_BIT)) | (uint32_t)image->write_protected << LOCKED_BIT;
    return volume == A2_NO_VOLUME ? flags : (flags & ~(uint32_t)VOLUME_BITS) | FLAG_VOLUME | (uint32_t)volume;
}

static void add_part(a2_buffer *out, size_t start, size_t field, a2_span part) {
    a2_put_le32(a2_added_since(out, start), field, part.size ? (uint32_t)(out->size - start) : 0);
    a2_put_le32(a2_added_since(out, start), field + PART_LENGTH, (uint32_t)part.size);
    a2_buffer_add(out, part);
}

static a2_span comment_of(const a2_image *image) {
    const char *key = a2_comment_key(image);
    return a2_span_of_text(key ? a2_pairs_find(&image->metadata, key) : "");
}

static bool two_img_save(a2_image *image, a2_buffer *out, a2_error *error) {
    (void)error;
    a2_span file = image->file;
    size_t start = out->size;
    size_t done = data_offset(file) + image->sectors.stored.size;
    size_t data_end = data_offset(file) + data_length(file);
    a2_buffer_reserve(out, file.size + comment_of(image).size);
    a2_buffer_add(out, a2_span_slice(file, 0, data_offset(file)));
    a2_store_save(&image->sectors, image->sectors.stored.size, out);
    a2_buffer_add(out, a2_span_slice(file, done, image->metadata_changed ? data_end - done : SIZE_MAX));
    if (image->metadata_changed) {
        a2_put_le32(a2_added_since(out, start), DATA + PART_LENGTH, (uint32_t)data_length(file));
        add_part(out, start, COMMENT, comment_of(image));
        add_part(out, start, CREATOR_DATA, part_of(file, CREATOR_DATA));
    }
    a2_patch_records(image, a2_added_since(out, start));
    a2_put_le32(a2_added_since(out, start), FLAGS, flags_for(image, a2_get_le32(file, FLAGS), image->volume));
    return true;
}

/* Sectors stay in the order that they have. Nibbles stay nibbles where sectors would not tell it all. */
static bool choose_payload(a2_conversion *conversion, payload_kind *payload, a2_error *error) {
    a2_image *source = conversion->source;
    const a2_format *format = conversion->format;
    a2_order order = format->order;
    if (order != A2_ORDER_NONE && !a2_raw_order(format, source->geometry, &order, error)) {
        return false;
    }
    bool standard = format->variant != A2_WITH_NIBBLES;
    if (order == A2_ORDER_NONE) {
        standard &= a2_geometry_format(source->geometry) != A2_GCR_13_SECTOR;
        if (standard && source->holding == A2_HOLDS_NIBBLES &&
            !a2_is_standard_disk(source, &standard, error)) {
            return false;
        }
        order = source->geometry.sectors && source->order != A2_ORDER_PRODOS ? A2_ORDER_DOS : A2_ORDER_PRODOS;
    }
    *payload = !standard ? PAYLOAD_NIBBLES : order == A2_ORDER_DOS ? PAYLOAD_DOS : PAYLOAD_PRODOS;
    return true;
}

static bool write_payload(a2_conversion *conversion, payload_kind payload, a2_error *error) {
    if (payload == PAYLOAD_NIBBLES) {
        return a2_write_nibble_tracks(conversion, A2_NIB_TRACK_SIZE, error);
    }
    return a2_export_sectors(conversion, payload == PAYLOAD_DOS ? A2_ORDER_DOS : A2_ORDER_PRODOS, error) &&
           a2_drop_tags(conversion, error);
}

static bool two_img_write(a2_conversion *conversion, a2_error *error) {
    a2_image *source = conversion->source;
    a2_buffer *out = conversion->out;
    size_t start = out->size;
    payload_kind payload;
    a2_buffer_reserve(out, HEADER_SIZE + a2_geometry_size(source->geometry) + comment_of(source).size);
    a2_buffer_extend(out, HEADER_SIZE);
    if (!choose_payload(conversion, &payload, error) || !write_payload(conversion, payload, error)) {
        return false;
    }
    /* Creator data has a meaning only under its creator's code. */
    a2_span creator_data = {NULL, 0};
    if (source->container == &a2_2mg_container) {
        creator_data = part_of(source->file, CREATOR_DATA);
    }
    int volume = a2_image_volume_number(source);
    a2_window file = a2_added_since(out, start);
    a2_put_span(file, 0, a2_span_of_text(SIGNATURE));
    a2_put_span(file, CREATOR,
                creator_data.size ? a2_span_slice(source->file, CREATOR, CREATOR_SIZE)
                                  : a2_span_of_text(OUR_CREATOR));
    a2_put_le16(file, HEADER_LENGTH, HEADER_SIZE);
    a2_put_le16(file, VERSION, 1);
    a2_put_le32(file, PAYLOAD, payload);
    a2_put_le32(file, FLAGS,
                flags_for(source, 0, volume == A2_DEFAULT_VOLUME_NUMBER ? A2_NO_VOLUME : volume));
    a2_put_le32(file, BLOCKS, payload == PAYLOAD_NIBBLES ? 0 : source->geometry.blocks);
    a2_put_le32(file, DATA, HEADER_SIZE);
    a2_put_le32(file, DATA + PART_LENGTH, (uint32_t)(file.size - HEADER_SIZE));
    add_part(out, start, COMMENT, comment_of(source));
    add_part(out, start, CREATOR_DATA, creator_data);
    a2_drop_metadata(conversion, a2_comment_key(source), NULL);
    return true;
}

static void two_img_drop_extras(a2_conversion *conversion) {
    size_t size = part_of(conversion->source->file, CREATOR_DATA).size;
    if (size > 0) {
        a2_notes_add(&conversion->warnings, A2_NOTE_WARNING, "%zu bytes of 2MG creator data are lost", size);
    }
}

static bool two_img_check_metadata(const char *key, const char *value, a2_error *error) {
    (void)value;
    return strcmp(key, COMMENT_KEY) == 0 ||
           A2_FAIL(error, A2_ERROR_INVALID, "a 2MG has no place for '%s', only for '" COMMENT_KEY "'", key);
}

static const a2_format formats[] = {
    {"2mg", {"2img"}, &a2_2mg_container, A2_ORDER_NONE, A2_USUAL, "2mg"},
    {"2mg-do", {NULL}, &a2_2mg_container, A2_ORDER_DOS, A2_ONLY_16_SECTOR, NULL},
    {"2mg-po", {NULL}, &a2_2mg_container, A2_ORDER_PRODOS, A2_ONLY_BLOCKS, NULL},
    {"2mg-nib", {NULL}, &a2_2mg_container, A2_ORDER_NONE, A2_WITH_NIBBLES, NULL},
    {0},
};

const a2_container a2_2mg_container = {
    .extensions = {".2mg", ".2img"},
    .formats = formats,
    .bid = two_img_bid,
    .open = two_img_open,
    .save = two_img_save,
    .write = two_img_write,
    .drop_extras = two_img_drop_extras,
    .check_metadata = two_img_check_metadata,
    .keeps_write_protection = true,
    .keeps_volume = true,
};
