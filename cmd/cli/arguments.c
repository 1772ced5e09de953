#include "cli/arguments.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/suggest.h"

typedef struct {
    char **words;
    int count;
    int next;
    cli_arguments *arguments;
    a2_error *error;
} parser;

static bool check_choice(const cli_option *option, const char *value, a2_error *error) {
    cli_suggestion suggestion = {.typed = value};
    char choice[CLI_CHOICE_SIZE];
    for (size_t i = 0; cli_choice_at(option, i, choice); i++) {
        if (strcmp(choice, value) == 0) {
            return true;
        }
        cli_suggestion_offer(&suggestion, choice);
    }
    a2_buffer all = {0};
    cli_list_choices(option, &all);
    a2_error_set(error, A2_ERROR_INVALID, "--%s cannot be '%s' (one of: %s)", option->name, value,
                 a2_buffer_text(&all));
    a2_buffer_free(&all);
    cli_suggestion_append(&suggestion, "", error);
    return false;
}

/* `value` is what was joined to the option in the same word, or NULL. */
static bool add_option(parser *state, const cli_option *option, const char *value) {
    cli_arguments *arguments = state->arguments;
    if (!option->value && value) {
        return A2_FAIL(state->error, A2_ERROR_INVALID, "--%s takes no value", option->name);
    }
    if (option->value) {
        if (!value && state->next == state->count) {
            return A2_FAIL(state->error, A2_ERROR_INVALID, "--%s needs a value: %s", option->name,
                           option->value);
        }
        value = value ? value : state->words[state->next++];
        if (cli_has_choices(option) && !option->choice_follows_equals &&
            !check_choice(option, value, state->error)) {
            return false;
        }
    } else if (!option->repeats && cli_has(arguments, option->name)) {
        return true;
    }
    arguments->options[arguments->option_count++] = (cli_given_option){option, value};
    return true;
}

static bool unknown_option(parser *state, const char *dashes, const char *name, size_t length) {
    const cli_command *command = state->arguments->command;
    char typed[CLI_SUGGESTION_SIZE];
    snprintf(typed, sizeof typed, "%.*s", (int)length, name);
    cli_suggestion suggestion = {.typed = typed};
    for (size_t i = 0; cli_option_at(command, i); i++) {
        cli_suggestion_offer(&suggestion, cli_option_at(command, i)->name);
    }
    a2_error_set(state->error, A2_ERROR_INVALID, "unknown option '%s%s'", dashes, typed);
    if (!suggestion.best[0]) {
        return A2_FAIL(state->error, A2_ERROR_INVALID, "%s; see 'a2disk %s --help'", state->error->message,
                       command->name);
    }
    cli_suggestion_append(&suggestion, "--", state->error);
    return false;
}

static bool parse_long_option(parser *state, const char *text) {
    size_t length = strcspn(text, "=");
    const cli_option *option = length ? cli_find_option(state->arguments->command, text, length) : NULL;
    if (!option) {
        return unknown_option(state, "--", text, length);
    }
    return add_option(state, option, text[length] ? text + length + 1 : NULL);
}

static bool parse_letters(parser *state, const char *letters) {
    const cli_command *command = state->arguments->command;
    size_t length = strcspn(letters, "=");
    if (length > 1 && cli_find_option(command, letters, length)) {
        return unknown_option(state, "-", letters, length); /* "-json" is not "-j son" */
    }
    for (const char *letter = letters; *letter; letter++) {
        const cli_option *option = cli_find_option(command, letter, 0);
        if (!option) {
            return unknown_option(state, "-", letters, length);
        }
        if (option->value) {
            return add_option(state, option, letter[1] ? letter + 1 : NULL);
        }
        if (!add_option(state, option, NULL)) {
            return false;
        }
    }
    return true;
}

static bool check_operand_count(const cli_arguments *arguments, a2_error *error) {
    const cli_command *command = arguments->command;
    if (arguments->operand_count < (size_t)command->least_operands) {
        return A2_FAIL(error, A2_ERROR_INVALID, "too few arguments; usage: a2disk %s %s", command->name,
                       command->operands);
    }
    if (command->most_operands != CLI_ANY_NUMBER &&
        arguments->operand_count > (size_t)command->most_operands) {
        return A2_FAIL(error, A2_ERROR_INVALID, "unexpected argument '%s'; usage: a2disk %s %s",
                       arguments->operands[command->most_operands], command->name, command->operands);
    }
    return true;
}

bool cli_parse_arguments(const cli_command *command, int count, char **words, cli_arguments *arguments,
                         a2_error *error) {
    size_t most_options = 1;
    for (int i = 0; i < count; i++) {
        most_options += words[i][0] != '-' ? 0 : words[i][1] == '-' ? 1 : strlen(words[i]);
    }
    *arguments = (cli_arguments){
        .command = command,
        .operands = calloc((size_t)count + 1, sizeof *arguments->operands),
        .options = calloc(most_options, sizeof *arguments->options),
    };
    if (!arguments->operands || !arguments->options) {
        return A2_OUT_OF_MEMORY(error);
    }
    parser state = {words, count, 0, arguments, error};
    bool options_ended = false;
    while (state.next < count) {
        const char *word = words[state.next++];
        if (options_ended || word[0] != '-' || word[1] == 0 || word[1] == ':') {
            arguments->operands[arguments->operand_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (!(word[1] == '-' ? parse_long_option(&state, word + 2)
                                    : parse_letters(&state, word + 1))) {
            return false;
        }
    }
    if (cli_has(arguments, "csv")) {
        if (cli_has(arguments, "json")) {
            return A2_FAIL(error, A2_ERROR_INVALID, "--csv and --json cannot go together");
        }
        add_option(&state, cli_find_option(command, "json", strlen("json")), NULL);
    }
    return cli_has(arguments, "help") || check_operand_count(arguments, error);
}

void cli_free_arguments(cli_arguments *arguments) {
    free(arguments->operands);
    free(arguments->options);
    *arguments = (cli_arguments){0};
}

static const cli_given_option *last_given(const cli_arguments *arguments, const char *name) {
    for (size_t i = arguments ? arguments->option_count : 0; i > 0; i--) {
        if (strcmp(arguments->options[i - 1].option->name, name) == 0) {
            return &arguments->options[i - 1];
        }
    }
    return NULL;
}

bool cli_has(const cli_arguments *arguments, const char *name) {
    return last_given(arguments, name) != NULL;
}

const char *cli_value(const cli_arguments *arguments, const char *name) {
    const cli_given_option *given = last_given(arguments, name);
    return given ? given->value : NULL;
}

bool cli_parse_number(const char *text, uint32_t most, uint32_t *number, a2_error *error) {
    size_t prefix = text[0] == '$' ? 1 : text[0] == '0' && tolower((unsigned char)text[1]) == 'x' ? 2 : 0;
    const char *digits = text + prefix;
    if (!*digits || digits[strspn(digits, prefix ? "0123456789abcdefABCDEF" : "0123456789")]) {
        return A2_FAIL(error, A2_ERROR_INVALID, "'%s' is not a number; write it as 8192, 0x2000 or '$2000'",
                       text);
    }
    unsigned long long value = strtoull(digits, NULL, prefix ? 16 : 10);
    if (value > most) {
        return A2_FAIL(error, A2_ERROR_INVALID, "%s is too large; the most is %lu", text,
                       (unsigned long)most);
    }
    *number = (uint32_t)value;
    return true;
}

bool cli_parse_sector(const char *text, uint32_t *track, uint32_t *sector, a2_error *error) {
    const char *comma = strchr(text, ',');
    if (!comma) {
        return A2_FAIL(error, A2_ERROR_INVALID, "--sector takes TRACK,SECTOR, such as 17,0, not '%s'", text);
    }
    a2_buffer first = {0};
    a2_buffer_add(&first, (a2_span){(const uint8_t *)text, (size_t)(comma - text)});
    bool parsed = cli_parse_number(a2_buffer_text(&first), UINT16_MAX, track, error) &&
                  cli_parse_number(comma + 1, UINT16_MAX, sector, error);
    a2_buffer_free(&first);
    return parsed;
}

bool cli_number(const cli_arguments *arguments, const char *name, uint32_t most, uint32_t *number,
                a2_error *error) {
    const char *text = cli_value(arguments, name);
    if (text && !cli_parse_number(text, most, number, error)) {
        a2_error_prefix(error, "--%s", name);
        return false;
    }
    return true;
}
