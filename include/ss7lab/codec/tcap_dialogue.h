/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The dialogue portion of ITU TCAP (Q.773 4.2.3). Nothing is allocated: spans point into the caller's buffer. */
#pragma once

#include <stdbool.h>

#include <ss7lab/base/span.h>

enum tcap_dialogue_type {
	TCAP_AARQ, /* in BEGIN */
	TCAP_AARE, /* in the first answer; in an ABORT if it refuses */
	TCAP_ABRT, /* in a later ABORT */
	TCAP_AUDT, /* in UNIDIRECTIONAL */
};

enum tcap_diagnostic {
	TCAP_DIAGNOSTIC_NULL = 0,
	TCAP_DIAGNOSTIC_NO_REASON = 1,
	TCAP_DIAGNOSTIC_CONTEXT_NOT_SUPPORTED = 2, /* from the user; `context` is then the one on offer */
	TCAP_DIAGNOSTIC_NO_COMMON_PORTION = 2, /* from the provider */
};

struct tcap_dialogue {
	enum tcap_dialogue_type type;
	bool other_version; /* decoded only: the peer names protocol versions, and version 1 is not among them */
	struct span context; /* the contents of the application context's object identifier; ABRT has none */
	bool rejected; /* AARE */
	bool from_provider; /* the source of an ABRT, or of an AARE's diagnostic; otherwise the user */
	uint8_t diagnostic; /* AARE */
	struct span user_info; /* whole EXTERNAL elements, or empty */
};

/* `in` is tcap_msg.dialogue. False if it is no dialogue portion. */
bool tcap_dialogue_decode(struct tcap_dialogue *dialogue, struct span in);
/* Writes what goes into tcap_msg.dialogue. Returns the length, or -1 if it does not fit. */
int tcap_dialogue_encode(const struct tcap_dialogue *dialogue, uint8_t *out, size_t size);
