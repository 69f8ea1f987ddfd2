/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tags of both TCAP families and their halves of the codec, for tcap.c and the dissector. Others use tcap.h. */
#pragma once

#include <ss7lab/codec/ber.h>
#include <ss7lab/codec/tcap.h>

#define TCAP_ANSI_TAG_TID BER_OCTET(0xc7)
#define TCAP_ANSI_TAG_ID BER_OCTET(0xcf)
#define TCAP_ANSI_TAG_NATIONAL_OPERATION BER_OCTET(0xd0)
#define TCAP_ANSI_TAG_PRIVATE_OPERATION BER_OCTET(0xd1)
#define TCAP_ANSI_TAG_NATIONAL_ERROR BER_OCTET(0xd3)
#define TCAP_ANSI_TAG_PRIVATE_ERROR BER_OCTET(0xd4)
#define TCAP_ANSI_TAG_PROBLEM BER_OCTET(0xd5)
#define TCAP_ANSI_TAG_ABORT_CAUSE BER_OCTET(0xd7)
#define TCAP_ANSI_TAG_USER_ABORT BER_OCTET(0xd8)
#define TCAP_ANSI_TAG_COMPONENTS BER_OCTET(0xe8)
#define TCAP_ANSI_TAG_SET BER_OCTET(0xf2)
#define TCAP_ANSI_TAG_DIALOGUE BER_OCTET(0xf9)

#define TCAP_ITU_TAG_OTID BER_OCTET(0x48)
#define TCAP_ITU_TAG_DTID BER_OCTET(0x49)
#define TCAP_ITU_TAG_ABORT_CAUSE BER_OCTET(0x4a)
#define TCAP_ITU_TAG_DIALOGUE BER_OCTET(0x6b)
#define TCAP_ITU_TAG_COMPONENTS BER_OCTET(0x6c)
#define TCAP_ITU_TAG_LINKED_ID BER_CONTEXT(0)

/* A kind of package or component. */
struct tcap_kind {
	const char *name;
	uint32_t tag;
	uint8_t type; /* enum tcap_package or enum tcap_component_type */
	bool flag; /* without_permission or not_last */
};

/* What differs between ANSI and ITU. The lists end with an empty row. */
struct tcap_family {
	const struct tcap_kind *packages, *components;
	uint32_t dialogue_tag, abort_cause_tag, components_tag;
	/* Each takes what it reads off `in`. */
	bool (*decode_tids)(struct tcap_msg *msg, struct span *in);
	bool (*decode_component)(struct tcap_component *component, struct span *in);
	void (*encode_tids)(const struct tcap_msg *msg, struct ber_writer *writer);
	void (*encode_component)(const struct tcap_component *component, struct ber_writer *writer);
};

extern const struct tcap_family tcap_ansi_family, tcap_itu_family;

static inline const struct tcap_family *tcap_family_of(enum tcap_variant variant)
{
	return variant == TCAP_ANSI ? &tcap_ansi_family : &tcap_itu_family;
}

const struct tcap_kind *tcap_kind_by_tag(const struct tcap_kind *kinds, uint32_t tag);

static inline bool tcap_has_otid(enum tcap_package package)
{
	return package == TCAP_BEGIN || package == TCAP_CONTINUE;
}

static inline bool tcap_has_dtid(enum tcap_package package)
{
	return package == TCAP_CONTINUE || package == TCAP_END || package == TCAP_ABORT;
}
