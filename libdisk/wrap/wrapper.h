/* What stands between a host file and an image. An envelope holds one file; an archive holds named members.
 */
#ifndef A2DISK_WRAPPER_H
#define A2DISK_WRAPPER_H

#include "a2disk/archive.h"
#include "a2disk/disk.h"
#include "base/crc.h"

typedef struct {
    const char *name;
    bool (*recognise)(a2_span bytes);
    /* Points `inner` at the contents: in `bytes`, or in `storage` when they had to be expanded. */
    bool (*unwrap)(a2_span bytes, a2_span *inner, a2_buffer *storage, a2_notes *notes, a2_error *error);
    /* Adds an envelope like `original`, around `inner`, to `out`. */
    bool (*rewrap)(a2_span original, a2_span inner, a2_buffer *out, a2_error *error);
    /* The contents or, where they would have to be expanded, as much of their start as `room` takes. */
    a2_span (*peek)(a2_span bytes, a2_window room);
} a2_envelope;

typedef struct {
    const char *name;        /* valid until the reader moves on */
    const char *stored_name; /* as the archive spells it, where `name` had to be made UTF-8; or NULL */
    bool is_disk;            /* the archive says that it is a disk, in ProDOS order */
    bool is_lone;            /* it is all that a compressed stream holds, and has no name of its own */
    uint64_t size;           /* as the archive claims; 0 when it does not say */
} a2_member;

typedef struct {
    /* The kind of archive that `bytes` are, such as "zip", or NULL. */
    const char *(*recognise)(a2_span bytes);
    void *(*open)(a2_span bytes, a2_error *error);
    /* Moves to the next file. At the end, succeeds with no name. */
    bool (*next)(void *reader, a2_member *member, a2_error *error);
    bool (*read)(void *reader, a2_buffer *contents, a2_error *error);
    void (*close)(void *reader);
    /* Tests a checksum that covers the whole archive, where members have none of their own. May be NULL. */
    bool (*verify)(a2_span bytes, a2_error *error);
} a2_archive_format;

extern const a2_envelope a2_gzip_envelope;
extern const a2_envelope a2_macbinary_envelope;
extern const a2_archive_format a2_libarchive_format;
extern const a2_archive_format a2_apple_archive_format; /* those of apple/records.h */

/* NULL when `bytes` are no archive. */
const a2_archive_format *a2_archive_format_of(a2_span bytes);

/* Whether `bytes` are an envelope around an archive. Only the start of it is expanded. */
bool a2_is_enveloped_archive(a2_span bytes);

/* As a2_is_meant_as_image(), but does not look inside an archive, so that nesting cannot make it recurse. */
bool a2_is_image_or_archive(a2_span bytes, const char *name);

/* The length of a file's name without the extension that a wrapper added to it. */
size_t a2_length_without_wrapper(const char *name);

/* As a2_disk_open(), but NULL on meeting an archive. */
a2_disk *a2_disk_open_without_archives(a2_span bytes, const char *name);

/* The member that stands for an archive. */
typedef struct {
    a2_buffer name;
    a2_buffer contents;
    size_t number;        /* among the archive's files, from 1 */
    bool is_unasked_file; /* nobody named it, and it is not a disk that the archive has alone */
} a2_taken_member;

/* Reads the image that `*wanted` names or, when that is NULL, the only image, into a zeroed `taken`. For a
 * member that is itself an archive `*wanted` may go on after a colon; it is left at that rest, or NULL.
 * `error` must be given. Fails with A2_ERROR_UNRECOGNISED when there is no image at all, or when the archive
 * is better taken as a volume. */
bool a2_archive_take(a2_span bytes, const char **wanted, a2_taken_member *taken, a2_notes *notes,
                     a2_error *error);

/* Expands the start of a gzip file into `start`, and returns how much that gave. */
size_t a2_gzip_peek(a2_span bytes, a2_window start);

/* Expands all of a gzip file, keeping none of it, to test its checksums. */
bool a2_gzip_verify(a2_span bytes, a2_error *error);

/* Adds the expansion of a zlib stream, which must come to exactly `size` bytes, to `out`. */
bool a2_inflate(a2_span packed, size_t size, a2_buffer *out, a2_error *error);

/* The same for the streams of Unix compress and of bzip2. `out` is empty. */
bool a2_uncompress(a2_span packed, size_t size, a2_buffer *out, a2_error *error);
bool a2_bunzip(a2_span packed, size_t size, a2_buffer *out, a2_error *error);

/* Fails when `size` is past the limit on expansion. */
bool a2_check_expanded_size(uint64_t size, a2_error *error);

/* Fails when all that has come out of an archive of `packed_size` bytes is past the limit. */
bool a2_check_archive_size(uint64_t expanded, size_t packed_size, a2_error *error);

#endif
