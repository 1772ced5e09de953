/* How a command describes itself. Parsing, --help, the man pages and the completions all come from this. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <stddef.h>

#include "a2disk/bytes.h"

typedef enum {
    CLI_YES = 0,
    CLI_NO = 1,
    CLI_TROUBLE = 2,
    CLI_CANNOT_TELL = 3,
} cli_status;

/* What the shell offers for a value. */
typedef enum {
    CLI_COMPLETE_NOTHING,
    CLI_COMPLETE_FILE,
    CLI_COMPLETE_FOLDER,
    CLI_COMPLETE_INNER_PATH, /* a file inside the image that the first operand names */
} cli_completion;

typedef struct {
    const char *name;                       /* without the dashes; NULL ends a list */
    char letter;                            /* the short form, or 0 */
    const char *value;                      /* such as "FILE"; NULL for a flag */
    const char *choices;                    /* the only values allowed, separated by spaces; or NULL */
    const char *(*choice_at)(size_t index); /* in their place, a table that gives them until NULL */
    bool choice_follows_equals;             /* as in SLOT=CARD; the command then checks the value */
    cli_completion completion;
    bool repeats;        /* may be given more than once */
    bool seldom;         /* the short help only names it */
    const char *heading; /* starts a new group of options in the help */
    const char *help;    /* one sentence with no full stop */
} cli_option;

typedef enum {
    CLI_IN_FULL,
    CLI_BY_NAME, /* as though every option were `seldom` */
} cli_option_detail;

typedef struct {
    const cli_option *options; /* NULL ends a list */
    cli_option_detail detail;
} cli_option_group;

typedef struct {
    const char *line; /* the whole command line; NULL ends a list */
    const char *help;
} cli_example;

/* A column of --csv. */
typedef struct {
    const char *heading; /* NULL ends a list */
    const char *key;     /* in the JSON, with dots between levels; NULL when it is the heading */
    const char *option;  /* without which the column is left out, or NULL */
} cli_column;

/* Options that several commands take, with one meaning. */
enum {
    CLI_TAKES_ORDER = 1 << 0, /* --order and --part */
    CLI_TAKES_FS = 1 << 1,    /* --fs, as a choice among the filesystems on a disk */
    CLI_TAKES_JSON = 1 << 2,  /* --json */
    CLI_TAKES_JOBS = 1 << 3,  /* -j, --jobs */
    CLI_TAKES_FORCE = 1 << 4, /* -f, --force */
    CLI_TAKES_CSV = 1 << 8,   /* --csv, which counts as --json too; the command has columns */
    /* How the command opens images, as the A2_OPEN_ flags of a2disk/disk.h say. */
    CLI_WORKS_ON_FILES = 1 << 16, /* the `image` of a cli_disk may then be NULL */
    CLI_PART_IF_ANY = 1 << 17,
    CLI_STARTS_DISKS = 1 << 18,
    CLI_PART_AS_DISK = 1 << 19, /* with CLI_WORKS_ON_FILES: the `image` is still that of the --part alone */
    CLI_ONLY_LISTS = 1 << 20,
    CLI_SEARCHES = 1 << 21, /* so it leaves out nothing, even of an archive that is named */
};

enum {
    CLI_ANY_NUMBER = -1
};

typedef struct cli_arguments cli_arguments;

typedef struct {
    const char *name;
    const char *alias;
    const char *operands; /* such as "IMAGE [PATH...]" */
    int least_operands;
    int most_operands;
    cli_completion later_operands; /* the first always completes as a file */
    const char *summary;           /* one line with no full stop */
    const char *description;       /* paragraphs, each on one line; the help wraps them */
    const char *details;           /* more of them, which the short help leaves out; or NULL */
    unsigned shared_options;
    const cli_option *options;
    const cli_option_group *groups; /* in their place, lists that other commands have too */
    const cli_column *columns;
    const cli_example *examples;
    cli_status (*run)(const cli_arguments *arguments);
} cli_command;

/* The command table, by index until NULL. */
const cli_command *cli_command_at(size_t index);

/* By name or alias; NULL when there is none. */
const cli_command *cli_find_command(const char *name);

/* The same, failing with a suggestion. */
const cli_command *cli_require_command(const char *name, a2_error *error);

/* A command's options, its own and then the shared ones, by index until NULL. */
const cli_option *cli_option_at(const cli_command *command, size_t index);

/* Whether the option at that index is one of the command's own, and how much the help says of it. */
bool cli_option_is_own(const cli_command *command, size_t index, cli_option_detail *detail);

/* By its name of `length` characters, or with a length of 0 by the letter at `name`. NULL when there is none.
 */
const cli_option *cli_find_option(const cli_command *command, const char *name, size_t length);

/* Copies one of an option's choices to `word`. False past the last, and where any value will do. */
enum {
    CLI_CHOICE_SIZE = 32
};
bool cli_choice_at(const cli_option *option, size_t index, char word[CLI_CHOICE_SIZE]);

/* Adds all the choices to `text`, with spaces between. */
void cli_list_choices(const cli_option *option, a2_buffer *text);

static inline bool cli_has_choices(const cli_option *option) {
    return option->choices || option->choice_at;
}

#endif
