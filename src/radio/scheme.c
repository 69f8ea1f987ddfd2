/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The radio schemes. `timer`, `movement` and `distance` are Bar-Noy, Kessler and Sidi's, as Scourias has them in 3.2.
 */
#include <string.h>

#include <osmocom/core/talloc.h>

#include <ss7lab/base/parse.h>
#include <ss7lab/base/setting.h>
#include <ss7lab/radio/scheme.h>

const char *const radio_scheme_names[NUM_RADIO_SCHEMES + 1] = {
	[RADIO_STATIC] = "static",     [RADIO_TIMER] = "timer",	      [RADIO_MOVEMENT] = "movement",
	[RADIO_DISTANCE] = "distance", [RADIO_PERSONAL] = "personal", [RADIO_OVERLAP] = "overlap",
};

enum {
	SCHEME,
	TIMER_MINUTES,
	CROSSINGS,
	DISTANCE,
	OVERLAP_MINUTES,
	STATIC_SIZE,
	FALLBACK_SIZE
};

static struct setting scheme_settings[] = {
	[SCHEME] = { .key = "radio.scheme",
		     .help = "how --radio reaches the daemons",
		     .type = SETTING_CHOICE,
		     .choices = radio_scheme_names,
		     .network = true },
	[TIMER_MINUTES] = { .key = "timer.minutes",
			    .help = "radio scheme timer: the time between two updates",
			    .initial = 180,
			    .min = 0.1,
			    .max = 1e6,
			    .network = true },
	[CROSSINGS] = { .key = "movement.cells",
			.help = "a mobile sends an update after so many changes of cell",
			.type = SETTING_UINT,
			.initial = 3,
			.min = 1,
			.max = 1000,
			.network = true },
	[DISTANCE] = { .key = "distance.cells",
		       .help = "a mobile sends an update when it is further from its last",
		       .type = SETTING_UINT,
		       .initial = 2,
		       .max = 100,
		       .network = true },
	[OVERLAP_MINUTES] = { .key = "overlap.minutes",
			      .help = "the time between two reconfigurations",
			      .initial = 360,
			      .min = 0.1,
			      .max = 1e6,
			      .network = true },
	[STATIC_SIZE] = { .key = "static.size",
			  .help = "split each area into location areas of about so many cells, if set",
			  .min = 1,
			  .max = CELLS_MAX,
			  .network = true },
	[FALLBACK_SIZE] = { .key = "personal.fallback",
			    .help = "the same for a mobile in a cell that it does not know",
			    .min = 1,
			    .max = CELLS_MAX,
			    .network = true },
};
SETTINGS(scheme_settings)

enum radio_scheme_id radio_scheme_id(void)
{
	return setting_uint(&scheme_settings[SCHEME]);
}

int radio_scheme_choose(const char *text, struct error *err)
{
	const char *value = strchr(text, ':');
	char name[64];
	int id;

	snprintf(name, sizeof(name), "%.*s", (int)strcspn(text, ":"), text);
	id = parse_choice(name, "radio scheme", radio_scheme_names, err);
	if (id < 0 || setting_set(scheme_settings[SCHEME].key, radio_scheme_names[id], err) < 0)
		return -1;
	return value ? setting_set(radio_schemes[id].main_key, value + 1, err) : 0;
}

struct layout *radio_scheme_layout(void *ctx, uint32_t regions, uint32_t areas, uint32_t (*msc_of)(uint32_t area),
				   struct error *err)
{
	const struct setting *size = radio_scheme()->zone_size;

	return layout_create(ctx, regions, areas, size ? size->value : 0, msc_of, err);
}

static const struct cell_span nowhere;

static bool static_has_left(struct air_side *air, const struct handset *handset, uint32_t from)
{
	return air->layout->zone[handset->cell] != air->layout->zone[handset->reported];
}

static struct cell_span static_page(struct radio_search *search)
{
	return search->round ? nowhere : layout_zone(search->layout, search->reported);
}

/* A ring of cells each round, outwards from the last update. */
static struct cell_span page_ring(struct radio_search *search)
{
	if (!search->rings)
		search->rings = rings_create(search->ctx, search->layout, search->reported);
	return rings_next(search->rings);
}

/* A mobile that turns up in a cell which does not touch its last one cannot tell how far it has gone. */
static bool has_jumped(struct air_side *air, const struct handset *handset, uint32_t from)
{
	return from != handset->cell && !cell_touches(&air->layout->cells->cell[from], handset->cell);
}

static bool movement_has_left(struct air_side *air, const struct handset *handset, uint32_t from)
{
	return has_jumped(air, handset, from) || handset->crossings >= setting_uint(&scheme_settings[CROSSINGS]);
}

static struct cell_span movement_page(struct radio_search *search)
{
	return search->round < setting_uint(&scheme_settings[CROSSINGS]) ? page_ring(search) : nowhere;
}

static bool distance_has_left(struct air_side *air, const struct handset *handset, uint32_t from)
{
	struct rings *rings = rings_create(air, air->layout, handset->reported);
	bool near = false;

	for (uint32_t d = 0; !near && d <= setting_uint(&scheme_settings[DISTANCE]); d++)
		near = cell_span_holds(rings_next(rings), handset->cell);
	talloc_free(rings);
	return !near;
}

static struct cell_span distance_page(struct radio_search *search)
{
	return search->round <= setting_uint(&scheme_settings[DISTANCE]) ? page_ring(search) : nowhere;
}

struct personal_memory {
	struct personal_profile *profile;
	struct personal_area area;
};

const struct personal_area *handset_personal_area(const struct handset *handset)
{
	return handset->personal && handset->personal->area.count ? &handset->personal->area : NULL;
}

static void personal_scheme_enter(struct air_side *air, struct handset *handset, uint32_t cell, double time)
{
	if (!handset->personal) {
		handset->personal = talloc_zero(air, struct personal_memory);
		OSMO_ASSERT(handset->personal);
		handset->personal->profile = personal_profile_create(handset->personal, air->layout);
	}
	personal_enter(handset->personal->profile, cell, time);
}

static bool personal_has_left(struct air_side *air, const struct handset *handset, uint32_t from)
{
	const struct personal_area *area = handset_personal_area(handset);

	if (!area)
		return static_has_left(air, handset, from);
	return !cell_span_holds((struct cell_span){ area->cells, area->count }, handset->cell);
}

static const struct personal_area *personal_choose_area(struct handset *handset)
{
	personal_build_area(handset->personal->profile, &handset->personal->area);
	return &handset->personal->area;
}

/* Scourias 5.4.2: the likely cells, and then all of them, the likely ones again. */
static struct cell_span personal_page(struct radio_search *search)
{
	const struct personal_area *area = &search->personal;

	if (!area->count)
		return static_page(search);
	if (search->round == 0)
		return (struct cell_span){ area->cells, area->likely };
	if (search->round == 1 && area->likely < area->count)
		return (struct cell_span){ area->cells, area->count };
	return nowhere;
}

static void overlap_enter(struct air_side *air, struct handset *handset, uint32_t cell, double time)
{
	if (cell && handset->reported)
		stations_count_move(air->stations, layout_msc(air->layout, handset->reported), handset->cell, cell);
}

static bool overlap_has_left(struct air_side *air, const struct handset *handset, uint32_t from)
{
	return !stations_serve(air->stations, handset->cell, layout_msc(air->layout, handset->reported));
}

static void overlap_called(struct air_side *air, const struct handset *handset, uint32_t caller_msc)
{
	stations_count_call(air->stations, layout_msc(air->layout, handset->reported), handset->cell, caller_msc);
}

/* The rings are for a mobile in a cell that this MSC has forgotten in a crash, or is just now excluding. */
static struct cell_span overlap_page(struct radio_search *search)
{
	return search->round ? page_ring(search) : overlap_cells(search->overlap);
}

const struct radio_scheme radio_schemes[NUM_RADIO_SCHEMES] = {
	[RADIO_STATIC] = {
		.description = "fixed location areas, paged all at once",
		.main_key = "static.size",
		.zone_size = &scheme_settings[STATIC_SIZE],
		.has_left = static_has_left,
		.page = static_page,
	},
	[RADIO_TIMER] = {
		.description = "an update at fixed times; paging ring by ring",
		.main_key = "timer.minutes",
		.has_left = has_jumped,
		.period = &scheme_settings[TIMER_MINUTES],
		.all_update = true,
		.page = page_ring,
	},
	[RADIO_MOVEMENT] = {
		.description = "an update after a number of cells; paging ring by ring",
		.main_key = "movement.cells",
		.has_left = movement_has_left,
		.page = movement_page,
	},
	[RADIO_DISTANCE] = {
		.description = "an update at a distance from the last; paging ring by ring",
		.main_key = "distance.cells",
		.has_left = distance_has_left,
		.page = distance_page,
	},
	[RADIO_PERSONAL] = {
		.description = "each mobile makes its own area from its history; paging in two steps",
		.main_key = "personal.size",
		.zone_size = &scheme_settings[FALLBACK_SIZE],
		.enter = personal_scheme_enter,
		.has_left = personal_has_left,
		.choose_area = personal_choose_area,
		.page = personal_page,
	},
	[RADIO_OVERLAP] = {
		.description = "MSCs take in their neighbours' cells where that saves hand-offs",
		.main_key = "overlap.threshold",
		.enter = overlap_enter,
		.has_left = overlap_has_left,
		.called = overlap_called,
		.period = &scheme_settings[OVERLAP_MINUTES],
		.reconfigures = true,
		.page = overlap_page,
	},
};
