/* The verdict on a run: a table of named rules, each a pure function of the facts. docs/verdicts.md
 * states them in words. */
#ifndef SIM_VERDICT_VERDICT_H
#define SIM_VERDICT_VERDICT_H

#include "a2sim/boot.h"
#include "observe/facts.h"

/* A zeroed finding has found nothing. */
typedef struct {
    bool found;
    a2sim_verdict verdict;
    const char *rule;
    bool uncertain;
    bool quotes_words;   /* it rests on what was printed */
    bool may_be_at_work; /* its only fault is that it has yet to show anything */
    char reason[A2SIM_REASON_SIZE];
} a2sim_finding;

/* Returns true, for `return a2sim_find(...);` */
bool a2sim_find(a2sim_finding *finding, a2sim_verdict verdict, const char *format, ...) A2_PRINTF(3, 4);

/* Adds to the end of the reason, and returns true. */
bool a2sim_finding_add(a2sim_finding *finding, const char *format, ...) A2_PRINTF(2, 3);

/* Makes the finding uncertain, and returns true. */
bool a2sim_unsure(a2sim_finding *finding);

/* The same, and adds ", but" and the cause to the reason. */
bool a2sim_doubt(a2sim_finding *finding, const char *format, ...) A2_PRINTF(2, 3);

/* In each stage the first rule that applies has the word. */
typedef enum {
    A2SIM_STAGE_AT_REST = 1 << 0, /* the verdict on a machine that has settled */
    A2SIM_STAGE_MIDWAY = 1 << 1,  /* a fault that is plain to see at any moment */
    A2SIM_STAGE_UNMET = 1 << 2,   /* a likely cause for a step that was not met */
    A2SIM_STAGE_BOOTED = 1 << 3,  /* a second look at a disk that seems to have started */
    A2SIM_STAGE_FAILED = 1 << 4,  /* whether a failure is the disk's own */
} a2sim_stage;

/* A rule returns whether it applies, and changes the finding only if so. */
typedef bool a2sim_rule_function(const a2sim_facts *facts, a2sim_finding *finding);

typedef struct {
    const char *name;
    unsigned stages;
    a2sim_rule_function *apply;
} a2sim_rule;

/* By index until NULL. */
const a2sim_rule *a2sim_rule_at(size_t index);

/* Returns whether some rule applied. */
bool a2sim_apply_rules(a2sim_stage stage, const a2sim_facts *facts, a2sim_finding *finding);

/* The verdict on a machine that has settled, before the question of whose fault a failure is. */
void a2sim_judge(const a2sim_facts *facts, a2sim_finding *finding);

/* Adds to the reason for a failure the card that the program has looked for in vain, if there is one. */
void a2sim_name_missing_card(const a2sim_facts *facts, a2sim_finding *finding);

#endif
