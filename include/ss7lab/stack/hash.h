/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keys for a map, from values that are longer than 64 bits. Whoever looks one up compares the value too. */
#pragma once

#include <ss7lab/base/span.h>

/* FNV-1a */
static inline uint64_t hash_bytes(uint64_t seed, struct span bytes)
{
	uint64_t hash = 0xcbf29ce484222325 ^ seed;

	for (size_t i = 0; i < bytes.len; i++)
		hash = (hash ^ bytes.data[i]) * 0x100000001b3;
	return hash;
}
