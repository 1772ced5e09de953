/* The saved state: a signature, the format's version, and a CRC-32 of the rest, which is a series of
 * sections. Each has a name, a version of its own and its data. */
#include "state/state.h"

#include <stdio.h>
#include <zlib.h>

#include "state/parts.h"

#define SIGNATURE "A2SIM\r\n\032"

enum {
    FORMAT = 2,
    AT_FORMAT = sizeof SIGNATURE - 1,
    AT_CRC = AT_FORMAT + 4,
    HEADER_SIZE = AT_CRC + 4,
    CONFIG_VERSION = 2,
    DISK_VERSION = 1,
    NAME_SIZE = 32,
};

static const char *const unit_names[A2SIM_ALL_UNITS] = {"drive 1", "drive 2", "block device", "hard disk"};

/* Sections, in either direction */

typedef struct {
    a2_span name;
    unsigned version;
    a2_span data;
} stored_section;

static stored_section transfer_section(a2sim_codec *state, stored_section section) {
    section.name = a2sim_codec_span(state, section.name);
    section.version = (unsigned)a2sim_codec_number(state, section.version, UINT16_MAX);
    section.data = a2sim_codec_span(state, section.data);
    return section;
}

/* A section that is being saved or loaded. */
typedef struct {
    a2sim_codec codec;
    size_t start; /* of its data in the output */
} open_section;

/* The machine's own sections come in a fixed order. A hard disk is too large to copy, so each is made in
 * place. */
static open_section begin_section(a2sim_codec *state, const char *name, unsigned version) {
    stored_section section = transfer_section(state, (stored_section){a2_span_of_text(name), version, {0}});
    a2sim_codec_require(state, a2_span_equal(section.name, a2_span_of_text(name)) && section.version > 0);
    state->too_new |= !state->damaged && section.version > version;
    a2sim_codec codec = {.out = state->out, .in = section.data, .version = section.version};
    codec.damaged = state->damaged || state->too_new;
    return (open_section){codec, state->out ? state->out->size : 0};
}

static void end_section(a2sim_codec *state, const open_section *section) {
    if (state->out) {
        a2_put_le32(a2_buffer_window(state->out), section->start - sizeof(uint32_t),
                    (uint32_t)(state->out->size - section->start));
    }
    a2sim_codec_require(state, !section->codec.damaged && section->codec.in.size == 0);
    state->too_new |= section->codec.too_new;
}

static void transfer_config(a2sim_codec *state, a2sim_config *config) {
    open_section section = begin_section(state, "machine", CONFIG_VERSION);
    a2sim_transfer_config(&section.codec, config);
    end_section(state, &section);
}

static void transfer_cards(a2sim_codec *state, a2sim_machine *machine) {
    for (a2sim_card *card = machine->slots.cards; card < machine->slots.cards + A2SIM_SLOTS; card++) {
        if (card->type && card->type->transfer) {
            char name[NAME_SIZE];
            snprintf(name, sizeof name, "slot %u %s", card->slot, card->type->name);
            open_section section = begin_section(state, name, card->type->version);
            card->type->transfer(card, &section.codec);
            end_section(state, &section);
        }
    }
}

static bool transfer_machine(a2sim_codec *state, a2sim_machine *machine, a2_error *error) {
    for (unsigned unit = 0; unit < A2SIM_ALL_UNITS; unit++) {
        open_section section = begin_section(state, unit_names[unit], DISK_VERSION);
        if (!a2sim_transfer_unit(&section.codec, machine, (a2sim_unit)unit, error)) {
            return false;
        }
        end_section(state, &section);
    }
    for (const a2sim_state_part *part = a2sim_state_parts; part < a2sim_state_parts + A2SIM_STATE_PARTS;
         part++) {
        open_section section = begin_section(state, part->name, part->version);
        part->transfer(&section.codec, machine);
        end_section(state, &section);
    }
    transfer_cards(state, machine);
    return true;
}

static uint32_t crc_of_body(a2_span state) {
    a2_span body = a2_span_from(state, HEADER_SIZE);
    return (uint32_t)crc32_z(0, body.data, body.size);
}

/* Saving */

a2sim_config a2sim_config_of(const a2sim_machine *machine) {
    a2sim_config config = {.model = machine->model,
                           .controller = machine->controller,
                           .floppy_slot = a2sim_unit_slot(machine, A2SIM_DRIVE_1),
                           .block_slot = a2sim_unit_slot(machine, A2SIM_BLOCK_DEVICE)};
    for (unsigned slot = 0; slot < A2SIM_SLOTS; slot++) {
        config.cards[slot] = a2sim_slot_card(machine, slot);
    }
    return config;
}

bool a2sim_save_state_with(a2sim_machine *machine, const a2sim_state_section *extra, size_t count,
                           a2_buffer *out, a2_error *error) {
    a2sim_disk_slot_catch_up(machine);
    a2sim_wake_cards(machine);
    size_t start = out->size;
    a2_buffer_add_text(out, SIGNATURE);
    a2_buffer_add_le32(out, FORMAT);
    a2_buffer_add_le32(out, 0);
    a2sim_codec state = {.out = out};
    a2sim_config config = a2sim_config_of(machine);
    transfer_config(&state, &config);
    if (!transfer_machine(&state, machine, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        transfer_section(&state,
                         (stored_section){a2_span_of_text(extra[i].name), extra[i].version, extra[i].data});
    }
    if (!a2_buffer_ok(out, error)) {
        return false;
    }
    a2_put_le32(a2_buffer_window(out), start + AT_CRC, crc_of_body(a2_span_from(a2_buffer_span(out), start)));
    return true;
}

bool a2sim_save_state(a2sim_machine *machine, a2_buffer *out, a2_error *error) {
    return a2sim_save_state_with(machine, NULL, 0, out, error);
}

/* Loading */

static bool check_header(a2_span state, a2_error *error) {
    if (!a2_span_matches(state, 0, SIGNATURE)) {
        return A2_FAIL(error, A2_ERROR_UNRECOGNISED, "not a saved state");
    }
    uint32_t format = a2_get_le32(state, AT_FORMAT);
    if (state.size >= HEADER_SIZE && (format < 1 || format > FORMAT)) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED,
                       "the state was saved in format version %lu, and this program reads up to version %d",
                       (unsigned long)format, FORMAT);
    }
    if (state.size <= HEADER_SIZE || a2_get_le32(state, AT_CRC) != crc_of_body(state)) {
        return A2_FAIL(error, A2_ERROR_DAMAGED,
                       "the saved state is damaged or cut short: its checksum is wrong");
    }
    return true;
}

static bool check_loaded(const a2sim_codec *state, a2_error *error) {
    if (state->too_new) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED,
                       "the state holds a card or a part that only a later release of this program knows");
    }
    return !state->damaged ||
           A2_FAIL(error, A2_ERROR_DAMAGED, "the saved state is damaged: it describes no possible machine");
}

static bool load_sections(a2sim_codec *state, a2sim_machine *machine, a2_error *error) {
    if (!transfer_machine(state, machine, error)) {
        return false;
    }
    a2_buffer_add(&machine->other_sections, state->in);
    while (state->in.size > 0 && !state->damaged) {
        transfer_section(state, (stored_section){0});
    }
    return a2_buffer_ok(&machine->other_sections, error);
}

a2sim_machine *a2sim_load_state(a2_span state, a2_error *error) {
    if (!check_header(state, error)) {
        return NULL;
    }
    bool has_sections = a2_get_le32(state, AT_FORMAT) > 1;
    a2sim_codec codec = {.in = a2_span_from(state, HEADER_SIZE), .version = 1};
    a2sim_config config = {0};
    (has_sections ? transfer_config : a2sim_transfer_config)(&codec, &config);
    a2sim_codec_require(&codec, a2sim_check_config(&config, NULL));
    a2sim_machine *machine = check_loaded(&codec, error) ? a2sim_create(&config, error) : NULL;
    bool loaded = machine && (has_sections ? load_sections : a2sim_load_format_1)(&codec, machine, error);
    a2sim_codec_require(&codec, codec.in.size == 0);
    if (!loaded || !check_loaded(&codec, error)) {
        a2sim_destroy(machine);
        return NULL;
    }
    a2sim_wake_cards(machine);
    return machine;
}

bool a2sim_loaded_section(const a2sim_machine *machine, const char *name, a2sim_state_section *section) {
    a2sim_codec rest = {.in = a2_buffer_span(&machine->other_sections)};
    while (rest.in.size > 0) {
        stored_section stored = transfer_section(&rest, (stored_section){0});
        if (a2_span_equal(stored.name, a2_span_of_text(name))) {
            *section = (a2sim_state_section){name, stored.version, stored.data};
            return true;
        }
    }
    return false;
}
