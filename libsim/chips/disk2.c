#include "chips/disk2.h"

enum {
    ACTION_MASK = 0x0F,
    ACTION_NONE = 0x8, /* anything not listed clears the latch */
    ACTION_SHIFT_IN_0 = 0x9,
    ACTION_SENSE = 0xA,
    ACTION_LOAD = 0xB,
    ACTION_SHIFT_IN_1 = 0xD,
    STATE_WRITE_CURRENT = 0x8,
    LATCH_FULL = 0x80,
    READ_LATCH = 2 * A2SIM_SWITCH_Q6,
};

/* What follows from the rules, for the short cuts. */
enum {
    CLOCKS_PER_BIT = 8,
    /* Reading, the sequencer waits in this state with the latch full, until the next pulse. */
    RESTING_STATE = 2,
    /* A pulse is shifted in as a one on the third clock after its own, and a zero each bit after that. */
    CLOCKS_TO_SHIFT = 3,
    /* After the pulse that ends a rest, the old nibble stays until a one or a zero is due to follow it. */
    CLOCKS_TO_CLEAR = 12,
    /* With longer cells, six zeros between two ones may be read as seven. */
    LONGEST_CELL = (7 * CLOCKS_PER_BIT + CLOCKS_TO_SHIFT) * A2SIM_DISK2_CLOCK_GRAINS / 7,
    /* Writing, it counts the clocks of each bit. On one it shifts or loads, and on another writes. */
    SHIFTING_CLOCK = 2,
    WRITING_CLOCK = 7,
};

/* By state; then read, sense, write, load; then the latch's top bit; then a pulse or none. */
static const uint8_t rules[A2SIM_DISK2_STATES][16] = {
    {0x18, 0x18, 0x18, 0x18, 0x0A, 0x0A, 0x0A, 0x0A, 0x18, 0x18, 0x18, 0x18, 0x18, 0x18, 0x18, 0x18},
    {0x2D, 0x2D, 0x38, 0x38, 0x0A, 0x0A, 0x0A, 0x0A, 0x28, 0x28, 0x28, 0x28, 0x28, 0x28, 0x28, 0x28},
    {0xD8, 0x38, 0x08, 0x28, 0x0A, 0x0A, 0x0A, 0x0A, 0x39, 0x39, 0x39, 0x39, 0x3B, 0x3B, 0x3B, 0x3B},
    {0xD8, 0x48, 0x48, 0x48, 0x0A, 0x0A, 0x0A, 0x0A, 0x48, 0x48, 0x48, 0x48, 0x48, 0x48, 0x48, 0x48},
    {0xD8, 0x58, 0xD8, 0x58, 0x0A, 0x0A, 0x0A, 0x0A, 0x58, 0x58, 0x58, 0x58, 0x58, 0x58, 0x58, 0x58},
    {0xD8, 0x68, 0xD8, 0x68, 0x0A, 0x0A, 0x0A, 0x0A, 0x68, 0x68, 0x68, 0x68, 0x68, 0x68, 0x68, 0x68},
    {0xD8, 0x78, 0xD8, 0x78, 0x0A, 0x0A, 0x0A, 0x0A, 0x78, 0x78, 0x78, 0x78, 0x78, 0x78, 0x78, 0x78},
    {0xD8, 0x88, 0xD8, 0x88, 0x0A, 0x0A, 0x0A, 0x0A, 0x08, 0x08, 0x88, 0x88, 0x08, 0x08, 0x88, 0x88},
    {0xD8, 0x98, 0xD8, 0x98, 0x0A, 0x0A, 0x0A, 0x0A, 0x98, 0x98, 0x98, 0x98, 0x98, 0x98, 0x98, 0x98},
    {0xD8, 0x29, 0xD8, 0xA8, 0x0A, 0x0A, 0x0A, 0x0A, 0xA8, 0xA8, 0xA8, 0xA8, 0xA8, 0xA8, 0xA8, 0xA8},
    {0xCD, 0xBD, 0xD8, 0xB8, 0x0A, 0x0A, 0x0A, 0x0A, 0xB9, 0xB9, 0xB9, 0xB9, 0xBB, 0xBB, 0xBB, 0xBB},
    {0xD9, 0x59, 0xD8, 0xC8, 0x0A, 0x0A, 0x0A, 0x0A, 0xC8, 0xC8, 0xC8, 0xC8, 0xC8, 0xC8, 0xC8, 0xC8},
    {0xD9, 0xD9, 0xD8, 0xA0, 0x0A, 0x0A, 0x0A, 0x0A, 0xD8, 0xD8, 0xD8, 0xD8, 0xD8, 0xD8, 0xD8, 0xD8},
    {0xD8, 0x08, 0xE8, 0xE8, 0x0A, 0x0A, 0x0A, 0x0A, 0xE8, 0xE8, 0xE8, 0xE8, 0xE8, 0xE8, 0xE8, 0xE8},
    {0xFD, 0xFD, 0xF8, 0xF8, 0x0A, 0x0A, 0x0A, 0x0A, 0xF8, 0xF8, 0xF8, 0xF8, 0xF8, 0xF8, 0xF8, 0xF8},
    {0xDD, 0x4D, 0xE0, 0xE0, 0x0A, 0x0A, 0x0A, 0x0A, 0x88, 0x88, 0x08, 0x08, 0x88, 0x88, 0x08, 0x08},
};

uint8_t a2sim_disk2_rule(unsigned state, bool q7, bool q6, bool latch_full, bool pulse) {
    return rules[state][q7 * 8 + q6 * 4 + latch_full * 2 + !pulse];
}

A2SIM_INLINE unsigned reading_clock_grains(const a2sim_ring *ring) {
    return a2sim_reading_bit_grains(ring, A2SIM_BIT_GRAINS_525) / CLOCKS_PER_BIT;
}

A2SIM_INLINE unsigned act(unsigned rule, unsigned latch, const a2sim_disk2 *card, const a2sim_drive *drive) {
    unsigned action = rule & ACTION_MASK;
    if (action == ACTION_NONE) {
        return latch;
    }
    if (action == ACTION_SHIFT_IN_0 || action == ACTION_SHIFT_IN_1) {
        return (latch << 1 | (action == ACTION_SHIFT_IN_1)) & 0xFF;
    }
    if (action == ACTION_SENSE) {
        return latch >> 1 | (a2sim_drive_write_protected(drive) ? LATCH_FULL : 0);
    }
    return action == ACTION_LOAD ? card->bus : 0;
}

/* What the actions of reading do to the latch, with no branch for the host to guess wrong. */
A2SIM_INLINE unsigned act_in_reading(unsigned rule, unsigned latch) {
    static const uint8_t factors[ACTION_MASK + 1] = {
        [ACTION_NONE] = 1, [ACTION_SHIFT_IN_0] = 2, [ACTION_SHIFT_IN_1] = 2};
    unsigned action = rule & ACTION_MASK;
    return (latch * factors[action] + (action == ACTION_SHIFT_IN_1)) & 0xFF;
}

A2SIM_INLINE void run_clocks_in_mode(a2sim_disk2 *card, a2sim_drive *drive, uint64_t time, bool to_rest,
                                     bool q6, bool q7) {
    const int32_t clock = q7 ? A2SIM_DISK2_CLOCK_GRAINS : (int32_t)reading_clock_grains(drive->ring);
    const unsigned stop_state = to_rest && !q6 && !q7 ? RESTING_STATE : A2SIM_DISK2_STATES;
    unsigned state = card->state;
    unsigned latch = card->latch;
    uint64_t now = card->time;
    do {
        bool pulse = !q7 && a2sim_drive_read(drive, clock);
        unsigned rule = a2sim_disk2_rule(state, q7, q6, latch & LATCH_FULL, pulse);
        if (q7) {
            a2sim_drive_write(drive, clock, (state ^ rule >> 4) & STATE_WRITE_CURRENT);
        }
        latch = q6 || q7 ? act(rule, latch, card, drive) : act_in_reading(rule, latch);
        state = rule >> 4;
        now += clock;
    } while (now < time && !(state == stop_state && (latch & LATCH_FULL)));
    card->state = (uint8_t)state;
    card->latch = (uint8_t)latch;
    card->time = now;
}

/* Runs the clocks that start before `time`, at least one. With `to_rest` it stops early at the next rest. */
static void run_clocks(a2sim_disk2 *card, a2sim_drive *drive, uint64_t time, bool to_rest) {
    if (card->q6 || card->q7) {
        run_clocks_in_mode(card, drive, time, to_rest, card->q6, card->q7);
    } else {
        run_clocks_in_mode(card, drive, time, to_rest, false, false);
    }
}

/* A bit at a time */

static void write_bits(a2sim_disk2 *card, a2sim_drive *drive, uint64_t time) {
    uint64_t clocks = (time - card->time + A2SIM_DISK2_CLOCK_GRAINS - 1) / A2SIM_DISK2_CLOCK_GRAINS;
    card->time += clocks * A2SIM_DISK2_CLOCK_GRAINS;
    unsigned clock = card->state % CLOCKS_PER_BIT;
    unsigned current = card->state & STATE_WRITE_CURRENT;
    unsigned latch = card->latch;
    while (clocks > 0) {
        unsigned bits = clocks / CLOCKS_PER_BIT < 8 ? (unsigned)clocks / CLOCKS_PER_BIT : 8;
        if (clock == WRITING_CLOCK && !card->q6 && bits > 0 && a2sim_drive_write_bits(drive, latch, bits)) {
            current ^= __builtin_parity(latch >> (8 - bits)) * STATE_WRITE_CURRENT;
            latch = latch << bits & 0xFF;
            clocks -= bits * CLOCKS_PER_BIT;
            continue;
        }
        unsigned run = clock == WRITING_CLOCK ? CLOCKS_PER_BIT : WRITING_CLOCK - clock;
        run = run < clocks ? run : (unsigned)clocks;
        bool reversal = (clock == WRITING_CLOCK) & (latch >> 7);
        a2sim_drive_write(drive, (int32_t)run * A2SIM_DISK2_CLOCK_GRAINS, reversal);
        if ((SHIFTING_CLOCK - clock) % CLOCKS_PER_BIT < run) {
            latch = card->q6 ? card->bus : latch << 1 & 0xFF;
        }
        current ^= reversal * STATE_WRITE_CURRENT;
        clock = (clock + run) % CLOCKS_PER_BIT;
        clocks -= run;
    }
    card->state = (uint8_t)(current | clock);
    card->latch = (uint8_t)latch;
}

/* A nibble at a time */

static bool is_resting(const a2sim_disk2 *card) {
    return card->state == RESTING_STATE && (card->latch & LATCH_FULL) && !card->q6 && !card->q7;
}

static bool has_ordinary_cells(const a2sim_ring *ring) {
    return ring->cells_per_bit == 1 && ring->cell_grains < LONGEST_CELL;
}

/* The processor takes the byte late in its cycle, one clock after the switch has changed. */
static uint64_t read_time(uint64_t cycle) {
    return cycle * A2SIM_GRAINS_PER_CYCLE + A2SIM_DISK2_CLOCK_GRAINS;
}

/* A cell counts in the clock during which it passes, or at whose end. */
static const a2sim_nibble_timing *nibble_timing(a2sim_disk2 *card, const a2sim_drive *drive) {
    unsigned clock = reading_clock_grains(drive->ring);
    unsigned cell = a2sim_drive_cell_grains(drive);
    if (cell == card->timed_cell && clock == card->timing.clock) {
        return &card->timing;
    }
    unsigned shifted = (CLOCKS_TO_SHIFT + 1) * clock - 1;
    a2sim_nibble_timing timing = {.old_goes = {(CLOCKS_TO_CLEAR + 1) * clock - 1, cell + shifted},
                                  .clock = clock,
                                  .read_lag = A2SIM_GRAINS_PER_CYCLE - (int)read_time(0) - (int)clock};
    for (unsigned zeros = 0; zeros < A2SIM_NIBBLE_CELLS; zeros++) {
        timing.complete[zeros] =
            (A2SIM_NIBBLE_CELLS - 1 - zeros) * cell + shifted + zeros * CLOCKS_PER_BIT * clock;
    }
    card->timed_cell = cell;
    card->timing = timing;
    return &card->timing;
}

/* From a rest, goes on to a later one that is surely before `time`. */
static void pass_nibbles(a2sim_disk2 *card, a2sim_drive *drive, uint64_t time) {
    if (time > card->time + A2SIM_SHORTEST_PASS) {
        unsigned nibble = card->latch;
        card->time += a2sim_pass_nibbles(drive, nibble_timing(card, drive), time - card->time, &nibble);
        card->latch = (uint8_t)nibble;
    }
}

void a2sim_disk2_end_forecast(a2sim_disk2 *card) {
    const a2sim_spell *spell = card->port->forecast.lapses_at ? a2sim_end_forecast(card->port) : NULL;
    if (spell) {
        card->latch = (uint8_t)spell->nibble.value;
        card->time += spell->grains;
    }
}

static void foresee(void *controller, a2sim_poll *poll) {
    uint64_t cycle = poll->cycle;
    a2sim_disk2 *card = controller;
    a2sim_drive *drive = a2sim_port_drive(card->port);
    if (!has_ordinary_cells(drive->ring)) {
        return;
    }
    a2sim_disk2_end_forecast(card);
    a2sim_port_note_access(card->port, cycle);
    if (!is_resting(card) && card->time < read_time(cycle)) {
        run_clocks(card, drive, read_time(cycle), true);
    }
    if (is_resting(card)) {
        pass_nibbles(card, drive, read_time(cycle));
        a2sim_foresee_nibbles(card->port, nibble_timing(card, drive), card->time, poll, card->latch);
    }
}

/* The card as a whole */

/* Runs the clocks that start before `time`. The sequencer has power only while the motor does. */
static void run_until(a2sim_disk2 *card, uint64_t time) {
    a2sim_drive *drive = a2sim_port_drive(card->port);
    if (!card->port->turning && card->time < time) {
        card->time = time;
    }
    if (card->q7 && !card->reference && card->time < time) {
        write_bits(card, drive, time);
    }
    bool by_nibbles = !card->reference && has_ordinary_cells(drive->ring);
    while (card->time < time) {
        if (by_nibbles && is_resting(card)) {
            pass_nibbles(card, drive, time);
        }
        run_clocks(card, drive, time, by_nibbles && time - card->time > A2SIM_SHORTEST_PASS);
    }
}

static void run_until_cycle(void *card, uint64_t cycle) {
    run_until(card, cycle * A2SIM_GRAINS_PER_CYCLE);
}

void a2sim_disk2_catch_up(a2sim_disk2 *card, uint64_t cycle) {
    a2sim_disk2_end_forecast(card);
    a2sim_port_catch_up(card->port, cycle, run_until_cycle, card);
}

static void touch(a2sim_disk2 *card, unsigned address, uint64_t cycle) {
    a2sim_disk2_catch_up(card, cycle);
    a2sim_disk_switch which = address >> 1;
    if (which == A2SIM_SWITCH_Q6) {
        card->q6 = address & 1;
    } else if (which == A2SIM_SWITCH_Q7) {
        card->q7 = address & 1;
    } else {
        a2sim_port_set_switch(card->port, which, address & 1, cycle, A2SIM_MOTOR_RUN_ON_CYCLES);
    }
}

uint8_t a2sim_disk2_read(a2sim_disk2 *card, unsigned address, uint64_t cycle) {
    touch(card, address, cycle);
    run_until(card, read_time(cycle));
    return card->latch;
}

static uint8_t read_latch(void *card, uint64_t cycle) {
    return a2sim_disk2_read(card, READ_LATCH, cycle);
}

bool a2sim_disk2_poll(a2sim_disk2 *card, a2sim_poll *poll) {
    static const a2sim_latch latch = {foresee, read_latch};
    return !card->q6 && !card->q7 && a2sim_poll_latch(card->port, &latch, card, poll);
}

void a2sim_disk2_write(a2sim_disk2 *card, unsigned address, uint8_t value, uint64_t cycle) {
    touch(card, address, cycle);
    card->bus = value;
}

void a2sim_disk2_reset(a2sim_disk2 *card, uint64_t cycle) {
    a2sim_disk2_catch_up(card, cycle);
    a2sim_port_reset(card->port, cycle);
    card->q6 = card->q7 = false;
}
