/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The logging categories of all programs. node/logging.c describes them to libosmocore. */
#pragma once

#include <osmocom/core/logging.h>

enum log_category_id {
	DMAIN,
	DLINK,
	DMTP,
	DSCCP,
	DTCAP,
	DMAP,
	DDB,
	DRADIO,
};
