/* Checksums. Each goes on from that of what came before, which is 0 for nothing. */
#ifndef BASE_CRC_H
#define BASE_CRC_H

#include "a2disk/bytes.h"

/* That of zip, PNG and WOZ. */
uint32_t a2_crc32(uint32_t before, a2_span bytes);

/* That of XMODEM, which ShrinkIt and MacBinary use. */
uint16_t a2_crc16(uint16_t crc, a2_span bytes);

#endif
