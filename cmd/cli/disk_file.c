#include "cli/disk_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "a2disk/archive.h"
#include "a2sim/extract.h"
#include "cli/clock.h"
#include "cli/host_file.h"
#include "cli/json.h"
#include "cli/report.h"
#include "cli/suggest.h"

#define GZIP_EXTENSION ".gz"
#define SHRUNK_DISK_EXTENSION ".sdk"

typedef struct {
    a2_disk_options options;
    const char *part;
    unsigned flags;
    a2_own_reader reader;
} opening;

static unsigned flags_of(const cli_arguments *arguments) {
    unsigned habits = arguments->command->shared_options;
    bool needs_image = (habits & CLI_PART_AS_DISK) && cli_has(arguments, "part");
    return (habits & CLI_WORKS_ON_FILES && !needs_image ? A2_OPEN_FOR_FILES : 0) |
           (habits & CLI_PART_IF_ANY ? A2_OPEN_PART_IF_ANY : 0) |
           (habits & CLI_STARTS_DISKS ? A2_OPEN_TO_START : 0) |
           (habits & CLI_ONLY_LISTS ? A2_OPEN_TO_LIST : 0);
}

static opening opening_from(const cli_arguments *arguments) {
    a2_disk_options options = {0};
    const char *order = cli_value(arguments, "order");
    for (a2_order each = A2_ORDER_DOS; order && each <= A2_ORDER_PHYSICAL; each++) {
        if (strcmp(order, a2_order_name(each)) == 0) {
            options.order = each;
        }
    }
    const char *fs = cli_value(arguments, "fs");
    if (fs && (arguments->command->shared_options & CLI_TAKES_FS)) {
        options.fs = a2_fs_from_name(fs);
    }
    a2_own_reader reader = NULL;
    /* A command that only runs the disk has no use for its sectors. */
    if (arguments && (arguments->command->shared_options & (CLI_TAKES_FS | CLI_WORKS_ON_FILES))) {
        reader = a2sim_own_reader;
    }
    return (opening){options, cli_value(arguments, "part"), arguments ? flags_of(arguments) : 0, reader};
}

/* Ends `path` where it stops naming a file, and returns the member's name after the colon, or NULL. */
static const char *split_member(char *path) {
    if (!strchr(path, ':') || host_look(path).kind != HOST_MISSING) {
        return NULL;
    }
    for (char *colon = strchr(path, ':'); colon; colon = strchr(colon + 1, ':')) {
        *colon = 0;
        host_kind kind = host_look(path).kind;
        if (strcmp(path, "-") == 0 || (kind != HOST_MISSING && kind != HOST_FOLDER)) {
            return colon + 1;
        }
        *colon = ':';
    }
    return NULL;
}

bool cli_names_member(const char *path) {
    char *file = strdup(path);
    bool names = file && split_member(file);
    free(file);
    return names;
}

void cli_add_true_name(a2_buffer *name, const char *path) {
    char *file = strdup(path);
    const char *member = file ? split_member(file) : NULL;
    host_add_true_name(name, file ? file : path);
    a2_buffer_printf(name, ":%s", member ? member : "");
    free(file);
}

static bool open_input(cli_disk *disk, const opening *how, a2_error *error) {
    disk->disk =
        a2_disk_open_part(disk->input.bytes, &how->options, how->part, how->flags, how->reader, error);
    disk->image = disk->disk ? a2_disk_image(disk->disk) : NULL;
    disk->has_chosen_volume = how->part || how->options.fs != A2_FS_NONE;
    if (!disk->disk && (how->flags & A2_OPEN_TO_START) && error && error->code == A2_ERROR_UNRECOGNISED &&
        how->options.name && !a2_is_image_name(how->options.name)) {
        a2_error_set(error, error->code, "%s; 'a2disk run' takes a program", error->message);
    }
    return disk->disk != NULL;
}

static bool lock_to_change(cli_disk *disk, const char *file, a2_error *error) {
    host_kind kind = host_look(file).kind;
    if (kind == HOST_DRIVE || kind == HOST_STREAM) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED, "cannot be changed in place; pipe it to '-' instead");
    }
    if (kind == HOST_FILE && !host_may_write(file)) {
        return A2_FAIL(error, A2_ERROR_HOST, "cannot open to change: %s", strerror(errno));
    }
    return host_lock_file(&disk->locks, file, error);
}

static bool load(cli_disk *disk, const char *file, bool changing, a2_error *error) {
    bool piped = strcmp(file, "-") == 0;
    if (piped && host_is_terminal(stdin)) {
        return A2_FAIL(error, A2_ERROR_INVALID, "is a terminal; pipe an image in, or name a file");
    }
    if ((changing && !piped && !lock_to_change(disk, file, error)) ||
        !cli_open_input(&disk->input, file, HOST_MAP, error)) {
        return false;
    }
    host_input_watch(&disk->input);
    return true;
}

static bool open_path(cli_disk *disk, const char *path, cli_purpose purpose, opening how, a2_error *error) {
    *disk = (cli_disk){.path = path};
    char *file = strdup(path);
    if (!file) {
        return A2_OUT_OF_MEMORY(error);
    }
    how.options.member = split_member(file);
    bool changing = purpose == CLI_TO_CHANGE;
    how.options.name = strcmp(file, "-") == 0 ? NULL : file;
    bool opened = load(disk, file, changing, error) && open_input(disk, &how, error) &&
                  (!changing || a2_disk_can_save(disk->disk, error));
    free(file);
    if (!opened) {
        host_input_intact(&disk->input, error); /* which would be the cause */
        cli_disk_close(disk);
    }
    return opened;
}

bool cli_disk_open(cli_disk *disk, const char *path, cli_purpose purpose, const cli_arguments *arguments,
                   a2_error *error) {
    return open_path(disk, path, purpose, opening_from(arguments), error);
}

bool cli_disk_open_part(cli_disk *disk, const char *path, cli_purpose purpose, const char *part,
                        unsigned flags, a2_error *error) {
    return open_path(disk, path, purpose, (opening){.part = part, .flags = flags}, error);
}

bool cli_disk_open_input(cli_disk *disk, const cli_arguments *arguments, a2_error *error) {
    opening how = opening_from(arguments);
    how.options.name = disk->path;
    how.options.member = disk->member;
    return open_input(disk, &how, error);
}

bool cli_disk_open_again(cli_disk *again, const cli_disk *disk, const cli_arguments *arguments,
                         a2_error *error) {
    *again = (cli_disk){.path = disk->path, .input.bytes = a2_disk_named_file(disk->disk)};
    opening how = opening_from(arguments);
    how.options.name = disk->path;
    how.reader = a2sim_own_reader;
    how.flags = how.part ? 0 : A2_OPEN_FOR_FILES;
    return open_input(again, &how, error);
}

const char *cli_disk_wrapper(const cli_disk *disk, size_t index) {
    size_t outer = 0;
    while (outer < A2_COUNT(disk->archives) && disk->archives[outer]) {
        outer++;
    }
    return index < outer ? disk->archives[index] : a2_disk_wrapper(disk->disk, index - outer);
}

static void suggest_lost_files(cli_disk *disk, a2_error *error) {
    bool is_bare =
        disk->image && a2_disk_filesystem(disk->disk) == A2_FS_NONE && !a2_disk_part(disk->disk, 0);
    a2_volume *wreck = is_bare ? a2_volume_open_wreck(disk->image, true, NULL) : NULL;
    if (wreck) {
        a2_error_set(error, A2_ERROR_UNRECOGNISED,
                     "no filesystem was found, but files of %s are left; ls and get take them with --lost",
                     a2_fs_title(a2_volume_kind(wreck)));
    }
    a2_volume_close(wreck);
}

a2_volume *cli_disk_volume(cli_disk *disk, const cli_arguments *arguments, a2_error *error) {
    if (cli_listing_flags(arguments) & A2_LIST_LOST) {
        return a2_disk_salvage(disk->disk, false, error);
    }
    a2_volume *volume = a2_disk_volume(disk->disk, error);
    if (!volume && error) {
        suggest_lost_files(disk, error);
    }
    return volume;
}

unsigned cli_listing_flags(const cli_arguments *arguments) {
    return cli_has(arguments, "lost") ? A2_LIST_LOST : cli_has(arguments, "deleted") ? A2_LIST_DELETED : 0;
}

typedef struct {
    cli_disk *disk;
    a2_sink file;
    size_t written_end;
    size_t end;
} saving;

/* Most of a card is empty, and its image stays as sparse as it was. */
static bool write_unless_empty(void *context, size_t offset, a2_span bytes, a2_error *error) {
    saving *job = context;
    job->end = offset + bytes.size;
    if (offset > 0 && bytes.data[0] == 0 &&
        a2_span_equal(a2_span_from(bytes, 1), (a2_span){bytes.data, bytes.size - 1})) {
        host_input_release_pages(&job->disk->input);
        return true;
    }
    job->written_end = job->end;
    return job->file.write(job->file.context, offset, bytes, error);
}

static bool produce_saved(void *disk, a2_sink sink, a2_error *error) {
    static const uint8_t zero[1] = {0};
    saving job = {.disk = disk, .file = sink};
    return a2_disk_save_to(job.disk->disk, (a2_sink){write_unless_empty, &job}, error) &&
           (job.written_end == job.end || sink.write(sink.context, job.end - 1, A2_SPAN_OF(zero), error));
}

static bool commit_to(cli_disk *disk, const char *path, a2_error *error) {
    /* The pages that were changed, and a wrapper's, are not needed beside the new file. */
    host_input_release_pages(&disk->input);
    if (strcmp(path, "-") != 0) {
        host_new_file file = {.path = path, .replace = true, .sync = true, .expected = &disk->input.status};
        return host_write_new_file(&file, produce_saved, disk, error);
    }
    a2_buffer saved = {0};
    bool committed = a2_disk_save(disk->disk, &saved, error) &&
                     cli_write_contents("-", (cli_contents){.bytes = a2_buffer_span(&saved)}, 0, error);
    a2_buffer_free(&saved);
    return committed;
}

bool cli_disk_commit(cli_disk *disk, a2_error *error) {
    if (disk->archives[0]) {
        return A2_FAIL(error, A2_ERROR_READ_ONLY,
                       "an image in an archive cannot be changed by a scan; take it out with convert or, in "
                       "ShrinkIt or Binary II, name it as ARCHIVE:MEMBER");
    }
    char *file = strdup(disk->path);
    if (!file) {
        return A2_OUT_OF_MEMORY(error);
    }
    split_member(file);
    bool committed = commit_to(disk, file, error);
    free(file);
    return committed;
}

void cli_disk_close(cli_disk *disk) {
    a2_disk_close(disk->disk);
    host_input_close(&disk->input);
    host_unlock(&disk->locks);
    *disk = (cli_disk){.path = disk->path};
}

static size_t length_without_gzip(const char *path) {
    size_t length = strlen(path);
    size_t extension = strlen(GZIP_EXTENSION);
    return length > extension && strcasecmp(path + length - extension, GZIP_EXTENSION) == 0
               ? length - extension
               : length;
}

static bool is_gzip_name(const char *path) {
    return path[length_without_gzip(path)] != 0;
}

static bool is_shrunk_name(const char *path, const cli_arguments *arguments) {
    size_t length = length_without_gzip(path);
    size_t extension = strlen(SHRUNK_DISK_EXTENSION);
    return !cli_has(arguments, "to") && length > extension &&
           strncasecmp(path + length - extension, SHRUNK_DISK_EXTENSION, extension) == 0;
}

static bool write_gzipped(const char *path, a2_span image, unsigned flags, a2_error *error) {
    a2_buffer packed = {0};
    bool written =
        a2_gzip(image, &packed, error) && cli_write_file(path, a2_buffer_span(&packed), flags, error);
    a2_buffer_free(&packed);
    return written;
}

static bool write_image(const char *path, a2_span image, const cli_arguments *arguments, unsigned flags,
                        a2_error *error) {
    a2_buffer shrunk = {0};
    bool shrinks = is_shrunk_name(path, arguments);
    bool written = (!shrinks || a2_shrink_disk(image, cli_now(), &shrunk, error)) &&
                   (is_gzip_name(path) ? write_gzipped : cli_write_file)(
                       path, shrinks ? a2_buffer_span(&shrunk) : image, flags, error);
    a2_buffer_free(&shrunk);
    return written;
}

bool cli_write_image(const char *path, a2_span image, const cli_arguments *arguments, a2_error *error) {
    return write_image(path, image, arguments, cli_has(arguments, "force") ? CLI_WRITE_REPLACE : 0, error);
}

/* What came down a pipe may have come from anywhere. */
static bool may_be_source(const cli_disk *disk, const char *path) {
    return disk->input.status.kind != HOST_FILE || host_same_file(disk->input.status, host_look(path));
}

typedef struct {
    a2_image *image;
    const char *format;
    bool lossy;
    a2_notes *notes;
} conversion;

static bool produce_conversion(void *context, a2_sink sink, a2_error *error) {
    const conversion *job = context;
    return a2_image_convert_to(job->image, job->format, job->lossy, sink, job->notes, error);
}

bool cli_write_converted(const char *path, const cli_disk *disk, const char *format,
                         const cli_arguments *arguments, a2_notes *notes, a2_error *error) {
    conversion job = {disk->image, format, cli_has(arguments, "lossy"), notes};
    unsigned flags = 0;
    if (cli_has(arguments, "force")) {
        flags = CLI_WRITE_REPLACE | (may_be_source(disk, path) ? CLI_WRITE_SYNC : 0);
    }
    if (!is_gzip_name(path) && !is_shrunk_name(path, arguments) && cli_takes_pieces(path)) {
        return cli_write_pieces(path, produce_conversion, &job, flags, error);
    }
    a2_buffer whole = {0};
    bool written = a2_image_convert(job.image, format, job.lossy, &whole, notes, error) &&
                   write_image(path, a2_buffer_span(&whole), arguments, flags, error);
    a2_buffer_free(&whole);
    return written;
}

bool cli_holds_converted(const char *path, const cli_disk *disk, const char *format,
                         const cli_arguments *arguments) {
    conversion job = {disk->image, format, cli_has(arguments, "lossy"), NULL};
    return host_file_holds(&(host_new_file){.path = path}, produce_conversion, &job);
}

const char *cli_output_format(const cli_arguments *arguments, const char *path) {
    const char *format = cli_value(arguments, "to");
    if (format || is_shrunk_name(path, arguments)) {
        return format ? format : "po";
    }
    char *name = a2_text_of_span((a2_span){(const uint8_t *)path, length_without_gzip(path)});
    format = name ? a2_format_from_extension(name) : NULL;
    free(name);
    return format;
}

const char *cli_claim_output(const cli_arguments *arguments, const char *path, host_locks *locks,
                             a2_error *error) {
    const char *format = cli_output_format(arguments, path);
    if (!format) {
        a2_error_set(error, A2_ERROR_INVALID, "%s; give the format with --to, such as --to woz",
                     strcmp(path, "-") == 0   ? "a pipe has no extension"
                     : a2_is_image_name(path) ? "that format is only read"
                                              : "no format has that extension");
        return NULL;
    }
    bool claimed = cli_can_write_file(path, cli_has(arguments, "force") ? CLI_WRITE_REPLACE : 0, error) &&
                   host_lock_file(locks, path, error);
    return claimed ? format : NULL;
}

cli_status cli_with_volume(const cli_arguments *arguments, cli_purpose purpose, cli_volume_work work) {
    const char *path = arguments->operands[0];
    cli_disk disk;
    a2_error error;
    a2_notes met = {0};
    a2_notes made = {0};
    bool is_cut = false;
    bool done = cli_disk_open(&disk, path, purpose, arguments, &error);
    if (done) {
        a2_volume *volume = cli_disk_volume(&disk, arguments, &error);
        done = volume && work(volume, arguments, &made, &error) &&
               (purpose == CLI_TO_READ || cli_disk_commit(&disk, &error));
        is_cut = done && purpose == CLI_TO_READ && a2_volume_listing_is_cut(volume);
        a2_disk_notes(disk.disk, &met);
        cli_disk_close(&disk);
    }
    /* The notes of a change that was dropped tell of things that did not happen. */
    if (done || purpose == CLI_TO_READ) {
        cli_report_notes(stderr, path, &met);
        cli_report_notes(stderr, path, &made);
    }
    a2_notes_free(&met);
    a2_notes_free(&made);
    if (done) {
        return is_cut ? CLI_NO : CLI_YES;
    }
    cli_suggest_operand_order(arguments->operands, arguments->operand_count, &error);
    if (cli_has(arguments, "json")) {
        cli_json_print_error(stdout, path, &error);
    }
    return cli_fail(path, &error);
}
