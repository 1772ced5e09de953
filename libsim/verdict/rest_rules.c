/* The rules on how a program has settled: what it shows, and whether it is alive. */
#include "verdict/rules.h"

#define LONGEST_BLANK_BETWEEN_SCREENS A2SIM_SECONDS(10)
#define END_OF_A_LOAD A2SIM_MILLISECONDS(400) /* what a loader may still do once the last picture is in */

bool a2sim_rule_stopped_at_notice(const a2sim_facts *facts, a2sim_finding *finding) {
    const a2sim_lines *lines = &facts->screen.lines;
    return a2sim_is_lifeless(facts) && facts->screen.showing == A2SIM_SHOWS_TEXT &&
           a2sim_lines_say_only_wait(lines) &&
           a2sim_find(finding, A2SIM_HUNG, "stopped at \"%s\"", lines->text[lines->count > 1]) &&
           a2sim_name_pc(finding, facts->processor.pc);
}

/* Nobody loads more only to stop at the screen that was there before, unless that is a title picture and the
 * stop is plainly meant. */
bool a2sim_rule_abandoned_load(const a2sim_facts *facts, a2sim_finding *finding) {
    const a2sim_rest *rest = &facts->rest;
    bool is_meant = facts->screen.showing == A2SIM_SHOWS_PICTURE && rest->halts;
    return a2sim_is_lifeless(facts) && rest->kind != A2SIM_REST_OUT_OF_TIME && a2sim_shows_something(facts) &&
           !is_meant && rest->screen_changed_at + END_OF_A_LOAD < facts->disk.used_at &&
           a2sim_find(finding, A2SIM_HUNG, "stopped with the screen that it showed while loading") &&
           a2sim_name_last_track(facts, finding) && a2sim_name_pc(finding, facts->processor.pc) &&
           a2sim_unsure(finding);
}

/* A disk system has no loop of its own that lasts, but for its wait for a key and its stop at a fatal error.
 */
bool a2sim_rule_halted_system(const a2sim_facts *facts, a2sim_finding *finding) {
    const a2sim_lines *lines = &facts->screen.lines;
    return facts->rest.kind != A2SIM_REST_OUT_OF_TIME && a2sim_is_lifeless(facts) && !facts->rest.halts &&
           facts->processor.is_in_system && facts->course.files > 0 &&
           facts->screen.showing == A2SIM_SHOWS_TEXT &&
           a2sim_find(finding, A2SIM_HUNG, "stopped within the disk system, at \"%s\"",
                      lines->text[lines->count - 1]) &&
           a2sim_name_pc(finding, facts->processor.pc) && a2sim_unsure(finding);
}

/* A wait for a key needs no screen when it is plainly that. An interpreter that has lost its way polls too.
 */
bool a2sim_rule_empty_screen(const a2sim_facts *facts, a2sim_finding *finding) {
    const a2sim_rest *rest = &facts->rest;
    bool still = rest->kind == A2SIM_REST_STILL;
    bool awaits_key = a2sim_is_recent(facts, rest->key_awaited_at) ||
                      (a2sim_is_recent(facts, rest->input_read_at) &&
                       (a2sim_loaded_little(facts) || facts->basic.has_program));
    bool is_alive = !still && (a2sim_is_recent(facts, rest->sound_at) ||
                               a2sim_is_within(facts, rest->shown_at, LONGEST_BLANK_BETWEEN_SCREENS));
    if (a2sim_shows_something(facts) ||
        (facts->screen.showing == A2SIM_SHOWS_NOTHING && (awaits_key || is_alive))) {
        return false;
    }
    a2sim_find(finding, A2SIM_HUNG, "%s with %s", still ? "stopped" : "looping", a2sim_what_is_shown(facts));
    finding->may_be_at_work = rest->kind == A2SIM_REST_STEADY &&
                              facts->screen.showing == A2SIM_SHOWS_NOTHING && facts->basic.has_program &&
                              facts->processor.is_in_basic;
    return a2sim_name_blank_track(facts, finding) && a2sim_name_pc(finding, facts->processor.pc) &&
           (still || a2sim_unsure(finding));
}

bool a2sim_rule_running(const a2sim_facts *facts, a2sim_finding *finding) {
    a2sim_rest_kind kind = facts->rest.kind;
    const char *doing = "running steadily";
    if (kind == A2SIM_REST_FIRMWARE_INPUT || kind == A2SIM_REST_STILL) {
        doing = a2sim_reads_input(facts) ? "waiting for input" : "at rest";
    } else if (kind == A2SIM_REST_OUT_OF_TIME) {
        doing = "running at the time limit";
    }
    return a2sim_find(finding, A2SIM_BOOTED, "%s", doing) &&
           (!a2sim_shows_something(facts) ||
            a2sim_finding_add(finding, ", with %s", a2sim_what_is_shown(facts))) &&
           a2sim_name_pc(finding, facts->processor.pc);
}
