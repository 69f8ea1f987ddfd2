/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the files of the dissector share: its state, the building of the tree, and each layer's entry. */
#pragma once

#include <ss7lab/codec/ber.h>
#include <ss7lab/codec/mtp_msg.h>
#include <ss7lab/decode/dissect.h>
#include <ss7lab/decode/octets.h>
#include <ss7lab/decode/recent.h>

struct dissector {
	bool variant_given;
	enum ss7_variant variant; /* the given one, or that of the last message that showed its own */
	struct recent *transactions, *reassemblies;

	/* Of the current message */
	void *memory;
	struct dissection out;
	struct field root;
	bool in_reassembled; /* the spans now point into out.reassembled */
	uint8_t called_ssn, calling_ssn;
	bool has_identity; /* out.subscriber is a MIN or an IMSI */
};

/* tree.c. `at` is where the field lies. Names and meanings must last as long as the message; texts are copied. */

struct field *add_layer(struct dissector *d, const char *name, const char *protocol, struct span at);
struct field *add_group(struct dissector *d, struct field *parent, const char *name, struct span at);
/* `meanings` may be NULL. */
struct field *add_number(struct dissector *d, struct field *parent, const char *name, struct span at, int64_t number,
			 const struct value_string *meanings);
/* The number that is `len` octets of `bytes` from `offset` on, the most significant first */
struct field *add_be(struct dissector *d, struct field *parent, const char *name, struct span bytes, size_t offset,
		     size_t len, const struct value_string *meanings);
struct field *add_text(struct dissector *d, struct field *parent, const char *name, struct span at, const char *text);
struct field *add_octets(struct dissector *d, struct field *parent, const char *name, struct span at,
			 struct span value);
struct field *add_point_code(struct dissector *d, struct field *parent, const char *name, struct span at, uint32_t pc);
/* An element as octets, or if constructed as a tree of tags. Without a name it is called by its tag. */
struct field *add_element(struct dissector *d, struct field *parent, const char *name,
			  const struct ber_element *element);
/* Elements of unknown types, and as octets whatever follows the last whole one. False if anything does. */
bool add_elements(struct dissector *d, struct field *parent, struct span elements);
/* Bytes that cannot be read. The first fault of a message is its `fault`. */
void add_fault(struct dissector *d, struct field *parent, struct span at, const char *fault);

const char *dissector_printf(struct dissector *d, const char *fmt, ...) __attribute__((format(printf, 2, 3)));
/* The first identity (MIN or IMSI) of a message wins, and failing one, the first number. */
void note_subscriber(struct dissector *d, const char *digits, bool is_identity);

/* variant.c. Each sets the variant of the message, unless it has one. */

void choose_variant_of_msu(struct dissector *d, struct span msu);
void choose_variant_of_sccp(struct dissector *d, struct span sccp);
/* The octets before the user's part of an MSU: the service information octet and the routing label */
static inline size_t mtp3_header_len(enum ss7_variant variant)
{
	return variant == SS7_ANSI ? 8 : 5;
}
#define SERVICE_SCCP 3

/* The layers */

void dissect_m3ua(struct dissector *d, struct span bytes);
void dissect_m2ua(struct dissector *d, struct span bytes);
void dissect_m2pa(struct dissector *d, struct span bytes);
void dissect_mtp2(struct dissector *d, struct span bytes);
void dissect_mtp3(struct dissector *d, struct span bytes);
/* Notes the routing label, and goes on to the user part. */
void dissect_mtp_user(struct dissector *d, const struct mtp_msg *msg);
extern const struct value_string service_names[], network_names[];
void dissect_sccp(struct dissector *d, struct span bytes);
/* Whether the bytes start like a TCAP package */
bool looks_like_tcap(struct span bytes);
void dissect_tcap(struct dissector *d, struct span bytes);

/* The users of TCAP. Each names the component's operation and error, and adds a layer for its parameters. */

enum application {
	APPLICATION_UNKNOWN,
	APPLICATION_ANSI41,
	APPLICATION_GSM_MAP,
};

void name_ansi41(struct dissected_component *component);
void dissect_ansi41(struct dissector *d, struct field *layer, const struct dissected_component *component,
		    struct span params);
void name_gsm_map(struct dissected_component *component);
void dissect_gsm_map(struct dissector *d, struct field *layer, const struct dissected_component *component,
		     struct span params);
void dissect_gsm_map_dialogue(struct dissector *d, struct field *parent, const struct ber_element *pdu);

/* pairing.c */

/* Tells the application and fills in the message's components, from it and from what is remembered. `context` is that
 * of its dialogue portion, or empty. */
enum application pairing_recall(struct dissector *d, const struct tcap_msg *msg, struct span context);
/* Once the parameters are dissected: settles the subscriber, and remembers the message for its answers. */
void pairing_remember(struct dissector *d, const struct tcap_msg *msg, enum application application);
struct recent *pairing_table_new(void *ctx);
