/* The CRC-32 of zip, PNG and WOZ. */
#ifndef BASE_CRC_H
#define BASE_CRC_H

#include "a2disk/bytes.h"

/* Goes on from the CRC of what came before, which is 0 for nothing. */
uint32_t a2_crc32(uint32_t before, a2_span bytes);

#endif
