/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Objects of one size, without an allocation or a header for each. The pool's memory lies below `ctx` and is used
 * again, never given back, until that is freed. */
#pragma once

#include <stddef.h>

struct pool {
	void *ctx;
	size_t size;
	size_t capacity;
	size_t used;
	void *free_list;
};

void pool_init(struct pool *pool, void *ctx, size_t size);
/* Zeroed, and never NULL: the caller sets the limit. */
void *pool_alloc(struct pool *pool);
void pool_free(struct pool *pool, void *object);
