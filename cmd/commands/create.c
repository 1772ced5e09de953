#include <string.h>

#include "cli/disk_file.h"
#include "cli/host_file.h"
#include "cli/report.h"
#include "create/archive.h"
#include "create/creation.h"
#include "put/import.h"

static cli_status run(const cli_arguments *arguments) {
    const char *path = arguments->operands[0];
    bool replace = cli_has(arguments, "force");
    a2_buffer saved = {0};
    a2_notes notes = {0};
    a2_error error;
    host_locks locks = {0}; /* the old image may be among what the new one is made from */
    bool made =
        cli_can_write_file(path, replace ? CLI_WRITE_REPLACE : 0, &error) &&
        host_lock_file(&locks, path, &error) &&
        (create_archive_kind(arguments) ? create_archive : create_disk)(arguments, &saved, &notes, &error) &&
        cli_write_image(path, a2_buffer_span(&saved), arguments, &error);
    host_unlock(&locks);
    const char *label = strcmp(path, "-") == 0 ? "create" : path;
    if (made) {
        cli_report_notes(stderr, label, &notes);
    }
    a2_notes_free(&notes);
    a2_buffer_free(&saved);
    return made ? CLI_YES : cli_fail(label, &error);
}

static const char *filesystem_at(size_t index) {
    const char *name = a2_fs_formattable_name_at(index);
    return name ? name : a2_fs_formattable_name_at(index - 1) ? "none" : NULL;
}

static const char *output_kind_at(size_t index) {
    size_t formats = 0;
    while (a2_format_name(formats)) {
        formats++;
    }
    return index < formats ? a2_format_name(index) : a2_new_archive_name(index - formats);
}

static const cli_option options[] = {
    {.name = "fs",
     .value = "FS",
     .choice_at = filesystem_at,
     .help = "The filesystem; dos33 on a 5.25\" disk and prodos on any other, unless given"},
    {.name = "size", .value = "SIZE", .help = "Such as 140k (the default), 160k, 400k, 800k or 32m"},
    {.name = "volume", .value = "NAME", .help = "The volume's name, or its number on DOS"},
    {.name = "to",
     .value = "FORMAT",
     .choice_at = output_kind_at,
     .help = "The container or archive, when OUT's extension does not give it"},
    {.name = "unformatted", .help = "Make a WOZ or NIB with nothing recorded, like a new disk"},
    {.name = "start",
     .value = "FILE",
     .completion = CLI_COMPLETE_FILE,
     .help = "Add this binary or Applesoft program, and make the disk boot into it"},
    {.name = "system",
     .value = "SYSTEM",
     .completion = CLI_COMPLETE_FILE,
     .help = "The disk system: builtin, none, or a DOS 3.3 or ProDOS disk to take it from"},
    {.name = "aux", .value = "ADDR", .help = "The load address of the --start program, or else of the FILEs"},
    {.name = "type", .value = "TYPE", .help = "Its file type, or else theirs"},
    {.name = "name", .value = "NAME", .help = "Its name on the disk, or else that of the one FILE"},
    {.name = "as",
     .value = "FORM",
     .choices = CLI_IMPORT_FORMS,
     .help = "How to convert it, or else them, as for put"},
    {0},
};

static const cli_example examples[] = {
    {"a2disk create game.woz --start game.bin --aux 0x6000", "Make a disk that boots into machine code"},
    {"a2disk create work.dsk --system builtin --start hello.bas", "Make a DOS disk with a greeting"},
    {"a2disk create dos.dsk --system dos33.dsk", "Make a disk with the DOS of a system master"},
    {"a2disk create big.hdv --size 32m --volume WORK src/", "Make a hard disk that holds a folder"},
    {"a2disk create game.shk game.system#ff2000 levels/", "Make a ShrinkIt archive of files"},
    {0},
};

const cli_command create_command = {
    .name = "create",
    .operands = "OUT [FILE...]",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .later_operands = CLI_COMPLETE_FILE,
    .summary = "Make a new disk, perhaps one that starts a program",
    .description =
        "Makes a new volume and adds the FILEs as put does. On a pipe the container is the "
        "filesystem's usual sector image. A name that ends in .shk, .bxy or .bny makes an archive of the "
        "FILEs, and "
        ".sdk a disk in ShrinkIt.\n"
        "With --start the disk boots into a program that lies within $0800-$95FF: Applesoft source, "
        "AppleSingle as cc65 writes it, or raw machine code with --aux. BASIC that gives disk commands and a "
        "ProDOS system program get the built-in disk system, and other programs none, unless --system says "
        "otherwise. Any new ProDOS volume boots once it holds PRODOS and a .SYSTEM program.",
    .shared_options = CLI_TAKES_FORCE,
    .options = options,
    .examples = examples,
    .run = run,
};
