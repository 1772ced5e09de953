/* What reading and writing files need alike on every host. */
#include "host/common.h"

#include <string.h>

enum {
    COMPARED_AT_ONCE = 16 * 1024
};

static struct {
    bool expected;
    bool read;
    a2_buffer gathered;
    a2_error failure;
} standard_input;

void host_expect_standard_input(void) {
    host_lock_standard_input();
    standard_input.expected = true;
    host_unlock_standard_input();
}

static void read_standard_input_once(void) {
    if (!standard_input.read) {
        standard_input.read = true;
        host_read_standard_input(&standard_input.gathered, &standard_input.failure);
    }
}

void host_gather_standard_input(void) {
    host_lock_standard_input();
    if (standard_input.expected && !host_is_terminal(stdin)) {
        read_standard_input_once();
    }
    host_unlock_standard_input();
}

static bool take_standard_input(host_input *input, a2_error *error) {
    host_lock_standard_input();
    read_standard_input_once();
    *input = host_input_of(&standard_input.gathered);
    const a2_error *failure = &standard_input.failure;
    bool taken = failure->code == A2_OK || A2_FAIL(error, failure->code, "%s", failure->message);
    host_unlock_standard_input();
    return taken;
}

bool host_input_open(host_input *input, const char *path, host_reading how, a2_error *error) {
    *input = (host_input){0};
    bool opened =
        strcmp(path, "-") == 0 ? take_standard_input(input, error) : host_load_file(input, path, how, error);
    if (!opened) {
        host_input_close(input);
    }
    return opened;
}

bool host_already_exists(a2_error *error) {
    return A2_FAIL(error, A2_ERROR_EXISTS, "already exists; use --force to replace it");
}

typedef struct {
    host_stored_file file;
    uint64_t matched;
} comparison;

static bool compare_piece(void *context, size_t offset, a2_span bytes, a2_error *error) {
    comparison *with = context;
    for (size_t done = 0; done < bytes.size;) {
        uint8_t stored[COMPARED_AT_ONCE];
        a2_span part = a2_span_slice(bytes, done, sizeof stored);
        if (!with->file.read_at(with->file.handle, offset + done, (a2_window){stored, part.size}) ||
            memcmp(stored, part.data, part.size) != 0) {
            return host_already_exists(error);
        }
        done += part.size;
    }
    with->matched += bytes.size;
    return true;
}

bool host_stored_file_holds(host_stored_file file, host_producer produce, void *context) {
    comparison with = {file, 0};
    a2_error unwanted;
    return file.status.kind == HOST_FILE && produce(context, (a2_sink){compare_piece, &with}, &unwanted) &&
           with.matched == file.status.size;
}
