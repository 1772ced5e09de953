#include "state/snapshot.h"

#include <stdlib.h>
#include <string.h>

#include "a2sim/video.h"
#include "state/parts.h"

struct a2sim_snapshot {
    a2_image *images[A2SIM_ALL_UNITS];
    bool written[A2SIM_ALL_UNITS];
    a2_buffer writes; /* to those disks */
    a2_buffer parts;
    size_t serial_next;
    uint64_t breakpoints[A2SIM_RAM_SIZE / 64];
    bool keyboard_watched, undefined_watched;
};

static void transfer_parts(a2sim_codec *codec, a2sim_machine *machine) {
    for (size_t i = 0; i < A2SIM_STATE_PARTS; i++) {
        codec->version = a2sim_state_parts[i].version;
        a2sim_state_parts[i].transfer(codec, machine);
    }
    for (a2sim_card *card = machine->slots.cards; card < machine->slots.cards + A2SIM_SLOTS; card++) {
        if (card->type && card->type->transfer) {
            codec->version = card->type->version;
            card->type->transfer(card, codec);
        }
    }
}

a2sim_snapshot *a2sim_snapshot_take(a2sim_machine *machine, a2_error *error) {
    a2sim_snapshot *snapshot = calloc(1, sizeof *snapshot);
    if (!snapshot) {
        (void)A2_OUT_OF_MEMORY(error);
        return NULL;
    }
    a2sim_disk_slot_catch_up(machine);
    a2sim_wake_cards(machine);
    bool taken = true;
    for (a2sim_unit unit = 0; unit < A2SIM_ALL_UNITS; unit++) {
        snapshot->images[unit] = a2sim_unit_image(machine, unit);
        snapshot->written[unit] = a2sim_unit_written(machine, unit);
        taken =
            taken && (!snapshot->written[unit] ||
                      a2sim_transfer_writes(&(a2sim_codec){.out = &snapshot->writes}, machine, unit, error));
    }
    a2_buffer_reserve(&snapshot->parts, MEMORY_SIZE + A2SIM_RAM_SIZE / 8);
    transfer_parts(&(a2sim_codec){.out = &snapshot->parts}, machine);
    memcpy(snapshot->breakpoints, machine->breakpoints, sizeof snapshot->breakpoints);
    snapshot->serial_next = machine->serial_past.next;
    snapshot->keyboard_watched = machine->keyboard_watched;
    snapshot->undefined_watched = machine->undefined_watched;
    if (!taken || !a2_buffer_ok(&snapshot->writes, error) || !a2_buffer_ok(&snapshot->parts, error)) {
        a2sim_snapshot_free(snapshot);
        return NULL;
    }
    return snapshot;
}

void a2sim_snapshot_free(a2sim_snapshot *snapshot) {
    if (snapshot) {
        a2_buffer_free(&snapshot->writes);
        a2_buffer_free(&snapshot->parts);
        free(snapshot);
    }
}

/* A disk that is put in afresh has lost what was written to it. */
static bool restore_disks(const a2sim_snapshot *snapshot, a2sim_machine *machine, a2_error *error) {
    a2sim_codec writes = {.in = a2_buffer_span(&snapshot->writes)};
    for (a2sim_unit unit = 0; unit < A2SIM_ALL_UNITS; unit++) {
        bool differs =
            a2sim_unit_written(machine, unit) || a2sim_unit_image(machine, unit) != snapshot->images[unit];
        if ((differs && !a2sim_insert_as_it_is(machine, unit, snapshot->images[unit], error)) ||
            (snapshot->written[unit] && !a2sim_transfer_writes(&writes, machine, unit, error))) {
            return false;
        }
    }
    return true;
}

/* No part of a state holds these, and each knows of a time that is now in the future. */
static void forget_later_times(a2sim_machine *machine) {
    machine->idle_loop = (a2sim_idle_loop){.next_trace_at = machine->reference ? A2SIM_NEVER : 0};
    a2sim_events_init(&machine->events);
    a2sim_forget_maps(&machine->maps);
}

bool a2sim_snapshot_restore(const a2sim_snapshot *snapshot, a2sim_machine *machine, a2_error *error) {
    bool has_beam = machine->beam != NULL;
    if (machine->sound || (has_beam && machine->beam->film)) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED,
                       "time cannot go back while the sound or the moving picture is being recorded");
    }
    a2sim_drop_beam(machine);
    if (!restore_disks(snapshot, machine, error)) {
        return false;
    }
    forget_later_times(machine);
    a2sim_codec parts = {.in = a2_buffer_span(&snapshot->parts)};
    transfer_parts(&parts, machine);
    machine->port.tap.began_at = machine->port.tap.last_at = machine->cpu.cycle;
    memcpy(machine->breakpoints, snapshot->breakpoints, sizeof machine->breakpoints);
    machine->serial_past.next = snapshot->serial_next;
    machine->keyboard_watched = snapshot->keyboard_watched;
    machine->undefined_watched = snapshot->undefined_watched;
    a2sim_wake_cards(machine);
    return (!parts.damaged || A2_FAIL(error, A2_ERROR_UNSUPPORTED,
                                      "the machine cannot go back, since a disk has been changed")) &&
           (!has_beam || a2sim_watch_beam(machine, error));
}

a2sim_machine *a2sim_snapshot_twin(const a2sim_snapshot *snapshot, const a2sim_machine *original,
                                   a2_error *error) {
    a2sim_config config = a2sim_config_of(original);
    config.reference = original->reference;
    a2sim_machine *twin = a2sim_create(&config, error);
    if (twin) {
        a2_buffer_add(&twin->other_sections, a2_buffer_span(&original->other_sections));
        a2_buffer_add(&twin->serial_past.answers, a2_buffer_span(&original->serial_past.answers));
    }
    if (twin &&
        !(a2_buffer_ok(&twin->other_sections, error) && a2sim_snapshot_restore(snapshot, twin, error))) {
        a2sim_destroy(twin);
        return NULL;
    }
    return twin;
}
