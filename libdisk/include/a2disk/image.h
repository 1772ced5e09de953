/* A disk in a container. Whatever the container, an image offers sectors and blocks to a filesystem, and
 * tracks to a drive; each view is made from the other on first use.
 *
 * To open a file as users have it, wrappers and unknown order included, use a2_disk_open() in disk.h. */
#ifndef A2DISK_IMAGE_H
#define A2DISK_IMAGE_H

#include "a2disk/bytes.h"
#include "a2disk/notes.h"
#include "a2disk/track.h"

A2_BEGIN_DECLS

enum {
    A2_SECTOR_SIZE = 256,
    A2_BLOCK_SIZE = 512,
    A2_DEFAULT_VOLUME_NUMBER = 254,
};

typedef struct a2_image a2_image;

typedef enum {
    A2_ORDER_NONE, /* as an option: find it out. Of an image: it holds tracks, so has no order */
    A2_ORDER_DOS,
    A2_ORDER_PRODOS,
    A2_ORDER_PHYSICAL,
} a2_order;

typedef enum {
    A2_MEDIUM_525,    /* 5.25" floppy */
    A2_MEDIUM_35,     /* 3.5" floppy, 400K or 800K */
    A2_MEDIUM_BLOCKS, /* any other number of blocks */
} a2_medium;

typedef struct {
    a2_medium medium;
    unsigned tracks;  /* 0 for A2_MEDIUM_BLOCKS */
    unsigned sides;   /* 0 for A2_MEDIUM_BLOCKS */
    unsigned sectors; /* 13 or 16 a track on a 5.25" disk, otherwise 0 */
    uint32_t blocks;  /* 0 on a 13-sector disk */
} a2_geometry;

typedef struct {
    const char *name; /* the file's name, whose extension breaks ties; may be NULL */
    a2_order order;
} a2_image_options;

/* The image borrows `bytes`, never changes them, and needs them until it is closed. */
A2_API a2_image *a2_image_open(a2_span bytes, const a2_image_options *options, a2_error *error);

/* A formatted disk of zeros. `format` is one of the names that a2_format_name() gives. */
A2_API a2_image *a2_image_create(const char *format, a2_geometry geometry, a2_error *error);

/* A floppy with nothing on its surface, for a drive to format. Only formats that hold tracks can be so. */
A2_API a2_image *a2_image_create_blank(const char *format, a2_geometry geometry, a2_error *error);

/* The disk that this many bytes of sectors make: 143,360 is 35 tracks of 16, 819,200 a 3.5" disk. */
A2_API a2_geometry a2_geometry_of_size(size_t bytes);
A2_API size_t a2_geometry_size(a2_geometry geometry);

A2_API void a2_image_close(a2_image *image);

/* Whether `bytes` look like an image, judged cheaply. Their first bytes and `name` may be all that counts. */
A2_API bool a2_image_recognise(a2_span bytes, const char *name);

/* Adds the image, in its own container, to `out`. Every byte that no change needed is as it came. */
A2_API bool a2_image_save(a2_image *image, a2_buffer *out, a2_error *error);
A2_API bool a2_image_changed(const a2_image *image);

/* Formats that can be written, by index until NULL: "do", "po", "woz" and so on. */
A2_API const char *a2_format_name(size_t index);

/* The endings of names, such as ".woz", that mean a disk image and nothing else; until NULL. */
A2_API const char *a2_image_extension_at(size_t index);

/* The format that a file name's extension asks for, or NULL. */
A2_API const char *a2_format_from_extension(const char *name);

/* Whether a format keeps every bit of a track. */
A2_API bool a2_format_keeps_bits(const char *format);

/* As a2_image_open(), for bytes that are known to be in that format. */
A2_API a2_image *a2_image_open_as(a2_span bytes, const char *format, a2_error *error);

/* Adds the disk, in another format, to `out`. Fails with A2_ERROR_LOSSY where sector data would be lost,
 * unless `lossy`; whatever is lost goes to `notes`. */
A2_API bool a2_image_convert(a2_image *image, const char *format, bool lossy, a2_buffer *out, a2_notes *notes,
                             a2_error *error);

/* Takes a file in pieces, which need not come in order. They overlap only when a scheme that is found late
 * changes the reading of earlier tracks, and then the later piece counts. */
typedef struct {
    bool (*write)(void *context, size_t offset, a2_span bytes, a2_error *error);
    void *context;
} a2_sink;

/* As a2_image_convert(), but where it can, without holding the whole file in memory, which is faster. After a
 * failure, whatever the sink was given is to be thrown away. */
A2_API bool a2_image_convert_to(a2_image *image, const char *format, bool lossy, a2_sink sink,
                                a2_notes *notes, a2_error *error);

/* What the image is */

A2_API const char *a2_image_container(const a2_image *image); /* "raw", "2mg", "nib", "woz2" and so on */
A2_API a2_geometry a2_image_geometry(const a2_image *image);
A2_API a2_order a2_image_order(const a2_image *image);
A2_API const char *a2_order_name(a2_order order); /* "dos", "prodos", "physical" or NULL */

/* The oddities and faults met on opening. */
A2_API const a2_notes *a2_image_notes(const a2_image *image);

/* Adds those notes, and every fault in the tracks, to `notes`. */
A2_API void a2_image_check(a2_image *image, a2_notes *notes);

/* A file of bare sectors can be read in several ways: it has no word on their order, nor on which end holds
 * any stray bytes. Layout 0 is in force at first, and is the one that its name suggests. */
A2_API unsigned a2_image_layout_count(const a2_image *image);
A2_API void a2_image_use_layout(a2_image *image, unsigned layout);

/* Whether layout 0 is what a header says, so that only proof should overrule it. */
A2_API bool a2_image_states_order(const a2_image *image);

/* Uses the layout for good, with a warning in the image's notes where it overrules a header. */
A2_API void a2_image_settle_layout(a2_image *image, unsigned layout);

/* Metadata */

A2_API bool a2_image_write_protected(const a2_image *image);
A2_API bool a2_image_set_write_protected(a2_image *image, bool protect, a2_error *error);

/* The number in the address fields, or -1 where the container does not keep it. */
A2_API int a2_image_volume_number(a2_image *image);
A2_API bool a2_image_set_volume_number(a2_image *image, int number, a2_error *error);

/* The container's named values, such as WOZ META rows and the 2MG comment, by index until false. */
A2_API bool a2_image_metadata(const a2_image *image, size_t index, const char **key, const char **value);

/* Likewise, the fixed fields of its header, such as the program that made the file. */
A2_API bool a2_image_detail(const a2_image *image, size_t index, const char **key, const char **value);

/* Sets a field of a WOZ's INFO chunk, by the key and in the words that a2_image_detail() gives. */
A2_API bool a2_image_set_detail(a2_image *image, const char *key, const char *value, a2_error *error);

/* A NULL value removes the key. */
A2_API bool a2_image_set_metadata(a2_image *image, const char *key, const char *value, a2_error *error);

/* Sectors and blocks. Sector numbers are the ones that DOS uses, and are physical on a 13-sector disk. An
 * unreadable sector fails with A2_ERROR_DAMAGED, and one never written reads as zeros. On an image of tracks
 * a write replaces the data field and nothing else. */

A2_API bool a2_image_read_sector(a2_image *image, unsigned track, unsigned sector,
                                 uint8_t data[A2_SECTOR_SIZE], a2_error *error);
A2_API bool a2_image_write_sector(a2_image *image, unsigned track, unsigned sector,
                                  const uint8_t data[A2_SECTOR_SIZE], a2_error *error);
A2_API bool a2_image_read_block(a2_image *image, uint32_t block, uint8_t data[A2_BLOCK_SIZE],
                                a2_error *error);
A2_API bool a2_image_write_block(a2_image *image, uint32_t block, const uint8_t data[A2_BLOCK_SIZE],
                                 a2_error *error);

/* Lets a file of bare blocks stand for a longer volume. The added blocks read as zeros, and the file grows
 * only as far as they are written. False for any other image. */
A2_API bool a2_image_grow(a2_image *image, uint32_t blocks);

/* The image's blocks in order, where its file holds them so and none has been changed; otherwise empty. */
A2_API a2_span a2_image_plain_blocks(const a2_image *image);

/* The DOS sector number of a physical sector on a 16-sector track. */
A2_API unsigned a2_dos_sector_at(unsigned physical);

/* Tracks, by position below A2_TRACK_POSITIONS */

/* NULL where the surface is blank. Positions that see the same track give the same pointer, which stays
 * valid until the image is changed or closed. */
A2_API const a2_track *a2_image_track(a2_image *image, unsigned position);

/* The length of a bit cell in ticks: 32 on an ordinary 5.25" disk. */
A2_API unsigned a2_image_bit_timing(const a2_image *image);

/* Replaces the track at `position` with a copy of what a drive wrote. Fails with A2_ERROR_LOSSY, changing
 * nothing, where the container cannot hold it. Lost metadata adds a warning to the image's notes. */
A2_API bool a2_image_put_track(a2_image *image, unsigned position, const a2_track *track, a2_error *error);

A2_END_DECLS

#endif
