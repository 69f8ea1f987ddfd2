/* SPDX-License-Identifier: GPL-3.0-or-later */
/* TCAP messages of both families, ANSI (T1.114) and ITU (Q.773), in one struct.
 * Nothing is allocated: spans point into the caller's buffer. */
#pragma once

#include <stdbool.h>

#include <ss7lab/base/span.h>

#define TCAP_MAX_COMPONENTS 16

enum tcap_variant {
	TCAP_ANSI,
	TCAP_ITU,
};

enum tcap_package {
	TCAP_UNIDIRECTIONAL,
	TCAP_BEGIN, /* ANSI: query */
	TCAP_CONTINUE, /* ANSI: conversation */
	TCAP_END, /* ANSI: response */
	TCAP_ABORT,
};

enum tcap_component_type {
	TCAP_INVOKE,
	TCAP_RESULT,
	TCAP_ERROR,
	TCAP_REJECT,
};

/* ANSI P-abort causes */
enum tcap_ansi_abort {
	TCAP_ANSI_ABORT_UNKNOWN_PACKAGE = 1,
	TCAP_ANSI_ABORT_INCORRECT_TRANSACTION = 2,
	TCAP_ANSI_ABORT_BADLY_STRUCTURED = 3,
	TCAP_ANSI_ABORT_UNASSIGNED_ID = 4,
	TCAP_ANSI_ABORT_PERMISSION = 5,
	TCAP_ANSI_ABORT_NO_RESOURCE = 6,
};

/* ANSI reject problems: type << 8 | specifier */
enum tcap_ansi_problem {
	TCAP_ANSI_PROBLEM_UNKNOWN_COMPONENT = 0x0101,
	TCAP_ANSI_PROBLEM_INCORRECT_COMPONENT = 0x0102,
	TCAP_ANSI_PROBLEM_BADLY_STRUCTURED = 0x0103,
	TCAP_ANSI_PROBLEM_DUPLICATE_INVOKE_ID = 0x0201,
	TCAP_ANSI_PROBLEM_UNKNOWN_OPERATION = 0x0202,
	TCAP_ANSI_PROBLEM_INCORRECT_PARAMETER = 0x0203,
	TCAP_ANSI_PROBLEM_UNKNOWN_CORRELATION_ID = 0x0301,
};

/* ITU P-abort causes */
enum tcap_itu_abort {
	TCAP_ITU_ABORT_UNKNOWN_PACKAGE = 0,
	TCAP_ITU_ABORT_UNASSIGNED_ID = 1,
	TCAP_ITU_ABORT_BADLY_STRUCTURED = 2,
	TCAP_ITU_ABORT_INCORRECT_TRANSACTION = 3,
	TCAP_ITU_ABORT_NO_RESOURCE = 4,
};

/* ITU reject problems: type << 8 | code */
enum tcap_itu_problem {
	TCAP_ITU_PROBLEM_UNKNOWN_COMPONENT = 0x0000,
	TCAP_ITU_PROBLEM_INCORRECT_COMPONENT = 0x0001,
	TCAP_ITU_PROBLEM_BADLY_STRUCTURED = 0x0002,
	TCAP_ITU_PROBLEM_DUPLICATE_INVOKE_ID = 0x0100,
	TCAP_ITU_PROBLEM_UNKNOWN_OPERATION = 0x0101,
	TCAP_ITU_PROBLEM_INCORRECT_PARAMETER = 0x0102,
	TCAP_ITU_PROBLEM_NO_RESOURCE = 0x0103,
	TCAP_ITU_PROBLEM_RESULT_UNKNOWN_ID = 0x0200,
	TCAP_ITU_PROBLEM_RESULT_INCORRECT_PARAMETER = 0x0202,
	TCAP_ITU_PROBLEM_ERROR_UNKNOWN_ID = 0x0300,
};

/* Opaque. Absent if `len` is 0. */
struct tcap_tid {
	uint8_t len;
	uint8_t octets[4];
};

struct tcap_component {
	enum tcap_component_type type;
	bool not_last;
	bool has_id; /* of the invoke itself, or of the invoke that is answered */
	uint8_t id;
	bool has_linked_id;
	uint8_t linked_id;
	/* The operation (ANSI: family << 8 | specifier), the error, or the problem (type << 8 | code). An ANSI
	 * result has none. An ITU result has its operation if it has `params`. A global ITU code counts as none. */
	bool has_code;
	bool national; /* ANSI: the code is national, not private */
	int32_t code;
	/* The whole parameter element, tag and length included (ANSI: the set). Empty if there is none. */
	struct span params;
};

struct tcap_msg {
	enum tcap_variant variant;
	enum tcap_package package;
	bool without_permission; /* ANSI */
	struct tcap_tid otid; /* the sender's: in BEGIN and CONTINUE */
	struct tcap_tid dtid; /* the receiver's: in CONTINUE, END and ABORT */
	struct span dialogue; /* the whole dialogue portion, or empty */
	bool has_abort_cause;
	uint8_t abort_cause; /* of a P-abort */
	uint8_t num_components;
	struct tcap_component components[TCAP_MAX_COMPONENTS];
};

/* How far decoding came, which decides the refusal. Whatever was read before the fault is in the struct.
 * After the last two, components[num_components] is the start of the faulty one, unless the array is full. An unknown
 * package is read as a BEGIN, so that `otid` says where to send the abort. */
enum tcap_status {
	TCAP_OK,
	TCAP_UNKNOWN_PACKAGE,
	TCAP_BAD_TRANSACTION,
	TCAP_UNKNOWN_COMPONENT,
	TCAP_BAD_COMPONENT,
};

/* Tells the family from the first octet. */
enum tcap_status tcap_decode(struct tcap_msg *msg, struct span in);
/* Returns the length, or -1 if the message does not fit. */
int tcap_encode(const struct tcap_msg *msg, uint8_t *out, size_t size);
