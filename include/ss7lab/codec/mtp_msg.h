/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An MTP-TRANSFER: the routing label and the user's bytes, which the struct does not own. */
#pragma once

#include <ss7lab/base/span.h>

struct mtp_msg {
	uint32_t opc, dpc;
	uint8_t si, ni, mp, sls;
	struct span data;
};
