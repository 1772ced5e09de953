/* Usage: make_capture scp|a2r2|a2r3|solved|woz TURNS POSITIONS <IMAGE >CAPTURE
 * Captures an image with a drive that runs 3% fast, with jitter, noise and, given more than two turns,
 * dropouts.
 * An A2R has every quarter track. A WOZ has those tracks of a 5.25" disk as they are, the last of them as
 * flux. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/captures.h"

static a2_buffer short_woz_of(a2_image *source, unsigned tracks) {
    a2_buffer file = {0};
    a2_image *woz = a2_image_create_blank("woz", a2_image_geometry(source), NULL);
    for (unsigned track = 0; track < tracks; track++) {
        unsigned position = track * A2_QUARTERS_PER_TRACK;
        put_track(woz, position,
                  track + 1 < tracks
                      ? copy_of_track(source, position)
                      : flux_of_track(a2_image_track(source, position), a2_image_bit_timing(source)));
    }
    assert_true(a2_image_save(woz, &file, NULL));
    a2_image_close(woz);
    return file;
}

int main(int count, char **words) {
    static const char *const names[] = {"scp", "a2r2", "a2r3", "solved"};
    if (count != 4) {
        return 2;
    }
    capture_drive drive = {.turns = strtod(words[2], NULL),
                           .positions = (unsigned)strtoul(words[3], NULL, 10),
                           .speed = 0.03,
                           .jitter = 150,
                           .noisy = true};
    drive.dropouts = drive.turns > 2 ? 2 : 0;
    for (capture_format format = CAPTURE_SCP; format <= CAPTURE_A2R3_SOLVED; format++) {
        drive.format = strcmp(words[1], names[format]) == 0 ? format : drive.format;
    }
    drive.step = drive.format == CAPTURE_SCP ? 0 : 1;
    a2_buffer file = {0};
    while (a2_buffer_reserve(&file, BUFSIZ) && !feof(stdin)) {
        file.size += fread(file.data + file.size, 1, BUFSIZ, stdin);
    }
    test_image source = open_file(file, NULL);
    a2_buffer capture = strcmp(words[1], "woz") == 0 ? short_woz_of(source.image, drive.positions)
                                                     : capture_of(source.image, drive);
    bool written = fwrite(capture.data, 1, capture.size, stdout) == capture.size;
    a2_buffer_free(&capture);
    close_image(&source);
    return !written;
}
