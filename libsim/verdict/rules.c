/* Applies the rules in the order of their table. */
#include "verdict/rules.h"

/* The stages, as the table names them. */
enum {
    AT_REST = A2SIM_STAGE_AT_REST,
    UNMET_TOO = A2SIM_STAGE_AT_REST | A2SIM_STAGE_UNMET,
    ALWAYS = UNMET_TOO | A2SIM_STAGE_MIDWAY,
    BOOTED = A2SIM_STAGE_BOOTED,
    FAILED = A2SIM_STAGE_FAILED,
};

#define AS_ROW(function, name, stages) {name, stages, a2sim_rule_##function},
static const a2sim_rule rules[] = {A2SIM_EACH_RULE(AS_ROW)};

const a2sim_rule *a2sim_rule_at(size_t index) {
    return index < A2_COUNT(rules) ? &rules[index] : NULL;
}

bool a2sim_apply_rules(a2sim_stage stage, const a2sim_facts *facts, a2sim_finding *finding) {
    for (size_t i = 0; i < A2_COUNT(rules); i++) {
        if (rules[i].stages & stage && rules[i].apply(facts, finding)) {
            finding->rule = rules[i].name;
            return true;
        }
    }
    return false;
}

void a2sim_judge(const a2sim_facts *facts, a2sim_finding *finding) {
    a2sim_apply_rules(A2SIM_STAGE_AT_REST, facts, finding);
    if (finding->verdict == A2SIM_BOOTED) {
        a2sim_apply_rules(A2SIM_STAGE_BOOTED, facts, finding);
    }
}
