/* What the files of this port share. */
#ifndef HOST_WIN32_H
#define HOST_WIN32_H

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include "host/common.h"
#include "host/lock.h"

#define WIN32_SHARE_ALL (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)

struct host_folder {
    a2_buffer path; /* in UTF-8, with a last '/' */
};

/* A whole path in UTF-16, of any length, for free(): that of `path`, in `folder` if one is given. NULL, with
 * errno set, where `path` is no path. */
wchar_t *win32_path(const host_folder *folder, const char *path);

/* As win32_path(), but of the file that the links at `path` lead to, where there is one. */
wchar_t *win32_true_path(const char *path);

void win32_add_utf8(a2_buffer *utf8, const wchar_t *text);

/* Sets errno from the last error, and returns false. */
bool win32_failed(void);

/* Opens a file or folder that exists; INVALID_HANDLE_VALUE, with errno set, on failure. `path` may be NULL.
 */
HANDLE win32_open(const wchar_t *path, DWORD access, DWORD sharing, DWORD flags);

host_status win32_status(HANDLE file);
host_status win32_look(const wchar_t *path, bool follow);
void win32_set_time(HANDLE file, time_t modified);

bool win32_lock_path(host_locks *locks, const wchar_t *path, a2_error *error);

/* FNV-1a, of the path in capitals. */
uint64_t win32_hash_of_path(const wchar_t *path);

#endif
