/* SPDX-License-Identifier: GPL-3.0-or-later */
/* BER, both TCAPs and the dialogue portion: what decodes must encode, and decode to the same. */
#include <fuzz/fuzz.h>
#include <ss7lab/codec/tcap.h>
#include <ss7lab/codec/tcap_dialogue.h>

#define BUFFER_SIZE 65536

static void check_dialogue(struct span in)
{
	static uint8_t out[BUFFER_SIZE];
	struct tcap_dialogue first, second;

	if (!tcap_dialogue_decode(&first, in))
		return;

	const int len = tcap_dialogue_encode(&first, out, sizeof(out));

	REQUIRE(len > 0 && tcap_dialogue_decode(&second, (struct span){ out, len }));
	REQUIRE(first.type == second.type && first.rejected == second.rejected &&
		first.diagnostic == second.diagnostic);
	REQUIRE(same_bytes(first.context, second.context) && same_bytes(first.user_info, second.user_info));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static uint8_t out[BUFFER_SIZE];
	struct tcap_msg first, second;

	if (tcap_decode(&first, (struct span){ data, size }) != TCAP_OK)
		return 0;
	check_dialogue(first.dialogue);

	const int len = tcap_encode(&first, out, sizeof(out));

	REQUIRE(len > 0 && tcap_decode(&second, (struct span){ out, len }) == TCAP_OK);
	REQUIRE(first.package == second.package && first.num_components == second.num_components);
	REQUIRE(memcmp(&first.otid, &second.otid, sizeof(first.otid)) == 0);
	REQUIRE(memcmp(&first.dtid, &second.dtid, sizeof(first.dtid)) == 0);
	for (uint8_t i = 0; i < first.num_components; i++) {
		const struct tcap_component *a = &first.components[i], *b = &second.components[i];

		REQUIRE(a->type == b->type && a->has_id == b->has_id && a->id == b->id && a->linked_id == b->linked_id);
		REQUIRE(a->params.len == 0 || (a->code == b->code && same_bytes(a->params, b->params)));
	}
	REQUIRE(tcap_encode(&first, out, len - 1) < 0);
	return 0;
}
