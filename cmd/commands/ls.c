/* a2disk ls: the catalog, for people or as JSON. */
#include <string.h>

#include "batch/volumes.h"
#include "cli/json.h"
#include "cli/report.h"
#include "cli/suggest.h"
#include "content/hashes.h"
#include "files/selection.h"
#include "volume/date_text.h"
#include "volume/selection.h"

typedef struct {
    const cli_arguments *arguments;
    size_t image_operands;
    bool matched; /* on any image */
} request;

/* One image's listing. */
typedef struct {
    cli_job *job;
    a2_volume *volume;
    const char *part; /* in a collection; may be NULL */
    unsigned flags;
    a2_listing listing;
    a2_digest *digest; /* with --hash */
    a2_notes notes;
} catalog;

/* Of what get writes. NULL for a directory, and for a damaged file, a part of which would be made up. */
static const char *hash_of(catalog *listed, const a2_entry *entry, char text[CLI_HASH_TEXT_SIZE]) {
    if (entry->directory) {
        return NULL;
    }
    a2_file file = {0};
    a2_notes notes = {0};
    bool sound =
        a2_volume_read(listed->volume, entry, A2_READ_CONTENT, &file, &notes, NULL) && notes.faults == 0;
    cli_hash hash = sound ? cli_hash_contents(listed->digest, cli_contents_of(&file.data)) : (cli_hash){0};
    if (!sound) {
        a2_notes_add(&listed->notes, A2_NOTE_WARNING, "%s: damaged, so it has no hash", entry->path);
    }
    a2_notes_free(&notes);
    a2_file_free(&file);
    return cli_hash_text(&hash, text);
}

static json_t *date_as_json(a2_date date) {
    char text[CLI_DATE_TEXT_SIZE];
    cli_format_date(date, 'T', text);
    return date.year != 0 ? json_sprintf("%s:00", text) : json_null();
}

static bool is_overwritten(a2_volume *volume, const a2_entry *entry) {
    if (!entry->deleted || entry->directory) {
        return false;
    }
    a2_file file = {0};
    a2_notes notes = {0};
    bool intact = a2_volume_read(volume, entry, A2_READ_SECTORS, &file, &notes, NULL) && notes.faults == 0;
    a2_notes_free(&notes);
    a2_file_free(&file);
    return !intact;
}

static json_t *entry_as_json(a2_volume *volume, const a2_entry *entry) {
    char type[A2_TYPE_NAME_SIZE];
    const a2_attributes *attributes = &entry->attributes;
    a2_type_name(a2_volume_kind(volume), attributes->type, type);
    json_t *file = cli_json_for(entry->path);
    json_object_set_new(file, "type", json_string(type));
    json_object_set_new(file, "aux", json_integer(attributes->aux));
    json_object_set_new(file, "size", json_integer(entry->size));
    json_object_set_new(file, "directory", json_boolean(entry->directory));
    json_object_set_new(file, "modified", date_as_json(attributes->modified));
    json_object_set_new(file, "created", date_as_json(attributes->created));
    json_object_set_new(file, "locked", json_boolean(cli_entry_is_locked(entry)));
    json_object_set_new(file, "access", json_integer(attributes->access));
    json_object_set_new(file, "prodos_type", json_integer(attributes->type));
    json_object_set_new(file, "units", json_integer(entry->units));
    json_object_set_new(file, "resource_size",
                        entry->has_resource ? json_integer(entry->resource_size) : json_null());
    json_object_set_new(file, "deleted", json_boolean(entry->deleted));
    if (entry->deleted) {
        json_object_set_new(file, "overwritten", json_boolean(is_overwritten(volume, entry)));
    }
    return file;
}

/* Lost files may be listed where no bitmap is left. */
static bool knows_free_space(const catalog *listed) {
    return !(listed->flags & A2_LIST_LOST);
}

static void print_json(catalog *listed) {
    a2_volume *volume = listed->volume;
    a2_volume_info info = a2_volume_describe(volume);
    json_t *object = cli_json_for(listed->job->path);
    if (listed->part) {
        json_object_set_new(object, "part", json_string(listed->part));
    }
    json_object_set_new(object, "filesystem", json_string(a2_fs_name(info.kind)));
    json_object_set_new(object, "volume", cli_json_text(info.name));
    json_object_set_new(object, "unit_size", json_integer(info.unit_size));
    json_object_set_new(object, "total_units", json_integer(info.total_units));
    json_object_set_new(object, "free_units",
                        knows_free_space(listed) ? json_integer(info.free_units) : json_null());
    json_object_set_new(object, "faults", cli_json_notes(a2_volume_notes(volume), A2_NOTE_FAULT));
    cli_json_record record = cli_json_begin(listed->job->out, object);
    cli_json_begin_list(&record, "files");
    for (size_t i = 0; i < listed->listing.count; i++) {
        const a2_entry *entry = &listed->listing.entries[i];
        json_t *file = entry_as_json(volume, entry);
        char hash[CLI_HASH_TEXT_SIZE];
        if (listed->digest) {
            json_object_set_new(file, "sha256", cli_json_text(hash_of(listed, entry, hash)));
        }
        cli_json_add_item(&record, file);
    }
    cli_json_end(&record);
}

/* The width of the column of dates, with the gap after it. */
static int date_width(a2_fs_kind kind) {
    if (a2_fs_has(kind, A2_HAS_TIMES)) {
        return (int)strlen("YYYY-MM-DD HH:MM  ");
    }
    return a2_fs_has(kind, A2_HAS_DAYS) ? (int)strlen("YYYY-MM-DD  ") : 0;
}

static void print_entry(catalog *listed, const a2_entry *entry) {
    FILE *out = listed->job->out;
    a2_volume *volume = listed->volume;
    a2_fs_kind kind = a2_volume_kind(volume);
    char type[A2_TYPE_NAME_SIZE];
    char aux[sizeof "$FFFF"] = "";
    char date[CLI_DATE_TEXT_SIZE];
    a2_type_name(kind, entry->attributes.type, type);
    if (a2_fs_has(kind, A2_HAS_AUX_TYPES) ? !entry->directory : entry->attributes.type == A2_TYPE_BIN) {
        snprintf(aux, sizeof aux, "$%04X", entry->attributes.aux);
    }
    cli_format_date(entry->attributes.modified, ' ', date);
    int width = date_width(kind);
    fprintf(out, "%c%-4s %5s %8u %7u  %-*.*s", cli_entry_is_locked(entry) ? '*' : ' ', type, aux, entry->size,
            entry->units, width, width > 0 ? width - 2 : 0, date);
    if (listed->digest) {
        char text[CLI_HASH_TEXT_SIZE];
        const char *hash = hash_of(listed, entry, text);
        fprintf(out, "%-*s ", CLI_HASH_TEXT_SIZE, hash ? hash : "");
    }
    fputs(entry->path, out);
    if (entry->has_resource) {
        fprintf(out, "  (resource fork: %u)", entry->resource_size);
    }
    if (is_overwritten(volume, entry)) {
        fputs("  (overwritten)", out);
    }
    fputs(entry->directory ? "/\n" : "\n", out);
}

static void print_table(catalog *listed) {
    FILE *out = listed->job->out;
    const a2_listing *listing = &listed->listing;
    unsigned flags = listed->flags;
    a2_volume_info info = a2_volume_describe(listed->volume);
    bool has_blocks = info.unit_size == A2_BLOCK_SIZE;
    int width = date_width(info.kind);
    if (!listed->job->alone) {
        cli_print_safely(out, listed->job->path);
        fputs(": ", out);
    }
    if (listed->part) {
        fprintf(out, "part %s: ", listed->part);
    }
    fprintf(out, "%s volume%s%s\n", a2_fs_title(info.kind), info.name[0] ? " " : "", info.name);
    if (listing->count > 0) {
        fprintf(out, " Type %5s %8s %7s  %-*.*s%-*sName\n",
                a2_fs_has(info.kind, A2_HAS_LOAD_ADDRESSES) ? "Aux" : "", "Size",
                has_blocks ? "Blocks" : "Sectors", width, width, "Modified",
                listed->digest ? CLI_HASH_TEXT_SIZE + 1 : 0, listed->digest ? "SHA-256" : "");
    }
    for (size_t i = 0; i < listing->count; i++) {
        print_entry(listed, &listing->entries[i]);
    }
    fprintf(out, "%zu %sfile%s", listing->count,
            flags & A2_LIST_LOST      ? "lost "
            : flags & A2_LIST_DELETED ? "deleted "
                                      : "",
            listing->count == 1 ? "" : "s");
    if (listed->job->disk->image && knows_free_space(listed)) {
        fprintf(out, ", %u of %u %s free", info.free_units, info.total_units,
                has_blocks ? "blocks" : "sectors");
    }
    fputs(listed->job->alone ? "\n" : "\n\n", out);
}

/* A directory named outright shows what it holds. */
static bool add_path(a2_volume *volume, const char *path, unsigned flags, a2_listing *listing,
                     a2_error *error) {
    if (a2_volume_list(volume, path, flags, listing, error)) {
        return true;
    }
    bool is_no_directory = error->code == A2_ERROR_NOT_FOUND || error->code == A2_ERROR_INVALID;
    if (is_no_directory && a2_volume_match(volume, path, flags, listing, error)) {
        return true;
    }
    if (!(flags & (A2_LIST_DELETED | A2_LIST_LOST))) {
        cli_suggest_inner_path(volume, path, error);
    }
    return false;
}

static bool list(const request *asked, catalog *listed, a2_error *error) {
    const cli_arguments *arguments = asked->arguments;
    size_t first = asked->image_operands;
    bool done = arguments->operand_count > first ||
                a2_volume_list(listed->volume, "", listed->flags, &listed->listing, error);
    for (size_t i = first; done && i < arguments->operand_count; i++) {
        const char *path = arguments->operands[i];
        done = (!listed->job->alone && !cli_volume_has(listed->volume, path, listed->flags)) ||
               add_path(listed->volume, path, listed->flags, &listed->listing, error);
    }
    return done && (!cli_has(arguments, "hash") ||
                    (listed->digest = a2_digest_open(A2_DIGEST_SHA256, error)) != NULL);
}

static void report_notes(const request *asked, catalog *listed) {
    bool shows_one = listed->job->alone && !cli_has(asked->arguments, "fs");
    a2_fs_kind other = shows_one ? a2_volume_neighbour(listed->volume) : A2_FS_NONE;
    if (other != A2_FS_NONE) {
        a2_notes_add(&listed->notes, A2_NOTE_INFO,
                     "the disk also holds a %s volume; '--fs %s' shows that one", a2_fs_title(other),
                     a2_fs_name(other));
    }
    cli_report_notes(listed->job->err, listed->job->path, &listed->notes);
}

static const char without_match[] = "without a match";

static cli_status list_volume(cli_job *job, const cli_listed_volume *one, bool shares_disk,
                              const void *context) {
    const request *asked = context;
    const cli_arguments *arguments = asked->arguments;
    catalog listed = {
        .job = job,
        .volume = one->volume,
        .part = shares_disk ? one->part : NULL,
        .flags = (cli_has(arguments, "recursive") ? A2_LIST_RECURSIVE : 0) | cli_listing_flags(arguments),
    };
    bool done = list(asked, &listed, &job->error);
    bool is_cut = done && a2_volume_listing_is_cut(listed.volume);
    if (job->alone || listed.listing.count > 0 || arguments->operand_count == asked->image_operands) {
        job->outcome = "listed";
        if (done) {
            (cli_has(arguments, "json") ? print_json : print_table)(&listed);
        }
    }
    report_notes(asked, &listed);
    a2_notes_free(&listed.notes);
    a2_digest_close(listed.digest);
    a2_listing_free(&listed.listing);
    return !done ? CLI_TROUBLE : is_cut ? CLI_NO : CLI_YES;
}

static cli_status list_image(cli_job *job, void *context) {
    job->outcome = without_match;
    cli_status status = cli_for_each_volume(job, list_volume, context);
    if (status == CLI_NO && job->outcome != without_match) {
        job->outcome = "listed in part";
    }
    return status;
}

static void collect(const cli_job *job, void *context) {
    request *asked = context;
    asked->matched = asked->matched || job->outcome != without_match;
}

static cli_status run(const cli_arguments *arguments) {
    request asked = {.arguments = arguments, .image_operands = cli_count_image_operands(arguments)};
    cli_batch batch = {.purpose = CLI_TO_READ,
                       .context = &asked,
                       .operand_count = asked.image_operands,
                       .work = list_image,
                       .collect = collect};
    cli_status status = cli_run_batch(arguments, &batch);
    return status == CLI_YES && !asked.matched ? CLI_NO : status;
}

static const cli_column columns[] = {
    {.heading = "path"},
    {.heading = "part"},
    {.heading = "filesystem"},
    {.heading = "volume"},
    {.heading = "file", .key = "files.path"},
    {.heading = "type", .key = "files.type"},
    {.heading = "aux", .key = "files.aux"},
    {.heading = "size", .key = "files.size"},
    {.heading = "resource_size", .key = "files.resource_size"},
    {.heading = "modified", .key = "files.modified"},
    {.heading = "created", .key = "files.created"},
    {.heading = "locked", .key = "files.locked"},
    {.heading = "overwritten", .key = "files.overwritten", .option = "deleted"},
    {.heading = "sha256", .key = "files.sha256", .option = "hash"},
    {0},
};

static const cli_option options[] = {
    {.name = "recursive", .letter = 'R', .help = "List all that the directories hold too"},
    {.name = "deleted", .help = "List deleted files in place of the live ones"},
    {.name = "lost", .help = "Likewise list the files that no catalog entry leads to"},
    {.name = "hash", .help = "Show the SHA-256 of what get writes for each file"},
    {0},
};

static const cli_example examples[] = {
    {"a2disk ls games.dsk", "Show the catalog"},
    {"a2disk ls -R --json hard.po", "List every file, for a script"},
    {"a2disk ls hard.po 'SRC/*.S'", "List the files that a glob matches"},
    {"a2disk ls -R --csv --hash collection/ > files.csv", "List every file of every image under a folder"},
    {"a2disk ls --deleted games.dsk", "See what undelete or get --deleted may recover"},
    {0},
};

const cli_command ls_command = {
    .name = "ls",
    .alias = "catalog",
    .operands = "IMAGE... [PATH...]",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .later_operands = CLI_COMPLETE_INNER_PATH,
    .summary = "List the files on a disk",
    .description =
        "Lists the root, or each PATH: a directory, a file or a glob. A star marks a locked file, and "
        "the size is what get writes.\n"
        "A folder or an archive stands for the images in it, each with all its parts; those that lack every "
        "PATH are left out.\n"
        "A character that cannot be shown appears as \\xNN, and the second of two equal names as "
        "NAME~2. Every command takes those forms back.\n"
        "The exit status is 1 when damage cuts the listing short.",
    .shared_options = CLI_TAKES_ORDER | CLI_TAKES_FS | CLI_TAKES_JSON | CLI_TAKES_CSV | CLI_TAKES_JOBS |
                      CLI_WORKS_ON_FILES | CLI_ONLY_LISTS,
    .columns = columns,
    .options = options,
    .examples = examples,
    .run = run,
};
