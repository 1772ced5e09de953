/* Finds loops that wait, such as for a key, and passes over their turns without running them.
 *
 * Now and then one turn is traced: from wherever the processor is, until it is there again. If the turn
 * left everything as it found it, apart from counters that it only counted, then the following turns do the
 * same until an input changes, or a counter reaches zero or changes a sign that is looked at. */
#ifndef A2SIM_MACHINE_IDLE_LOOP_H
#define A2SIM_MACHINE_IDLE_LOOP_H

#include "a2sim/machine.h"
#include "chips/cpu/cpu.h"

enum {
    A2SIM_TRACED_CELLS = 48,
    A2SIM_CYCLES_HASTENED = 256,
};

/* A byte of memory, or the X or Y register, that the turn has used. */
typedef struct {
    uint32_t place;
    uint8_t first_value;
    uint8_t counts; /* increments and decrements */
    bool other_use;
    bool sign_used; /* of the flags that a count has set */
} a2sim_traced_cell;

typedef struct {
    uint64_t next_trace_at;
    unsigned failures; /* in a row */
    unsigned unrepaid; /* instructions traced in the last few of those, and in this trace */
    bool tracing;

    a2sim_cpu start;
    uint32_t start_switches;
    a2sim_activity start_activity;
    unsigned instructions;
    bool counting;           /* the running instruction is an INC or DEC */
    uint8_t code_bytes[128]; /* a bit for the low ten bits of each address from which code was fetched */
    a2sim_traced_cell *last_count; /* of the running instruction */
    a2sim_traced_cell *flags_from; /* the count that the flags N and Z show, or NULL */
    a2sim_traced_cell first_flags; /* stands for whatever they showed when the turn began */
    unsigned cell_count;
    a2sim_traced_cell cells[A2SIM_TRACED_CELLS];
} a2sim_idle_loop;

/* Code that keeps touching soft switches is both slow to run and likely to be waiting. */
static inline void a2sim_hasten_trace(a2sim_idle_loop *loop) {
    loop->next_trace_at -= loop->next_trace_at > A2SIM_CYCLES_HASTENED ? A2SIM_CYCLES_HASTENED : 0;
}

/* Runs one instruction, whose opcode is at `place`, as part of a trace, and begins one if need be. When the
 * instruction closes a loop that waits, the time goes on, though not past the horizon. */
void a2sim_trace_step(a2sim_machine *machine, uint32_t place);

#endif
