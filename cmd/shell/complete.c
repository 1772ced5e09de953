#include "shell/complete.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/disk_file.h"
#include "host/files.h"

typedef struct {
    const char *typed; /* the word in hand */
    size_t kept;       /* how much of it, such as "--to=", comes before the part being completed */
} request;

static void offer(request wanted, const char *prefix, const char *word, const char *description) {
    a2_buffer whole = {0};
    a2_buffer_printf(&whole, "%.*s%s%s", (int)wanted.kept, wanted.typed, prefix, word);
    const char *text = a2_buffer_text(&whole);
    if (strncasecmp(text, wanted.typed, strlen(wanted.typed)) == 0) {
        printf("%s%s%s\n", text, description ? "\t" : "", description ? description : "");
    }
    a2_buffer_free(&whole);
}

static void offer_commands(request wanted) {
    puts("words");
    for (size_t i = 0; cli_command_at(i); i++) {
        const cli_command *command = cli_command_at(i);
        offer(wanted, "", command->name, command->summary);
        if (command->alias) {
            offer(wanted, "", command->alias, command->summary);
        }
    }
    if (wanted.typed[0] == '-') {
        offer(wanted, "--", "help", "List the commands");
        offer(wanted, "--", "version", "Show the version");
    }
}

static void offer_options(request wanted, const cli_command *command) {
    puts("words");
    for (size_t i = 0; cli_option_at(command, i); i++) {
        offer(wanted, "--", cli_option_at(command, i)->name, cli_option_at(command, i)->help);
    }
}

/* The shell has not expanded the words, so "~/" is still there. */
static const char *expand_home(const char *path, size_t length, a2_buffer *expanded) {
    const char *home = strncmp(path, "~/", 2) == 0 ? getenv("HOME") : NULL;
    size_t skipped = home ? 1 : 0;
    a2_buffer_printf(expanded, "%s%.*s", home ? home : "", (int)(length - skipped), path + skipped);
    return a2_buffer_text(expanded);
}

/* Returns false, having printed nothing, when the first `length` characters of `image` name no volume. */
static bool offer_inner_paths(request wanted, const char *image, size_t length) {
    a2_buffer expanded = {0};
    const char *path = expand_home(image, length, &expanded);
    cli_disk disk = {0};
    host_kind kind = host_look(path).kind;
    bool would_block = strcmp(path, "-") == 0 || (kind != HOST_MISSING && kind != HOST_FILE);
    a2_volume *volume =
        !would_block && cli_disk_open_part(&disk, path, CLI_TO_READ, NULL, A2_OPEN_FOR_FILES, NULL)
            ? a2_disk_volume(disk.disk, NULL)
            : NULL;
    if (volume) {
        puts("words");
        a2_listing listing = {0};
        a2_volume_list(volume, "", A2_LIST_RECURSIVE, &listing, NULL);
        size_t typed_length = strlen(wanted.typed + wanted.kept);
        for (size_t i = 0; i < listing.count; i++) {
            const a2_entry *entry = &listing.entries[i];
            bool in_typed_directory = (size_t)(entry->name - entry->path) <= typed_length;
            if (in_typed_directory) {
                offer(wanted, entry->path, entry->directory ? "/" : "", NULL);
            }
        }
        a2_listing_free(&listing);
    }
    cli_disk_close(&disk);
    a2_buffer_free(&expanded);
    return volume != NULL;
}

static void offer_kind(request wanted, cli_completion kind, const char *image) {
    if (kind == CLI_COMPLETE_INNER_PATH && image && offer_inner_paths(wanted, image, strlen(image))) {
        return;
    }
    puts(kind == CLI_COMPLETE_FILE ? "files" : kind == CLI_COMPLETE_FOLDER ? "folders" : "words");
}

static void offer_value(request wanted, const cli_option *option, const char *image) {
    offer_kind(wanted, cli_has_choices(option) ? CLI_COMPLETE_NOTHING : option->completion, image);
    if (option->choice_follows_equals) {
        const char *equals = strchr(wanted.typed + wanted.kept, '=');
        if (!equals) {
            return;
        }
        wanted.kept = (size_t)(equals + 1 - wanted.typed);
    }
    char choice[CLI_CHOICE_SIZE];
    for (size_t i = 0; cli_choice_at(option, i, choice); i++) {
        offer(wanted, "", choice, NULL);
    }
}

static void offer_operand(request wanted, const cli_command *command, const char *image) {
    const char *colon = strrchr(wanted.typed, ':');
    if (strstr(command->operands, "COMMAND")) {
        offer_commands(wanted);
    } else if (!colon || !strstr(command->operands, ":PATH") ||
               !offer_inner_paths((request){wanted.typed, (size_t)(colon + 1 - wanted.typed)}, wanted.typed,
                                  (size_t)(colon - wanted.typed))) {
        offer_kind(wanted, image ? command->later_operands : CLI_COMPLETE_FILE, image);
    }
}

/* The option that `word` names, with or without a value joined on; NULL when it names none. */
static const cli_option *option_named(const cli_command *command, const char *word) {
    if (word[0] != '-') {
        return NULL;
    }
    size_t length = word[1] == '-' ? strcspn(word + 2, "=") : 0;
    return cli_find_option(command, length ? word + 2 : word + strlen(word) - 1, length);
}

void print_completions(int count, char **words) {
    request wanted = {count > 0 ? words[count - 1] : "", 0};
    const cli_command *command = count > 1 ? cli_find_command(words[0]) : NULL;
    if (!command) {
        offer_commands(wanted);
        return;
    }
    const char *image = NULL;
    const cli_option *awaiting = NULL;
    for (int i = 1; i < count - 1; i++) {
        const cli_option *option = awaiting ? NULL : option_named(command, words[i]);
        if (!awaiting && !image && (words[i][0] != '-' || !words[i][1])) {
            image = words[i];
        }
        awaiting = option && option->value && !strchr(words[i], '=') ? option : NULL;
    }
    const char *equals = strchr(wanted.typed, '=');
    if (!awaiting && equals && option_named(command, wanted.typed)) {
        awaiting = option_named(command, wanted.typed);
        wanted.kept = (size_t)(equals + 1 - wanted.typed);
    }
    if (awaiting) {
        offer_value(wanted, awaiting, image);
    } else if (wanted.typed[0] == '-') {
        offer_options(wanted, command);
    } else {
        offer_operand(wanted, command, image);
    }
}
