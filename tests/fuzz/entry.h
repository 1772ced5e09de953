/* What libFuzzer calls. Each NAME_fuzz.c defines it; scripts/fuzz builds, seeds and runs them. */
#ifndef TESTS_FUZZ_ENTRY_H
#define TESTS_FUZZ_ENTRY_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "base/crc.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool holds) {
    if (!holds) {
        abort();
    }
}

/* Picks what is done with an input, where all of it would be too slow. Any mutation picks anew. */
static inline unsigned choice_for(a2_span input) {
    return a2_crc32(0, input);
}

#endif
