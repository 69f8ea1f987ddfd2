/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Bytes in order of arrival, in one piece of memory that grows as needed. Its user sets the limit. All zeros is an
 * empty queue. */
#pragma once

#include <ss7lab/base/span.h>

struct queue {
	uint8_t *data;
	size_t head, tail, size;
};

/* Room for `len` more bytes, below `ctx`. Add what was written to `tail`. Earlier pointers into the queue go stale. */
uint8_t *queue_reserve(void *ctx, struct queue *queue, size_t len);
void queue_append(void *ctx, struct queue *queue, struct span bytes);

static inline size_t queue_len(const struct queue *queue)
{
	return queue->tail - queue->head;
}

static inline uint8_t *queue_front(const struct queue *queue)
{
	return queue->data + queue->head;
}

static inline void queue_drop(struct queue *queue, size_t len)
{
	queue->head += len;
	if (queue->head == queue->tail)
		queue->head = queue->tail = 0;
}
