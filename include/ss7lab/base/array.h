/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A talloc array that doubles as it fills. It starts as NULL with a count of 0. */
#pragma once

#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

static inline void *array_reserve(void *ctx, void *array, size_t size, size_t count)
{
	if (array && talloc_get_size(array) >= count * size)
		return array;
	array = talloc_realloc_size(ctx, array, 2 * count * size);
	OSMO_ASSERT(array);
	return array;
}

#define ARRAY_APPEND(ctx, array, count, ...)                                        \
	do {                                                                        \
		(array) = array_reserve(ctx, array, sizeof(*(array)), (count) + 1); \
		(array)[(count)++] = __VA_ARGS__;                                   \
	} while (0)
