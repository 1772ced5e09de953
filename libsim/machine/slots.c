#include <stdlib.h>

#include "machine/iie.h"

enum {
    COLUMNS80_SLOT = 3,
    USUAL_FLOPPY_SLOT = 6,
    USUAL_BLOCK_SLOT = 7,
    READ_LATCH = 0xC08C, /* and sixteen more for each slot */
};

/* The cards that can be asked for by name */

#define AS_ROW(name) &a2sim_##name##_card,
static const a2sim_card_type *const cards[] = {A2SIM_EACH_CARD(AS_ROW)};

const char *a2sim_card_name(size_t index) {
    return index < A2_COUNT(cards) ? cards[index]->name : NULL;
}

const a2sim_card_type *a2sim_find_card(a2_span name) {
    for (size_t i = 0; i < A2_COUNT(cards); i++) {
        if (a2_span_equal(name, a2_span_of_text(cards[i]->name))) {
            return cards[i];
        }
    }
    return NULL;
}

/* Checking */

static bool check_number(unsigned slot, a2_error *error) {
    if (slot == COLUMNS80_SLOT) {
        return A2_FAIL(error, A2_ERROR_INVALID, "slot 3 belongs to the 80-column firmware; choose another");
    }
    return (slot > 0 && slot < A2SIM_SLOTS) ||
           A2_FAIL(error, A2_ERROR_INVALID, "there is no slot %u; they go from 1 to 7", slot);
}

static bool check_card_name(const char *name, a2_error *error) {
    if (a2sim_find_card(a2_span_of_text(name))) {
        return true;
    }
    a2_buffer names = {0};
    for (size_t i = 0; a2sim_card_name(i); i++) {
        a2_buffer_add_text(&names, i == 0 ? "" : a2sim_card_name(i + 1) ? ", " : " or ");
        a2_buffer_add_text(&names, a2sim_card_name(i));
    }
    a2_error_set(error, A2_ERROR_INVALID, "'%s' is no card; use %s", name, a2_buffer_text(&names));
    a2_buffer_free(&names);
    return false;
}

static bool check_disk_slot(const a2sim_config *config, unsigned slot, a2_error *error) {
    if (slot == A2SIM_NO_SLOT) {
        return true;
    }
    if (!check_number(slot, error)) {
        return false;
    }
    if (config->cards[slot] || config->floppy_slot == config->block_slot) {
        return A2_FAIL(error, A2_ERROR_INVALID, "slot %u cannot hold both the disk's card and the %s card",
                       slot, config->cards[slot] ? config->cards[slot] : "hard-disk");
    }
    return true;
}

bool a2sim_check_slots(const a2sim_config *config, a2_error *error) {
    for (unsigned slot = 0; slot < A2SIM_SLOTS; slot++) {
        if (config->cards[slot] &&
            !(check_number(slot, error) && check_card_name(config->cards[slot], error))) {
            return false;
        }
    }
    return check_disk_slot(config, config->floppy_slot, error) &&
           check_disk_slot(config, config->block_slot, error);
}

/* Fitting */

static uint8_t read_nothing(a2sim_card *card, unsigned address) {
    (void)address;
    return a2sim_read_nothing(card->machine);
}

static void write_nothing(a2sim_card *card, unsigned address, uint8_t value) {
    (void)value;
    if (!card->type) {
        a2sim_note_probe(card->machine, (uint16_t)(FIRST_SLOT_REGISTER + 16 * card->slot + address),
                         A2SIM_PROBE_WRITE);
    }
}

static bool fit(a2sim_machine *machine, unsigned slot, const a2sim_card_type *type,
                const a2sim_config *config) {
    if (slot == A2SIM_NO_SLOT) {
        return true;
    }
    a2sim_card *card = &machine->slots.cards[slot];
    if (type->size && !(card->own = calloc(1, type->size))) {
        return false;
    }
    card->type = type;
    card->read = type->read ? type->read : read_nothing;
    card->write = type->write ? type->write : write_nothing;
    if (type->rom) {
        machine->memory.slot_roms[slot] = a2sim_card_rom_place(slot);
        a2_put_span(A2_WINDOW_OF(machine->memory.bytes), a2sim_card_rom_place(slot),
                    a2_span_slice(*type->rom, (slot - 1) * PAGE_BYTES, PAGE_BYTES));
    }
    if (type->power_on) {
        type->power_on(card, config);
    }
    return true;
}

static uint8_t free_slot_below(const a2sim_config *config, unsigned above) {
    for (unsigned slot = above; slot-- > 1;) {
        if (slot != COLUMNS80_SLOT && !config->cards[slot]) {
            return (uint8_t)slot;
        }
    }
    return A2SIM_NO_SLOT;
}

/* The firmware starts from the highest slot that has a disk card, and an empty floppy drive holds it for
 * ever. So the floppy controller goes below a block device, and the hard disk that is not to start below
 * both. */
static void place_disk_cards(const a2sim_config *config, uint8_t slots[A2SIM_ALL_UNITS]) {
    unsigned block = config->block_slot;
    unsigned floppy = config->floppy_slot;
    if (floppy == A2SIM_NO_SLOT) {
        floppy = free_slot_below(config, block ? block : USUAL_FLOPPY_SLOT + 1);
    }
    unsigned lowest = block && block < floppy ? block : floppy;
    unsigned hard_disk = free_slot_below(config, lowest);
    if (block == A2SIM_NO_SLOT && floppy != USUAL_BLOCK_SLOT && !config->cards[USUAL_BLOCK_SLOT]) {
        block = USUAL_BLOCK_SLOT;
    }
    slots[A2SIM_DRIVE_1] = slots[A2SIM_DRIVE_2] = (uint8_t)floppy;
    slots[A2SIM_BLOCK_DEVICE] = (uint8_t)block;
    slots[A2SIM_HARD_DISK] = (uint8_t)hard_disk;
}

static bool fit_disk_cards(a2sim_machine *machine, const a2sim_config *config) {
    uint8_t *slots = machine->slots.unit_slots;
    place_disk_cards(config, slots);
    unsigned floppy = slots[A2SIM_DRIVE_1];
    bool iwm = config->controller == A2SIM_IWM;
    machine->memory.slot_roms[floppy] = MEMORY_DISK_ROM;
    machine->fast_cpu.latch_address = floppy == A2SIM_NO_SLOT ? A2SIM_NOWHERE : READ_LATCH + 16 * floppy;
    machine->fast_cpu.forecast = &machine->port.forecast;
    return fit(machine, floppy, iwm ? &a2sim_iwm_card : &a2sim_disk2_card, config) &&
           fit(machine, slots[A2SIM_BLOCK_DEVICE], &a2sim_block_card_type, config) &&
           fit(machine, slots[A2SIM_HARD_DISK], &a2sim_block_card_type, config);
}

bool a2sim_fit_cards(a2sim_machine *machine, const a2sim_config *config) {
    for (unsigned slot = 0; slot < A2SIM_SLOTS; slot++) {
        const char *name = config->cards[slot];
        machine->slots.cards[slot] =
            (a2sim_card){.machine = machine, .slot = slot, .read = read_nothing, .write = write_nothing};
        if (name && !fit(machine, slot, a2sim_find_card(a2_span_of_text(name)), config)) {
            return false;
        }
    }
    return fit_disk_cards(machine, config);
}

/* All the cards at once */

void a2sim_reset_cards(a2sim_machine *machine) {
    for (a2sim_card *card = machine->slots.cards; card < machine->slots.cards + A2SIM_SLOTS; card++) {
        if (card->type && card->type->reset) {
            card->type->reset(card);
        }
    }
}

void a2sim_wake_cards(a2sim_machine *machine) {
    for (a2sim_card *card = machine->slots.cards; card < machine->slots.cards + A2SIM_SLOTS; card++) {
        if (card->type && card->type->wake) {
            card->type->wake(card);
        }
    }
}

void a2sim_remove_cards(a2sim_machine *machine) {
    for (a2sim_card *card = machine->slots.cards; card < machine->slots.cards + A2SIM_SLOTS; card++) {
        if (card->type && card->type->power_off) {
            card->type->power_off(card);
        }
        free(card->own);
    }
}

const a2sim_card *a2sim_card_of_type(const a2sim_machine *machine, const a2sim_card_type *type) {
    for (const a2sim_card *card = machine->slots.cards; card < machine->slots.cards + A2SIM_SLOTS; card++) {
        if (card->type == type) {
            return card;
        }
    }
    return NULL;
}

const char *a2sim_slot_card(const a2sim_machine *machine, unsigned slot) {
    const a2sim_card_type *type = slot < A2SIM_SLOTS ? machine->slots.cards[slot].type : NULL;
    return type && a2sim_find_card(a2_span_of_text(type->name)) ? type->name : NULL;
}
