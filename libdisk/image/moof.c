/* MOOF, the WOZ of Macintosh disks: only its INFO chunk and its META keys differ. Read only. */
#include "image/woz.h"

enum {
    INFO_DISK_TYPE = 1,
    INFO_WRITE_PROTECTED = 2,
    INFO_SYNCHRONIZED = 3,
    INFO_BIT_TIMING = 4,
    INFO_CREATOR = 5,

    DISK_400K = 1,
    DISK_800K,
    DISK_MFM,
};

static a2_bid moof_bid(a2_span file, const char *name) {
    (void)name;
    return a2_span_matches(file, 0, "MOOF") ? A2_BID_SIGNATURE : A2_BID_NONE;
}

static bool read_info(a2_image *image, a2_error *error) {
    a2_span info = a2_woz_find_chunk(image->file, "INFO");
    unsigned type = a2_get_u8(info, INFO_DISK_TYPE);
    if (type != DISK_400K && type != DISK_800K) {
        return A2_FAIL(
            error, A2_ERROR_UNSUPPORTED,
            "the MOOF is of %s, and a2disk reads only those of 400K and 800K; export it as sectors",
            type == DISK_MFM ? "a 1.44M disk" : "another kind of disk");
    }
    image->geometry.medium = A2_MEDIUM_35;
    image->most_sides = type == DISK_400K ? 1 : 2;
    image->write_protected = a2_get_u8(info, INFO_WRITE_PROTECTED) != 0;
    a2_woz_set_bit_timing(image, a2_get_u8(info, INFO_BIT_TIMING));
    return a2_woz_add_origin(image, a2_span_from(info, INFO_CREATOR), a2_get_u8(info, INFO_SYNCHRONIZED),
                             error);
}

static bool moof_open(a2_image *image, const a2_image_options *options, a2_error *error) {
    (void)options;
    image->container_name = "moof";
    return a2_woz_check_signature(image->file, "MOOF", WOZ_HEADER_SIZE, error) &&
           a2_woz_check_chunks(image, error) && read_info(image, error) && a2_woz_read_tracks(image, error);
}

const a2_container a2_moof_container = {
    .extensions = {".moof"},
    .bid = moof_bid,
    .open = moof_open,
    .keeps_write_protection = true,
    .has_woz_rows = true,
};
