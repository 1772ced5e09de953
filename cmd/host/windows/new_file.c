/* The file is made under a hidden name, marked to go when it is closed, so that not even a kill leaves it
 * behind. When it is complete the mark is taken off and it is renamed. */
#include "host/new_file.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "host/windows/win32.h"

enum {
    AT_ONCE = 16 * 1024 * 1024,
    HIDDEN_NAME_SIZE = 64,
    PAUSE_MILLISECONDS = 10,
    MOST_PAUSES = 500,
};

static bool cannot_write(a2_error *error) {
    return A2_FAIL(error, A2_ERROR_HOST, "cannot write: %s", strerror(errno));
}

static OVERLAPPED place_at(uint64_t offset) {
    OVERLAPPED place = {0};
    place.Offset = (DWORD)offset;
    place.OffsetHigh = (DWORD)(offset >> 32);
    return place;
}

static bool write_piece(void *file, size_t offset, a2_span bytes, a2_error *error) {
    for (size_t done = 0; done < bytes.size;) {
        OVERLAPPED place = place_at(offset + done);
        DWORD written;
        if (!WriteFile(file, bytes.data + done, (DWORD)a2_span_slice(bytes, done, AT_ONCE).size, &written,
                       &place)) {
            return win32_failed() || cannot_write(error);
        }
        done += written;
    }
    return true;
}

static bool mark_to_go(HANDLE file, bool go) {
    FILE_DISPOSITION_INFO disposition = {go};
    return SetFileInformationByHandle(file, FileDispositionInfo, &disposition, sizeof disposition) ||
           win32_failed();
}

static HANDLE create_beside(const wchar_t *target) {
    static atomic_uint serial;
    const wchar_t *last = wcsrchr(target, '\\');
    size_t folder_length = last ? (size_t)(last + 1 - target) : 0;
    wchar_t *path = calloc(folder_length + HIDDEN_NAME_SIZE, sizeof *path);
    HANDLE file = INVALID_HANDLE_VALUE;
    errno = path ? EEXIST : ENOMEM;
    while (path && file == INVALID_HANDLE_VALUE && errno == EEXIST) {
        memcpy(path, target, folder_length * sizeof *path);
        swprintf(path + folder_length, HIDDEN_NAME_SIZE, L".a2disk-%lu-%u", GetCurrentProcessId(), serial++);
        file = CreateFileW(path, GENERIC_WRITE | DELETE, 0, NULL, CREATE_NEW, FILE_ATTRIBUTE_NORMAL, NULL);
        win32_failed();
    }
    free(path);
    if (file != INVALID_HANDLE_VALUE) {
        mark_to_go(file, true);
    }
    return file;
}

/* A reader has the old file open only for a moment. */
static bool rename_to(HANDLE file, const wchar_t *target, bool replace) {
    size_t name_size = wcslen(target) * sizeof *target;
    FILE_RENAME_INFO *order = calloc(1, sizeof *order + name_size);
    if (!order) {
        errno = ENOMEM;
        return false;
    }
    order->ReplaceIfExists = replace;
    order->FileNameLength = (DWORD)name_size;
    memcpy((char *)order + offsetof(FILE_RENAME_INFO, FileName), target, name_size + sizeof *target);
    bool renamed = false;
    for (unsigned pauses = 0; pauses < MOST_PAUSES; pauses++) {
        renamed =
            SetFileInformationByHandle(file, FileRenameInfo, order, (DWORD)(sizeof *order + name_size)) ||
            win32_failed();
        if (renamed || (errno != EACCES && errno != EBUSY)) {
            break;
        }
        Sleep(PAUSE_MILLISECONDS);
    }
    free(order);
    return renamed;
}

static bool is_as_expected(const host_new_file *file, host_status now, a2_error *error) {
    return !file->expected ||
           (host_same_file(*file->expected, now) && host_same_contents(*file->expected, now)) ||
           A2_FAIL(error, A2_ERROR_HOST,
                   "another program changed it meanwhile, so it is left as it is; try again");
}

static bool publish(const host_new_file *file, HANDLE made, const wchar_t *target, a2_error *error) {
    host_status old = win32_look(target, false);
    if (!is_as_expected(file, old, error)) {
        return false;
    }
    if (file->modified) {
        win32_set_time(made, *file->modified);
    }
    if (old.kind != HOST_MISSING && file->sync && !FlushFileBuffers(made)) {
        return win32_failed() || cannot_write(error);
    }
    if (old.read_only && file->replace) {
        SetFileAttributesW(target, FILE_ATTRIBUTE_NORMAL);
    }
    if (!mark_to_go(made, false) || !rename_to(made, target, file->replace)) {
        bool taken = errno == EEXIST;
        cannot_write(error);
        mark_to_go(made, true);
        return taken && host_already_exists(error);
    }
    if (file->read_only || (old.read_only && !file->folder)) {
        FILE_BASIC_INFO basics = {.FileAttributes = FILE_ATTRIBUTE_READONLY};
        SetFileInformationByHandle(made, FileBasicInfo, &basics, sizeof basics);
    }
    return true;
}

static bool write_at(const host_new_file *file, const wchar_t *target, host_producer produce, void *context,
                     a2_error *error) {
    if (!file->replace && win32_look(target, false).kind != HOST_MISSING) {
        return host_already_exists(error);
    }
    HANDLE made = create_beside(target);
    if (made == INVALID_HANDLE_VALUE) {
        return cannot_write(error);
    }
    host_locks locks = {0};
    bool written = produce(context, (a2_sink){write_piece, made}, error) &&
                   (!file->replace || win32_lock_path(&locks, target, error)) &&
                   publish(file, made, target, error);
    CloseHandle(made);
    host_unlock(&locks);
    return written;
}

bool host_write_new_file(const host_new_file *file, host_producer produce, void *context, a2_error *error) {
    wchar_t *target =
        file->folder || !file->replace ? win32_path(file->folder, file->path) : win32_true_path(file->path);
    bool written = target ? write_at(file, target, produce, context, error) : cannot_write(error);
    free(target);
    return written;
}

static bool read_at(void *handle, uint64_t offset, a2_window bytes) {
    OVERLAPPED place = place_at(offset);
    DWORD got;
    return ReadFile(handle, bytes.data, (DWORD)bytes.size, &got, &place) && got == bytes.size;
}

bool host_file_holds(const host_new_file *file, host_producer produce, void *context) {
    wchar_t *path = win32_path(file->folder, file->path);
    HANDLE handle =
        win32_open(path, GENERIC_READ, WIN32_SHARE_ALL, file->folder ? FILE_FLAG_OPEN_REPARSE_POINT : 0);
    free(path);
    if (handle == INVALID_HANDLE_VALUE) {
        return false;
    }
    bool same =
        host_stored_file_holds((host_stored_file){read_at, handle, win32_status(handle)}, produce, context);
    CloseHandle(handle);
    return same;
}
