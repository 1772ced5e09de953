/* a2disk get: extracts files from an image. */
#include <stdlib.h>
#include <string.h>

#include "batch/collection.h"
#include "batch/output_folder.h"
#include "batch/volumes.h"
#include "cli/report.h"
#include "files/paths.h"
#include "files/reading.h"
#include "get/export.h"
#include "host/files.h"

typedef struct {
    const cli_arguments *arguments;
    size_t image_operands;
    const char *destination;
    cli_export export;        /* less the volume */
    cli_output_folder folder; /* for several images */
    bool matched;             /* on any image */
} request;

static const char without_match[] = "without a match";

static cli_keep keep_from(const cli_arguments *arguments) {
    const char *how = cli_value(arguments, "keep");
    if (!how) {
        return CLI_KEEP_NOTHING;
    }
    if (strcmp(how, "suffix") == 0) {
        return CLI_KEEP_SUFFIX;
    }
    return strcmp(how, "applesingle") == 0 ? CLI_KEEP_APPLESINGLE : CLI_KEEP_APPLEDOUBLE;
}

/* Writing into a folder changes its time, so folders are dated last. */
static void date_folders(const cli_selection *selection, cli_host_tree *tree) {
    for (size_t i = 0; i < selection->count; i++) {
        cli_selected item = selection->items[i];
        if (item.entry->directory && cli_tree_enter(tree, a2_span_of_text(item.relative), NULL)) {
            cli_tree_date_current(tree, item.entry->attributes.modified);
        }
    }
}

static void fill_folder(cli_reading *reading, const cli_export *export, const char *folder, bool resume) {
    cli_host_tree tree;
    a2_error error = {0};
    if (cli_tree_open(&tree, folder, export->replace, &error)) {
        tree.resume = resume;
        for (size_t i = 0; i < reading->selection.count; i++) {
            cli_selected item = reading->selection.items[i];
            a2_notes notes = {0};
            cli_reading_report(reading, item.entry, cli_export_to_tree(export, item, &tree, &notes, &error),
                               &notes, &error);
        }
        date_folders(&reading->selection, &tree);
    } else {
        reading->status = cli_report_error(reading->err, folder, &error);
    }
    cli_tree_close(&tree);
}

static void write_one(cli_reading *reading, const cli_export *export, const char *path) {
    const cli_selection *selection = &reading->selection;
    if (selection->count != 1 || selection->items[0].entry->directory) {
        reading->status = cli_failf(reading->disk.path,
                                    "standard output takes exactly one file; name one, or give -o a folder");
        return;
    }
    a2_notes notes = {0};
    a2_error error = {0};
    const a2_entry *entry = selection->items[0].entry;
    cli_reading_report(reading, entry, cli_export_to_path(export, entry, path, &notes, &error), &notes,
                       &error);
}

static bool names_a_folder(const char *path) {
    return !*cli_last_part(path) || host_look(path).kind == HOST_FOLDER;
}

static bool prepare(cli_job *job, void *context) {
    request *asked = context;
    return job->alone || cli_output_folder_name(&asked->folder, job, NULL);
}

/* Among several images, each gives those of the paths that it has. */
static size_t choose_paths(const request *asked, const cli_job *job, a2_volume *volume, const char **paths) {
    const cli_arguments *arguments = asked->arguments;
    size_t count = 0;
    for (size_t i = asked->image_operands; i < arguments->operand_count; i++) {
        if (job->alone || cli_volume_has(volume, arguments->operands[i], cli_listing_flags(arguments))) {
            paths[count++] = arguments->operands[i];
        }
    }
    return count;
}

/* `part` is NULL for the image's own folder. */
static void write_selection(const request *asked, cli_job *job, const char *part, cli_reading *reading) {
    cli_export export = asked->export;
    export.volume = reading->volume;
    const char *destination = asked->destination;
    if (!job->alone) {
        a2_buffer folder = {0};
        a2_buffer_printf(&folder, "%s%s%s", a2_buffer_text(&job->name), part ? "/part-" : "",
                         part ? part : "");
        if (a2_buffer_ok(&folder, &job->error) && cli_output_folder_make_way(&asked->folder, job)) {
            fill_folder(reading, &export, a2_buffer_text(&folder), true);
        } else {
            reading->status = CLI_TROUBLE;
        }
        a2_buffer_free(&folder);
    } else if (strcmp(destination, "-") == 0 ||
               (reading->selection.single_file && export.keep != CLI_KEEP_SUFFIX &&
                !names_a_folder(destination))) {
        write_one(reading, &export, destination);
    } else {
        fill_folder(reading, &export, destination, false);
    }
}

static cli_status extract_volume(cli_job *job, const cli_listed_volume *one, bool shares_disk,
                                 const void *context) {
    const request *asked = context;
    const cli_arguments *arguments = asked->arguments;
    const char **paths = calloc(arguments->operand_count - asked->image_operands + 1, sizeof *paths);
    if (!paths) {
        (void)A2_OUT_OF_MEMORY(&job->error);
        return CLI_TROUBLE;
    }
    size_t count = choose_paths(asked, job, one->volume, paths);
    cli_status status = CLI_YES;
    if (count > 0 || arguments->operand_count == asked->image_operands) {
        cli_reading reading = {.disk.path = job->path, .err = job->err, .volume = one->volume};
        if (cli_reading_select(&reading, paths, count, arguments, &job->error)) {
            job->error.code = A2_OK;
            write_selection(asked, job, !shares_disk ? NULL : one->part ? one->part : "0", &reading);
        }
        status = cli_reading_end(&reading);
        job->outcome = "extracted";
    }
    free(paths);
    return status;
}

/* A damaged wrapper or map may hide files, but an unreadable sector counts only where a file has it. A scan
 * is to give every volume, and a large disk that is cut short may have lost a whole one. */
static bool may_hide_files(const cli_job *job) {
    const cli_disk *disk = job->disk;
    a2_notes notes = {0};
    a2_disk_notes(disk->disk, &notes);
    size_t faults = notes.faults;
    a2_notes_free(&notes);
    bool spares_sectors =
        disk->image && (job->alone || a2_image_geometry(disk->image).medium == A2_MEDIUM_525);
    return faults > (spares_sectors ? a2_image_notes(disk->image)->faults : 0);
}

static cli_status extract(cli_job *job, void *context) {
    const request *asked = context;
    job->outcome = without_match;
    cli_status status = cli_for_each_volume(job, extract_volume, context);
    if (status == CLI_YES && asked->arguments->operand_count == asked->image_operands &&
        may_hide_files(job)) {
        status = CLI_NO;
    }
    if (status != CLI_YES && job->outcome != without_match) {
        job->outcome = "extracted, but damaged";
    }
    return status;
}

static void collect(const cli_job *job, void *context) {
    request *asked = context;
    asked->matched = asked->matched || job->outcome != without_match;
}

static cli_status extract_all(request *asked) {
    const cli_arguments *arguments = asked->arguments;
    cli_batch batch = {.purpose = CLI_TO_READ,
                       .context = asked,
                       .operand_count = asked->image_operands,
                       .spared_folder = asked->destination,
                       .prepare = prepare,
                       .work = extract,
                       .collect = collect};
    host_locks locks = {0}; /* a single file may be asked to replace its own image */
    a2_error error;
    bool ready = asked->image_operands > 1 || cli_is_collection(arguments->operands[0])
                     ? cli_output_folder_open(&asked->folder, asked->destination, arguments,
                                              asked->image_operands, &error)
                     : !asked->export.replace || host_lock_file(&locks, asked->destination, &error);
    cli_status status = ready ? cli_run_batch(arguments, &batch) : cli_fail("get", &error);
    host_unlock(&locks);
    cli_output_folder_close(&asked->folder);
    return status == CLI_YES && !asked->matched ? CLI_NO : status;
}

static cli_status run(const cli_arguments *arguments) {
    request asked = {
        .arguments = arguments,
        .image_operands = cli_count_image_operands(arguments),
        .destination = cli_has(arguments, "output") ? cli_value(arguments, "output") : ".",
        .export = {.view = cli_view_from(arguments, cli_has(arguments, "exact") ? "basic" : "raw"),
                   .keep = keep_from(arguments),
                   .replace = cli_has(arguments, "force")},
    };
    cli_keep keep = asked.export.keep;
    if (keep != CLI_KEEP_NOTHING && asked.export.view.kind != CLI_VIEW_RAW) {
        return cli_failf(NULL, "--keep takes files as they are stored, so it does not go with --as");
    }
    if (strcmp(asked.destination, "-") == 0 && (keep == CLI_KEEP_SUFFIX || keep == CLI_KEEP_APPLEDOUBLE)) {
        return cli_failf(NULL, "only --keep applesingle can go to standard output");
    }
    return extract_all(&asked);
}

static const cli_option options[] = {
    {.name = "output",
     .letter = 'o',
     .value = "DEST",
     .completion = CLI_COMPLETE_FILE,
     .help = "The folder to fill, or for one file its name or - (the current folder)"},
    {.name = "as",
     .value = "FORM",
     .choice_at = cli_view_form_at,
     .help = "Convert; auto picks a form for each file, and sectors gives all that a file owns (raw)"},
    {.name = "keep",
     .value = "HOW",
     .choices = "suffix applesingle appledouble",
     .help = "Keep types, dates, locks, forks and holes, in a way that put reads back"},
    CLI_VIEW_EXACT_OPTION,
    CLI_VIEW_MONITOR_OPTION,
    {.name = "deleted", .help = "Recover deleted files, in place of the live ones"},
    {.name = "lost", .help = "Likewise recover the files that no catalog entry leads to"},
    {0},
};

static const cli_example examples[] = {
    {"a2disk get disk.dsk GAME -o game.bin", "Extract one file"},
    {"a2disk get disk.po -o saved --keep applesingle", "Take a whole volume out with nothing lost"},
    {"a2disk get disk.dsk '*.PIC' --as png -o pictures", "Convert the pictures"},
    {"a2disk get disk.dsk --as auto -o readable", "Convert every file to its readable form"},
    {"a2disk get collection/ -o files -j 0",
     "Extract every image under a folder, each into a folder of its name"},
    {0},
};

const cli_command get_command = {
    .name = "get",
    .alias = "extract",
    .operands = "IMAGE... [PATH...]",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .later_operands = CLI_COMPLETE_INNER_PATH,
    .summary = "Extract files from an image",
    .description = "Extracts the files, directories and globs named, or else everything. A file comes out as "
                   "it is stored, "
                   "less DOS's length and address header; DOS sequential text ends at its first zero. A "
                   "warning tells of "
                   "any stored data that is left behind.\n"
                   "A folder or an archive stands for the images in it. Each then gets a folder under DEST, "
                   "with one in it for each of its parts, "
                   "and a file that is there already with the same bytes counts as written.\n"
                   "From a damaged volume, all that can be read is written and the exit status is 1. It is 2 "
                   "when a file "
                   "could not be written at all.",
    .shared_options = CLI_TAKES_ORDER | CLI_TAKES_FS | CLI_TAKES_JOBS | CLI_TAKES_FORCE | CLI_WORKS_ON_FILES,
    .options = options,
    .examples = examples,
    .run = run,
};
