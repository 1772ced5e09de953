/* The table of rules, and the questions that several of them ask of the facts. */
#ifndef SIM_VERDICT_RULES_H
#define SIM_VERDICT_RULES_H

#include "verdict/verdict.h"

/* Each row is the a2sim_rule_NAME that one of the *_rules.c files defines, the name that results give it, and
 * the stages in which it is asked. The order is their rank: what the processor did, what was said, what the
 * drives did, and last how the program has settled. */
// clang-format off
#define A2SIM_EACH_RULE(ROW) \
    ROW(empty_boot_sector, "empty-boot-sector", ALWAYS) \
    ROW(floppy_boot_block, "floppy-boot-block", ALWAYS) \
    ROW(brk, "brk", ALWAYS) \
    ROW(jam, "jam", ALWAYS) \
    ROW(off_the_top, "off-the-top", ALWAYS) \
    ROW(reboot_loop, "reboot-loop", ALWAYS) \
    ROW(lost_in_firmware, "lost-in-firmware", ALWAYS) \
    ROW(firmware_jump, "firmware-jump", ALWAYS) \
    \
    ROW(error_at_prompt, "error-at-prompt", ALWAYS) \
    ROW(hardware_message, "hardware-message", ALWAYS) \
    ROW(kernel_message, "kernel-message", ALWAYS) \
    ROW(refusal, "refusal", ALWAYS) \
    ROW(error_message, "error-message", ALWAYS) \
    ROW(own_disk_refused, "own-disk-refused", AT_REST) \
    \
    ROW(monitor, "monitor", AT_REST) \
    ROW(bare_basic, "bare-basic", AT_REST) \
    ROW(cut_program, "cut-program", AT_REST) \
    ROW(silent_failure, "silent-failure", AT_REST) \
    ROW(covered_prompt, "covered-prompt", AT_REST) \
    ROW(basic_prompt, "basic-prompt", AT_REST) \
    \
    ROW(no_boot_sector, "no-boot-sector", UNMET_TOO) \
    ROW(endless_search, "endless-search", UNMET_TOO) \
    ROW(slide_show, "slide-show", AT_REST) \
    ROW(still_loading, "still-loading", AT_REST) \
    ROW(dead_drive, "dead-drive", AT_REST) \
    \
    ROW(wild_loop, "wild-loop", AT_REST) \
    ROW(endless_brk, "endless-brk", AT_REST) \
    ROW(gave_up, "gave-up", AT_REST) \
    ROW(stopped_at_notice, "stopped-at-notice", AT_REST) \
    ROW(abandoned_load, "abandoned-load", AT_REST) \
    ROW(halted_system, "halted-system", AT_REST) \
    ROW(empty_screen, "empty-screen", AT_REST) \
    ROW(running, "running", AT_REST) \
    \
    ROW(wild_code, "wild-code", BOOTED) \
    ROW(missed_track, "missed-track", BOOTED) \
    ROW(damaged_track, "damaged-track", BOOTED) \
    ROW(lost_file, "lost-file", BOOTED) \
    ROW(failed_call, "failed-call", BOOTED) \
    ROW(missing_line, "missing-line", BOOTED) \
    ROW(damaged_screen, "damaged-screen", BOOTED) \
    ROW(damage_with_symptom, "damage-with-symptom", BOOTED) \
    ROW(two_symptoms, "two-symptoms", BOOTED) \
    /* These leave it booted, and uncertain. */ \
    ROW(alarming_words, "alarming-words", BOOTED) \
    ROW(symptom, "symptom", BOOTED) \
    ROW(damage, "damage", BOOTED) \
    ROW(unsettled, "unsettled", BOOTED) \
    /* And this one certain. */ \
    ROW(unused_damage, "unused-damage", BOOTED) \
    \
    ROW(apple_3, "apple-3", FAILED) \
    ROW(65816_code, "65816-code", FAILED) \
    ROW(firmware_patch, "firmware-patch", FAILED) \
    ROW(firmware_read, "firmware-read", FAILED) \
    ROW(firmware_or_damage, "firmware-or-damage", FAILED)
// clang-format on

#define A2SIM_DECLARE_RULE(function, name, stages) a2sim_rule_function a2sim_rule_##function;
A2SIM_EACH_RULE(A2SIM_DECLARE_RULE)

enum {
    A2SIM_PRODOS_IO_ERROR = 0x27
};

#define A2SIM_RECENTLY A2SIM_SECONDS(3)

static inline bool a2sim_is_within(const a2sim_facts *facts, uint64_t cycle, uint64_t span) {
    return cycle && facts->now - cycle <= span;
}

static inline bool a2sim_is_recent(const a2sim_facts *facts, uint64_t cycle) {
    return a2sim_is_within(facts, cycle, A2SIM_RECENTLY);
}

static inline bool a2sim_shows_something(const a2sim_facts *facts) {
    return facts->screen.showing == A2SIM_SHOWS_TEXT || facts->screen.showing == A2SIM_SHOWS_PICTURE;
}

/* A lone character may be a stray write to the screen. */
static inline bool a2sim_shows_a_word(const a2sim_facts *facts) {
    return a2sim_shows_something(facts) &&
           (facts->screen.showing == A2SIM_SHOWS_PICTURE || a2sim_count_letters(&facts->screen.lines) > 1);
}

static inline bool a2sim_reads_input(const a2sim_facts *facts) {
    return facts->rest.kind != A2SIM_REST_SEARCHING && a2sim_is_recent(facts, facts->rest.input_read_at);
}

/* Whether it reads no input, makes no sound and leaves the screen as it is. */
static inline bool a2sim_is_lifeless(const a2sim_facts *facts) {
    const a2sim_rest *rest = &facts->rest;
    return !a2sim_is_recent(facts, rest->input_read_at) && !a2sim_is_recent(facts, rest->sound_at) &&
           (rest->kind == A2SIM_REST_STILL || !a2sim_is_recent(facts, rest->screen_changed_at));
}

/* What a pointer holds that was never set, or was read from a filler. */
static inline bool a2sim_is_unset_pointer(uint16_t address) {
    return address == 0xFF00 || address == 0xFFFF;
}

/* In symptoms.c: the words, to follow "it", for the first after `skipped` others; or NULL. */
const char *a2sim_find_symptom(const a2sim_facts *facts, unsigned skipped);

/* Whether some prompt is being answered, and whether it is BASIC's. */
bool a2sim_is_at_prompt(const a2sim_facts *facts);
bool a2sim_is_at_basic_prompt(const a2sim_facts *facts);

/* Whether it has ended at a bare BASIC prompt, and not by a greeting that has nothing to say. */
bool a2sim_lacks_a_greeting(const a2sim_facts *facts);

/* Whether a BASIC program has caught an error of the disk system. */
bool a2sim_caught_disk_error(const a2sim_facts *facts);

/* Whether the last thing that machine code asked of ProDOS, just now, was a file that it could not have. */
bool a2sim_call_has_failed(const a2sim_facts *facts);

/* Whether the disk has damage that would make it fail on any firmware. */
bool a2sim_disk_is_to_blame(const a2sim_facts *facts);

/* Whether it read no more than its first track, which some filesystems count as a file. */
bool a2sim_loaded_little(const a2sim_facts *facts);

/* Whether the suspect track's drive is empty, or some sector there cannot be read in the standard way. */
bool a2sim_track_is_faulty(const a2sim_facts *facts);

/* Whether it looked for longer than a protection check does at a track that is blank. */
bool a2sim_missed_a_track(const a2sim_facts *facts);

/* These add to the reason, and return true. */

/* `words`, and then such as "track 1, which is unformatted". */
bool a2sim_name_track(a2sim_finding *finding, const char *words, const a2sim_track *track);

/* ", after reading" and the suspect track, if any track was read; or if a blank one was. */
bool a2sim_name_last_track(const a2sim_facts *facts, a2sim_finding *finding);
bool a2sim_name_blank_track(const a2sim_facts *facts, a2sim_finding *finding);

/* ", after reading" and the flaw; the second, unless it is one that sound disks have too. */
bool a2sim_name_flaw(a2sim_finding *finding, const a2sim_flaw *flaw);
bool a2sim_name_telling_flaw(const a2sim_facts *facts, a2sim_finding *finding);

bool a2sim_name_pc(a2sim_finding *finding, uint16_t pc);

/* Such as "text on the screen". */
const char *a2sim_what_is_shown(const a2sim_facts *facts);

#endif
