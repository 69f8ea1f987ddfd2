/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <ss7lab/stack/link_class.h>

const char *const link_class_names[NUM_LINK_CLASSES + 1] = {
	[LINK_ACCESS] = "access",	[LINK_LOCAL] = "local",	      [LINK_MSC_LSTP] = "msc-lstp",
	[LINK_LSTP_LSTP] = "lstp-lstp", [LINK_LSTP_HLR] = "lstp-hlr", [LINK_LSTP_RSTP] = "lstp-rstp",
	[LINK_RSTP_HLR] = "rstp-hlr",	[LINK_LAYER2] = "layer2",     [LINK_LAYER3] = "layer3",
	[LINK_LAYER4] = "layer4",	[LINK_LAYER5] = "layer5",     [LINK_LAYER6] = "layer6",
	[LINK_LAYER7] = "layer7",	[LINK_LAYER8] = "layer8",     [LINK_OTHER] = "other",
};
