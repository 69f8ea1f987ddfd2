/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The classes under which messages on links are counted and weighed. */
#pragma once

enum link_class {
	LINK_ACCESS,
	LINK_LOCAL,
	LINK_MSC_LSTP,
	LINK_LSTP_LSTP,
	LINK_LSTP_HLR,
	LINK_LSTP_RSTP,
	LINK_RSTP_HLR,
	/* In a tree, the link up to layer 2, 3 and so on */
	LINK_LAYER2,
	LINK_LAYER3,
	LINK_LAYER4,
	LINK_LAYER5,
	LINK_LAYER6,
	LINK_LAYER7,
	LINK_LAYER8,
	/* A link whose config gives no class */
	LINK_OTHER,
	NUM_LINK_CLASSES
};

/* By class, and then NULL */
extern const char *const link_class_names[NUM_LINK_CLASSES + 1];
