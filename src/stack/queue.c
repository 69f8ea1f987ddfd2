/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <string.h>

#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

#include <ss7lab/stack/queue.h>

uint8_t *queue_reserve(void *ctx, struct queue *queue, size_t len)
{
	const size_t used = queue_len(queue);

	if (queue->tail + len <= queue->size)
		return queue->data + queue->tail;
	/* Moving only what is shorter than the gap before it keeps the cost for each byte constant. */
	if (queue->head && queue->head >= used) {
		memmove(queue->data, queue_front(queue), used);
		queue->head = 0;
		queue->tail = used;
	}
	if (queue->tail + len > queue->size) {
		queue->size = 2 * queue->tail + len;
		queue->data = talloc_realloc_size(ctx, queue->data, queue->size);
		OSMO_ASSERT(queue->data);
	}
	return queue->data + queue->tail;
}

void queue_append(void *ctx, struct queue *queue, struct span bytes)
{
	if (!bytes.len)
		return;
	memcpy(queue_reserve(ctx, queue, bytes.len), bytes.data, bytes.len);
	queue->tail += bytes.len;
}
