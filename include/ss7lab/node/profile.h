/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The part of a subscriber's services that travels from the HLR to the serving VLR. */
#pragma once

#include <ss7lab/codec/ansi41.h>

enum service {
	SERVICE_BAR_OUTGOING = 1 << 0,
	SERVICE_BAR_INCOMING = 1 << 1,
};

/* `services` is a set of the bits above. */
void profile_to_params(struct ansi41_params *params, uint8_t services);
uint8_t profile_from_params(const struct ansi41_params *params);
