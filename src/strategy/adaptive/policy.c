/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What `adaptive` estimates, and what it makes of that. The prices here only guide it; what it costs is counted. */
#include <math.h>

#include "adaptive.h"

#define SIXTEENTHS 16
/* The most that a handover has digits for */
#define DETOURS_MAX 9999
#define RETURNS_MAX 99
#define MEMORY_MAX 9
/* Relays that a stale pointer is expected to add */
#define STALE_RELAYS 2

enum {
	SET_REPORT,
	SET_POINTERS,
	SET_HYSTERESIS,
	SET_MEMORY,
};

enum {
	AUTO,
	REPORT_HLR,
	REPORT_ANCHOR,
};

enum {
	POINTERS_ALWAYS = 1,
	POINTERS_NEVER,
};

static struct setting adaptive_settings[] = {
	[SET_REPORT] = {
		.key = "adaptive.report",
		.help = "who hears of a move to another region; all but auto are for comparison",
		.type = SETTING_CHOICE,
		.choices = (const char *const[]){ "auto", "hlr", "anchor", NULL },
		.network = true,
	},
	[SET_POINTERS] = {
		.key = "adaptive.pointers",
		.help = "when a call follows a remote pointer; all but auto are for comparison",
		.type = SETTING_CHOICE,
		.choices = (const char *const[]){ "auto", "always", "never", NULL },
		.network = true,
	},
	[SET_HYSTERESIS] = {
		.key = "adaptive.hysteresis",
		.help = "by what share an estimate must pass the break-even point before the mode changes",
		.initial = 0.25, .max = 1,
		.network = true,
	},
	[SET_MEMORY] = {
		.key = "adaptive.memory",
		.help = "over about how many stays in a region, or calls from one, the estimates are taken",
		.type = SETTING_UINT, .initial = 4, .min = 1, .max = MEMORY_MAX,
		.network = true,
	},
};
SETTINGS(adaptive_settings)

static uint32_t choice(unsigned int key)
{
	return setting_uint(&adaptive_settings[key]);
}

static double link_weight(enum link_class link)
{
	return network.weights[COST_LINK + link];
}

/* One message between two ILDs. The classes that a topology lacks weigh nothing. */
static double peer_price(void)
{
	return link_weight(LINK_LSTP_LSTP) + 2 * link_weight(LINK_LSTP_RSTP) +
	       network.weights[COST_TRANSIT + TRANSIT_LSTP] + network.weights[COST_TRANSIT + TRANSIT_RSTP];
}

/* What a query pays for passing through one more ILD */
static double relay_price(void)
{
	return peer_price() + network.weights[COST_DB + DB_ILD];
}

/* A message to the HLR, the access, and a message from it */
static double hlr_price(void)
{
	return 2 * (link_weight(LINK_LSTP_HLR) + link_weight(LINK_LSTP_RSTP) + link_weight(LINK_RSTP_HLR) +
		    network.weights[COST_TRANSIT + TRANSIT_RSTP]) +
	       network.weights[COST_TRANSIT + TRANSIT_LSTP] + network.weights[COST_DB + DB_HLR];
}

/* What a call or a move pays for going through the HLR, not straight to the anchor */
static double hlr_surcharge(void)
{
	return hlr_price() - peer_price();
}

bool peers_pay(void)
{
	return hlr_surcharge() > 0 || choice(SET_REPORT) == REPORT_ANCHOR || choice(SET_POINTERS) == POINTERS_ALWAYS;
}

/* A region's first call of a stay follows a pointer from before it, and is relayed whether the anchor has moved or
 * not. The anchor's own calls are never relayed. */
bool stay_add_call(struct tracked *mobile, const struct zone *caller, bool came_by_hlr)
{
	const struct zone *anchor = network_region(mobile->anchor);
	const uint32_t region = (caller->first_area - 1) / (caller->last_area - caller->first_area + 1);
	const uint64_t bit = UINT64_C(1) << region % 64;
	struct stay *stay = &mobile->stay;

	if (caller != anchor && (came_by_hlr || stay->callers & bit) && stay->detours < DETOURS_MAX)
		stay->detours++;
	stay->callers |= bit;

	/* Rent until that has cost as much as to buy. */
	return choice(SET_REPORT) == AUTO && anchor && anchor != network_region(mobile->msc) &&
	       stay->detours * relay_price() >= hlr_price() + relay_price();
}

static double mean_with(double mean, double sample, unsigned int samples)
{
	return mean + (sample - mean) / samples;
}

void habit_end_stay(struct habit *habit, const struct stay *stay, uint32_t next)
{
	const bool goes_back = network_region(stay->came_from) == network_region(next);
	const double margin = adaptive_settings[SET_HYSTERESIS].value;
	double detours, returns, saving, price;

	habit->stays = OSMO_MIN(habit->stays + 1U, choice(SET_MEMORY));
	detours = mean_with((double)habit->detours / SIXTEENTHS, stay->detours, habit->stays);
	returns = mean_with(habit->returns / 100.0, goes_back, habit->stays);
	habit->detours = (uint16_t)fmin(round(detours * SIXTEENTHS), DETOURS_MAX);
	habit->returns = (uint8_t)fmin(round(returns * 100), RETURNS_MAX);

	/* A mobile that goes to and fro is at its anchor for every other stay, and its moves need no third ILD. */
	saving = detours * relay_price() * (1 - returns / 2);
	price = hlr_surcharge() - (1 - returns) * relay_price();
	if (choice(SET_REPORT) == AUTO)
		habit->follows = saving > price * (habit->follows ? 1 - margin : 1 + margin);
	else
		habit->follows = choice(SET_REPORT) == REPORT_HLR;
}

bool pointer_pays(const struct pointer *pointer)
{
	if (choice(SET_POINTERS) != AUTO)
		return choice(SET_POINTERS) == POINTERS_ALWAYS;
	return pointer->staleness * STALE_RELAYS * relay_price() < hlr_surcharge();
}

void pointer_observe(struct pointer *pointer, bool was_stale)
{
	pointer->staleness = (float)mean_with(pointer->staleness, was_stale, choice(SET_MEMORY));
}
