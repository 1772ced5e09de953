/* Between the layer of each host and the code that the layers have in common. */
#ifndef HOST_COMMON_H
#define HOST_COMMON_H

#include "host/input.h"
#include "host/new_file.h"

/* Each layer's own */

bool host_load_file(host_input *input, const char *path, host_reading how, a2_error *error);
bool host_read_standard_input(a2_buffer *contents, a2_error *error);

/* Lets one thread at a time deal with standard input. */
void host_lock_standard_input(void);
void host_unlock_standard_input(void);

/* common.c */

/* Reads standard input to its end if it is expected, and keeps it for host_input_open(). */
void host_gather_standard_input(void);

/* An open file. `read_at` fills all of `bytes`, or fails. */
typedef struct {
    bool (*read_at)(void *handle, uint64_t offset, a2_window bytes);
    void *handle;
    host_status status;
} host_stored_file;

bool host_stored_file_holds(host_stored_file file, host_producer produce, void *context);

/* Returns false. */
bool host_already_exists(a2_error *error);

#endif
