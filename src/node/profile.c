/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <ss7lab/node/profile.h>

#define ORIGINATION_DENIED 2
#define ORIGINATION_INTERNATIONAL 7
#define TERMINATION_DENIED 1
#define TERMINATION_UNRESTRICTED 2

void profile_to_params(struct ansi41_params *params, uint8_t services)
{
	params->has |= A41_ORIGINATION | A41_TERMINATION;
	params->origination = services & SERVICE_BAR_OUTGOING ? ORIGINATION_DENIED : ORIGINATION_INTERNATIONAL;
	params->termination = services & SERVICE_BAR_INCOMING ? TERMINATION_DENIED : TERMINATION_UNRESTRICTED;
}

uint8_t profile_from_params(const struct ansi41_params *params)
{
	uint8_t services = 0;

	if (params->has & A41_ORIGINATION && params->origination == ORIGINATION_DENIED)
		services |= SERVICE_BAR_OUTGOING;
	if (params->has & A41_TERMINATION && params->termination == TERMINATION_DENIED)
		services |= SERVICE_BAR_INCOMING;
	return services;
}
