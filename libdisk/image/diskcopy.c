/* DiskCopy 4.2: a big-endian header, the blocks of a 3.5" disk, and then their tags. */
#include <string.h>

#include "base/charset.h"
#include "image/conversion.h"

#define NAME_KEY "name"
#define NO_NAME "-not a Macintosh disk"

enum {
    NAME = 0x00, /* in Mac Roman, with its length first */
    LONGEST_NAME = 63,
    DATA_SIZE = 0x40,
    TAG_SIZE = 0x44,
    DATA_CHECKSUM = 0x48,
    TAG_CHECKSUM = 0x4C,
    DISK_KIND = 0x50,
    FORMAT_BYTE = 0x51,
    MAGIC = 0x52,
    MAGIC_VALUE = 0x0100,
    HEADER_SIZE = 0x54,
    MOST_BLOCKS = 65536,
};

/* By the number in the header. */
static const struct {
    uint32_t blocks;
    uint8_t format_byte;
} disk_kinds[] = {{800, 0x02}, {1600, 0x22}, {1440, 0x22}, {2880, 0x22}};

/* Two bytes are a weak signature, so the sizes must agree with each other too. Some programs write
 * tags for only half of the blocks. */
static a2_bid diskcopy_bid(a2_span file, const char *name) {
    (void)name;
    uint32_t size = a2_get_be32(file, DATA_SIZE);
    uint32_t blocks = size / A2_BLOCK_SIZE;
    uint32_t tags = a2_get_be32(file, TAG_SIZE);
    bool fits = a2_get_be16(file, MAGIC) == MAGIC_VALUE && a2_get_u8(file, NAME) <= LONGEST_NAME &&
                size % A2_BLOCK_SIZE == 0 && blocks > 0 && blocks <= MOST_BLOCKS &&
                tags % A2_GCR_TAG_SIZE == 0 && tags <= blocks * A2_GCR_TAG_SIZE;
    if (fits && file.size == (size_t)HEADER_SIZE + size + tags) {
        return A2_BID_SIGNATURE;
    }
    uint8_t kind = a2_get_u8(file, DISK_KIND);
    return fits && kind < A2_COUNT(disk_kinds) && disk_kinds[kind].blocks == blocks ? A2_BID_CONTENT
                                                                                    : A2_BID_NONE;
}

static uint32_t checksum(a2_span bytes) {
    uint32_t sum = 0;
    for (size_t i = 0; i + 1 < bytes.size; i += 2) {
        sum += (uint32_t)(bytes.data[i] << 8 | bytes.data[i + 1]);
        sum = sum >> 1 | sum << 31;
    }
    return sum;
}

static a2_span data_of(a2_span file) {
    return a2_span_slice(file, HEADER_SIZE, a2_get_be32(file, DATA_SIZE));
}

static a2_span tags_of(a2_span file) {
    return a2_span_slice(file, HEADER_SIZE + data_of(file).size, a2_get_be32(file, TAG_SIZE));
}

/* The tags of block 0 are left out of their sum. */
static uint32_t tag_checksum(a2_span file) {
    return checksum(a2_span_from(tags_of(file), A2_GCR_TAG_SIZE));
}

static void check_sums(a2_image *image) {
    a2_span file = image->file;
    uint32_t sum = checksum(data_of(file));
    uint32_t stated = a2_get_be32(file, DATA_CHECKSUM);
    if (sum != stated) {
        a2_notes_add(&image->notes, A2_NOTE_FAULT,
                     "the DiskCopy data checksum is %08X, but the blocks give %08X", (unsigned)stated,
                     (unsigned)sum);
    }
    stated = a2_get_be32(file, TAG_CHECKSUM);
    if (stated != tag_checksum(file) && stated != checksum(tags_of(file))) {
        a2_notes_add(&image->notes, A2_NOTE_WARNING, "the DiskCopy tag checksum does not match the tags");
    }
}

static bool read_name(a2_image *image, a2_error *error) {
    a2_span name = a2_span_slice(image->file, NAME + 1, a2_get_u8(image->file, NAME));
    if (name.size == 0 || a2_span_matches(name, 0, NO_NAME)) {
        return true;
    }
    a2_buffer text = {0};
    /* Release 1.0 and some other programs write UTF-8, which Mac Roman words hardly ever pass for. */
    if (a2_is_utf8(name)) {
        a2_buffer_add(&text, name);
    } else {
        a2_charset_decode(A2_MAC_ROMAN, name, &text);
    }
    bool added = a2_buffer_ok(&text, error) &&
                 a2_pairs_add(&image->metadata, a2_span_of_text(NAME_KEY), a2_buffer_span(&text), error);
    a2_buffer_free(&text);
    return added;
}

static bool diskcopy_open(a2_image *image, const a2_image_options *options, a2_error *error) {
    (void)options;
    a2_span file = image->file;
    size_t size = a2_get_be32(file, DATA_SIZE);
    size_t whole = HEADER_SIZE + size + a2_get_be32(file, TAG_SIZE);
    if (file.size < whole) {
        return A2_FAIL(error, A2_ERROR_DAMAGED, "the DiskCopy image is cut short: it has %zu of %zu bytes",
                       file.size, whole);
    }
    a2_geometry geometry = a2_geometry_of_size(size);
    if (geometry.blocks == 0) {
        geometry = (a2_geometry){.medium = A2_MEDIUM_BLOCKS, .blocks = (uint32_t)(size / A2_BLOCK_SIZE)};
    }
    image->container_name = "dc42";
    a2_hold_sectors(image, geometry, data_of(file), A2_ORDER_PRODOS);
    image->tags.stored = tags_of(file);
    image->volume = geometry.medium == A2_MEDIUM_35 ? a2_get_u8(file, FORMAT_BYTE) : A2_NO_VOLUME;
    check_sums(image);
    if (file.size > whole) {
        a2_notes_add(&image->notes, A2_NOTE_WARNING, "%zu stray bytes at the end are no part of the disk",
                     file.size - whole);
    }
    return read_name(image, error);
}

/* False when the name had to be cut, at its greatest length or at a character that Mac Roman lacks. */
static bool put_name(a2_window file, const a2_image *image) {
    static const uint8_t blank[1 + LONGEST_NAME] = {0};
    const char *key = a2_title_key(image);
    a2_buffer whole = {0};
    bool encoded = a2_charset_encode(
        A2_MAC_ROMAN, a2_span_of_text(key ? a2_pairs_find(&image->metadata, key) : NO_NAME), &whole, NULL);
    a2_span name = a2_span_slice(a2_buffer_span(&whole), 0, LONGEST_NAME);
    a2_put_span(file, NAME, A2_SPAN_OF(blank));
    a2_put_u8(file, NAME, (uint32_t)name.size);
    a2_put_span(file, NAME + 1, name);
    bool kept = encoded && name.size == whole.size;
    a2_buffer_free(&whole);
    return kept;
}

static void put_sums(a2_window file) {
    a2_put_be32(file, DATA_CHECKSUM, checksum(data_of(a2_window_span(file))));
    a2_put_be32(file, TAG_CHECKSUM, tag_checksum(a2_window_span(file)));
}

static bool diskcopy_save(a2_image *image, a2_buffer *out, a2_error *error) {
    (void)error;
    size_t start = out->size;
    a2_buffer_reserve(out, image->file.size);
    a2_buffer_add(out, a2_span_slice(image->file, 0, HEADER_SIZE));
    a2_store_save(&image->sectors, image->sectors.stored.size, out);
    a2_store_save(&image->tags, image->tags.stored.size, out);
    a2_buffer_add(out, a2_span_from(image->file, out->size - start));
    if (image->metadata_changed) {
        put_name(a2_added_since(out, start), image);
    }
    put_sums(a2_added_since(out, start));
    return true;
}

static bool diskcopy_write(a2_conversion *conversion, a2_error *error) {
    a2_image *source = conversion->source;
    a2_buffer *out = conversion->out;
    size_t start = out->size;
    size_t size = a2_geometry_size(source->geometry);
    unsigned kind = 0;
    while (disk_kinds[kind].blocks != source->geometry.blocks) {
        if (++kind == A2_COUNT(disk_kinds)) {
            return A2_FAIL(error, A2_ERROR_UNSUPPORTED,
                           "dc42 holds only disks of 400K, 720K, 800K or 1440K, not %zuK; use 2mg",
                           size / 1024);
        }
    }
    a2_buffer_extend(out, HEADER_SIZE);
    if (!a2_export_sectors(conversion, A2_ORDER_PRODOS, error)) {
        return false;
    }
    if (source->geometry.medium == A2_MEDIUM_35) {
        a2_export_tags(source, out);
    }
    int format_byte = a2_address_volume(source);
    a2_window file = a2_added_since(out, start);
    a2_put_be32(file, DATA_SIZE, (uint32_t)size);
    a2_put_be32(file, TAG_SIZE, (uint32_t)(file.size - HEADER_SIZE - size));
    a2_put_u8(file, DISK_KIND, kind);
    a2_put_u8(file, FORMAT_BYTE,
              format_byte == A2_NO_VOLUME ? disk_kinds[kind].format_byte : (uint8_t)format_byte);
    a2_put_be16(file, MAGIC, MAGIC_VALUE);
    put_sums(file);
    a2_drop_metadata(conversion, put_name(file, source) ? a2_title_key(source) : NULL, NULL);
    return true;
}

static bool diskcopy_check_metadata(const char *key, const char *value, a2_error *error) {
    if (strcmp(key, NAME_KEY) != 0) {
        return A2_FAIL(error, A2_ERROR_INVALID, "a DiskCopy image has no place for '%s', only for '%s'", key,
                       NAME_KEY);
    }
    a2_buffer name = {0};
    bool fits = a2_charset_encode(A2_MAC_ROMAN, a2_span_of_text(value), &name, error) &&
                (name.size <= LONGEST_NAME ||
                 A2_FAIL(error, A2_ERROR_INVALID, "a DiskCopy name has at most %d characters", LONGEST_NAME));
    a2_buffer_free(&name);
    return fits;
}

static const a2_format formats[] = {
    {"dc42", {"dc", "image"}, &a2_diskcopy_container, A2_ORDER_PRODOS, A2_ONLY_BLOCKS, "dc42"},
    {0},
};

const a2_container a2_diskcopy_container = {
    .extensions = {".dc42"},
    .formats = formats,
    .bid = diskcopy_bid,
    .open = diskcopy_open,
    .save = diskcopy_save,
    .write = diskcopy_write,
    .check_metadata = diskcopy_check_metadata,
};
