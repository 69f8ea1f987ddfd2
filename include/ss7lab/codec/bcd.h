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
	for (size_t i = 0; i < count; i += 2) {
		const uint8_t octet = in[i / 2];

		text[i] = alphabet[octet & 0xf];
		text[i + 1] = alphabet[octet >> 4];
	}
	text[count] = '\0';
}

/* Above 15 if the character is not in the alphabet. */
static inline uint8_t bcd_value(char digit, const char *alphabet)
{
	const char *found;

	if (digit >= '0' && digit <= '9')
		return digit - '0';
	found = memchr(alphabet, digit, 16);
	return found ? found - alphabet : UINT8_MAX;
}

/* Writes (count + 1) / 2 octets. False if a character is not in the alphabet. */
static inline bool bcd_pack(uint8_t *out, const char *text, size_t count, const char *alphabet, uint8_t filler)
{
	for (size_t i = 0; i < count; i += 2) {
		const uint8_t low = bcd_value(text[i], alphabet);
		const uint8_t high = i + 1 < count ? bcd_value(text[i + 1], alphabet) : filler;

		if ((low | high) > 0xf)
			return false;
		out[i / 2] = high << 4 | low;
	}
	return true;
}
