/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An external merge sort of events. Batches are sorted in memory and written to one temporary file. A batch that
 * continues the run before it extends that run, so a file in order is a single one. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

#include "agenda.h"
#include "source.h"

#define BATCH 131072 /* records, 4 MB */
#define WINDOW 64 /* records of each run that are in memory during the merge */
#define DATE_FROM 1e8 /* seconds; a workload that starts later than 1973 counts from 1970 */

struct record {
	double time;
	uint32_t place; /* in its batch */
	uint32_t kind;
	uint32_t name; /* of the subscriber; in a crash that of the node plus 1, or 0 */
	uint32_t area, cell, line;
};

struct run {
	uint64_t next, end; /* records of the file that are still to read */
	struct record *window;
	size_t at, filled;
};

struct sorter {
	struct workload *workload;
	struct names nodes;
	int fd; /* -1 while one batch holds everything */
	struct record *batch;
	size_t batch_len;
	double last_written, origin;
	struct run *runs;
	uint32_t num_runs;
	struct agenda agenda; /* the runs, by their first record */
};

static int close_sorter(struct sorter *sorter)
{
	if (sorter->fd >= 0)
		close(sorter->fd);
	return 0;
}

static const char *temporary_folder(void)
{
	const char *folder = getenv("TMPDIR");

	return folder && folder[0] ? folder : "/tmp";
}

static int file_failed(struct error *err)
{
	return error_set(err, "cannot sort the events in %s (see TMPDIR): %s", temporary_folder(), strerror(errno));
}

static int compare_records(const void *left, const void *right)
{
	const struct record *a = left, *b = right;

	if (a->time != b->time)
		return a->time < b->time ? -1 : 1;
	return (int)a->place - (int)b->place;
}

static void sort_batch(struct sorter *sorter)
{
	for (size_t i = 1; i < sorter->batch_len; i++) {
		if (sorter->batch[i].time < sorter->batch[i - 1].time) {
			qsort(sorter->batch, sorter->batch_len, sizeof(struct record), compare_records);
			return;
		}
	}
}

static struct run *add_run(struct sorter *sorter)
{
	const uint64_t start = sorter->num_runs ? sorter->runs[sorter->num_runs - 1].end : 0;

	sorter->runs = talloc_realloc(sorter, sorter->runs, struct run, sorter->num_runs + 1);
	OSMO_ASSERT(sorter->runs);
	sorter->runs[sorter->num_runs] = (struct run){ .next = start, .end = start };
	return &sorter->runs[sorter->num_runs++];
}

static int write_batch(struct sorter *sorter, struct error *err)
{
	const char *bytes = (const char *)sorter->batch;

	if (sorter->fd < 0) {
		char *path = talloc_asprintf(sorter, "%s/ss7lab-sort-XXXXXX", temporary_folder());

		sorter->fd = mkstemp(path);
		if (sorter->fd < 0)
			return file_failed(err);
		unlink(path);
	}
	sort_batch(sorter);
	for (size_t left = sorter->batch_len * sizeof(struct record); left;) {
		const ssize_t n = write(sorter->fd, bytes, left);

		if (n < 0)
			return file_failed(err);
		bytes += n;
		left -= n;
	}
	if (!sorter->num_runs || sorter->batch[0].time < sorter->last_written)
		add_run(sorter);
	sorter->runs[sorter->num_runs - 1].end += sorter->batch_len;
	sorter->last_written = sorter->batch[sorter->batch_len - 1].time;
	sorter->batch_len = 0;
	return 0;
}

int sorter_add(struct sorter *sorter, const struct workload_event *event, struct error *err)
{
	uint32_t name = event->subscriber;

	if (sorter->batch_len == BATCH && write_batch(sorter, err) < 0)
		return -1;
	if (event->node) {
		if (names_number(&sorter->nodes, event->node, &name, err) < 0)
			return error_at(err, "line %u: node", event->line);
		name++;
	}
	sorter->batch[sorter->batch_len] = (struct record){
		event->time, sorter->batch_len, event->kind, name, event->area, event->cell, event->line,
	};
	sorter->batch_len++;
	return 0;
}

/* Puts the run on the agenda, unless it is used up. */
static int schedule_run(struct sorter *sorter, uint32_t index, struct error *err)
{
	struct run *run = &sorter->runs[index];

	if (run->at == run->filled) {
		const size_t count = OSMO_MIN(WINDOW, run->end - run->next), size = count * sizeof(struct record);

		if (!count)
			return 0;
		if (!run->window)
			run->window = talloc_array(sorter, struct record, WINDOW);
		if (pread(sorter->fd, run->window, size, (off_t)(run->next * sizeof(struct record))) != (ssize_t)size)
			return file_failed(err);
		run->next += count;
		run->at = 0;
		run->filled = count;
	}
	agenda_add(&sorter->agenda, run->window[run->at].time, index);
	return 0;
}

static int start_merge(struct sorter *sorter, struct error *err)
{
	if (sorter->fd < 0) {
		sort_batch(sorter);
		*add_run(sorter) = (struct run){ .window = sorter->batch, .filled = sorter->batch_len };
	} else {
		if (write_batch(sorter, err) < 0)
			return -1;
		TALLOC_FREE(sorter->batch);
	}
	agenda_init(&sorter->agenda, sorter, sorter->num_runs);
	for (uint32_t i = 0; i < sorter->num_runs; i++) {
		if (schedule_run(sorter, i, err) < 0)
			return -1;
	}
	if (sorter->agenda.count && (agenda_first(&sorter->agenda) < 0 || agenda_first(&sorter->agenda) >= DATE_FROM))
		sorter->origin = agenda_first(&sorter->agenda);
	return 0;
}

static int next_sorted(void *source, struct workload_event *event, struct error *err)
{
	struct sorter *sorter = source;
	const struct record *record;
	uint32_t index;

	if (!sorter->agenda.count)
		return 0;
	index = agenda_take(&sorter->agenda).who;
	record = &sorter->runs[index].window[sorter->runs[index].at++];
	event->time = record->time - sorter->origin;
	event->kind = record->kind;
	event->area = record->area;
	event->cell = record->cell;
	event->line = record->line;
	if (event->kind != EVENT_CRASH)
		event->subscriber = record->name;
	else if (record->name)
		event->node = names_text(&sorter->nodes, record->name - 1);
	return schedule_run(sorter, index, err) < 0 ? -1 : 1;
}

struct sorter *sorter_create(struct workload *workload)
{
	struct sorter *sorter = talloc_zero(workload, struct sorter);

	OSMO_ASSERT(sorter);
	sorter->workload = workload;
	sorter->fd = -1;
	talloc_set_destructor(sorter, close_sorter);
	names_init(&sorter->nodes, sorter);
	sorter->batch = talloc_array(sorter, struct record, BATCH);
	OSMO_ASSERT(sorter->batch);
	return sorter;
}

int sorter_finish(struct sorter *sorter, struct error *err)
{
	struct workload *workload = sorter->workload;

	if (start_merge(sorter, err) < 0)
		return -1;
	workload->source = sorter;
	workload->next = next_sorted;
	workload->subscriber_of = talloc_zero_array(workload, uint32_t, workload->names.count);
	workload->name_of = talloc_array(workload, uint32_t, workload->names.count);
	OSMO_ASSERT(workload->subscriber_of && workload->name_of);
	return 0;
}
