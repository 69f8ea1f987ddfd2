/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The layout of the `network` block. It does not change, so the nodes of a process share one. */
#pragma once

#include <ss7lab/radio/layout.h>

/* Valid as long as `node`, a talloc context. */
struct layout *provisioned_layout(void *node, struct error *err);
