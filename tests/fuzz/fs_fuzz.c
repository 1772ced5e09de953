/* Any filesystem, on an image of its own. */
#include "fuzz/disk_mutator.h"
#include "fuzz/entry.h"
#include "fuzz/volume_property.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    a2_image *image = a2_image_open((a2_span){data, size}, &(a2_image_options){.name = "fuzz.po"}, NULL);
    a2_volume *volume = image ? a2_volume_open(image, a2_fs_detect(image, A2_FS_NONE), NULL) : NULL;
    if (volume) {
        exercise(volume, choice_for((a2_span){data, size}));
    } else if (image && (volume = a2_volume_open_wreck(image, false, NULL)) != NULL) {
        read_lost(volume);
    }
    a2_volume_close(volume);
    if (image) {
        a2_image_close(image);
    }
    return 0;
}
