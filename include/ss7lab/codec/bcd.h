/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Digits packed two to an octet, the first in the low nibble. An alphabet names the sixteen values. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define BCD_ANSI41 "0123456789A*#DEF"
#define BCD_TBCD "0123456789*#abc?" /* 3GPP TS 29.002; the last is the filler */

/* Writes `count` characters and a NUL. */
static inline void bcd_unpack(char *text, const uint8_t *in, size_t count, const char *alphabet)
{
	for (size_t i = 0; i < count; i++)
		text[i] = alphabet[in[i / 2] >> i % 2 * 4 & 0xf];
	text[count] = '\0';
}

/* Writes (count + 1) / 2 octets. False if a character is not in the alphabet. */
static inline bool bcd_pack(uint8_t *out, const char *text, size_t count, const char *alphabet, uint8_t filler)
{
	for (size_t i = 0; i < count; i++) {
		uint8_t nibble = text[i] - '0';

		if (nibble > 9) {
			const char *found = memchr(alphabet, text[i], 16);

			if (!found)
				return false;
			nibble = found - alphabet;
		}
		out[i / 2] = i % 2 ? (out[i / 2] & 0xf) | nibble << 4 : filler << 4 | nibble;
	}
	return true;
}
