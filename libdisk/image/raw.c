/* Bare sectors with no header: DO, DSK, PO, D13, HDV and physical order.
 *
 * Only the size tells the geometry, and nothing tells the order or which end holds any stray bytes. So the
 * image offers each reading as a layout, and the filesystems pick the one that makes sense. */
#include <string.h>

#include "a2disk/limits.h"
#include "image/conversion.h"
#include "image/plain.h"

enum {
    MOST_MISSING = A2_SECTOR_SIZE - 1, /* a copy that lost part of its last sector is still whole enough */
    VOLUME_HEADER = A2_VOLUME_HEADER_BLOCK * A2_BLOCK_SIZE,
    MOST_PLAIN_TRACKS = 41, /* a longer file named as blocks is not a floppy */
    USUAL_SIZE = A2_USUAL_TRACKS * A2_TRACK_SIZE,
    MFM_720K = 1440 * A2_BLOCK_SIZE,
    MFM_1440K = 2880 * A2_BLOCK_SIZE,
    OLD_VTOC_SECTORS = A2_CATALOG_TRACK * 13 * A2_SECTOR_SIZE + 0x35, /* says 13 on a 13-sector disk */
    /* In the header of a ProDOS volume */
    VOLUME_STORAGE = 0x04,
    VOLUME_ENTRY_SIZE = 0x23,
    VOLUME_BLOCK_COUNT = 0x29,
    STORAGE_OF_VOLUME = 0xF,
    USUAL_ENTRY_SIZE = 0x27,
    /* In that of a Pascal volume */
    PASCAL_DIRECTORY_END = 0x02,
    PASCAL_BLOCK_COUNT = 0x0E,
    USUAL_DIRECTORY_END = 6,
};

typedef struct {
    a2_bid bid;
    a2_geometry geometry;
    bool cut;
} reading;

static a2_geometry geometry_of_blocks(size_t size) {
    a2_geometry geometry = a2_geometry_of_size(size - size % A2_BLOCK_SIZE);
    if (geometry.medium == A2_MEDIUM_35) {
        return geometry;
    }
    return (a2_geometry){.medium = A2_MEDIUM_BLOCKS, .blocks = (uint32_t)(size / A2_BLOCK_SIZE)};
}

/* The longest floppy that the file holds, but for part of a sector, with less than a track to spare. */
static bool find_floppy(size_t size, a2_geometry *geometry) {
    size_t nearest = (size + MOST_MISSING) / A2_SECTOR_SIZE * A2_SECTOR_SIZE;
    for (size_t whole = nearest; whole > 0 && whole + A2_TRACK_SIZE > size; whole -= A2_SECTOR_SIZE) {
        *geometry = a2_geometry_of_size(whole);
        if (geometry->medium != A2_MEDIUM_BLOCKS && a2_geometry_size(*geometry) == whole) {
            return true;
        }
    }
    return false;
}

static bool holds_volume(a2_span file) {
    size_t stray = file.size % A2_BLOCK_SIZE;
    return a2_begins_volume(a2_span_slice(file, VOLUME_HEADER, A2_BLOCK_SIZE)) ||
           a2_begins_volume(a2_span_slice(file, VOLUME_HEADER + stray, A2_BLOCK_SIZE)) ||
           a2_begins_hard_disk(file);
}

/* What there is to go by besides the size. */
typedef struct {
    bool named_sectors;
    bool named_blocks;
    bool volume;
} evidence;

/* The further the size is from a common floppy's, the more the name has to vouch for it. */
static bool is_floppy(size_t size, a2_geometry floppy, evidence has) {
    size_t whole = a2_geometry_size(floppy);
    bool as_blocks = has.volume || has.named_blocks;
    bool common =
        floppy.medium == A2_MEDIUM_35 || floppy.tracks == A2_USUAL_TRACKS || floppy.tracks == A2_MOST_TRACKS;
    bool plain = floppy.medium == A2_MEDIUM_35 || (floppy.blocks > 0 && floppy.tracks <= MOST_PLAIN_TRACKS);
    /* A 16-sector disk that was cut must not pass for a whole one of 13. */
    if (floppy.blocks == 0 && size != whole && floppy.tracks != A2_USUAL_TRACKS) {
        return false;
    }
    if (size >= whole + A2_BLOCK_SIZE) {
        return floppy.blocks > 0 && has.named_sectors && !as_blocks;
    }
    if (!plain && as_blocks && size % A2_BLOCK_SIZE == 0) {
        return false;
    }
    return size == whole || common || has.named_sectors || as_blocks;
}

/* A hard disk that grows as it fills passes through the sizes of floppies. */
static bool is_unfinished_hard_disk(a2_span file, const a2_format *named) {
    return named && strcmp(named->name, "hdv") == 0 && file.size % A2_BLOCK_SIZE == 0 &&
           a2_get_u8(file, VOLUME_HEADER + VOLUME_STORAGE) >> 4 == STORAGE_OF_VOLUME &&
           a2_get_le16(file, VOLUME_HEADER + VOLUME_BLOCK_COUNT) > file.size / A2_BLOCK_SIZE;
}

/* The size of the ProDOS or Pascal volume that the file begins with in this order, or 0. */
static size_t size_of_volume(a2_span file, a2_order order) {
    a2_place first_half = {.sector = a2_physical_of(A2_ORDER_PRODOS, 2 * A2_VOLUME_HEADER_BLOCK)};
    a2_span header = a2_span_from(file, a2_offset_of((a2_geometry){0}, order, first_half));
    bool prodos = a2_get_u8(header, VOLUME_STORAGE) >> 4 == STORAGE_OF_VOLUME &&
                  a2_get_u8(header, VOLUME_ENTRY_SIZE) == USUAL_ENTRY_SIZE;
    bool pascal = a2_get_le32(header, PASCAL_DIRECTORY_END) == USUAL_DIRECTORY_END;
    if (a2_get_le16(header, 0) != 0 || !a2_begins_volume(header) || (!prodos && !pascal)) {
        return 0;
    }
    return (size_t)a2_get_le16(header, prodos ? VOLUME_BLOCK_COUNT : PASCAL_BLOCK_COUNT) * A2_BLOCK_SIZE;
}

/* Whether the file's own catalog says that it is the first part of a floppy. A whole floppy that is merely
 * shorter than its catalog says is no such case, nor is a hard disk, which may be meant to grow. */
static bool is_cut_floppy(a2_span file, const a2_format *named, a2_geometry *whole) {
    size_t nearest = (file.size + MOST_MISSING) / A2_SECTOR_SIZE * A2_SECTOR_SIZE;
    if (named && strcmp(named->name, "hdv") == 0) {
        return false;
    }
    size_t stated = 0;
    for (a2_order order = A2_ORDER_DOS; stated == 0 && order <= A2_ORDER_PHYSICAL; order++) {
        stated = size_of_volume(file, order);
    }
    if (stated == 0 && file.size < USUAL_SIZE && a2_get_u8(file, OLD_VTOC_SECTORS) != 13) {
        stated = (size_t)a2_stated_tracks(file) * A2_TRACK_SIZE;
    }
    *whole = a2_geometry_of_sectors(file, stated);
    bool is_shorter_floppy = whole->medium == A2_MEDIUM_525 && nearest == USUAL_SIZE;
    return stated > nearest && whole->medium != A2_MEDIUM_BLOCKS && whole->blocks > 0 && !is_shorter_floppy;
}

static reading read_size(a2_span file, const char *name) {
    const a2_format *named = a2_format_of_file_name(name);
    evidence has = {.named_sectors = named && named->container == &a2_raw_container,
                    .volume = file.size >= VOLUME_HEADER + A2_BLOCK_SIZE && holds_volume(file)};
    has.named_blocks = has.named_sectors && named->variant == A2_ONLY_BLOCKS;
    if (has.volume && is_unfinished_hard_disk(file, named)) {
        a2_geometry blocks = {.medium = A2_MEDIUM_BLOCKS, .blocks = (uint32_t)(file.size / A2_BLOCK_SIZE)};
        return (reading){A2_BID_SIZE, blocks, false};
    }
    a2_geometry floppy;
    if (is_cut_floppy(file, named, &floppy)) {
        return (reading){A2_BID_SIZE, floppy, true};
    }
    floppy = a2_geometry_of_sectors(file, file.size);
    if (floppy.medium == A2_MEDIUM_525 && floppy.tracks > MOST_PLAIN_TRACKS && !has.volume &&
        a2_stated_tracks(file) > 0) {
        return (reading){A2_BID_SIZE, floppy, false};
    }
    if (find_floppy(file.size, &floppy) && is_floppy(file.size, floppy, has)) {
        return (reading){A2_BID_SIZE, floppy, false};
    }
    bool long_enough = has.named_blocks || (has.named_sectors && file.size > USUAL_SIZE);
    if (has.volume || (long_enough && file.size > 0 && file.size % A2_BLOCK_SIZE == 0) ||
        file.size == MFM_720K || file.size == MFM_1440K) {
        return (reading){A2_BID_SIZE, geometry_of_blocks(file.size), false};
    }
    /* Without its catalog track, what is left of a floppy cannot be told from any other file. */
    bool cut = has.named_sectors && named->variant != A2_ONLY_13_SECTOR && file.size < USUAL_SIZE &&
               file.size >= (A2_CATALOG_TRACK + 1) * A2_TRACK_SIZE;
    return (reading){cut ? A2_BID_SIZE : A2_BID_NONE, a2_geometry_of_size(USUAL_SIZE), true};
}

static a2_bid raw_bid(a2_span file, const char *name) {
    return read_size(file, name).bid;
}

static a2_order first_order(a2_geometry geometry, const a2_image_options *options) {
    if (a2_geometry_format(geometry) == A2_GCR_13_SECTOR) {
        return A2_ORDER_PHYSICAL;
    }
    if (options->order != A2_ORDER_NONE && a2_geometry_size(geometry) % A2_TRACK_SIZE == 0) {
        return options->order;
    }
    if (geometry.medium != A2_MEDIUM_525) {
        return A2_ORDER_PRODOS;
    }
    const a2_format *named = a2_format_of_file_name(options->name);
    bool tells = named && named->container == &a2_raw_container && named->variant != A2_ONLY_13_SECTOR;
    return tells ? named->order : A2_ORDER_DOS;
}

static void note_size(a2_image *image, size_t whole) {
    size_t size = image->file.size;
    if (size > whole) {
        a2_notes_add(&image->notes, A2_NOTE_WARNING,
                     "the file has %zu stray byte%s besides the %zu of the disk", size - whole,
                     size - whole == 1 ? "" : "s", whole);
    } else if (image->sectors.cut) {
        bool by_track = image->geometry.medium == A2_MEDIUM_525;
        a2_notes_add(&image->notes, A2_NOTE_FAULT, "the file is cut short in %s %zu, at %zu of %zu bytes",
                     by_track ? "track" : "block", size / (by_track ? A2_TRACK_SIZE : A2_BLOCK_SIZE), size,
                     whole);
    } else if (size < whole) {
        a2_notes_add(&image->notes, A2_NOTE_WARNING,
                     "the file is %zu byte%s short of %zu; the end of the last sector reads as zeros",
                     whole - size, whole - size == 1 ? "" : "s", whole);
    }
}

static bool raw_open(a2_image *image, const a2_image_options *options, a2_error *error) {
    (void)error;
    reading read = read_size(image->file, options->name);
    size_t whole = a2_geometry_size(read.geometry);
    a2_gcr_format format = a2_geometry_format(read.geometry);
    a2_hold_sectors(image, read.geometry, a2_span_slice(image->file, 0, whole),
                    first_order(read.geometry, options));
    image->container_name = format == A2_GCR_13_SECTOR ? "d13" : "raw";
    image->sectors.cut = read.cut;
    image->stray_bytes = image->file.size - image->sectors.stored.size;
    a2_offer_orders(image, options->order);
    note_size(image, whole);
    return true;
}

bool a2_image_grow(a2_image *image, uint32_t blocks) {
    if (image->container != &a2_raw_container || image->order != A2_ORDER_PRODOS || image->stray_bytes ||
        image->geometry.medium != A2_MEDIUM_BLOCKS || blocks > A2_LIMIT_IMAGE_BYTES / A2_BLOCK_SIZE) {
        return false;
    }
    image->geometry.blocks = blocks > image->geometry.blocks ? blocks : image->geometry.blocks;
    return true;
}

static bool raw_save(a2_image *image, a2_buffer *out, a2_error *error) {
    (void)error;
    a2_span stored = image->sectors.stored;
    size_t lead = stored.data == image->file.data ? 0 : image->stray_bytes;
    a2_buffer_reserve(out, a2_store_size(&image->sectors) + image->stray_bytes);
    a2_buffer_add(out, a2_span_slice(image->file, 0, lead));
    a2_store_save(&image->sectors, a2_store_size(&image->sectors), out);
    a2_buffer_add(out, a2_span_from(image->file, lead + stored.size));
    return true;
}

bool a2_raw_order(const a2_format *format, a2_geometry geometry, a2_order *order, a2_error *error) {
    bool old = a2_geometry_format(geometry) == A2_GCR_13_SECTOR;
    if (old && format->variant != A2_USUAL && format->variant != A2_ONLY_13_SECTOR) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED, "%s cannot hold a 13-sector disk; use d13, nib or woz",
                       format->name);
    }
    if (!old && format->variant == A2_ONLY_13_SECTOR) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED, "%s holds only 13-sector disks; use dsk or po",
                       format->name);
    }
    if (geometry.medium != A2_MEDIUM_525 && format->variant == A2_ONLY_16_SECTOR) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED,
                       "%s holds only 5.25\" disks, not %u blocks; use po or 2mg", format->name,
                       (unsigned)geometry.blocks);
    }
    *order = old ? A2_ORDER_PHYSICAL : geometry.medium == A2_MEDIUM_525 ? format->order : A2_ORDER_PRODOS;
    return true;
}

static bool raw_write(a2_conversion *conversion, a2_error *error) {
    a2_order order;
    if (!a2_raw_order(conversion->format, conversion->source->geometry, &order, error) ||
        !a2_export_sectors(conversion, order, error)) {
        return false;
    }
    a2_drop_volume(conversion);
    a2_drop_metadata(conversion, NULL, NULL);
    return a2_drop_tags(conversion, error);
}

static const a2_format formats[] = {
    {"do", {NULL}, &a2_raw_container, A2_ORDER_DOS, A2_ONLY_16_SECTOR, NULL},
    {"dsk", {NULL}, &a2_raw_container, A2_ORDER_DOS, A2_USUAL, NULL},
    {"po", {NULL}, &a2_raw_container, A2_ORDER_PRODOS, A2_ONLY_BLOCKS, NULL},
    {"d13", {NULL}, &a2_raw_container, A2_ORDER_PHYSICAL, A2_ONLY_13_SECTOR, NULL},
    {"hdv", {NULL}, &a2_raw_container, A2_ORDER_PRODOS, A2_ONLY_BLOCKS, NULL},
    {"img", {NULL}, &a2_raw_container, A2_ORDER_PHYSICAL, A2_USUAL, NULL},
    {0},
};

const a2_container a2_raw_container = {
    .extensions = {".do", ".dsk", ".po", ".d13", ".hdv"},
    .formats = formats,
    .bid = raw_bid,
    .open = raw_open,
    .save = raw_save,
    .write = raw_write,
};
