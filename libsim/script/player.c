#include "script/player.h"

#include <stdlib.h>

#include "observe/replay.h"
#include "observe/rest.h"
#include "script/program.h"

static void hear(void *context, a2sim_event event) {
    a2sim_player *player = context;
    if (event == A2SIM_EVENT_PRINTING) {
        a2sim_output_add(&player->output, player->session->character);
    }
    if (player->bans) {
        a2sim_player_watch_bans(player, event);
    }
    if (player->tracer) {
        a2sim_player_watch_guards(player);
    }
}

a2sim_player *a2sim_player_begin(a2sim_machine *machine, const a2sim_boot_options *options, uint64_t limit,
                                 a2_error *error) {
    if (!a2sim_check_display(&options->display, error) ||
        (a2sim_script_has(options->script, A2SIM_STEP_NEEDS_BEAM) && !a2sim_watch_beam(machine, error))) {
        return NULL;
    }
    a2sim_player *player = calloc(1, sizeof *player);
    if (!player) {
        a2_error_set(error, A2_ERROR_MEMORY, "out of memory");
        return NULL;
    }
    player->machine = machine;
    player->options = options;
    player->session = a2sim_session_begin(machine, options, limit, error);
    if (!player->session) {
        free(player);
        return NULL;
    }
    player->listener = (a2sim_listener){.hear = hear, .context = player};
    a2sim_session_listen(player->session, &player->listener);
    return player;
}

void a2sim_player_end(a2sim_player *player) {
    a2sim_tracer_end(player->tracer);
    a2sim_program_free(player->program);
    a2sim_session_end(player->session);
    a2sim_player_keep_bans(player, NULL);
    a2_buffer_free(&player->output.text);
    free(player);
}

bool a2sim_player_trace(a2sim_player *player, a2_error *error) {
    player->tracer =
        player->tracer ? player->tracer : a2sim_tracer_begin(player->session, player->symbols, error);
    return player->tracer != NULL;
}

/* What was printed before the last step began is old. */
static void age_output(a2sim_player *player) {
    a2sim_output *output = &player->output;
    size_t began = output->step_began;
    output->mark = began > output->mark ? began : output->mark;
    output->step_began = output->text.size;
}

bool a2sim_player_play(a2sim_player *player, const a2sim_step *step, a2_error *error) {
    unsigned traits = step->kind->traits;
    player->unmet.found = false;
    if (traits & (A2SIM_STEP_TAKES_TIME | A2SIM_STEP_RESTARTS)) {
        age_output(player);
    }
    if (!step->kind->play(player, step, error)) {
        a2_error_prefix(error, "%s%s%s", step->kind->name, step->path ? " " : "",
                        step->path ? step->path : "");
        return false;
    }
    if (traits & (A2SIM_STEP_EXPECTS | A2SIM_STEP_RESTARTS) && !player->unmet.found) {
        a2sim_session_pass_over(player->session);
    }
    if (player->bans) {
        a2sim_player_watch_bans(player, A2SIM_EVENT_FRAME);
    }
    return true;
}

void a2sim_player_judge(a2sim_player *player, a2sim_finding *finding) {
    if (player->program) {
        a2sim_program_judge(player->program, finding);
        return;
    }
    bool is_from_power_on = a2sim_cycles(player->machine) < A2SIM_CYCLES_PER_FRAME;
    a2sim_rest rest = a2sim_run_to_rest(player->session, UINT64_MAX);
    a2sim_session_gather(player->session, &rest, &player->facts);
    a2sim_judge(&player->facts, finding);
    const a2sim_read *suspect = a2sim_course_suspect(&player->session->course, 0);
    if (finding->verdict == A2SIM_BOOTED && suspect && is_from_power_on) {
        player->facts.course.bearing =
            a2sim_find_bearing(&player->session->course, player->facts.processor.last_brk_at != 0);
        player->facts.course.first_suspect = *suspect;
        a2sim_judge(&player->facts, finding);
    }
}

static bool find_failure(const a2sim_facts *facts, a2sim_finding *failure) {
    *failure = (a2sim_finding){0};
    if (facts->rest.kind == A2SIM_REST_NONE) {
        a2sim_apply_rules(A2SIM_STAGE_MIDWAY, facts, failure);
    } else {
        a2sim_judge(facts, failure);
    }
    return failure->verdict != A2SIM_BOOTED;
}

/* Words were passed over if they were there when the last step was met; any other failure, if nothing has
 * happened since. */
static bool was_passed_over(a2sim_player *player, const a2sim_finding *failure) {
    const a2sim_session *session = player->session;
    if (!session->expected_at || session->crash.found.kind) {
        return false;
    }
    if (!failure->quotes_words) {
        return player->facts.disk.used_at <= session->expected_at + A2SIM_CYCLES_PER_FRAME &&
               session->screen_changed_at <= session->expected_at &&
               session->prompted_at <= session->expected_at;
    }
    a2sim_finding again;
    a2sim_session_drop_passed(session, &player->facts);
    return !find_failure(&player->facts, &again) || !again.quotes_words;
}

bool a2sim_player_wait_and_judge(a2sim_player *player, uint64_t until, a2sim_finding *failure) {
    a2sim_rest rest = a2sim_run_watching(player->session, until);
    a2sim_session_gather(player->session, rest.kind == A2SIM_REST_OUT_OF_TIME ? NULL : &rest, &player->facts);
    return find_failure(&player->facts, failure) && !failure->may_be_at_work &&
           !was_passed_over(player, failure);
}

bool a2sim_player_apply_rules(a2sim_player *player, a2sim_stage stage, a2sim_finding *finding) {
    a2sim_session_gather(player->session, NULL, &player->facts);
    /* What was loaded before a step's call, or from a disk made for the program, explains no crash. */
    if (player->program || player->facts.disk.used_at <= player->call.began_at) {
        player->facts.disk.used_at = 0;
    }
    return a2sim_apply_rules(stage, &player->facts, finding);
}
