/* A divided disk: its map, the volume of each part, and the last part as a disk of its own. */
#include "a2disk/disk.h"
#include "fuzz/disk_mutator.h"
#include "fuzz/entry.h"
#include "fuzz/volume_property.h"

enum {
    MOST_PARTS_TRIED = 4
};

static void change_part(a2_span bytes, const char *name, unsigned flags) {
    a2_disk *disk = a2_disk_open_part(bytes, NULL, name, flags, NULL, NULL);
    a2_buffer saved = {0};
    if (disk && (a2_disk_write_sectors(disk, 3, 0, a2_span_of_text("raw"), false, NULL, NULL) ||
                 a2_disk_write_blocks(disk, 20, a2_span_of_text("raw"), false, NULL, NULL))) {
        a2_disk_save(disk, &saved, NULL);
    }
    a2_buffer_free(&saved);
    a2_disk_close(disk);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    a2_span bytes = {data, size};
    a2_disk *disk = a2_disk_open(bytes, NULL, NULL);
    unsigned choice = choice_for(bytes);
    const a2_part *part;
    const char *last = NULL;
    for (size_t i = 0; disk && i < MOST_PARTS_TRIED && (part = a2_disk_part(disk, i)) != NULL; i++) {
        a2_volume *volume = a2_part_open_volume(part, NULL);
        if (volume) {
            exercise(volume, choice + (unsigned)i);
        }
        a2_volume_close(volume);
        last = a2_part_name(part);
    }
    if (last) {
        change_part(bytes, last, choice % 2 ? A2_OPEN_FOR_FILES : 0);
        a2_disk_write_blocks(disk, a2_get_u8(bytes, size - 1), a2_span_of_text("raw"), false, NULL, NULL);
    }
    a2_disk_close(disk);
    return 0;
}
