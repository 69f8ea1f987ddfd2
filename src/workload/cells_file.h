/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Cells from a user's adjacency list. */
#pragma once

#include <ss7lab/workload/cells.h>

/* Fills `count` and `cell`, given `geometry`. */
int cells_read(struct cells *cells, const char *path, struct error *err);
