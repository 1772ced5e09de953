/* Any container. Each input meets one of the commands: check, convert, change or merge. */
#include <stdlib.h>
#include <string.h>

#include "a2disk/condition.h"
#include "a2disk/merge.h"
#include "a2disk/surface.h"
#include "fuzz/disk_mutator.h"
#include "fuzz/entry.h"
#include "image/woz.h"

enum {
    MOST_TRACKS_AS_FLUX = 3
};

/* Whatever is written has to open again. */
static void reopen(a2_buffer *file, const char *name) {
    a2_error error;
    a2_image *image = a2_image_open(a2_buffer_span(file), &(a2_image_options){.name = name}, &error);
    require(image || error.code == A2_ERROR_UNRECOGNISED);
    a2_image_close(image);
    a2_buffer_free(file);
}

static void check(a2_image *image, a2_span file, unsigned choice) {
    a2_track_view view;
    a2_image_view_track(image, choice % A2_TRACK_POSITIONS, &view, NULL);
    a2_image_loader(image);
    a2_image_is_recording(image);
    a2_disk *disk = a2_disk_open(file, NULL, NULL);
    if (disk) {
        a2_disk_condition(disk, NULL, NULL, NULL);
    }
    a2_disk_close(disk);
}

/* A capture of a whole disk takes too long to open. */
static const char *choose_format(a2_image *image, unsigned choice) {
    size_t formats = 1;
    while (a2_format_name(formats)) {
        formats++;
    }
    const char *format = a2_format_name(choice % formats);
    bool is_flux = strcmp(format, "scp") == 0 || strcmp(format, "hfe") == 0;
    return is_flux && a2_image_track(image, MOST_TRACKS_AS_FLUX * A2_QUARTERS_PER_TRACK) ? "woz" : format;
}

static void convert(a2_image *image, a2_span file, unsigned choice) {
    (void)file;
    a2_buffer out = {0};
    if (a2_image_convert(image, choose_format(image, choice), true, &out, NULL, NULL)) {
        reopen(&out, "disk.nib");
    }
    a2_buffer_free(&out);
}

static void change(a2_image *image, a2_span file, unsigned choice) {
    (void)file;
    uint8_t data[A2_BLOCK_SIZE] = {1, 2, 3};
    a2_image_write_sector(image, 0, choice % 13, data, NULL);
    a2_image_write_block(image, choice % 256, data, NULL);
    const a2_track *track = a2_image_track(image, 0);
    a2_track copy = {0};
    if (track && a2_track_copy(&copy, track, NULL)) {
        a2_image_put_track(image, choice % A2_TRACK_POSITIONS, &copy, NULL);
    }
    a2_track_free(&copy);
    const char *key, *value;
    if (choice % 2) {
        a2_image_set_metadata(image, "comment", "new", NULL);
        a2_image_set_volume_number(image, (int)(choice % 256), NULL);
    } else if (a2_image_detail(image, choice / 2 % 8, &key, &value)) {
        char *texts[] = {strdup(key), strdup(value)};
        a2_image_set_detail(image, texts[0], texts[1], NULL);
        free(texts[0]);
        free(texts[1]);
    }
    a2_buffer out = {0};
    if (a2_image_save(image, &out, NULL)) {
        reopen(&out, NULL);
    }
    a2_buffer_free(&out);
}

/* With a dump of it that has a dropout. */
static void merge(a2_image *image, a2_span file, unsigned choice) {
    a2_buffer spoilt = {0};
    a2_buffer out = {0};
    a2_buffer_add(&spoilt, file);
    a2_put_le32(a2_buffer_window(&spoilt), choice % file.size, 0);
    a2_disk *disks[] = {a2_disk_open(a2_buffer_span(&spoilt), NULL, NULL), a2_disk_open(file, NULL, NULL)};
    if (disks[0] && disks[1] && a2_may_merge(disks[0], disks[1], NULL)) {
        a2_image *dumps[] = {a2_disk_image(disks[0]), a2_disk_image(disks[1])};
        if (a2_merge(dumps, (const char *[]){"a", "b"}, 2, choose_format(image, choice), &out, NULL, NULL)) {
            reopen(&out, "disk.nib");
        }
    }
    a2_disk_close(disks[0]);
    a2_disk_close(disks[1]);
    a2_buffer_free(&out);
    a2_buffer_free(&spoilt);
}

static void use(a2_span file) {
    static void (*const uses[])(a2_image *, a2_span, unsigned) = {check,  convert, convert,
                                                                  change, change,  merge};
    a2_image *image = a2_image_open(file, NULL, NULL);
    if (image) {
        unsigned choice = choice_for(file);
        uses[choice % A2_COUNT(uses)](image, file, choice / A2_COUNT(uses));
    }
    a2_image_close(image);
}

/* Most get a CRC that fits, or else every changed WOZ would be treated as a damaged one. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    uint8_t *copy = malloc(size);
    a2_span file = {copy, size};
    memcpy(copy, data, size);
    if ((a2_span_matches(file, 0, "WOZ") || a2_span_matches(file, 0, "MOOF")) &&
        data[size - 1] != UINT8_MAX) {
        a2_put_le32((a2_window){copy, size}, WOZ_CRC, a2_woz_crc(file));
    }
    use(file);
    free(copy);
    return 0;
}
