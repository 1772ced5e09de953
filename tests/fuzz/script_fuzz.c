/* A script of boot steps, and the patterns in it, from any text. */
#include <stdlib.h>
#include <string.h>

#include "a2disk/wildcards.h"
#include "a2sim/script.h"
#include "fuzz/entry.h"
#include "script/pattern.h"

enum {
    LONGEST_TEXT = 300
};

/* The first line is a pattern of each kind, and the rest the text that it is tried on. */
static void match(a2_span input) {
    a2_buffer copy = {0};
    a2_buffer_add(&copy, a2_span_slice(input, 0, LONGEST_TEXT));
    a2_buffer_add_u8(&copy, 0);
    char *pattern = (char *)copy.data;
    char *end = strchr(pattern, '\n');
    if (end) {
        *end = 0;
        a2sim_automaton *automaton = a2sim_pattern_compile(pattern, NULL);
        if (automaton) {
            a2sim_automaton_finds(automaton, end + 1);
            a2sim_pattern_free(automaton);
        }
        a2_wildcards_match(pattern, end + 1);
    }
    a2_buffer_free(&copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    a2sim_script script = {0};
    a2_error error;
    if (!a2sim_script_parse(&script, (a2_span){data, size}, &error) &&
        strncmp(error.message, "line ", 5) != 0 && !strstr(error.message, "no step")) {
        abort();
    }
    for (size_t i = 0; i < script.count; i++) {
        const char *path = a2sim_script_output(&script, i);
        if (path && (!*path || a2sim_script_input(&script, i))) {
            abort();
        }
    }
    match((a2_span){data, size});
    a2sim_script_free(&script);
    return 0;
}
