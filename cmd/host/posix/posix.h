/* What the files of this port share. */
#ifndef HOST_POSIX_H
#define HOST_POSIX_H

#include <fcntl.h>
#include <sys/stat.h>

#include "host/common.h"
#include "host/lock.h"

enum {
    POSIX_NEW_FILE_MODE = 0666,
    POSIX_NEW_FOLDER_MODE = 0777,
};

struct host_folder {
    int descriptor;
};

/* A path that starts at an open folder, or with AT_FDCWD at the current one. */
typedef struct {
    int folder;
    const char *path;
    bool follow; /* a link in its last part */
} posix_place;

host_status posix_status(const struct stat *status);
host_status posix_look(posix_place place);
host_status posix_look_at_descriptor(int descriptor);

/* Sets `target` to where the links at `path` lead, whether or not a file is there. */
bool posix_follow_links(const char *path, a2_buffer *target);

/* The length of `path` up to and with its last '/'. */
size_t posix_folder_length(const char *path);

/* Sets `folder` to the folder that holds `path`, and returns it. */
const char *posix_folder_of(const char *path, a2_buffer *folder);

typedef enum {
    POSIX_LOCKED,
    POSIX_BUSY,
    POSIX_NO_LOCKS, /* on this file system */
} posix_lock_result;

/* The lock lasts until every duplicate of the descriptor is closed. */
posix_lock_result posix_lock_descriptor(int descriptor, bool wait);

bool posix_lock_place(host_locks *locks, posix_place place, a2_error *error);

/* If this thread holds `old`, it holds the locked file `descriptor` in its stead from now on. */
void posix_pass_lock(host_identity old, int descriptor);

/* A locked file in the making. */
typedef struct {
    int descriptor;
    int folder;
    const char *name;        /* NULL while it has none */
    struct posix_slot *slot; /* private */
} posix_temporary;

/* Makes one beside `target`. */
bool posix_temporary_create(posix_temporary *temporary, posix_place target, mode_t mode);

/* Gives it the target's name. Unless `replace`, fails with EEXIST when that is taken. */
bool posix_temporary_publish(posix_temporary *temporary, posix_place target, bool replace);

/* Closes it, and removes the hidden name if it still has one. */
void posix_temporary_close(posix_temporary *temporary);

#endif
