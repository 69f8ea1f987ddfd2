/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The two line-based formats of movement: BonnMotion's own, and the Tcl scripts of ns-2. */
#include <math.h>
#include <string.h>

#include <osmocom/core/talloc.h>

#include <ss7lab/base/parse.h>
#include <ss7lab/base/text_file.h>

#include "importer.h"

#define SPACES " \t"
#define NS2_MAX_WORDS 8

struct reader {
	struct importer *importer;
	bool has_height; /* BonnMotion's waypoints have a z */
};

static int read_lines(struct importer *importer, int (*read_line)(struct reader *, char *, struct error *),
		      struct error *err)
{
	struct text_file *file = text_file_open(importer, importer->spec->path, err);
	struct reader reader = { .importer = importer };
	size_t len;
	char *line;
	int rc;

	if (!file)
		return -1;
	while ((rc = text_file_next(file, &line, &len, err)) > 0) {
		line += strspn(line, SPACES);
		reader.has_height |= strncmp(line, "#3D", 3) == 0;
		if (line[0] && line[0] != '#' && read_line(&reader, line, err) < 0)
			return text_file_fail(file, err);
	}
	return rc;
}

static int read_time(const char *text, double *time, struct error *err)
{
	return parse_real(text, 0, WORKLOAD_MAX_TIME, time, err);
}

static int read_length(const char *text, double *length, struct error *err)
{
	return parse_real(text, -IMPORT_MAX_COORDINATE, IMPORT_MAX_COORDINATE, length, err);
}

/* A line for each node, of "t x y" again and again. */
static int bonnmotion_line(struct reader *reader, char *line, struct error *err)
{
	struct track *track;
	const char *time;
	char name[32];

	snprintf(name, sizeof(name), "node%u", reader->importer->workload->names.count);
	track = import_track(reader->importer, name, err);
	while (track && (time = strtok_r(line, SPACES, &line))) {
		const char *x = strtok_r(line, SPACES, &line), *y = strtok_r(line, SPACES, &line);
		struct waypoint to;

		if (read_time(time, &to.time, err) < 0)
			return -1;
		if (!x || !y || (reader->has_height && !strtok_r(line, SPACES, &line)))
			return error_set(err, "the last waypoint is cut short; each is a time, x and y");
		if (read_length(x, &to.x, err) < 0 || read_length(y, &to.y, err) < 0 ||
		    import_go(reader->importer, track, to, err) < 0)
			return -1;
	}
	return track ? 0 : -1;
}

int import_bonnmotion(struct importer *importer, struct error *err)
{
	return read_lines(importer, bonnmotion_line, err);
}

/* Takes the node on to `time`, which may be before it reaches its goal. It is there from time 0. */
static int ns2_advance(struct importer *importer, struct track *track, double time, struct error *err)
{
	struct waypoint at = track->last;

	if (!track->cell && import_go(importer, track, at, err) < 0)
		return -1;
	if (track->has_goal && track->goal.time <= time) {
		track->has_goal = false;
		at = track->goal;
		if (import_go(importer, track, at, err) < 0)
			return -1;
	} else if (track->has_goal && time > at.time) {
		const double part = (time - at.time) / (track->goal.time - at.time);

		at.x += (track->goal.x - at.x) * part;
		at.y += (track->goal.y - at.y) * part;
	}
	at.time = time;
	return import_go(importer, track, at, err);
}

static int ns2_setdest(struct track *track, char **words, struct error *err)
{
	struct waypoint *goal = &track->goal;
	double speed;

	if (read_length(words[0], &goal->x, err) < 0 || read_length(words[1], &goal->y, err) < 0 ||
	    parse_real(words[2], 0, IMPORT_MAX_COORDINATE, &speed, err) < 0)
		return -1;
	track->has_goal = speed > 0;
	if (track->has_goal)
		goal->time = track->last.time + hypot(goal->x - track->last.x, goal->y - track->last.y) / speed;
	return 0;
}

static int ns2_set(struct importer *importer, struct track *track, char **words, bool timed, struct error *err)
{
	const bool is_x = strcmp(words[0], "X_") == 0;
	struct waypoint at = track->last;

	if (!is_x && strcmp(words[0], "Y_") != 0)
		return 0;
	if (read_length(words[1], is_x ? &at.x : &at.y, err) < 0)
		return -1;
	track->has_goal = false;
	if (timed)
		return import_go(importer, track, at, err);
	if (track->cell)
		return error_set(err, "a node's first position must stand above its movements");
	track->last = at;
	return 0;
}

/* [$ns_ at TIME "]$node_(N) set X_ VALUE, or setdest X Y SPEED. Whatever is not about a node is passed over. */
static int ns2_line(struct reader *reader, char *line, struct error *err)
{
	char *all[NS2_MAX_WORDS], **words = all, name[32];
	struct track *track;
	double time = 0;
	bool timed;

	for (size_t i = 0; i < NS2_MAX_WORDS; i++) {
		all[i] = strtok_r(line, SPACES "\"{};\\", &line);
		if (!all[i])
			all[i] = "";
	}
	timed = strcmp(words[1], "at") == 0;
	words += timed ? 3 : 0;
	if (strncmp(words[0], "$node", strlen("$node")) != 0 || !strchr(words[0], '('))
		return 0;
	snprintf(name, sizeof(name), "node%s", strchr(words[0], '(') + 1);
	name[strcspn(name, ")")] = '\0';
	track = import_track(reader->importer, name, err);
	if (!track || (timed && read_time(all[2], &time, err) < 0))
		return -1;
	if ((timed || strcmp(words[1], "setdest") == 0) && ns2_advance(reader->importer, track, time, err) < 0)
		return -1;
	if (strcmp(words[1], "setdest") == 0)
		return ns2_setdest(track, words + 2, err);
	return strcmp(words[1], "set") == 0 ? ns2_set(reader->importer, track, words + 2, timed, err) : 0;
}

int import_ns2(struct importer *importer, struct error *err)
{
	if (read_lines(importer, ns2_line, err) < 0)
		return -1;
	for (uint32_t i = 0; i < importer->workload->names.count; i++) {
		struct track *track = &importer->tracks[i];

		if (ns2_advance(importer, track, track->has_goal ? track->goal.time : track->last.time, err) < 0)
			return error_at(err, "%s: %s", importer->spec->path, names_text(&importer->workload->names, i));
	}
	return 0;
}
