/* The Disk II controller: sixteen soft switches, and a logic state sequencer that turns pulses into nibbles
 * and back. The sequencer has two clocks to a cycle, and runs only when someone looks at the card. */
#ifndef A2SIM_CHIPS_DISK2_H
#define A2SIM_CHIPS_DISK2_H

#include "drive/nibbles.h"

enum {
    A2SIM_DISK2_CLOCK_GRAINS = A2SIM_GRAINS_PER_CYCLE / 2,
    A2SIM_DISK2_STATES = 16,
};

typedef struct {
    a2sim_port *port;
    uint64_t time; /* in grains: the start of the next clock */
    uint8_t state;
    uint8_t latch;
    uint8_t bus; /* the byte last written to the card */
    bool q6, q7;
    bool reference; /* run every clock */
    /* No part of the state: the timing that was last worked out, and for cells of what length. */
    a2sim_nibble_timing timing;
    unsigned timed_cell;
} a2sim_disk2;

/* One step of the sequencer: the next state in the high digit, and what happens to the latch in the low. */
uint8_t a2sim_disk2_rule(unsigned state, bool q7, bool q6, bool latch_full, bool pulse);

void a2sim_disk2_catch_up(a2sim_disk2 *card, uint64_t cycle);

/* `address` is below 16. The card drives the bus only at even addresses. */
uint8_t a2sim_disk2_read(a2sim_disk2 *card, unsigned address, uint64_t cycle);
void a2sim_disk2_write(a2sim_disk2 *card, unsigned address, uint8_t value, uint64_t cycle);

/* Reads at $C until the latch is full, or until the end or an event of the port comes first. Returns false if
 * it made no read at all. It leaves a forecast in the port, which any other access ends. */
bool a2sim_disk2_poll(a2sim_disk2 *card, a2sim_poll *poll);
void a2sim_disk2_end_forecast(a2sim_disk2 *card);

void a2sim_disk2_reset(a2sim_disk2 *card, uint64_t cycle);

#endif
