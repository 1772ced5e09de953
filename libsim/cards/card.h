/* What a slot sees of a card. A new card is one file that defines an a2sim_card_type, its firmware in
 * roms/cards, and a row in A2SIM_EACH_CARD.
 *
 * A card runs only when it is touched, or at a time that it has asked for, so an idle one costs nothing. */
#ifndef A2SIM_CARDS_CARD_H
#define A2SIM_CARDS_CARD_H

#include "a2sim/machine.h"
#include "state/codec.h"

typedef struct a2sim_card a2sim_card;
typedef struct a2sim_mixer a2sim_mixer;

/* What a card does not need, it leaves NULL. */
typedef struct {
    const char *name;
    size_t size;        /* of its own data, which begins zeroed */
    const a2_span *rom; /* a page for each of the slots 1 to 7 */

    void (*power_on)(a2sim_card *card, const a2sim_config *config); /* a reset follows */
    void (*reset)(a2sim_card *card);
    void (*power_off)(a2sim_card *card);

    /* Its sixteen addresses among the soft switches. */
    uint8_t (*read)(a2sim_card *card, unsigned address);
    void (*write)(a2sim_card *card, unsigned address, uint8_t value);
    /* Its page, if that holds registers in place of a ROM. */
    uint8_t (*read_page)(a2sim_card *card, unsigned offset);
    void (*write_page)(a2sim_card *card, unsigned offset, uint8_t value);

    /* Catches up with the machine, and says anew when it interrupts and when it is to be woken. Called at the
     * end of the instruction in which that time falls, before a state is saved, and after one is loaded. */
    void (*wake)(a2sim_card *card);

    /* Gives the mixer its sound over some cycles, while that is being recorded. */
    void (*play)(a2sim_card *card, a2sim_mixer *mixer, uint64_t from, uint64_t until);

    /* Its section of a saved state. The codec holds the version that is being loaded. */
    unsigned version;
    void (*transfer)(a2sim_card *card, a2sim_codec *codec);
} a2sim_card_type;

struct a2sim_card {
    const a2sim_card_type *type; /* NULL in an empty slot */
    a2sim_machine *machine;
    unsigned slot;
    void *own;
    /* The type's, or else those of an empty slot. */
    uint8_t (*read)(a2sim_card *card, unsigned address);
    void (*write)(a2sim_card *card, unsigned address, uint8_t value);
};

/* The cards that come with the disks. */
extern const a2sim_card_type a2sim_disk2_card, a2sim_iwm_card, a2sim_block_card_type;

/* The cards that can be asked for. Each row is the a2sim_NAME_card that one file defines. */
#define A2SIM_EACH_CARD(ROW) \
    ROW(mockingboard)        \
    ROW(mouse)               \
    ROW(serial)              \
    ROW(clock)

#define A2SIM_DECLARE_CARD(name) extern const a2sim_card_type a2sim_##name##_card;
A2SIM_EACH_CARD(A2SIM_DECLARE_CARD)

/* One of those by its name, or NULL. */
const a2sim_card_type *a2sim_find_card(a2_span name);

/* The card pulls the interrupt line from that cycle on, which may be past, future or A2SIM_NEVER. */
void a2sim_card_interrupts_from(a2sim_card *card, uint64_t cycle);

/* Replaces the time that the card asked for before. It is in the future, or A2SIM_NEVER. */
void a2sim_card_wakes_at(a2sim_card *card, uint64_t cycle);

#endif
