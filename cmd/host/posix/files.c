/* Paths, folders and streams. */
#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "host/posix/posix.h"

enum {
    MOST_LINKS = 40,
    FIRST_HEAP_BYTES = 36 * 1024,
};

static host_kind kind_of(mode_t mode) {
    return S_ISREG(mode)   ? HOST_FILE
           : S_ISDIR(mode) ? HOST_FOLDER
           : S_ISLNK(mode) ? HOST_LINK
           : S_ISBLK(mode) ? HOST_DRIVE
                           : HOST_STREAM;
}

host_status posix_status(const struct stat *status) {
#ifdef __APPLE__
    struct timespec modified = status->st_mtimespec;
#else
    struct timespec modified = status->st_mtim;
#endif
    return (host_status){
        .kind = kind_of(status->st_mode),
        .identity = {(uint64_t)status->st_dev, (uint64_t)status->st_ino},
        .size = (uint64_t)status->st_size,
        .modified = modified.tv_sec,
        .modified_nanoseconds = modified.tv_nsec,
        .read_only = !(status->st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)),
    };
}

host_status posix_look(posix_place place) {
    struct stat status;
    return fstatat(place.folder, place.path, &status, place.follow ? 0 : AT_SYMLINK_NOFOLLOW) == 0
               ? posix_status(&status)
               : (host_status){0};
}

host_status posix_look_at_descriptor(int descriptor) {
    struct stat status;
    return fstat(descriptor, &status) == 0 ? posix_status(&status) : (host_status){0};
}

host_status host_look(const char *path) {
    return posix_look((posix_place){AT_FDCWD, path, true});
}

host_status host_look_at_link(const char *path) {
    return posix_look((posix_place){AT_FDCWD, path, false});
}

size_t posix_folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash + 1 - path) : 0;
}

const char *posix_folder_of(const char *path, a2_buffer *folder) {
    folder->size = 0;
    a2_buffer_add(folder, a2_span_slice(a2_span_of_text(path), 0, posix_folder_length(path)));
    a2_buffer_add_u8(folder, '.');
    return a2_buffer_text(folder);
}

bool posix_follow_links(const char *path, a2_buffer *target) {
    a2_buffer_add_text(target, path);
    for (unsigned links = 0; links < MOST_LINKS && !target->failed; links++) {
        char next[PATH_MAX];
        ssize_t length = readlink(a2_buffer_text(target), next, sizeof next);
        if (length <= 0) {
            return true;
        }
        target->size = next[0] == '/' ? 0 : posix_folder_length(a2_buffer_text(target));
        a2_buffer_add(target, (a2_span){(const uint8_t *)next, (size_t)length});
    }
    errno = target->failed ? ENOMEM : ELOOP;
    return false;
}

void host_add_true_name(a2_buffer *name, const char *path) {
    a2_buffer target = {0};
    a2_buffer folder = {0};
    path = posix_follow_links(path, &target) ? a2_buffer_text(&target) : path;
    host_identity around = host_look(posix_folder_of(path, &folder)).identity;
    a2_buffer_printf(name, "%" PRIx64 " %" PRIx64 " ", around.device, around.number);
    for (const char *at = path + posix_folder_length(path); *at; at++) {
        a2_buffer_printf(name, "%02x", (unsigned char)*at);
    }
    a2_buffer_free(&target);
    a2_buffer_free(&folder);
}

bool host_may_write(const char *path) {
    return access(path, W_OK) == 0;
}

bool host_may_write_beside(const char *path) {
    a2_buffer target = {0};
    a2_buffer folder = {0};
    bool may = posix_follow_links(path, &target) &&
               host_may_write(posix_folder_of(a2_buffer_text(&target), &folder));
    int cause = errno;
    a2_buffer_free(&target);
    a2_buffer_free(&folder);
    errno = cause;
    return may;
}

bool host_make_folders(const char *path, a2_error *error) {
    if (!*path || host_look(path).kind == HOST_FOLDER) {
        return true;
    }
    char *partial = strdup(path);
    if (!partial) {
        return A2_OUT_OF_MEMORY(error);
    }
    bool made = true;
    for (size_t end = 1; made && path[end - 1]; end++) {
        if (path[end] == '/' || path[end] == 0) {
            partial[end] = 0;
            if (mkdir(partial, POSIX_NEW_FOLDER_MODE) != 0) {
                int cause = errno;
                made =
                    host_look(partial).kind == HOST_FOLDER ||
                    A2_FAIL(error, A2_ERROR_HOST, "cannot make the folder %s: %s", partial, strerror(cause));
            }
            partial[end] = path[end];
        }
    }
    free(partial);
    return made;
}

bool host_remove(const char *path) {
    return unlink(path) == 0;
}

static host_kind kind_of_entry(const struct dirent *entry) {
#ifdef DT_REG
    return entry->d_type == DT_REG ? HOST_FILE : entry->d_type == DT_DIR ? HOST_FOLDER : HOST_MISSING;
#else
    (void)entry;
    return HOST_MISSING;
#endif
}

static bool read_entries(DIR *folder, host_names *list) {
    for (;;) {
        errno = 0;
        const struct dirent *entry = readdir(folder);
        if (!entry) {
            return errno == 0;
        }
        host_names_add(list, entry->d_name, kind_of_entry(entry));
    }
}

bool host_list_folder(const char *path, host_names *list, a2_error *error) {
    *list = (host_names){0};
    DIR *folder = opendir(path);
    bool listed = (folder && read_entries(folder, list) && host_names_sort(list)) ||
                  A2_FAIL(error, A2_ERROR_HOST, "cannot read the folder: %s", strerror(errno));
    if (folder) {
        closedir(folder);
    }
    if (!listed) {
        host_names_free(list);
    }
    return listed;
}

static host_folder *folder_for(int descriptor) {
    host_folder *folder = descriptor >= 0 ? malloc(sizeof *folder) : NULL;
    if (folder) {
        folder->descriptor = descriptor;
    } else if (descriptor >= 0) {
        close(descriptor);
    }
    return folder;
}

host_folder *host_folder_open(const char *path) {
    return folder_for(open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC));
}

host_folder *host_folder_enter(const host_folder *outer, const char *name) {
    if (mkdirat(outer->descriptor, name, POSIX_NEW_FOLDER_MODE) != 0 && errno != EEXIST) {
        return NULL;
    }
    return folder_for(openat(outer->descriptor, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
}

void host_folder_close(host_folder *folder) {
    if (folder) {
        close(folder->descriptor);
        free(folder);
    }
}

host_status host_folder_look(const host_folder *folder, const char *name) {
    return posix_look((posix_place){folder->descriptor, name, false});
}

bool host_folder_remove(const host_folder *folder, const char *name) {
    return unlinkat(folder->descriptor, name, 0) == 0;
}

void host_folder_set_time(const host_folder *folder, time_t modified) {
    const struct timespec times[] = {{.tv_nsec = UTIME_OMIT}, {.tv_sec = modified}};
    futimens(folder->descriptor, times);
}

bool host_is_terminal(FILE *stream) {
    return isatty(fileno(stream));
}

static FILE *stream_for(int descriptor, const char *mode) {
    FILE *stream = descriptor >= 0 ? fdopen(descriptor, mode) : NULL;
    if (!stream && descriptor >= 0) {
        close(descriptor);
    }
    return stream;
}

FILE *host_open_stream(const char *path) {
    return strcmp(path, "-") == 0 ? stdout : stream_for(open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC), "wb");
}

bool host_close_stream(FILE *stream) {
    return (stream == stdout ? fflush(stream) : fclose(stream)) == 0;
}

FILE *host_scratch_file(const char *folder) {
    folder = folder ? folder : getenv("TMPDIR");
    a2_buffer path = {0};
    a2_buffer_printf(&path, "%s/scratch", folder && *folder ? folder : "/tmp");
    posix_temporary temporary;
    int descriptor = -1;
    if (posix_temporary_create(&temporary, (posix_place){AT_FDCWD, a2_buffer_text(&path), false},
                               S_IRUSR | S_IWUSR)) {
        descriptor = dup(temporary.descriptor);
        posix_temporary_close(&temporary);
    }
    int cause = errno;
    a2_buffer_free(&path);
    errno = cause;
    return stream_for(descriptor, "w+b");
}

bool host_seek(FILE *file, uint64_t offset) {
    return fseeko(file, (off_t)offset, SEEK_SET) == 0;
}

FILE *host_capture_open(host_capture *capture) {
    return open_memstream(&capture->text, &capture->size);
}

void host_capture_close(host_capture *capture, FILE *stream) {
    (void)capture;
    fclose(stream);
}

/* Any command touches that much of the heap, and one request for it all costs less than a fault for each
 * page. A kernel that does not know the request leaves it to the faults. */
static void take_first_heap_pages(void) {
#ifdef MADV_POPULATE_WRITE
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    uint8_t *first = malloc(FIRST_HEAP_BYTES);
    if (first) {
        size_t lead = -(uintptr_t)first % page;
        (void)(lead < FIRST_HEAP_BYTES &&
               madvise(first + lead, FIRST_HEAP_BYTES - lead, MADV_POPULATE_WRITE));
    }
    free(first);
#endif
}

/* What one floppy takes is kept for the next, which would otherwise pay page faults and hold up other
 * threads. Larger blocks always come fresh from the system, so that the holes of a sparse file take no
 * memory. */
char **host_start(int *count, char **words) {
    (void)count;
#ifdef __GLIBC__
    mallopt(M_TRIM_THRESHOLD, 8 << 20);
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
#endif
    take_first_heap_pages();
    return words;
}
