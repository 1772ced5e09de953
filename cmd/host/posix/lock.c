/* A lock belongs to an open file, never to the process: the older kind ends when the process closes any
 * descriptor of that file, and does not keep its threads apart. The order is that of the files' identities.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "host/posix/posix.h"

enum {
    PAUSE_NANOSECONDS = 10 * 1000 * 1000,
    PAUSES_OUT_OF_ORDER = 500,
};

typedef struct held_file {
    struct held_file *next;
    unsigned serial; /* of the host_locks that it belongs to */
    int descriptor;
    host_identity identity;
} held_file;

static _Thread_local held_file *held;
static _Thread_local unsigned last_serial;

posix_lock_result posix_lock_descriptor(int descriptor, bool wait) {
    int result;
    do {
#ifdef F_OFD_SETLK
        /* Where there is a choice, flock() is left to the user's own scripts. */
        struct flock whole_file = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
        result = fcntl(descriptor, wait ? F_OFD_SETLKW : F_OFD_SETLK, &whole_file);
#else
        result = flock(descriptor, LOCK_EX | (wait ? 0 : LOCK_NB));
#endif
    } while (result != 0 && errno == EINTR);
    return result == 0 ? POSIX_LOCKED : errno == EAGAIN || errno == EACCES ? POSIX_BUSY : POSIX_NO_LOCKS;
}

static bool comes_before(host_identity first, host_identity second) {
    return first.device != second.device ? first.device < second.device : first.number < second.number;
}

static held_file *find_held(host_identity identity) {
    held_file *each = held;
    while (each && !host_same_identity(each->identity, identity)) {
        each = each->next;
    }
    return each;
}

static bool is_next_in_order(host_identity identity) {
    const held_file *each = held;
    while (each && comes_before(each->identity, identity)) {
        each = each->next;
    }
    return !each;
}

static bool wait_for_turn(int descriptor, host_identity identity) {
    bool in_order = is_next_in_order(identity);
    for (unsigned pauses = 0; posix_lock_descriptor(descriptor, in_order) == POSIX_BUSY; pauses++) {
        if (pauses == PAUSES_OUT_OF_ORDER) {
            return false;
        }
        nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
    }
    return true;
}

void host_unlock(host_locks *locks) {
    for (held_file **link = &held; locks->serial && *link;) {
        held_file *each = *link;
        if (each->serial == locks->serial) {
            *link = each->next;
            close(each->descriptor);
            free(each);
        } else {
            link = &each->next;
        }
    }
    locks->serial = 0;
}

typedef struct {
    posix_place place;
    host_status status;
} wanted_file;

static int by_identity(const void *first, const void *second) {
    host_identity one = ((const wanted_file *)first)->status.identity;
    host_identity other = ((const wanted_file *)second)->status.identity;
    return comes_before(other, one) - comes_before(one, other);
}

typedef enum {
    SETTLED,
    MOVED, /* another file has taken its place */
    FAILED,
} attempt;

static attempt hold_open_file(const host_locks *locks, const wanted_file *wanted, int descriptor,
                              a2_error *error) {
    held_file *file = malloc(sizeof *file);
    if (!file) {
        (void)A2_OUT_OF_MEMORY(error);
        close(descriptor);
        return FAILED;
    }
    host_identity identity = wanted->status.identity;
    bool is_wanted = host_same_file(wanted->status, posix_look_at_descriptor(descriptor));
    bool locked = is_wanted && wait_for_turn(descriptor, identity);
    *file = (held_file){held, locks->serial, descriptor, identity};
    held = file;
    if (is_wanted && !locked) {
        a2_error_set(error, A2_ERROR_HOST, "another command is changing %s; try again", wanted->place.path);
        return FAILED;
    }
    return is_wanted && host_same_file(wanted->status, posix_look(wanted->place)) ? SETTLED : MOVED;
}

static attempt hold(const host_locks *locks, const wanted_file *wanted, a2_error *error) {
    posix_place place = wanted->place;
    if (wanted->status.kind != HOST_FILE) {
        return SETTLED;
    }
    if (find_held(wanted->status.identity)) {
        return host_same_file(wanted->status, posix_look(place)) ? SETTLED : MOVED;
    }
    host_gather_standard_input();
    int descriptor = openat(place.folder, place.path, O_RDWR | O_CLOEXEC | (place.follow ? 0 : O_NOFOLLOW));
    if (descriptor >= 0) {
        return hold_open_file(locks, wanted, descriptor, error);
    }
    if (errno == EMFILE || errno == ENFILE) {
        a2_error_set(error, A2_ERROR_HOST, "cannot lock %s: %s", place.path, strerror(errno));
        return FAILED;
    }
    return SETTLED; /* no run changes a file that it may not write */
}

/* A change replaces the file, so whoever waited for it may hold the old one, and starts again. */
static bool lock_all(host_locks *locks, wanted_file *files, size_t count, a2_error *error) {
    attempt result = MOVED;
    while (result == MOVED) {
        locks->serial = ++last_serial;
        for (size_t i = 0; i < count; i++) {
            files[i].status = posix_look(files[i].place);
        }
        qsort(files, count, sizeof *files, by_identity);
        result = SETTLED;
        for (size_t i = 0; result == SETTLED && i < count; i++) {
            result = hold(locks, &files[i], error);
        }
        if (result != SETTLED) {
            host_unlock(locks);
        }
    }
    return result == SETTLED;
}

bool host_lock_files(host_locks *locks, const char *const *paths, size_t count, a2_error *error) {
    wanted_file *files = calloc(count + 1, sizeof *files);
    if (!files) {
        return A2_OUT_OF_MEMORY(error);
    }
    size_t named = 0;
    for (size_t i = 0; i < count; i++) {
        if (strcmp(paths[i], "-") != 0) {
            files[named++].place = (posix_place){AT_FDCWD, paths[i], true};
        }
    }
    bool locked = lock_all(locks, files, named, error);
    free(files);
    return locked;
}

bool posix_lock_place(host_locks *locks, posix_place place, a2_error *error) {
    return lock_all(locks, &(wanted_file){.place = place}, 1, error);
}

void posix_pass_lock(host_identity old, int descriptor) {
    held_file *file = find_held(old);
    int kept = file ? dup(descriptor) : -1;
    if (kept >= 0) {
        close(file->descriptor);
        file->descriptor = kept;
        file->identity = posix_look_at_descriptor(kept).identity;
    }
}
