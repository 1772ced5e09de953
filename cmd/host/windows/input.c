/* A file is open here only to readers, so no other program can rewrite it, and every input stays intact.
 * Since a file that is open cannot be replaced either, only those too large to copy are mapped. */
#include "host/input.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "a2disk/limits.h"
#include "host/windows/win32.h"

enum {
    READ_SIZE = 256 * 1024,
    PAUSE_MILLISECONDS = 10,
    MOST_PAUSES = 500,
};

struct host_mapping {
    HANDLE file;
};

static SRWLOCK standard_input_lock = SRWLOCK_INIT;

static bool read_to_end(HANDLE file, a2_buffer *contents, a2_error *error) {
    for (DWORD got = 1; got > 0; contents->size += got) {
        if (contents->size > A2_LIMIT_IMAGE_BYTES) {
            return A2_FAIL(error, A2_ERROR_LIMIT, "larger than the limit of %d MB",
                           A2_LIMIT_IMAGE_BYTES >> 20);
        }
        if (!a2_buffer_reserve(contents, READ_SIZE)) {
            return A2_OUT_OF_MEMORY(error);
        }
        if (!ReadFile(file, contents->data + contents->size, READ_SIZE, &got, NULL)) {
            return GetLastError() == ERROR_BROKEN_PIPE || win32_failed() ||
                   A2_FAIL(error, A2_ERROR_HOST, "cannot read: %s", strerror(errno));
        }
    }
    return true;
}

bool host_read_standard_input(a2_buffer *contents, a2_error *error) {
    return read_to_end(GetStdHandle(STD_INPUT_HANDLE), contents, error);
}

void host_lock_standard_input(void) {
    AcquireSRWLockExclusive(&standard_input_lock);
}

void host_unlock_standard_input(void) {
    ReleaseSRWLockExclusive(&standard_input_lock);
}

/* Takes the handle over when it succeeds. */
static bool map_file(host_input *input, HANDLE file) {
    HANDLE section = CreateFileMappingW(file, NULL, PAGE_READONLY, 0, 0, NULL);
    input->mapping = section ? malloc(sizeof *input->mapping) : NULL;
    const uint8_t *start = input->mapping ? MapViewOfFile(section, FILE_MAP_READ, 0, 0, 0) : NULL;
    if (section) {
        CloseHandle(section);
    }
    if (!start) {
        free(input->mapping);
        input->mapping = NULL;
        return false;
    }
    input->mapping->file = file;
    input->bytes = (a2_span){start, (size_t)input->status.size};
    return true;
}

/* Another run has its new file open for a moment after giving it its name. */
static HANDLE open_to_read(const char *path) {
    wchar_t *wide = win32_path(NULL, path);
    HANDLE file = INVALID_HANDLE_VALUE;
    for (unsigned pauses = 0; pauses < MOST_PAUSES; pauses++) {
        file = win32_open(wide, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_DELETE, 0);
        if (file != INVALID_HANDLE_VALUE || errno != EBUSY) {
            break;
        }
        Sleep(PAUSE_MILLISECONDS);
    }
    free(wide);
    return file;
}

bool host_load_file(host_input *input, const char *path, host_reading how, a2_error *error) {
    HANDLE file = open_to_read(path);
    if (file == INVALID_HANDLE_VALUE) {
        return errno == ENOENT ? A2_FAIL(error, A2_ERROR_NOT_FOUND, "no such file")
                               : A2_FAIL(error, A2_ERROR_HOST, "cannot open: %s", strerror(errno));
    }
    input->status = win32_status(file);
    if (how != HOST_COPY && input->status.size > A2_LIMIT_IMAGE_BYTES && map_file(input, file)) {
        return true;
    }
    bool loaded = input->status.kind == HOST_FOLDER
                      ? A2_FAIL(error, A2_ERROR_INVALID, "is a folder, not a file")
                      : read_to_end(file, &input->copy, error);
    input->bytes = a2_buffer_span(&input->copy);
    CloseHandle(file);
    return loaded;
}

/* Unlocking pages that are not locked takes them out of the working set. */
void host_input_release_pages(host_input *input) {
    if (input->mapping) {
        VirtualUnlock((void *)input->bytes.data, input->bytes.size);
    }
}

size_t host_input_hole_at(const host_input *input, const uint8_t *at) {
    (void)input, (void)at;
    return 0;
}

void host_input_close(host_input *input) {
    if (input->mapping) {
        UnmapViewOfFile(input->bytes.data);
        CloseHandle(input->mapping->file);
        free(input->mapping);
    }
    a2_buffer_free(&input->copy);
    *input = (host_input){0};
}

bool host_input_intact(const host_input *input, a2_error *error) {
    (void)input, (void)error;
    return true;
}

bool host_watched_inputs_intact(a2_error *error) {
    (void)error;
    return true;
}

void host_input_watch(host_input *input) {
    (void)input;
}

void host_forget_closed_inputs(void) {
}
