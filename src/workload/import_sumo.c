/* SPDX-License-Identifier: GPL-3.0-or-later */
/* SUMO's floating car data (--fcd-output): <timestep time> elements that hold <vehicle id x y> and <person id x y>. */
#include <errno.h>
#include <expat.h>
#include <string.h>

#include <osmocom/core/utils.h>

#include <ss7lab/base/parse.h>

#include "importer.h"

#define CHUNK 65536
#define MAX_DEPTH 64

struct reader {
	struct importer *importer;
	XML_Parser parser;
	struct error *err;
	unsigned int depth;
	bool timed, failed;
	double time;
};

static const char *attribute(const char **attributes, const char *name)
{
	for (; *attributes; attributes += 2) {
		if (strcmp(attributes[0], name) == 0)
			return attributes[1];
	}
	return "";
}

static int coordinate(const char **attributes, const char *name, double *value, struct error *err)
{
	if (parse_real(attribute(attributes, name), -IMPORT_MAX_COORDINATE, IMPORT_MAX_COORDINATE, value, err) < 0)
		return error_at(err, "%s", name);
	return 0;
}

/* Seconds, or [D:]HH:MM:SS as --human-readable-time writes it. */
static int read_time(const char *text, double *time, struct error *err)
{
	static const double units[] = { 1, 60, HOUR, DAY };
	char copy[64], *colon;
	double part;

	snprintf(copy, sizeof(copy), "%s", text);
	*time = 0;
	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		colon = i + 1 < ARRAY_SIZE(units) ? strrchr(copy, ':') : NULL;
		if (parse_real(colon ? colon + 1 : copy, 0, WORKLOAD_MAX_TIME / units[i], &part, err) < 0)
			return error_at(err, "time");
		*time += part * units[i];
		if (!colon)
			break;
		*colon = '\0';
	}
	return 0;
}

static int read_element(struct reader *reader, const char *name, const char **attributes, struct error *err)
{
	struct waypoint at = { .time = reader->time };
	struct track *track;

	if (++reader->depth > MAX_DEPTH)
		return error_set(err, "elements are nested more than %d deep", MAX_DEPTH);
	if (reader->depth == 1 && strcmp(name, "fcd-export") != 0)
		return error_set(err, "this is <%s>, not the <fcd-export> that sumo --fcd-output writes", name);
	if (strcmp(name, "timestep") == 0) {
		reader->timed = true;
		return read_time(attribute(attributes, "time"), &reader->time, err);
	}
	if (!reader->timed || (strcmp(name, "vehicle") != 0 && strcmp(name, "person") != 0))
		return 0;
	if (coordinate(attributes, "x", &at.x, err) < 0 || coordinate(attributes, "y", &at.y, err) < 0)
		return -1;
	if (name[0] == 'p') {
		/* A person and a vehicle may have the same id. */
		char id[WORKLOAD_MAX_NAME + 2];

		snprintf(id, sizeof(id), "person:%s", attribute(attributes, "id"));
		track = import_track(reader->importer, id, err);
	} else {
		track = import_track(reader->importer, attribute(attributes, "id"), err);
	}
	return track ? import_go(reader->importer, track, at, err) : error_at(err, "id");
}

static void start_element(void *data, const char *name, const char **attributes)
{
	struct reader *reader = data;

	if (read_element(reader, name, attributes, reader->err) < 0) {
		reader->failed = true;
		XML_StopParser(reader->parser, XML_FALSE);
	}
}

static void end_element(void *data, const char *name)
{
	((struct reader *)data)->depth--;
}

static int parse(struct reader *reader, FILE *in, struct error *err)
{
	char chunk[CHUNK];

	for (bool first = true; !feof(in); first = false) {
		const size_t len = fread(chunk, 1, sizeof(chunk), in);

		if (ferror(in))
			return error_set(err, "%s", strerror(errno));
		if (first && len >= 2 && memcmp(chunk, "\x1f\x8b", 2) == 0)
			return error_set(err, "this file is compressed with gzip; unpack it");
		if (XML_Parse(reader->parser, chunk, (int)len, feof(in)) == XML_STATUS_OK)
			continue;
		if (!reader->failed)
			error_format(err, "bad or unfinished XML: %s",
				     XML_ErrorString(XML_GetErrorCode(reader->parser)));
		return -1;
	}
	return 0;
}

int import_sumo(struct importer *importer, struct error *err)
{
	struct reader reader = { .importer = importer, .err = err };
	FILE *in = fopen(importer->spec->path, "rbe");
	int rc;

	if (!in)
		return error_set(err, "%s: %s", importer->spec->path, strerror(errno));
	importer->mobiles_leave = true;
	reader.parser = XML_ParserCreate(NULL);
	OSMO_ASSERT(reader.parser);
	XML_SetUserData(reader.parser, &reader);
	XML_SetElementHandler(reader.parser, start_element, end_element);
	rc = parse(&reader, in, err);
	if (rc < 0)
		error_prepend(err, "%s:%lu", importer->spec->path, XML_GetCurrentLineNumber(reader.parser));
	XML_ParserFree(reader.parser);
	fclose(in);
	return rc;
}
