/* Lists a volume, reads all that it holds, repairs it and changes it. A volume that takes a change must still
 * be free of faults afterwards, give back what was written, and keep its other files as they were. */
#ifndef TESTS_FUZZ_VOLUME_PROPERTY_H
#define TESTS_FUZZ_VOLUME_PROPERTY_H

#include "a2disk/extents.h"
#include "fuzz/entry.h"

enum {
    MOST_FILES_READ = 50,
    SMALL_FILE = 2000,
    LARGE_FILE = 40000, /* which takes a second track/sector list, or extent */
};

typedef enum {
    CHANGE_REMOVE,
    CHANGE_WRITE,
    CHANGE_WRITE_LARGE,
    CHANGE_MOVE,
    CHANGE_MAKE_DIRECTORY,
    CHANGE_SET,
    CHANGE_RECLAIM,
    CHANGE_UNDELETE,
    KINDS_OF_CHANGE,
} change_kind;

static size_t count_faults(a2_volume *volume) {
    a2_notes notes = {0};
    a2_volume_check(volume, &notes);
    size_t faults = notes.faults;
    a2_notes_free(&notes);
    return faults;
}

static void read_all(a2_volume *volume, unsigned flags, a2_listing *listing) {
    a2_volume_list(volume, "", flags, listing, NULL);
    for (size_t i = 0; i < listing->count && i < MOST_FILES_READ; i++) {
        const a2_entry *entry = &listing->entries[i];
        a2_entry found;
        require((flags & (A2_LIST_DELETED | A2_LIST_LOST)) ||
                (a2_volume_find(volume, entry->path, &found, NULL) && found.place == entry->place));
        a2_file file = {0};
        if (a2_volume_read(volume, entry, A2_READ_CONTENT, &file, NULL, NULL)) {
            require(file.data.bytes.size == entry->size);
        }
        a2_file_free(&file);
    }
}

static void read_lost(a2_volume *volume) {
    a2_listing lost = {0};
    read_all(volume, A2_LIST_LOST, &lost);
    a2_listing_free(&lost);
}

/* Leaves `file` empty unless the path leads to a sound one. */
static bool read_sound(a2_volume *volume, const char *path, a2_file *file) {
    a2_entry entry;
    a2_notes notes = {0};
    bool is_sound = a2_volume_find(volume, path, &entry, NULL) && !entry.directory &&
                    a2_volume_read(volume, &entry, A2_READ_CONTENT, file, &notes, NULL) && notes.faults == 0;
    a2_notes_free(&notes);
    if (!is_sound) {
        a2_file_free(file);
    }
    return is_sound;
}

static void require_contents(a2_volume *volume, const char *path, const a2_file *wanted) {
    a2_file read = {0};
    require(read_sound(volume, path, &read) &&
            a2_span_equal(a2_buffer_span(&read.data.bytes), a2_buffer_span(&wanted->data.bytes)));
    a2_file_free(&read);
}

static bool write_file(a2_volume *volume, const char *path, int size) {
    a2_file file = {.attributes = {.type = A2_TYPE_BIN, .access = A2_ACCESS_UNLOCKED}};
    a2_buffer_printf(&file.data.bytes, "%*s", size, "end");
    bool written = a2_volume_write(volume, path, &file, true, NULL, NULL);
    if (written) {
        require_contents(volume, path, &file);
    }
    a2_file_free(&file);
    return written;
}

/* A change that fails may leave the volume half changed. */
static bool change(a2_volume *volume, change_kind kind, const a2_entry *last, const a2_listing *deleted) {
    a2_attributes attributes = last ? last->attributes : (a2_attributes){0};
    attributes.access ^= A2_ACCESS_WRITE | A2_ACCESS_RENAME | A2_ACCESS_DESTROY;
    switch (kind) {
    case CHANGE_REMOVE:
        return last && a2_volume_remove(volume, last->path, NULL);
    case CHANGE_WRITE:
        return (!last || a2_volume_remove(volume, last->path, NULL)) &&
               write_file(volume, "FUZZ", SMALL_FILE);
    case CHANGE_WRITE_LARGE:
        return write_file(volume, "FUZZ", LARGE_FILE);
    case CHANGE_MOVE:
        return last && a2_volume_move(volume, last->path, "MOVED", NULL);
    case CHANGE_MAKE_DIRECTORY:
        return a2_volume_make_directory(volume, "NEW", &attributes, NULL) &&
               write_file(volume, "NEW/FUZZ", SMALL_FILE);
    case CHANGE_SET:
        return last && a2_volume_set_attributes(volume, last->path, &attributes, NULL, NULL);
    case CHANGE_RECLAIM:
        return a2_volume_reclaim(volume, NULL, NULL) && write_file(volume, "FUZZ", SMALL_FILE);
    default:
        return deleted->count < MOST_FILES_READ && a2_volume_undelete(volume, deleted, NULL);
    }
}

static void look_over(a2_volume *volume) {
    a2_listing live = {0};
    a2_volume_describe(volume);
    read_all(volume, A2_LIST_RECURSIVE, &live);
    a2_volume_match(volume, "[A-N]*/*", 0, &live, NULL);
    a2_listing_free(&live);
    a2_owners_close(a2_volume_owners(volume, NULL));
    read_lost(volume);
}

static void repair_and_change(a2_volume *volume, change_kind kind) {
    a2_listing live = {0};
    a2_listing deleted = {0};
    a2_volume_repair(volume, NULL, NULL);
    read_all(volume, A2_LIST_RECURSIVE, &live);
    read_all(volume, A2_LIST_RECURSIVE | A2_LIST_DELETED, &deleted);
    a2_file first = {0};
    bool has_bystander = live.count > 1 && !a2_glob_matches("FUZZ", live.entries[0].name) &&
                         read_sound(volume, live.entries[0].path, &first);
    bool was_sound = count_faults(volume) == 0;
    if (change(volume, kind, live.count > 0 ? &live.entries[live.count - 1] : NULL, &deleted)) {
        require(!was_sound || count_faults(volume) == 0);
        if (has_bystander) {
            require_contents(volume, live.entries[0].path, &first);
        }
    }
    a2_file_free(&first);
    a2_listing_free(&live);
    a2_listing_free(&deleted);
}

static void exercise(a2_volume *volume, unsigned choice) {
    if (choice % (KINDS_OF_CHANGE + 1) == KINDS_OF_CHANGE) {
        look_over(volume);
    } else {
        repair_and_change(volume, (change_kind)(choice % (KINDS_OF_CHANGE + 1)));
    }
}

#endif
