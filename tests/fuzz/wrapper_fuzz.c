#include "a2disk/archive.h"
#include "a2disk/disk.h"
#include "fuzz/entry.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    a2_span bytes = {data, size};
    a2_buffer out = {0};
    a2_disk *disk = a2_disk_open(bytes, NULL, NULL);
    if (disk) {
        a2_disk_save(disk, &out, NULL);
    }
    a2_disk_close(disk);
    a2_disk_close(a2_disk_open(bytes, &(a2_disk_options){.member = "small"}, NULL));
    a2_archive_holds_several(bytes);
    a2_is_meant_as_image(bytes, "unknown");
    a2_buffer_free(&out);
    return 0;
}
