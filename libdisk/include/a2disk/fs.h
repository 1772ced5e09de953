/* Every filesystem, and archives of files, behind one interface.
 *
 * Paths are separated by '/', ignore case, and may begin with the volume's name. DOS and Pascal have no
 * directories, so there a '/' is part of the name. A character that cannot be shown appears as \xNN, and the
 * second of two equal names as NAME~2; both forms are accepted back. A change that fails may leave the image
 * part changed: close it without saving. */
#ifndef A2DISK_FS_H
#define A2DISK_FS_H

#include "a2disk/file.h"
#include "a2disk/image.h"
#include "a2disk/text.h"

A2_BEGIN_DECLS

typedef struct a2_volume a2_volume;

A2_API const char *a2_fs_name(a2_fs_kind kind);             /* "dos33", "prodos" and so on, or NULL */
A2_API const char *a2_fs_name_at(size_t index);             /* of those that disks hold, until NULL */
A2_API const char *a2_fs_formattable_name_at(size_t index); /* of those that can be made, until NULL */
A2_API a2_fs_kind a2_fs_from_name(const char *name);
A2_API const char *a2_fs_title(a2_fs_kind kind);  /* "DOS 3.3" and so on, or NULL */
A2_API const char *a2_fs_family(a2_fs_kind kind); /* the same, less any version: "DOS" */

/* What a filesystem keeps. Code that handles files asks for these, and not which filesystem it has. */
typedef enum {
    A2_HAS_DIRECTORIES = 1 << 0,
    A2_HAS_FORKS = 1 << 1,
    A2_HAS_DAYS = 1 << 2,  /* the day on which a file was modified */
    A2_HAS_TIMES = 1 << 3, /* when it was created too, and both to the minute */
    A2_HAS_LOCKS = 1 << 4,
    A2_HAS_ACCESS_BITS = 1 << 5,        /* every A2_ACCESS_ bit by itself */
    A2_HAS_TYPES = 1 << 6,              /* without them, a name's extension says what a file is */
    A2_HAS_LOAD_ADDRESSES = 1 << 7,     /* the aux type of a binary file */
    A2_HAS_AUX_TYPES = 1 << 8,          /* that of any file */
    A2_HAS_LOWER_CASE = 1 << 9,         /* in new names */
    A2_HAS_HEADERS = 1 << 10,           /* a file states its own length, and its sectors may hold more */
    A2_HAS_BLOCKS = 1 << 11,            /* even on a 5.25" disk */
    A2_HAS_VOLUME_NUMBER = 1 << 12,     /* for a name: the one in the address fields */
    A2_HAS_CHANGES = 1 << 13,           /* volumes can be formatted and changed */
    A2_HAS_FLOPPY_SLOTS_ONLY = 1 << 20, /* its system starts only from slots 4 to 6 */
} a2_fs_ability;

/* False for A2_FS_NONE. */
A2_API bool a2_fs_has(a2_fs_kind kind, a2_fs_ability ability);

/* How the filesystem's own programs store text. */
A2_API a2_text_format a2_fs_text_format(a2_fs_kind kind);

/* The blocks that the volume on an image says it has, which may be more than the image holds; or 0. */
A2_API uint32_t a2_fs_stated_blocks(a2_image *image);

/* Puts the image in the layout under which a filesystem makes most sense, and returns that filesystem. Only
 * `wanted` is tried, unless it is A2_FS_NONE. With no filesystem, layout 0 stays. */
A2_API a2_fs_kind a2_fs_detect(a2_image *image, a2_fs_kind wanted);

/* The filesystem of the image in the layout that it has, which this leaves alone. */
A2_API a2_fs_kind a2_fs_identify(a2_image *image);

/* The filesystem that shares a hybrid disk with `kind`, or A2_FS_NONE. */
A2_API a2_fs_kind a2_fs_other(a2_image *image, a2_fs_kind kind);

/* What a disk with none of these seems to hold, such as "HFS Plus" or "a partition map", or NULL. */
A2_API const char *a2_fs_foreign(a2_image *image);

/* The volume borrows the image. A damaged volume opens, reads what it can and refuses changes. */
A2_API a2_volume *a2_volume_open(a2_image *image, a2_fs_kind kind, a2_error *error);

/* For an image with no filesystem: what is left of a volume whose catalog is gone, in the layout that suits
 * it. It has only the files of A2_LIST_LOST. With `only_if_wiped`, the catalog's place must be blank. */
A2_API a2_volume *a2_volume_open_wreck(a2_image *image, bool only_if_wiped, a2_error *error);

typedef struct {
    a2_fs_kind kind;
    const char *name;      /* volume name, or number for DOS; NULL for the default */
    a2_date now;           /* the creation date */
    a2_span boot_code;     /* for ProDOS and Pascal blocks 0 and 1; may be empty */
    unsigned boot_tracks;  /* DOS: tracks from 0 on to mark as used; track 0 always is */
    unsigned root_entries; /* ProDOS: room in the root, when more than the usual 51 */
} a2_format_options;

A2_API a2_volume *a2_volume_format(a2_image *image, const a2_format_options *options, a2_error *error);

/* Writes to the image whatever changes the volume still holds back. Call it before saving the image. */
A2_API bool a2_volume_flush(a2_volume *volume, a2_error *error);
A2_API void a2_volume_close(a2_volume *volume);

enum {
    A2_VOLUME_NAME_SIZE = 64
};

typedef struct {
    a2_fs_kind kind;
    char name[A2_VOLUME_NAME_SIZE]; /* the number, for DOS */
    unsigned unit_size;             /* of a sector or block */
    uint32_t total_units;
    uint32_t free_units;
} a2_volume_info;

A2_API a2_fs_kind a2_volume_kind(const a2_volume *volume);
A2_API a2_fs_kind a2_volume_neighbour(a2_volume *volume); /* as a2_fs_other() */
A2_API a2_volume_info a2_volume_describe(a2_volume *volume);

/* The oddities and faults met so far. */
A2_API const a2_notes *a2_volume_notes(const a2_volume *volume);

/* Reading */

typedef struct {
    char *path;       /* no volume name, no leading '/' */
    const char *name; /* the last part of `path` */
    a2_attributes attributes;
    uint32_t size; /* what A2_READ_CONTENT gives */
    uint32_t resource_size;
    uint32_t units; /* sectors or blocks, as the catalog says */
    bool directory;
    bool has_resource;
    bool deleted;
    uint64_t place; /* where the filesystem keeps the entry */
} a2_entry;

/* A zeroed listing is empty. A directory comes before what it holds. */
typedef struct {
    a2_entry *entries;
    size_t count;
    size_t capacity;
} a2_listing;

enum {
    A2_LIST_RECURSIVE = 1, /* with all that the directories hold */
    A2_LIST_DELETED = 2,   /* deleted entries, in place of the live ones */
    A2_LIST_LOST = 4,      /* likewise files that no entry leads to, all in the root */
};

/* Adds the entries of the directory at `path` ("" for the root). */
A2_API bool a2_volume_list(a2_volume *volume, const char *path, unsigned flags, a2_listing *listing,
                           a2_error *error);

/* Whether damage has kept entries out of any listing so far. The volume's notes say how. */
A2_API bool a2_volume_listing_is_cut(const a2_volume *volume);

/* Adds the entries that `pattern` names: a path, or else a glob. Fails with A2_ERROR_NOT_FOUND on none. */
A2_API bool a2_volume_match(a2_volume *volume, const char *pattern, unsigned flags, a2_listing *listing,
                            a2_error *error);
A2_API void a2_listing_free(a2_listing *listing);

/* Whether a name is `pattern`, or fits it as a glob, in any case. */
A2_API bool a2_glob_matches(const char *pattern, const char *name);

/* Whether the file at this path is a part of an operating system, which unrelated disks have in common. */
A2_API bool a2_is_system_file(const char *path);

/* Describes the one entry at `path`, which is no glob; the root is a directory whose `place` is 0. The
 * entry's `path` and `name` are NULL. */
A2_API bool a2_volume_find(a2_volume *volume, const char *path, a2_entry *entry, a2_error *error);

typedef enum {
    A2_READ_CONTENT, /* less the DOS header; DOS sequential text up to its first zero */
    A2_READ_SECTORS, /* all that the file owns, in whole sectors or blocks */
} a2_read_mode;

/* Fills an empty `file`. What is damaged reads as zeros, with a fault in `notes`. */
A2_API bool a2_volume_read(a2_volume *volume, const a2_entry *entry, a2_read_mode mode, a2_file *file,
                           a2_notes *notes, a2_error *error);

enum {
    A2_STORED_DATES_SIZE = 8
};

/* An entry's dates in the very bytes of its filesystem, for those that no a2_date would bring back. */
typedef struct {
    a2_fs_kind kind; /* A2_FS_NONE when the entry's attributes say all */
    uint8_t bytes[A2_STORED_DATES_SIZE];
} a2_stored_dates;

A2_API a2_stored_dates a2_volume_stored_dates(a2_volume *volume, const a2_entry *entry);

/* Changing */

/* Does nothing with the dates of another filesystem. */
A2_API bool a2_volume_restore_dates(a2_volume *volume, const char *path, const a2_stored_dates *dates,
                                    a2_error *error);

/* The aux type for a file that is given a new name: AppleWorks keeps the case of the name there. */
A2_API uint16_t a2_fs_aux_for_name(a2_fs_kind kind, const a2_attributes *attributes, const char *name);

/* Fails with the filesystem's rule when `name`, one part of a path, cannot be given to a new file. */
A2_API bool a2_fs_check_name(a2_fs_kind kind, const char *name, a2_error *error);

/* Adds to `adapted` the nearest name that passes that check. */
A2_API void a2_fs_adapt_name(a2_fs_kind kind, const char *name, a2_buffer *adapted);

/* Stores a file in a directory that exists. Whatever the filesystem cannot keep goes to `notes`. */
A2_API bool a2_volume_write(a2_volume *volume, const char *path, const a2_file *file, bool replace,
                            a2_notes *notes, a2_error *error);
A2_API bool a2_volume_make_directory(a2_volume *volume, const char *path, const a2_attributes *attributes,
                                     a2_error *error);

/* Removes a file or an empty directory, locked or not. */
A2_API bool a2_volume_remove(a2_volume *volume, const char *path, a2_error *error);
A2_API bool a2_volume_move(a2_volume *volume, const char *from, const char *to, a2_error *error);
A2_API bool a2_volume_set_attributes(a2_volume *volume, const char *path, const a2_attributes *attributes,
                                     a2_notes *notes, a2_error *error);
A2_API bool a2_volume_rename(a2_volume *volume, const char *name, a2_error *error);

/* Brings back, where they lie, entries that were listed with A2_LIST_DELETED. Fails when the storage or the
 * name of one has been used again. */
A2_API bool a2_volume_undelete(a2_volume *volume, const a2_listing *deleted, a2_error *error);

/* Checking */

/* Adds every fault and oddity, also those that a2_volume_notes() has. */
A2_API void a2_volume_check(a2_volume *volume, a2_notes *notes);

/* How many of those faults a repair would mend. */
A2_API size_t a2_volume_mendable_faults(a2_volume *volume);

/* Mends the faults that have only one right answer, with a note for each. A count or link that may be all
 * that tells of a lost file is left as it is. */
A2_API bool a2_volume_repair(a2_volume *volume, a2_notes *mended, a2_error *error);

/* Frees the sectors or blocks that are marked used but belong to no file, DOS's own tracks and a hybrid's
 * other volume aside. A program may keep data in them, so no repair does this. */
A2_API bool a2_volume_reclaim(a2_volume *volume, a2_notes *mended, a2_error *error);

/* File types */

enum {
    A2_TYPE_NAME_SIZE = 8
};

/* The type as the filesystem's users know it, such as "BIN", or "$E0" where it has no name. */
A2_API void a2_type_name(a2_fs_kind kind, uint8_t type, char name[A2_TYPE_NAME_SIZE]);

/* Takes a type's name on any filesystem, or its number. "TXT" on Pascal is paged text. */
A2_API bool a2_type_parse(a2_fs_kind kind, const char *name, uint8_t *type, a2_error *error);

A2_END_DECLS

#endif
