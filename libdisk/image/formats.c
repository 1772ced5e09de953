/* Finds a container by its bid, and a format by its name. */
#include <stdio.h>
#include <string.h>

#include "image/container.h"

enum {
    LONGEST_FORMAT_NAME = 15
};

#define AS_ROW(name) &a2_##name##_container,
static const a2_container *const containers[] = {A2_EACH_CONTAINER(AS_ROW)};

static const a2_format *format_at(size_t index) {
    for (size_t i = 0; i < A2_COUNT(containers); i++) {
        for (const a2_format *format = containers[i]->formats; format && format->name; format++) {
            if (index-- == 0) {
                return format;
            }
        }
    }
    return NULL;
}

const char *a2_image_extension_at(size_t index) {
    for (size_t i = 0; i < A2_COUNT(containers); i++) {
        for (size_t k = 0; k < A2_MOST_EXTENSIONS && containers[i]->extensions[k]; k++) {
            if (index-- == 0) {
                return containers[i]->extensions[k];
            }
        }
    }
    return NULL;
}

const a2_container *a2_best_container(a2_span file, const char *name) {
    const a2_container *best = NULL;
    a2_bid highest = A2_BID_NONE;
    for (size_t i = A2_COUNT(containers); i-- > 0 && highest < A2_BID_SIGNATURE;) {
        a2_bid bid = containers[i]->bid(file, name);
        if (bid > highest) {
            best = containers[i];
            highest = bid;
        }
    }
    return best;
}

bool a2_refuse_unknown(a2_span file, a2_error *error) {
    if (a2_span_matches(file, 0, "Formatted Disk Image file")) {
        return A2_FAIL(
            error, A2_ERROR_UNRECOGNISED,
            "not a disk image that a2disk reads: it is an FDI image; export it as a WOZ or as sectors");
    }
    if (file.size == 0) {
        return A2_FAIL(error, A2_ERROR_UNRECOGNISED, "not a disk image: it is empty");
    }
    return A2_FAIL(error, A2_ERROR_UNRECOGNISED,
                   "not a disk image: it has no known header, and no disk has %zu bytes", file.size);
}

/* Whether `word` is that lower-case name, in any case and any locale. */
static bool spells(const char *word, const char *name) {
    while (*name && (*word == *name || (*word >= 'A' && *word <= 'Z' && *word - 'A' == *name - 'a'))) {
        word++;
        name++;
    }
    return !*word && !*name;
}

static const a2_format *format_called(const char *word) {
    const a2_format *format;
    for (size_t i = 0; (format = format_at(i)); i++) {
        bool matches = spells(word, format->name);
        for (size_t k = 0; k < A2_COUNT(format->other_extensions) && format->other_extensions[k]; k++) {
            matches |= spells(word, format->other_extensions[k]);
        }
        if (matches) {
            return format;
        }
    }
    return NULL;
}

const a2_format *a2_find_format(const char *name, a2_error *error) {
    const a2_format *format = name ? format_called(name) : NULL;
    if (!format) {
        a2_buffer names = {0};
        for (size_t i = 0; a2_format_name(i); i++) {
            a2_buffer_printf(&names, " %s", a2_format_name(i));
        }
        a2_error_set(error, A2_ERROR_INVALID, "'%s' is not an image format; the formats are%s",
                     name ? name : "", a2_buffer_text(&names));
        a2_buffer_free(&names);
    }
    return format;
}

const a2_format *a2_format_of_file_name(const char *name) {
    const char *dot = name ? strrchr(name, '.') : NULL;
    return dot ? format_called(dot + 1) : NULL;
}

const char *a2_format_name(size_t index) {
    const a2_format *format = format_at(index);
    return format ? format->name : NULL;
}

const char *a2_format_from_extension(const char *name) {
    const a2_format *format = a2_format_of_file_name(name);
    return format ? format->name : NULL;
}

bool a2_format_keeps_bits(const char *format) {
    const a2_format *found = a2_find_format(format, NULL);
    return found && (found->container == &a2_woz_container || found->container->is_capture);
}

a2_image *a2_image_open_as(a2_span bytes, const char *format, a2_error *error) {
    char name[sizeof "copy." + LONGEST_FORMAT_NAME];
    snprintf(name, sizeof name, "copy.%s", format);
    return a2_image_open(bytes, &(a2_image_options){.name = name}, error);
}
