/* Touching a mapped page that the file no longer has, or that the medium cannot give, raises SIGBUS. The
 * handler puts zeros there and marks the mapping. */
#include "host/input.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "a2disk/limits.h"
#include "host/posix/posix.h"

enum {
    READ_SIZE = 256 * 1024,
    LARGE_FILE = 900 * 1024, /* above an 800K floppy's */
    SHOWN_PATH_SIZE = 512,
};

/* Records are used again but never freed, so that the handler can walk them while other threads work. */
typedef struct host_mapping {
    struct host_mapping *next;
    atomic_bool taken;
    _Atomic(uint8_t *) start; /* NULL when nothing is mapped */
    atomic_size_t size;
    atomic_bool torn;
    int descriptor;
    host_status status;
    struct host_mapping *next_watched;
    char path[SHOWN_PATH_SIZE];
} host_mapping;

static _Atomic(host_mapping *) mappings;
static _Thread_local host_mapping *watched;
static _Thread_local a2_error closed_failure;

static pthread_mutex_t standard_input_lock = PTHREAD_MUTEX_INITIALIZER;

static void replace_with_zeros(int number, siginfo_t *fault, void *context) {
    (void)context;
    int cause = errno;
    bool mended = false;
    for (host_mapping *each = mappings; each && !mended; each = each->next) {
        uint8_t *start = each->start;
        size_t size = each->size;
        if (start && (uintptr_t)fault->si_addr - (uintptr_t)start < size && each->start == start) {
            each->torn = true;
            mended = mmap(start, size, PROT_READ, MAP_PRIVATE | MAP_FIXED | MAP_ANON, -1, 0) != MAP_FAILED;
        }
    }
    if (!mended) {
        signal(number, SIG_DFL);
        raise(number);
    }
    errno = cause;
}

static void catch_bus_errors(void) {
    struct sigaction action = {.sa_flags = SA_SIGINFO};
    action.sa_sigaction = replace_with_zeros;
    sigaction(SIGBUS, &action, NULL);
}

static host_mapping *take_record(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, catch_bus_errors);
    for (host_mapping *each = mappings; each; each = each->next) {
        if (!atomic_exchange(&each->taken, true)) {
            return each;
        }
    }
    host_mapping *record = calloc(1, sizeof *record);
    if (record) {
        record->taken = true;
        do {
            record->next = mappings;
        } while (!atomic_compare_exchange_weak(&mappings, &record->next, record));
    }
    return record;
}

/* Takes the descriptor over when it succeeds. */
static bool map_file(host_input *input, int descriptor, const char *path) {
    size_t size = (size_t)input->status.size;
    host_mapping *mapping = size > 0 && size == input->status.size ? take_record() : NULL;
    if (!mapping) {
        return false;
    }
    uint8_t *start = mmap(NULL, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    if (start == MAP_FAILED) {
        mapping->taken = false;
        return false;
    }
    size_t shown = strnlen(path, sizeof mapping->path - 1);
    memcpy(mapping->path, path, shown);
    mapping->path[shown] = '\0';
    mapping->descriptor = descriptor;
    mapping->status = input->status;
    mapping->torn = false;
    mapping->size = size;
    mapping->start = start;
    input->mapping = mapping;
    input->bytes = (a2_span){start, size};
    return true;
}

static bool too_large(a2_error *error) {
    return A2_FAIL(error, A2_ERROR_LIMIT, "larger than the limit of %d MB", A2_LIMIT_IMAGE_BYTES >> 20);
}

static bool was_changed(const char *path, a2_error *error) {
    return A2_FAIL(error, A2_ERROR_HOST, "another program changed %s while it was being read; try again",
                   path);
}

static bool read_to_end(int descriptor, a2_buffer *contents, a2_error *error) {
    for (;;) {
        if (contents->size == contents->capacity && !a2_buffer_reserve(contents, READ_SIZE)) {
            return A2_OUT_OF_MEMORY(error);
        }
        ssize_t got = read(descriptor, contents->data + contents->size, contents->capacity - contents->size);
        if (got == 0) {
            return true;
        }
        if (got < 0 && errno != EINTR) {
            return A2_FAIL(error, A2_ERROR_HOST, "cannot read: %s", strerror(errno));
        }
        contents->size += got > 0 ? (size_t)got : 0;
        if (contents->size > A2_LIMIT_IMAGE_BYTES) {
            return too_large(error);
        }
    }
}

static bool copy_file(host_input *input, int descriptor, const char *path, a2_error *error) {
    if (input->status.kind != HOST_FILE) {
        return read_to_end(descriptor, &input->copy, error);
    }
    if (input->status.size > A2_LIMIT_IMAGE_BYTES) {
        return too_large(error);
    }
    /* With a byte to spare, the end is found without a larger buffer. */
    return (a2_buffer_reserve(&input->copy, (size_t)input->status.size + 1) || A2_OUT_OF_MEMORY(error)) &&
           read_to_end(descriptor, &input->copy, error) &&
           (host_same_contents(input->status, posix_look_at_descriptor(descriptor)) ||
            was_changed(path, error));
}

bool host_read_standard_input(a2_buffer *contents, a2_error *error) {
    return read_to_end(STDIN_FILENO, contents, error);
}

void host_lock_standard_input(void) {
    pthread_mutex_lock(&standard_input_lock);
}

void host_unlock_standard_input(void) {
    pthread_mutex_unlock(&standard_input_lock);
}

bool host_load_file(host_input *input, const char *path, host_reading how, a2_error *error) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return errno == ENOENT ? A2_FAIL(error, A2_ERROR_NOT_FOUND, "no such file")
                               : A2_FAIL(error, A2_ERROR_HOST, "cannot open: %s", strerror(errno));
    }
    input->status = posix_look_at_descriptor(descriptor);
    bool mappable = input->status.kind == HOST_FILE &&
                    (how == HOST_MAP || (how == HOST_MAP_IF_LARGE && input->status.size > LARGE_FILE));
    if (mappable && map_file(input, descriptor, path)) {
        return true;
    }
    bool loaded = input->status.kind == HOST_FOLDER
                      ? A2_FAIL(error, A2_ERROR_INVALID, "is a folder, not a file")
                      : copy_file(input, descriptor, path, error);
    input->bytes = a2_buffer_span(&input->copy);
    close(descriptor);
    return loaded;
}

void host_input_release_pages(host_input *input) {
    const host_mapping *mapping = input->mapping;
    if (mapping) {
        /* Mapping the file over itself is the portable way to drop its pages. */
        (void)mmap(mapping->start, mapping->size, PROT_READ, MAP_PRIVATE | MAP_FIXED, mapping->descriptor, 0);
    }
}

size_t host_input_hole_at(const host_input *input, const uint8_t *at) {
    size_t offset = (uintptr_t)at - (uintptr_t)input->bytes.data;
    if (!input->mapping || offset >= input->bytes.size) {
        return 0;
    }
#ifdef SEEK_DATA
    off_t data = lseek(input->mapping->descriptor, (off_t)offset, SEEK_DATA);
    if (data >= 0 || errno == ENXIO) {
        return (data >= 0 ? (size_t)data : input->bytes.size) - offset;
    }
#endif
    return 0;
}

static bool is_intact(const host_mapping *mapping, a2_error *error) {
    if (!host_same_contents(mapping->status, posix_look_at_descriptor(mapping->descriptor))) {
        return was_changed(mapping->path, error);
    }
    return !mapping->torn || A2_FAIL(error, A2_ERROR_HOST, "a part of %s cannot be read", mapping->path);
}

bool host_input_intact(const host_input *input, a2_error *error) {
    return !input->mapping || is_intact(input->mapping, error);
}

void host_input_watch(host_input *input) {
    if (input->mapping) {
        input->mapping->next_watched = watched;
        watched = input->mapping;
    }
}

bool host_watched_inputs_intact(a2_error *error) {
    for (const host_mapping *each = watched; each; each = each->next_watched) {
        if (!is_intact(each, error)) {
            return false;
        }
    }
    return closed_failure.code == A2_OK || A2_FAIL(error, closed_failure.code, "%s", closed_failure.message);
}

void host_forget_closed_inputs(void) {
    closed_failure.code = A2_OK;
}

static void unmap_file(host_mapping *mapping) {
    for (host_mapping **link = &watched; *link; link = &(*link)->next_watched) {
        if (*link == mapping) {
            is_intact(mapping, &closed_failure);
            *link = mapping->next_watched;
            break;
        }
    }
    munmap(atomic_exchange(&mapping->start, NULL), mapping->size);
    close(mapping->descriptor);
    mapping->taken = false;
}

void host_input_close(host_input *input) {
    if (input->mapping) {
        unmap_file(input->mapping);
    }
    a2_buffer_free(&input->copy);
    *input = (host_input){0};
}
