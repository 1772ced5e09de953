/* What a container does, and the table of containers. */
#ifndef IMAGE_CONTAINER_H
#define IMAGE_CONTAINER_H

#include "image/private.h"

typedef struct a2_conversion a2_conversion;
typedef struct a2_format a2_format;

/* The highest bid opens a file. */
typedef enum {
    A2_BID_NONE,
    A2_BID_SIZE,      /* the size or the name fits */
    A2_BID_CONTENT,   /* the contents look right */
    A2_BID_SIGNATURE, /* the file says what it is */
} a2_bid;

enum {
    A2_MOST_EXTENSIONS = 5
};

struct a2_container {
    /* Those that mean a disk image and nothing else, so that a scan takes a file by its name alone. */
    const char *extensions[A2_MOST_EXTENSIONS];
    /* Those that it writes, up to one with no name. NULL, like `save` and `write`, where it only reads. */
    const a2_format *formats;
    a2_bid (*bid)(a2_span file, const char *name);
    /* Fills in an image that has only its file. */
    bool (*open)(a2_image *image, const a2_image_options *options, a2_error *error);
    /* Adds an image that it opened to `out`, with its changes and fresh checksums. */
    bool (*save)(a2_image *image, a2_buffer *out, a2_error *error);
    /* Writes any image anew. */
    bool (*write)(a2_conversion *conversion, a2_error *error);
    /* Warns of what an image that it opened loses in any other container. May be NULL. */
    void (*drop_extras)(a2_conversion *conversion);
    /* Fails where it cannot keep this named value. NULL when it keeps none. */
    bool (*check_metadata)(const char *key, const char *value, a2_error *error);
    /* Warns of a value that it can keep, but that its specification does not allow. May be NULL. */
    void (*doubt_metadata)(const char *key, const char *value, a2_notes *notes);
    bool holds_tracks; /* and nothing else, so that it takes only floppies, even unformatted ones */
    bool is_capture; /* saving it would lose the flux times that it came with, so only a new one may change */
    bool has_woz_rows; /* its named values can all go into a WOZ */
    /* Changes one of the details. May be NULL. */
    bool (*set_detail)(a2_image *image, const char *key, const char *value, a2_error *error);
    bool keeps_write_protection;
    bool keeps_volume;
};

/* Each row is the a2_NAME_container that one file defines. Of two equal bids, the later row's wins. */
#define A2_EACH_CONTAINER(ROW) \
    ROW(raw)                   \
    ROW(nib)                   \
    ROW(woz)                   \
    ROW(2mg)                   \
    ROW(diskcopy)              \
    ROW(trackstar)             \
    ROW(moof)                  \
    ROW(a2r)                   \
    ROW(scp)                   \
    ROW(hfe)

#define A2_DECLARE_CONTAINER(name) extern const a2_container a2_##name##_container;
A2_EACH_CONTAINER(A2_DECLARE_CONTAINER)

/* What tells the formats of one container apart. */
typedef enum {
    A2_USUAL,
    A2_ONLY_13_SECTOR,
    A2_ONLY_16_SECTOR,
    A2_ONLY_BLOCKS,
    A2_WITH_NIBBLES,
    A2_SHORT_TRACKS,
    A2_LONG_TRACKS,
    A2_FIRST_VERSION,
} a2_variant;

struct a2_format {
    const char *name; /* also its extension */
    const char *other_extensions[2];
    const a2_container *container;
    a2_order order; /* of a 16-sector disk; A2_ORDER_NONE leaves it to the container */
    a2_variant variant;
    const char *same_as; /* the container name of the images that need no converting */
};

const a2_container *a2_best_container(a2_span file, const char *name);
const a2_format *a2_find_format(const char *name, a2_error *error);

/* Fails with what a file is that no container bids on. */
bool a2_refuse_unknown(a2_span file, a2_error *error);

/* NULL for no name or an unknown extension. */
const a2_format *a2_format_of_file_name(const char *name);

/* The file that is being added to `out`, which began at `start`. Valid until the next addition. */
static inline a2_window a2_added_since(a2_buffer *out, size_t start) {
    return out->failed ? (a2_window){NULL, 0} : (a2_window){out->data + start, out->size - start};
}

/* raw.c: the order in which a format of bare sectors holds this disk; fails where it cannot. */
bool a2_raw_order(const a2_format *format, a2_geometry geometry, a2_order *order, a2_error *error);

/* nib.c: nibble tracks, which a 2MG may hold too. */

enum {
    A2_NIB_TRACK_SIZE = 6656,
    A2_NB2_TRACK_SIZE = 6384,
    A2_NIC_TRACK_SIZE = 8192,
};

bool a2_open_nibble_tracks(a2_image *image, a2_span tracks, size_t track_size, a2_error *error);
bool a2_write_nibble_tracks(a2_conversion *conversion, size_t track_size, a2_error *error);

/* Puts the changed records, which must have kept their lengths, into a copy of the image's file. */
void a2_patch_records(const a2_image *image, a2_window file);

#endif
