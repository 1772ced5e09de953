/* NIB, NB2 and NIC: 35 to 40 tracks of a 5.25" disk, each a fixed number of nibbles. */
#include <string.h>

#include "gcr/bits.h"
#include "gcr/write.h"
#include "image/conversion.h"

enum {
    MOST_STRAY_BYTES = 511,
    FEWEST_PROLOGUES = 8,
    NIC_SIDE_SIZE = A2_MOST_TRACKS * A2_NIC_TRACK_SIZE,
    NIC_DISK_SIZE = 2 * NIC_SIDE_SIZE, /* Laser emulators keep the second side after the first */
};

static size_t track_size_of(size_t file_size) {
    static const size_t sizes[] = {A2_NIB_TRACK_SIZE, A2_NB2_TRACK_SIZE};
    if (file_size == A2_USUAL_TRACKS * A2_NIC_TRACK_SIZE || file_size == NIC_SIDE_SIZE ||
        file_size == NIC_DISK_SIZE) {
        return A2_NIC_TRACK_SIZE;
    }
    for (size_t most_stray = 0; most_stray <= MOST_STRAY_BYTES; most_stray += MOST_STRAY_BYTES) {
        for (size_t i = 0; i < A2_COUNT(sizes); i++) {
            size_t tracks = file_size / sizes[i];
            if (tracks >= A2_USUAL_TRACKS && tracks <= A2_MOST_TRACKS && file_size % sizes[i] <= most_stray) {
                return sizes[i];
            }
        }
    }
    return 0;
}

/* Nibbles have their high bit set, and a formatted track has prologues. Zeros may pad a NIC's tracks. */
static bool looks_like_nibbles(a2_span track) {
    size_t high = 0;
    size_t prologues = 0;
    for (size_t i = 0; i < track.size; i++) {
        high += track.data[i] >> 7;
        prologues += track.data[i] == A2_GCR_PROLOGUE_1 && a2_get_u8(track, i + 1) == A2_GCR_PROLOGUE_2;
    }
    size_t used = track.size < A2_NIB_TRACK_SIZE ? track.size : A2_NIB_TRACK_SIZE;
    return prologues >= FEWEST_PROLOGUES && 4 * high >= 3 * used;
}

static a2_bid nib_bid(a2_span file, const char *name) {
    size_t track_size = track_size_of(file.size);
    if (track_size == 0) {
        return A2_BID_NONE;
    }
    if (looks_like_nibbles(a2_span_slice(file, 0, track_size)) ||
        looks_like_nibbles(a2_span_slice(file, A2_CATALOG_TRACK * track_size, track_size))) {
        return A2_BID_CONTENT;
    }
    const a2_format *named = a2_format_of_file_name(name);
    bool plausible = track_size != A2_NIC_TRACK_SIZE &&
                     (file.size == A2_USUAL_TRACKS * track_size ||
                      (file.size % track_size == 0 && (file.data[0] & A2_NIBBLE_HIGH_BIT)));
    bool by_name = named ? named->container == &a2_nib_container : plausible;
    bool volume =
        a2_begins_volume(a2_span_slice(file, A2_VOLUME_HEADER_BLOCK * A2_BLOCK_SIZE, A2_BLOCK_SIZE));
    return by_name && !volume ? A2_BID_SIZE : A2_BID_NONE;
}

bool a2_open_nibble_tracks(a2_image *image, a2_span tracks, size_t track_size, a2_error *error) {
    image->holding = A2_HOLDS_NIBBLES;
    for (unsigned track = 0; track < tracks.size / track_size && track < A2_MOST_TRACKS; track++) {
        a2_record *record = &image->records[track];
        record->offset = (size_t)(tracks.data - image->file.data) + track * track_size;
        record->stored = (a2_track){A2_TRACK_BITS, (uint8_t *)image->file.data + record->offset,
                                    (uint32_t)track_size * A2_NIBBLE_BITS};
        a2_map_track(image, track, 0, track);
    }
    if (tracks.size % track_size != 0) {
        a2_notes_add(&image->notes, A2_NOTE_WARNING, "%zu stray bytes after the last track are no part of it",
                     tracks.size % track_size);
    }
    return a2_find_geometry(image, error);
}

static bool nib_open(a2_image *image, const a2_image_options *options, a2_error *error) {
    (void)options;
    size_t track_size = track_size_of(image->file.size);
    if (image->file.size == NIC_DISK_SIZE) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED,
                       "it holds both sides of a Laser disk, and a2disk takes a side at a time; "
                       "'split -b %d FILE side' parts them",
                       NIC_SIDE_SIZE);
    }
    image->container_name = track_size == A2_NB2_TRACK_SIZE   ? "nb2"
                            : track_size == A2_NIC_TRACK_SIZE ? "nic"
                                                              : "nib";
    return a2_open_nibble_tracks(image, image->file, track_size, error);
}

void a2_patch_records(const a2_image *image, a2_window file) {
    for (size_t i = 0; i < A2_COUNT(image->records); i++) {
        const a2_record *record = &image->records[i];
        if (record->changed) {
            a2_put_span(file, record->offset,
                        (a2_span){record->stored.data, a2_track_bytes(&record->stored)});
        }
    }
}

static bool nib_save(a2_image *image, a2_buffer *out, a2_error *error) {
    (void)error;
    a2_window file = a2_buffer_extend(out, image->file.size);
    a2_put_span(file, 0, image->file);
    a2_patch_records(image, file);
    return true;
}

/* Emulators know 35 tracks and 40, and nothing between. */
static bool count_tracks(a2_image *source, unsigned *tracks, a2_error *error) {
    bool longer = source->geometry.tracks > A2_USUAL_TRACKS;
    for (unsigned track = A2_USUAL_TRACKS; !longer && track < A2_MOST_TRACKS; track++) {
        unsigned position = a2_position_of(A2_MEDIUM_525, track, 0);
        if (source->map[position] != A2_NO_RECORD && !a2_has_own_data(source, position, &longer, error)) {
            return false;
        }
    }
    *tracks = longer ? A2_MOST_TRACKS : A2_USUAL_TRACKS;
    return true;
}

static bool scan_whole_track(a2_image *source, unsigned record, a2_error *error) {
    if (source->holding != A2_HOLDS_SECTORS || record == A2_NO_RECORD) {
        return a2_scan_record(source, record, error);
    }
    a2_track bits = {0};
    bool scanned =
        a2_derive_track(source, record, &bits, error) && a2_scan_track(source, &bits, false, error);
    a2_track_free(&bits);
    return scanned;
}

/* Standard sectors fit on any track once they are laid out afresh. */
static bool lay_out_afresh(a2_image *source, unsigned track, const a2_sector_set *set, a2_window out,
                           a2_error *error) {
    a2_track bits = {0};
    a2_gcr_address address = {set->volume, (uint8_t)track, 0, 0};
    bool laid = a2_format_track(&bits, a2_geometry_format(source->geometry), address, set->bytes, error) &&
                a2_scan_track(source, &bits, false, error) && a2_nibbles_fit(&source->scan->view, out);
    a2_track_free(&bits);
    return laid;
}

static bool write_track(a2_conversion *conversion, unsigned track, a2_window out, a2_error *error) {
    a2_image *source = conversion->source;
    unsigned record = a2_home_record(source, track, 0);
    if (source->holding == A2_HOLDS_NIBBLES && record != A2_NO_RECORD &&
        a2_track_bytes(&source->records[record].stored) == out.size) {
        memcpy(out.data, source->records[record].stored.data, out.size);
        return true;
    }
    bool of_tracks = source->holding != A2_HOLDS_SECTORS;
    const a2_sector_set *set = of_tracks ? a2_sectors_of(source, track, 0, error) : NULL;
    if ((of_tracks && !set) || !scan_whole_track(source, record, error)) {
        return false;
    }
    const a2_track_view *view = &source->scan->view;
    unsigned position = a2_position_of(A2_MEDIUM_525, track, 0);
    bool has_data = view->sector_count > 0 || view->other_data;
    bool standard = set && a2_sector_set_is_standard(set);
    if (!a2_nibbles_fit(view, out) && has_data) {
        if (standard) {
            a2_warn_once(conversion, "tracks that are too long get new gaps between their sectors");
            return lay_out_afresh(source, track, set, out, error);
        }
        a2_findings_add(&conversion->losses, position, 0, A2_NOTE_WARNING, "more nibbles than a track holds");
    }
    if (source->holding == A2_HOLDS_BITS && has_data && !standard && a2_nibbles_have_timing(view)) {
        a2_findings_add(&conversion->losses, position, 0, A2_NOTE_WARNING,
                        "the timing bits and weak bits of a non-standard track");
    }
    return true;
}

bool a2_write_nibble_tracks(a2_conversion *conversion, size_t track_size, a2_error *error) {
    a2_image *source = conversion->source;
    unsigned tracks;
    if (source->geometry.medium != A2_MEDIUM_525) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED,
                       "%s holds only 5.25\" disks, not %u blocks; use po or 2mg", conversion->format->name,
                       (unsigned)source->geometry.blocks);
    }
    if (!count_tracks(source, &tracks, error)) {
        return false;
    }
    /* A Laser's emulator steps through all 40. */
    tracks = track_size == A2_NIC_TRACK_SIZE ? A2_MOST_TRACKS : tracks;
    a2_drop_far_tracks(conversion);
    a2_window all = a2_buffer_extend(conversion->out, tracks * track_size);
    for (unsigned track = 0; track < all.size / track_size; track++) {
        if (!write_track(conversion, track, (a2_window){all.data + track * track_size, track_size}, error)) {
            return false;
        }
    }
    return source->holding == A2_HOLDS_SECTORS ||
           a2_audit_outside(source, tracks, &conversion->losses, error);
}

static bool nib_write(a2_conversion *conversion, a2_error *error) {
    a2_variant variant = conversion->format->variant;
    size_t track_size = variant == A2_SHORT_TRACKS  ? A2_NB2_TRACK_SIZE
                        : variant == A2_LONG_TRACKS ? A2_NIC_TRACK_SIZE
                                                    : A2_NIB_TRACK_SIZE;
    a2_drop_metadata(conversion, NULL, NULL);
    return a2_write_nibble_tracks(conversion, track_size, error);
}

static const a2_format formats[] = {
    {"nib", {NULL}, &a2_nib_container, A2_ORDER_NONE, A2_USUAL, "nib"},
    {"nb2", {NULL}, &a2_nib_container, A2_ORDER_NONE, A2_SHORT_TRACKS, "nb2"},
    {"nic", {NULL}, &a2_nib_container, A2_ORDER_NONE, A2_LONG_TRACKS, "nic"},
    {0},
};

const a2_container a2_nib_container = {
    .extensions = {".nib", ".nb2"},
    .formats = formats,
    .holds_tracks = true,
    .bid = nib_bid,
    .open = nib_open,
    .save = nib_save,
    .write = nib_write,
    .keeps_volume = true,
};
