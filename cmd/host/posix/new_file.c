#include "host/new_file.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "host/input.h"
#include "host/posix/posix.h"

enum {
    MODE_BITS = 07777,
    READ_ONLY_MODE = 0444,
};

static bool cannot_write(a2_error *error) {
    return A2_FAIL(error, A2_ERROR_HOST, "cannot write: %s", strerror(errno));
}

static bool write_piece(void *descriptor, size_t offset, a2_span bytes, a2_error *error) {
    for (size_t done = 0; done < bytes.size;) {
        ssize_t written =
            pwrite(*(const int *)descriptor, bytes.data + done, bytes.size - done, (off_t)(offset + done));
        if (written < 0 && errno != EINTR) {
            return cannot_write(error);
        }
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

static bool take_on_status(int descriptor, const struct stat *old) {
    if (fchown(descriptor, old->st_uid, old->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, old->st_gid) != 0) {
        errno = 0; /* only root may give a file away, so the new one stays the user's */
    }
    return fchmod(descriptor, old->st_mode & MODE_BITS) == 0 || errno == EPERM || errno == ENOTSUP;
}

/* A network file system may keep an error of writing until a descriptor is closed. */
static bool finish(const host_new_file *file, int descriptor, bool replaces) {
    if (file->modified) {
        const struct timespec times[] = {{.tv_nsec = UTIME_OMIT}, {.tv_sec = *file->modified}};
        futimens(descriptor, times);
    }
    return replaces && file->sync ? fsync(descriptor) == 0 : close(dup(descriptor)) == 0;
}

static bool is_as_expected(const host_new_file *file, host_status now, a2_error *error) {
    return !file->expected ||
           (host_same_file(*file->expected, now) && host_same_contents(*file->expected, now)) ||
           A2_FAIL(error, A2_ERROR_HOST,
                   "another program changed it meanwhile, so it is left as it is; try again");
}

static bool replace_file(const host_new_file *file, posix_temporary *temporary, posix_place target,
                         a2_error *error) {
    host_locks locks = {0};
    if (!posix_lock_place(&locks, target, error)) {
        return false;
    }
    host_status old = posix_look(target);
    bool replaced = is_as_expected(file, old, error) &&
                    (posix_temporary_publish(temporary, target, true) || cannot_write(error));
    if (replaced) {
        posix_pass_lock(old.identity, temporary->descriptor);
    }
    host_unlock(&locks);
    return replaced;
}

static bool publish(const host_new_file *file, posix_temporary *temporary, posix_place target, bool replaces,
                    a2_error *error) {
    if (!replaces && !file->expected) {
        if (posix_temporary_publish(temporary, target, false)) {
            return true;
        }
        if (errno != EEXIST || !file->replace) {
            return errno == EEXIST ? host_already_exists(error) : cannot_write(error);
        }
    }
    return replace_file(file, temporary, target, error);
}

static bool write_at(const host_new_file *file, posix_place target, host_producer produce, void *context,
                     a2_error *error) {
    struct stat old;
    bool replaces = fstatat(target.folder, target.path, &old, AT_SYMLINK_NOFOLLOW) == 0;
    if (replaces && !file->replace) {
        return host_already_exists(error);
    }
    posix_temporary temporary;
    if (!posix_temporary_create(&temporary, target, file->read_only ? READ_ONLY_MODE : POSIX_NEW_FILE_MODE)) {
        return cannot_write(error);
    }
    bool filled =
        (!replaces || file->folder || take_on_status(temporary.descriptor, &old) || cannot_write(error)) &&
        produce(context, (a2_sink){write_piece, &temporary.descriptor}, error) &&
        (finish(file, temporary.descriptor, replaces) || cannot_write(error));
    /* A changed input is the cause of whatever else went wrong. */
    bool written =
        host_watched_inputs_intact(error) && filled && publish(file, &temporary, target, replaces, error);
    posix_temporary_close(&temporary);
    return written;
}

static posix_place place_of(const host_new_file *file, const char *path) {
    return (posix_place){file->folder ? file->folder->descriptor : AT_FDCWD, path, false};
}

bool host_write_new_file(const host_new_file *file, host_producer produce, void *context, a2_error *error) {
    if (file->folder || !file->replace) {
        return write_at(file, place_of(file, file->path), produce, context, error);
    }
    a2_buffer target = {0};
    bool written = posix_follow_links(file->path, &target)
                       ? write_at(file, place_of(file, a2_buffer_text(&target)), produce, context, error)
                       : cannot_write(error);
    a2_buffer_free(&target);
    return written;
}

static bool read_at(void *descriptor, uint64_t offset, a2_window bytes) {
    return pread(*(int *)descriptor, bytes.data, bytes.size, (off_t)offset) == (ssize_t)bytes.size;
}

bool host_file_holds(const host_new_file *file, host_producer produce, void *context) {
    posix_place place = place_of(file, file->path);
    int descriptor =
        openat(place.folder, place.path, O_RDONLY | O_NONBLOCK | O_CLOEXEC | (file->folder ? O_NOFOLLOW : 0));
    if (descriptor < 0) {
        return false;
    }
    bool same = host_stored_file_holds(
        (host_stored_file){read_at, &descriptor, posix_look_at_descriptor(descriptor)}, produce, context);
    close(descriptor);
    return same;
}
