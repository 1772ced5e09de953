/* zlib finds the CRC-32, but of a long text only after that has been folded into a short one with the same
 * remainder, which is several times faster.
 *
 * The CRC's polynomial divides x^300 + x^155 + x^117 + x^89 + 1, and so also the 64th power of that, in which
 * each x stands for a whole word. A word can therefore be taken out, and added to four later ones. */
#include "base/crc.h"

#include <string.h>
#include <zlib.h>

enum {
    WORD = sizeof(uint64_t),
    FARTHEST = 300,
    FARTHER = FARTHEST - 89,
    NEARER = FARTHEST - 117,
    NEAREST = FARTHEST - 155,
    BATCH = 256,
};

typedef struct {
    uint64_t words[FARTHEST + BATCH]; /* the last that were taken out, and then those in hand */
} folder;

static uint64_t carried_to(const uint64_t *word) {
    return word[-NEAREST] ^ word[-NEARER] ^ word[-FARTHER] ^ word[-FARTHEST];
}

static uint64_t load_word(const uint8_t *bytes) {
    uint64_t word;
    memcpy(&word, bytes, WORD);
    return word;
}

static void make_room(folder *fold) {
    memmove(fold->words, fold->words + BATCH, FARTHEST * WORD);
}

static void take_out_batch(folder *restrict fold, const uint8_t *restrict bytes) {
    for (size_t i = 0; i < BATCH; i++) {
        fold->words[FARTHEST + i] = load_word(bytes + i * WORD) ^ carried_to(&fold->words[FARTHEST + i]);
    }
    make_room(fold);
}

/* These stay, so they carry nothing further. */
static uint32_t sum_batch(folder *fold, uint32_t crc, a2_span bytes) {
    uint64_t kept[BATCH] = {0};
    memcpy(kept, bytes.data, bytes.size);
    memset(fold->words + FARTHEST, 0, sizeof kept);
    for (size_t i = 0; i < BATCH; i++) {
        kept[i] ^= carried_to(&fold->words[FARTHEST + i]);
    }
    make_room(fold);
    return (uint32_t)crc32_z(crc, (const Bytef *)kept, bytes.size);
}

uint32_t a2_crc32(uint32_t before, a2_span bytes) {
    folder fold;
    const size_t batch_size = (size_t)BATCH * WORD;
    if (bytes.size < 2 * sizeof fold) {
        return bytes.size > 0 ? (uint32_t)crc32_z(before, bytes.data, bytes.size) : before;
    }
    /* The CRC so far counts as added to the first four bytes. The oldest word reaches only those. */
    memset(&fold, 0, sizeof fold);
    a2_put_le32((a2_window){(uint8_t *)fold.words, WORD}, 0, ~before);
    size_t at = 0;
    for (; bytes.size - at >= sizeof fold; at += batch_size) {
        take_out_batch(&fold, bytes.data + at);
    }
    uint32_t crc = UINT32_MAX;
    for (; at < bytes.size; at += batch_size) {
        size_t left = bytes.size - at;
        crc = sum_batch(&fold, crc, (a2_span){bytes.data + at, left < batch_size ? left : batch_size});
    }
    return crc;
}

uint16_t a2_crc16(uint16_t crc, a2_span bytes) {
    /* Eight steps of the polynomial x^16 + x^12 + x^5 + 1 at once. */
    for (size_t i = 0; i < bytes.size; i++) {
        unsigned top = (crc >> 8) ^ bytes.data[i];
        top ^= top >> 4;
        crc = (uint16_t)((unsigned)crc << 8 ^ top << 12 ^ top << 5 ^ top);
    }
    return crc;
}
