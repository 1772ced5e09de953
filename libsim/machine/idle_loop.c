#include <string.h>

#include "chips/cpu/alu.h"
#include "machine/iie.h"

enum {
    LONGEST_TURN = 96,          /* instructions */
    COST_OF_TRACING = 12,       /* an instruction, in instructions that are merely run */
    SHORTEST_COUNTING_TURN = 3, /* the fast interpreter passes over shorter ones itself */
    PROMPT_RETRIES = 3,
    FIRST_PAUSE = 128, /* cycles between traces, doubled by each failure */
    MOST_DOUBLINGS = 12,
    CYCLES_OF_A_CARRY = 40, /* what a loop does when its counter wraps is run untraced */
    /* No byte of memory has these places. */
    PLACE_X = 1,
    PLACE_Y = 2,
    CELL_X = 0, /* the registers come first in every trace */
    CELL_Y = 1,
};

static unsigned value_at(const a2sim_machine *machine, uint32_t place) {
    const a2sim_cpu_registers *r = &machine->cpu.registers;
    return place == PLACE_X ? r->x : place == PLACE_Y ? r->y : machine->memory.bytes[place];
}

static void set_value_at(a2sim_machine *machine, uint32_t place, uint8_t value) {
    if (place == PLACE_X) {
        machine->cpu.registers.x = value;
    } else if (place == PLACE_Y) {
        machine->cpu.registers.y = value;
    } else {
        machine->memory.bytes[place] = value;
    }
}

/* Tracing */

static void add_use(a2sim_idle_loop *loop, a2sim_traced_cell *cell, unsigned counts, bool other_use) {
    loop->last_count = counts ? cell : loop->last_count;
    cell->counts = (uint8_t)(cell->counts + counts);
    cell->other_use |= other_use;
}

static void note_use(a2sim_machine *machine, uint32_t place, unsigned counts, bool other_use) {
    a2sim_idle_loop *loop = &machine->idle_loop;
    unsigned i = 0;
    while (i < loop->cell_count && loop->cells[i].place != place) {
        i++;
    }
    if (i == A2SIM_TRACED_CELLS) {
        machine->steady_until = 0;
        return;
    }
    if (i == loop->cell_count) {
        loop->cells[loop->cell_count++] =
            (a2sim_traced_cell){.place = place, .first_value = (uint8_t)value_at(machine, place)};
    }
    add_use(loop, &loop->cells[i], counts, other_use);
}

/* An INC or DEC is a count only if it writes the byte that it read, which two banks may not allow. */
static bool is_count(const a2sim_machine *machine, uint16_t address) {
    return machine->idle_loop.counting && a2sim_memory_read_place(&machine->memory, address) ==
                                              a2sim_memory_write_place(&machine->memory, address);
}

static uint8_t traced_read(void *context, uint16_t address, a2sim_read_kind kind) {
    a2sim_machine *machine = context;
    a2sim_idle_loop *loop = &machine->idle_loop;
    uint32_t place = a2sim_memory_read_place(&machine->memory, address);
    if (place != MEMORY_NONE && place < MEMORY_ROM) {
        if (kind == A2SIM_READ_CODE) {
            loop->code_bytes[address / 8 % sizeof loop->code_bytes] |= (uint8_t)(1 << address % 8);
        } else if (kind == A2SIM_READ_DATA) {
            bool count = is_count(machine, address);
            note_use(machine, place, count, !count);
        }
        return machine->memory.bytes[place];
    }
    return machine->bus.read(machine, address, kind);
}

static void traced_write(void *context, uint16_t address, uint8_t value) {
    a2sim_machine *machine = context;
    uint32_t place = a2sim_memory_write_place(&machine->memory, address);
    if (place != MEMORY_NONE && place < MEMORY_ROM) {
        note_use(machine, place, 0, !is_count(machine, address));
    }
    machine->bus.write(machine, address, value);
}

static bool uses_x(a2sim_instruction instruction) {
    switch (instruction.operation) {
    case OP_LDX:
    case OP_STX:
    case OP_CPX:
    case OP_TAX:
    case OP_TXA:
    case OP_TSX:
    case OP_TXS:
    case OP_PHX:
    case OP_PLX:
    case OP_ANE:
    case OP_LAS:
    case OP_LAX:
    case OP_LXA:
    case OP_SBX:
    case OP_SAX:
    case OP_SHA:
    case OP_SHX:
    case OP_TAS:
        return true;
    default:
        return instruction.mode == MODE_ZP_X || instruction.mode == MODE_ABS_X ||
               instruction.mode == MODE_IND_X || instruction.mode == MODE_IND_ABS_X;
    }
}

static bool uses_y(a2sim_instruction instruction) {
    switch (instruction.operation) {
    case OP_LDY:
    case OP_STY:
    case OP_CPY:
    case OP_TAY:
    case OP_TYA:
    case OP_PHY:
    case OP_PLY:
    case OP_SHY:
        return true;
    default:
        return instruction.mode == MODE_ZP_Y || instruction.mode == MODE_ABS_Y ||
               instruction.mode == MODE_IND_Y;
    }
}

/* An instruction that is not known to ignore the flag N, or to replace it, is taken to use it. */
static void follow_flags(a2sim_idle_loop *loop, a2sim_instruction instruction) {
    a2sim_operation operation = instruction.operation;
    a2sim_family family = a2sim_family_of(operation, instruction.mode);
    if (family == FAMILY_STORE || operation == OP_NOP || operation == OP_JMP || operation == OP_JSR ||
        operation == OP_RTS || (family == FAMILY_BRANCH && operation != OP_BMI && operation != OP_BPL)) {
        return;
    }
    bool replaces = loop->last_count ||
                    (family == FAMILY_READ && !(operation == OP_BIT && instruction.mode == MODE_IMMEDIATE));
    if (!replaces && loop->flags_from) {
        loop->flags_from->sign_used = true;
    }
    loop->flags_from = loop->last_count;
}

static void trace_instruction(a2sim_machine *machine, uint32_t place) {
    a2sim_idle_loop *loop = &machine->idle_loop;
    a2sim_instruction instruction = a2sim_decode(machine->cpu.variant, machine->memory.bytes[place]);
    a2sim_operation operation = instruction.operation;
    loop->last_count = NULL;
    add_use(loop, &loop->cells[CELL_X], operation == OP_INX || operation == OP_DEX, uses_x(instruction));
    add_use(loop, &loop->cells[CELL_Y], operation == OP_INY || operation == OP_DEY, uses_y(instruction));
    loop->counting = (operation == OP_INC || operation == OP_DEC) &&
                     (instruction.mode == MODE_ZP || instruction.mode == MODE_ABS ||
                      instruction.mode == MODE_ZP_X || instruction.mode == MODE_ABS_X);
    /* The caller stops in every turn, or the opcode is not the one just decoded. */
    if (machine->stops_reported || place == MEMORY_NONE) {
        machine->steady_until = 0;
    }
    a2sim_cpu_step(&machine->cpu, &(a2sim_bus){traced_read, traced_write, machine});
    follow_flags(loop, instruction);
    loop->instructions++;
    loop->unrepaid++;
    /* A turn that enables interrupts anywhere in it cannot be repeated past one. */
    if (machine->events.active && !(machine->cpu.registers.modes & FLAG_INTERRUPT)) {
        uint64_t horizon = a2sim_interrupt_horizon(&machine->events);
        machine->steady_until = horizon < machine->steady_until ? horizon : machine->steady_until;
    }
}

static void begin_trace(a2sim_machine *machine) {
    a2sim_idle_loop *loop = &machine->idle_loop;
    loop->tracing = true;
    loop->start = machine->cpu;
    loop->start_switches = machine->memory.switches;
    loop->start_activity = machine->activity;
    loop->instructions = 0;
    loop->first_flags.sign_used = false;
    loop->flags_from = &loop->first_flags;
    loop->cell_count = 0;
    note_use(machine, PLACE_X, 0, false);
    note_use(machine, PLACE_Y, 0, false);
    memset(loop->code_bytes, 0, sizeof loop->code_bytes);
    machine->steady_until = A2SIM_NEVER;
}

/* Judging the turn */

static bool may_be_code(const a2sim_idle_loop *loop, uint32_t place) {
    return place > PLACE_Y && (loop->code_bytes[place / 8 % sizeof loop->code_bytes] >> place % 8 & 1);
}

/* The further turns in which the cell gives the flags that mattered in this one. */
static uint64_t turns_allowed_by(const a2sim_machine *machine, const a2sim_traced_cell *cell) {
    unsigned value = value_at(machine, cell->place);
    if (value == cell->first_value) {
        return UINT64_MAX;
    }
    if (cell->counts != 1 || cell->other_use || value == 0 || may_be_code(&machine->idle_loop, cell->place)) {
        return 0;
    }
    bool rises = value == ((cell->first_value + 1U) & 0xFF);
    const a2sim_idle_loop *loop = &machine->idle_loop;
    if (!cell->sign_used && !(cell == loop->flags_from && loop->first_flags.sign_used)) {
        return rises ? 0xFF - value : value - 1;
    }
    return rises ? 0x7F - value % 0x80 : value < 0x80 ? value - 1 : value - 0x80;
}

static uint64_t turns_allowed(const a2sim_machine *machine) {
    uint64_t until = machine->events.horizon;
    const a2sim_idle_loop *loop = &machine->idle_loop;
    const a2sim_cpu_registers *now = &machine->cpu.registers;
    const a2sim_cpu_registers *before = &loop->start.registers;
    uint64_t end = until < machine->steady_until ? until : machine->steady_until;
    if (end <= machine->cpu.cycle || now->a != before->a || now->s != before->s ||
        alu_status(now) != alu_status(before) || machine->memory.switches != loop->start_switches ||
        (machine->keyboard_watched && machine->keyboard_touched)) {
        return 0;
    }
    uint64_t turns = (end - machine->cpu.cycle) / (machine->cpu.cycle - loop->start.cycle);
    for (unsigned i = 0; i < loop->cell_count; i++) {
        uint64_t allowed = turns_allowed_by(machine, &loop->cells[i]);
        turns = allowed < turns ? allowed : turns;
    }
    return turns;
}

static void repeat_count(uint64_t *count, uint64_t at_start, uint64_t turns) {
    *count += (*count - at_start) * turns;
}

static void skip_turns(a2sim_machine *machine, uint64_t turns) {
    const a2sim_idle_loop *loop = &machine->idle_loop;
    for (unsigned i = 0; i < loop->cell_count; i++) {
        const a2sim_traced_cell *cell = &loop->cells[i];
        unsigned value = value_at(machine, cell->place);
        set_value_at(machine, cell->place, (uint8_t)(value + (value - cell->first_value) * turns));
        if (cell == loop->flags_from && value != cell->first_value && turns > 0) {
            machine->cpu.registers.result = value_at(machine, cell->place);
        }
    }
    repeat_count(&machine->cpu.cycle, loop->start.cycle, turns);
    repeat_count(&machine->activity.key_polls, loop->start_activity.key_polls, turns);
    repeat_count(&machine->activity.keys_read, loop->start_activity.keys_read, turns);
    repeat_count(&machine->activity.speaker_clicks, loop->start_activity.speaker_clicks, turns);
    repeat_count(&machine->activity.firmware_gap_reads, loop->start_activity.firmware_gap_reads, turns);
}

/* Whether passing over those turns saves more than all the traces since the last success have cost. */
static bool is_worthwhile(const a2sim_machine *machine, uint64_t turns) {
    const a2sim_idle_loop *loop = &machine->idle_loop;
    if (loop->instructions < SHORTEST_COUNTING_TURN && loop->flags_from && loop->flags_from->counts) {
        return false;
    }
    return turns * loop->instructions >= (uint64_t)COST_OF_TRACING * loop->unrepaid;
}

/* A waiting loop fails once or twice whenever a counter wraps; other code fails ever more rarely. */
static void end_trace(a2sim_machine *machine, bool worthwhile, uint64_t least_pause) {
    a2sim_idle_loop *loop = &machine->idle_loop;
    loop->tracing = false;
    loop->failures = worthwhile ? 0 : loop->failures + (loop->failures < PROMPT_RETRIES + MOST_DOUBLINGS);
    loop->unrepaid = worthwhile || loop->failures > PROMPT_RETRIES ? 0 : loop->unrepaid;
    uint64_t pause = loop->failures > PROMPT_RETRIES ? FIRST_PAUSE << (loop->failures - PROMPT_RETRIES) : 0;
    loop->next_trace_at = machine->cpu.cycle + least_pause + pause;
}

void a2sim_trace_step(a2sim_machine *machine, uint32_t place) {
    a2sim_idle_loop *loop = &machine->idle_loop;
    if (!loop->tracing) {
        begin_trace(machine);
    }
    trace_instruction(machine, place);
    if (machine->cpu.pc == loop->start.pc) {
        bool stops = machine->cpu.jammed ||
                     a2sim_watch_entry_is_gap(&machine->watch, &machine->memory, machine->cpu.pc,
                                              a2sim_memory_read_place(&machine->memory, machine->cpu.pc));
        uint64_t turns = stops ? 0 : turns_allowed(machine);
        uint64_t period = machine->cpu.cycle - loop->start.cycle;
        skip_turns(machine, turns);
        end_trace(machine, is_worthwhile(machine, turns), turns > 0 ? 2 * period + CYCLES_OF_A_CARRY : 0);
    } else if (loop->instructions == LONGEST_TURN || machine->steady_until <= machine->cpu.cycle) {
        end_trace(machine, false, 0);
    }
}
