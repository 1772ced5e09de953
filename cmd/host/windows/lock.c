/* A file cannot be replaced while it is held open, so its lock is a mutex named after its path. That keeps
 * apart the runs on one machine, and ends with its holder. The order is that of the paths' hashes. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "host/windows/win32.h"

enum {
    MILLISECONDS_OUT_OF_ORDER = 5000
};

typedef struct held_file {
    struct held_file *next;
    unsigned serial; /* of the host_locks that it belongs to */
    uint64_t hash;
    HANDLE mutex;
} held_file;

static _Thread_local held_file *held;
static _Thread_local unsigned last_serial;

void host_unlock(host_locks *locks) {
    for (held_file **link = &held; locks->serial && *link;) {
        held_file *each = *link;
        if (each->serial == locks->serial) {
            *link = each->next;
            ReleaseMutex(each->mutex);
            CloseHandle(each->mutex);
            free(each);
        } else {
            link = &each->next;
        }
    }
    locks->serial = 0;
}

/* A thread gets a mutex that it holds already at once, and must release it as often. */
static bool hold(const host_locks *locks, uint64_t hash, a2_error *error) {
    bool in_order = true;
    for (const held_file *each = held; each; each = each->next) {
        in_order &= each->hash <= hash;
    }
    char name[sizeof "Global\\a2disk-0123456789abcdef"];
    snprintf(name, sizeof name, "Global\\a2disk-%016" PRIx64, hash);
    held_file *file = malloc(sizeof *file);
    HANDLE mutex = file ? CreateMutexA(NULL, FALSE, name) : NULL;
    DWORD result =
        mutex ? WaitForSingleObject(mutex, in_order ? INFINITE : MILLISECONDS_OUT_OF_ORDER) : WAIT_FAILED;
    if (file && (result == WAIT_OBJECT_0 || result == WAIT_ABANDONED)) {
        *file = (held_file){held, locks->serial, hash, mutex};
        held = file;
        return true;
    }
    if (mutex) {
        CloseHandle(mutex);
    }
    free(file);
    return A2_FAIL(error, A2_ERROR_HOST, "another command is changing the file; try again");
}

static int by_value(const void *first, const void *second) {
    uint64_t one = *(const uint64_t *)first;
    uint64_t other = *(const uint64_t *)second;
    return (one > other) - (one < other);
}

static bool lock_all(host_locks *locks, uint64_t *hashes, size_t count, a2_error *error) {
    locks->serial = ++last_serial;
    qsort(hashes, count, sizeof *hashes, by_value);
    for (size_t i = 0; i < count; i++) {
        host_gather_standard_input();
        if (!hold(locks, hashes[i], error)) {
            host_unlock(locks);
            return false;
        }
    }
    return true;
}

bool host_lock_files(host_locks *locks, const char *const *paths, size_t count, a2_error *error) {
    uint64_t *hashes = calloc(count + 1, sizeof *hashes);
    if (!hashes) {
        return A2_OUT_OF_MEMORY(error);
    }
    size_t named = 0;
    for (size_t i = 0; i < count; i++) {
        wchar_t *path = strcmp(paths[i], "-") == 0 ? NULL : win32_true_path(paths[i]);
        if (path) {
            hashes[named++] = win32_hash_of_path(path);
        }
        free(path);
    }
    bool locked = lock_all(locks, hashes, named, error);
    free(hashes);
    return locked;
}

bool win32_lock_path(host_locks *locks, const wchar_t *path, a2_error *error) {
    uint64_t hash = win32_hash_of_path(path);
    return lock_all(locks, &hash, 1, error);
}
