/* The table of filesystems, and the choice among them by what an image holds. */
#include <strings.h>

#include "a2disk/parcel.h"
#include "fs/lost.h"

/* The disks that a filesystem can be on. */
enum {
    ON_13_SECTORS = 1 << 0,
    ON_16_SECTORS = 1 << 1,
    ON_32_SECTORS = 1 << 2,
    ON_BLOCKS = 1 << 3,
    ON_ARCHIVES = 1 << 4,
};

/* A hybrid has a filesystem that keeps its catalog in the middle of the disk, and one that has it early. */
typedef enum {
    SHARES_NOTHING,
    SHARES_FROM_MIDDLE,
    SHARES_FROM_START,
} sharing;

typedef struct {
    a2_fs_kind kind;
    const char *name;
    const char *title;
    unsigned disks;
    sharing sharing;
    const a2_fs_driver *driver;
} filesystem;

/* Each row begins with the NAME of the a2_NAME_driver that its folder defines. Its kind is any number that no
 * other row has, and needs a name in a2disk/file.h only if clients are to ask for it.
 *
 * From CP/M on none scores conclusively, so they are not tried once another has: that would decode more
 * tracks. */
#define EACH_FILESYSTEM(ROW)                                                                     \
    ROW(dos, A2_FS_DOS33, "dos33", "DOS 3.3", ON_16_SECTORS | ON_32_SECTORS, SHARES_FROM_MIDDLE) \
    ROW(dos, A2_FS_DOS32, "dos32", "DOS 3.2", ON_13_SECTORS, SHARES_NOTHING)                     \
    ROW(prodos, A2_FS_PRODOS, "prodos", "ProDOS", ON_BLOCKS, SHARES_FROM_START)                  \
    ROW(pascal, A2_FS_PASCAL, "pascal", "Pascal", ON_BLOCKS, SHARES_FROM_START)                  \
    ROW(hfs, A2_FS_HFS, "hfs", "HFS", ON_BLOCKS, SHARES_NOTHING)                                 \
    ROW(mfs, A2_FS_MFS, "mfs", "MFS", ON_BLOCKS, SHARES_NOTHING)                                 \
    ROW(gutenberg, A2_FS_GUTENBERG, "gutenberg", "Gutenberg", ON_16_SECTORS, SHARES_NOTHING)     \
    ROW(cpm, A2_FS_CPM, "cpm", "CP/M", ON_BLOCKS, SHARES_FROM_START)                             \
    ROW(rdos, A2_FS_RDOS, "rdos", "RDOS", ON_13_SECTORS | ON_16_SECTORS, SHARES_NOTHING)         \
    ROW(archive, A2_FS_ARCHIVE, "archive", "Archive", ON_ARCHIVES, SHARES_NOTHING)               \
    ROW(shrinkit, A2_FS_SHRINKIT, "archive", "ShrinkIt", ON_ARCHIVES, SHARES_NOTHING)            \
    ROW(binary2, A2_FS_BINARY2, "archive", "Binary II", ON_ARCHIVES, SHARES_NOTHING)

#define DECLARE(driver, ...) extern const a2_fs_driver a2_##driver##_driver;
EACH_FILESYSTEM(DECLARE)

#define AS_ROW(driver, ...) {__VA_ARGS__, &a2_##driver##_driver},
static const filesystem filesystems[] = {EACH_FILESYSTEM(AS_ROW)};

static const filesystem *row_of(a2_fs_kind kind) {
    static const filesystem none = {0};
    for (size_t i = 0; i < A2_COUNT(filesystems); i++) {
        if (filesystems[i].kind == kind) {
            return &filesystems[i];
        }
    }
    return &none;
}

const char *a2_fs_name(a2_fs_kind kind) {
    return row_of(kind)->name;
}

const char *a2_fs_title(a2_fs_kind kind) {
    return row_of(kind)->title;
}

const char *a2_fs_family(a2_fs_kind kind) {
    const filesystem *row = row_of(kind);
    return row->driver && row->driver->family ? row->driver->family : row->title;
}

const a2_fs_driver *a2_fs_driver_of(a2_fs_kind kind) {
    return row_of(kind)->driver;
}

bool a2_fs_has(a2_fs_kind kind, a2_fs_ability ability) {
    const a2_fs_driver *driver = a2_fs_driver_of(kind);
    return driver && (driver->abilities & ability) != 0;
}

a2_text_format a2_fs_text_format(a2_fs_kind kind) {
    const a2_fs_driver *driver = a2_fs_driver_of(kind);
    return driver ? driver->text_format : A2_TEXT_PRODOS;
}

bool a2_same_family(a2_fs_kind first, a2_fs_kind second) {
    return a2_fs_driver_of(first) == a2_fs_driver_of(second);
}

a2_fs_kind a2_fs_from_name(const char *name) {
    for (size_t i = 0; name && i < A2_COUNT(filesystems); i++) {
        if (strcasecmp(filesystems[i].name, name) == 0) {
            return filesystems[i].kind;
        }
    }
    return A2_FS_NONE;
}

static const char *name_at(size_t index, bool can_be_made) {
    for (size_t i = 0; i < A2_COUNT(filesystems); i++) {
        const a2_fs_driver *driver = filesystems[i].driver;
        if (driver->probe && (driver->format || !can_be_made) && index-- == 0) {
            return filesystems[i].name;
        }
    }
    return NULL;
}

const char *a2_fs_name_at(size_t index) {
    return name_at(index, false);
}

const char *a2_fs_formattable_name_at(size_t index) {
    return name_at(index, true);
}

static bool suits(const filesystem *row, const a2_device *device) {
    a2_geometry geometry = device->geometry;
    unsigned disk = (geometry.sectors == 13 ? ON_13_SECTORS : 0) |
                    (geometry.sectors == 16 ? ON_16_SECTORS : 0) |
                    (geometry.sectors == 32 ? ON_32_SECTORS : 0) | (geometry.blocks > 0 ? ON_BLOCKS : 0) |
                    (device->image ? 0 : ON_ARCHIVES);
    return (row->disks & disk) != 0;
}

bool a2_fs_suits(a2_fs_kind kind, const a2_device *device, a2_error *error) {
    const filesystem *row = row_of(kind);
    if (!row->driver) {
        return A2_FAIL(error, A2_ERROR_UNRECOGNISED, "no filesystem was found");
    }
    if (suits(row, device)) {
        return true;
    }
    if (row->disks & (ON_BLOCKS | ON_ARCHIVES)) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED, "%s cannot be on %s", row->title,
                       device->geometry.sectors == 13 ? "a 13-sector disk" : "such a disk");
    }
    return A2_FAIL(error, A2_ERROR_UNSUPPORTED, "%s needs a 5.25\" disk of %u sectors a track", row->title,
                   row->disks & ON_16_SECTORS ? 16 : 13);
}

typedef unsigned (*scorer)(const filesystem *row, const a2_device *device);

static unsigned score_of(const filesystem *row, const a2_device *device) {
    return row->driver->probe && suits(row, device) ? row->driver->probe(device) : 0;
}

static unsigned score_of_guess(const filesystem *row, const a2_device *device) {
    return row->driver->guess && suits(row, device) ? row->driver->guess(device) : 0;
}

static unsigned score_of_wreck(const filesystem *row, const a2_device *device) {
    return row->driver->find_lost ? a2_lost_score(device, row->kind) : 0;
}

static unsigned score_of_wiped(const filesystem *row, const a2_device *device) {
    bool is_wiped = row->driver->is_wiped && suits(row, device) && row->driver->is_wiped(device);
    return is_wiped ? score_of_wreck(row, device) : 0;
}

typedef struct {
    a2_fs_kind kind;
    unsigned layout;
    unsigned score;
} finding;

static finding best_on(const a2_device *device, a2_fs_kind wanted, scorer score) {
    finding best = {0};
    for (const filesystem *row = filesystems; row < filesystems + A2_COUNT(filesystems); row++) {
        if (row->kind == A2_FS_CPM && best.score >= A2_SCORE_CONCLUSIVE) {
            break;
        }
        unsigned points = wanted == A2_FS_NONE || wanted == row->kind ? score(row, device) : 0;
        best = points > best.score ? (finding){row->kind, 0, points} : best;
    }
    return best;
}

a2_fs_kind a2_fs_identify(a2_image *image) {
    a2_device device = a2_device_of_image(image);
    finding best = best_on(&device, A2_FS_NONE, score_of);
    return best.kind != A2_FS_NONE ? best.kind : best_on(&device, A2_FS_NONE, score_of_guess).kind;
}

a2_fs_kind a2_fs_find_on(const a2_device *device) {
    return best_on(device, A2_FS_NONE, score_of).kind;
}

unsigned a2_fs_score_on(const a2_device *device) {
    return best_on(device, A2_FS_NONE, score_of).score;
}

/* Leaves the image in the last layout that was tried. */
static finding best_in_any_layout(a2_image *image, a2_fs_kind wanted, scorer score) {
    finding best = {0};
    for (unsigned layout = 0; layout < a2_image_layout_count(image) && best.score < A2_SCORE_CONCLUSIVE;
         layout++) {
        a2_image_use_layout(image, layout);
        a2_device device = a2_device_of_image(image);
        finding found = best_on(&device, wanted, score);
        found.layout = layout;
        unsigned least = layout > 0 && a2_image_states_order(image) ? A2_SCORE_CONCLUSIVE : 0;
        best = found.score > best.score && found.score >= least ? found : best;
    }
    return best;
}

a2_fs_kind a2_fs_detect(a2_image *image, a2_fs_kind wanted) {
    finding best = best_in_any_layout(image, wanted, score_of);
    if (best.kind == A2_FS_NONE) {
        best = best_in_any_layout(image, wanted, score_of_guess);
    }
    a2_image_settle_layout(image, best.layout);
    return best.kind;
}

static a2_volume *open_wreck(const a2_device *device, finding best, a2_error *error) {
    if (best.kind == A2_FS_NONE) {
        a2_error_set(error, A2_ERROR_UNRECOGNISED,
                     "no filesystem was found, nor any file that is left of one");
        return NULL;
    }
    a2_volume *volume = a2_volume_open_wreck_on(device, best.kind, error);
    if (volume) {
        a2_notes_add(&volume->notes, A2_NOTE_FAULT,
                     "the catalog is gone, but files of %s are left; 'a2disk get --lost' extracts them",
                     a2_fs_title(best.kind));
        volume->opening_notes = volume->notes.count;
        volume->listing_is_cut = true;
    }
    return volume;
}

a2_volume *a2_volume_find_wreck_on(const a2_device *device, bool only_if_wiped, a2_error *error) {
    return open_wreck(device, best_on(device, A2_FS_NONE, only_if_wiped ? score_of_wiped : score_of_wreck),
                      error);
}

a2_volume *a2_volume_open_wreck(a2_image *image, bool only_if_wiped, a2_error *error) {
    finding best = best_in_any_layout(image, A2_FS_NONE, only_if_wiped ? score_of_wiped : score_of_wreck);
    a2_image_settle_layout(image, best.layout);
    a2_device device = a2_device_of_image(image);
    return open_wreck(&device, best, error);
}

a2_fs_kind a2_fs_beside(const a2_device *device, a2_fs_kind kind) {
    for (size_t i = 0; i < A2_COUNT(filesystems); i++) {
        sharing own = row_of(kind)->sharing;
        bool can_share = own != SHARES_NOTHING && filesystems[i].sharing != SHARES_NOTHING &&
                         filesystems[i].sharing != own;
        if (can_share && score_of(&filesystems[i], device) > 0) {
            return filesystems[i].kind;
        }
    }
    return A2_FS_NONE;
}

a2_fs_kind a2_fs_other(a2_image *image, a2_fs_kind kind) {
    a2_device device = a2_device_of_image(image);
    return a2_fs_beside(&device, kind);
}

uint32_t a2_fs_stated_blocks(a2_image *image) {
    a2_device device = a2_device_of_image(image);
    a2_volume *volume =
        score_of(row_of(A2_FS_PRODOS), &device) > 0 ? a2_volume_open_on(&device, A2_FS_PRODOS, NULL) : NULL;
    uint32_t blocks = volume ? volume->total_units : 0;
    a2_volume_close(volume);
    return blocks;
}

bool a2_fs_check_name(a2_fs_kind kind, const char *name, a2_error *error) {
    const a2_fs_driver *driver = a2_fs_driver_of(kind);
    a2_name accepted;
    return !driver || !driver->name_rule || a2_name_accept(driver->name_rule, name, &accepted, error);
}

void a2_fs_adapt_name(a2_fs_kind kind, const char *name, a2_buffer *adapted) {
    const a2_fs_driver *driver = a2_fs_driver_of(kind);
    if (driver && driver->name_rule) {
        a2_name_adapt(driver->name_rule, name, adapted);
    } else {
        a2_buffer_add_text(adapted, name);
    }
}

uint16_t a2_fs_aux_for_name(a2_fs_kind kind, const a2_attributes *attributes, const char *name) {
    const a2_fs_driver *driver = a2_fs_driver_of(kind);
    a2_name parsed;
    return driver && driver->aux_for_name && a2_name_parse(a2_span_of_text(name), &parsed)
               ? driver->aux_for_name(attributes, &parsed)
               : attributes->aux;
}
