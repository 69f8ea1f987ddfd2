/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Numbers as strings of decimal digits, without the cost of printf. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Writes exactly `width` digits and a NUL. */
static inline void digits_format(char *out, uint64_t value, unsigned int width)
{
	out[width] = '\0';
	for (; width > 0; width--, value /= 10)
		out[width - 1] = (char)('0' + value % 10);
}

/* False unless the text is exactly `width` digits, at most 19. */
static inline bool digits_parse(const char *text, unsigned int width, uint64_t *value)
{
	uint64_t v = 0;

	for (unsigned int i = 0; i < width; i++) {
		if (text[i] < '0' || text[i] > '9')
			return false;
		v = v * 10 + (uint64_t)(text[i] - '0');
	}
	if (text[width])
		return false;
	*value = v;
	return true;
}
