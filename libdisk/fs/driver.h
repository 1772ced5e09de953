/* What a filesystem supplies. Paths, duplicate names, globs, free space, the guard on changes and the keeping
 * of a check's books are common code; a driver knows only its own structures on the disk. Its notes and
 * errors leave out the file's path, which the common code puts in front.
 *
 * A driver that only reads leaves out `format`, the name rule and all that changes. */
#ifndef FS_DRIVER_H
#define FS_DRIVER_H

#include "a2disk/extents.h"
#include "fs/tree.h"
#include "part/scheme.h"

typedef struct a2_audit a2_audit;
typedef struct a2_search a2_search;

/* Scores of a probe */
enum {
    /* No wrong order scores this much, so the others need no trial. */
    A2_SCORE_CONCLUSIVE = 1000,
    /* A header in block 2 outscores any DOS catalog: ProDOS and Pascal can erase a disk and leave the old
     * catalog standing, whereas DOS always overwrites block 2. */
    A2_SCORE_OF_HEADER = 10000,
};

typedef struct {
    const char *family; /* where several kinds share the driver */
    unsigned abilities; /* of a2_fs_ability; with A2_HAS_BLOCKS a unit is always a block */
    a2_text_format text_format;
    size_t state_size;
    const a2_name_rule *name_rule;

    /* How much of the device makes sense as this filesystem: 0 for none. */
    unsigned (*probe)(const a2_device *device);
    /* The same for a volume that is not where or as it should be. Tried when no probe finds anything; may be
     * NULL. */
    unsigned (*guess)(const a2_device *device);
    bool (*format)(const a2_device *device, const a2_format_options *options, a2_error *error);
    bool (*open)(a2_volume *volume, a2_error *error);
    void (*close)(a2_volume *volume); /* frees what the state holds; may be NULL */

    /* A unit's bit in the volume's bitmap, counted from the top of the first byte. NULL: its number. */
    size_t (*bit_of)(const a2_volume *volume, uint32_t unit);
    /* The units in the order in which they are given out. NULL: ascending. */
    uint32_t (*unit_by_rank)(const a2_volume *volume, uint32_t rank);

    void (*scan)(a2_tree *tree, a2_node *directory);
    /* Fills in the attributes and sizes. */
    void (*describe)(a2_volume *volume, a2_entry_place place, a2_entry *entry, a2_notes *notes);
    bool (*read)(a2_volume *volume, a2_entry_place place, a2_read_mode mode, a2_file *file, a2_notes *notes,
                 a2_error *error);
    /* NULL where files have no place on a disk. */
    void (*extents)(a2_volume *volume, a2_entry_place place, a2_extents *extents);
    /* The bytes of an entry's dates; false when its attributes would give the same. NULL with no such. */
    bool (*get_dates)(a2_volume *volume, a2_entry_place place, uint8_t bytes[A2_STORED_DATES_SIZE]);
    bool (*put_dates)(a2_volume *volume, const a2_node *node, const uint8_t bytes[A2_STORED_DATES_SIZE],
                      a2_error *error);
    uint16_t (*aux_for_name)(const a2_attributes *attributes, const a2_name *name); /* may be NULL */

    /* NULL where a file cannot be found without its entry. A driver with these opens a wreck too. */
    void (*find_lost)(a2_search *search);
    bool (*is_wiped)(const a2_device *device);

    /* Adds the volumes that lie inside this one. May be NULL. */
    void (*find_embedded)(a2_volume *volume, a2_parts *parts);

    /* These are given a node with its name and parent, and set its place. */
    bool (*add)(a2_volume *volume, a2_node *node, const a2_file *file, a2_notes *notes, a2_error *error);
    /* NULL where there are no directories. */
    bool (*make_directory)(a2_volume *volume, a2_node *node, const a2_attributes *attributes,
                           a2_error *error);
    bool (*move)(a2_volume *volume, a2_node *node, a2_node *old_parent, a2_error *error);

    bool (*remove)(a2_volume *volume, const a2_node *node, a2_error *error);
    bool (*set_attributes)(a2_volume *volume, a2_entry_place place, const a2_attributes *attributes,
                           a2_notes *notes, a2_error *error);
    bool (*rename_volume)(a2_volume *volume, const char *name, a2_error *error);
    /* Makes a deleted entry live. The bitmap and the counts are then put right as by a repair. */
    bool (*revive)(a2_volume *volume, a2_entry_place place, a2_error *error);

    /* A check calls these for the volume's own areas, for the root and each entry, and last. */
    void (*audit_start)(a2_audit *audit); /* may be NULL */
    /* NULL: each entry claims its extents, and has the faults that `describe` finds. */
    void (*audit_node)(a2_audit *audit, const a2_node *node);
    void (*audit_finish)(a2_audit *audit); /* may be NULL */
} a2_fs_driver;

/* NULL for A2_FS_NONE. */
const a2_fs_driver *a2_fs_driver_of(a2_fs_kind kind);

/* Whether the device has the geometry that the filesystem needs. */
bool a2_fs_suits(a2_fs_kind kind, const a2_device *device, a2_error *error);

/* The filesystem that makes most sense of a device, and its score. Nothing is guessed. */
a2_fs_kind a2_fs_find_on(const a2_device *device);
unsigned a2_fs_score_on(const a2_device *device);

/* As a2_fs_other(), on any device. */
a2_fs_kind a2_fs_beside(const a2_device *device, a2_fs_kind kind);

#endif
