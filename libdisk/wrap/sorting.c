/* Telling images from the other files in a folder or an archive. */
#include <string.h>
#include <strings.h>

#include "a2disk/disk.h"
#include "a2disk/limits.h"
#include "wrap/apple/records.h"
#include "wrap/wrapper.h"

enum {
    LONGEST_SIGNATURE = 16
};

#define SHRUNK_DISK_EXTENSION ".sdk"

static const char *const wrapper_extensions[] = {".gz", ".bin", ".bz2", ".xz", ".zst", ".Z"};

/* How files begin that are no disk, though their size may be a floppy's: programs are padded to whole pages.
 */
static const char *const other_signatures[] = {
    "MZ",
    "\177ELF",
    "\xCF\xFA\xED\xFE",
    "\xCE\xFA\xED\xFE",
    "\xCA\xFE\xBA\xBE", /* programs */
    "\xD0\xCF\x11\xE0",
    "SQLite format",
    "%PDF",
    "{\\rtf",
    "ITSF",
    "MSCF",
    "Rar!", /* documents and archives */
    "\x89PNG",
    "GIF8",
    "\xFF\xD8\xFF",
    "RIFF",
    "ID3",
    "OggS", /* pictures and sound */
};

static bool ends_with(const char *name, size_t length, const char *ending) {
    size_t size = strlen(ending);
    return length > size && strncasecmp(name + length - size, ending, size) == 0;
}

size_t a2_length_without_wrapper(const char *name) {
    size_t length = strlen(name);
    for (size_t i = 0; i < A2_COUNT(wrapper_extensions); i++) {
        if (ends_with(name, length, wrapper_extensions[i])) {
            return length - strlen(wrapper_extensions[i]);
        }
    }
    return length;
}

bool a2_is_image_name(const char *name) {
    size_t length = name ? a2_length_without_wrapper(name) : 0;
    const char *extension;
    for (size_t i = 0; (extension = a2_image_extension_at(i)); i++) {
        if (ends_with(name, length, extension)) {
            return true;
        }
    }
    return ends_with(name, length, SHRUNK_DISK_EXTENSION);
}

static bool is_another_kind_of_file(a2_span bytes) {
    uint8_t start[LONGEST_SIGNATURE];
    size_t expanded = a2_gzip_peek(bytes, A2_WINDOW_OF(start));
    bytes = expanded > 0 ? (a2_span){start, expanded} : bytes;
    for (size_t i = 0; i < A2_COUNT(other_signatures); i++) {
        if (a2_span_matches(bytes, 0, other_signatures[i])) {
            return true;
        }
    }
    return false;
}

/* Any multiple of 512 bytes could be bare blocks, so those need a filesystem to count. */
static bool is_plainly_an_image(a2_span bytes, const char *name) {
    a2_disk *disk = a2_disk_open_without_archives(bytes, name);
    if (!disk) {
        return false;
    }
    const a2_image *image = a2_disk_image(disk);
    a2_geometry geometry = a2_image_geometry(image);
    bool exact_floppy = geometry.medium != A2_MEDIUM_BLOCKS && a2_image_notes(image)->count == 0 &&
                        !is_another_kind_of_file(bytes);
    bool plain = a2_disk_filesystem(disk) != A2_FS_NONE || strcmp(a2_image_container(image), "raw") != 0 ||
                 exact_floppy;
    a2_disk_close(disk);
    return plain;
}

bool a2_is_archive(a2_span bytes, const char *name) {
    const a2_record_format *format = a2_record_format_of(bytes);
    if (format && format->is_quotation) {
        return !format->is_quotation(bytes, name ? name : "");
    }
    return a2_archive_kind(bytes) || a2_is_enveloped_archive(bytes);
}

bool a2_is_image_or_archive(a2_span bytes, const char *name) {
    return a2_is_image_name(name) || a2_is_archive(bytes, name) || is_plainly_an_image(bytes, name);
}

/* One that cannot be read to its end may hold an image, and so may one that lies too deep. */
static bool may_hold_image(a2_span bytes, unsigned depth) {
    a2_buffer contents = {0};
    const a2_archive_format *format = a2_archive_format_of(bytes);
    if (!format || format == &a2_apple_archive_format || depth == A2_LIMIT_WRAPPER_DEPTH) {
        bool may = depth == A2_LIMIT_WRAPPER_DEPTH || !a2_unwrap_archive(bytes, &contents) ||
                   may_hold_image(a2_buffer_span(&contents), depth + 1);
        a2_buffer_free(&contents);
        return may;
    }
    a2_error error;
    a2_archive *archive = a2_archive_open(bytes, &error);
    bool may = !archive;
    for (const char *name = ""; name && !may;) {
        name = a2_archive_next_image(archive, &contents, &error);
        may = error.code != A2_OK ||
              (name && (a2_is_image_name(name) || may_hold_image(a2_buffer_span(&contents), depth + 1)));
    }
    a2_buffer_free(&contents);
    a2_archive_close(archive);
    return may;
}

bool a2_is_meant_as_image(a2_span bytes, const char *name) {
    return a2_is_image_name(name) ||
           (a2_is_archive(bytes, name) ? may_hold_image(bytes, 0) : is_plainly_an_image(bytes, name));
}
