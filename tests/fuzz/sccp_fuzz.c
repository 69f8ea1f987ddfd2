/* SPDX-License-Identifier: GPL-3.0-or-later */
/* SCCP messages, addresses and management, in both variants: what is encoded again decodes to the same. */
#include <fuzz/fuzz.h>
#include <ss7lab/codec/sccp_pdu.h>

#define BUFFER_SIZE 65536
#define NATIONAL 0x80

static void check_address(struct span in, enum ss7_variant variant)
{
	struct osmo_sccp_addr first, second;
	uint8_t out[SCCP_ADDR_MAX_LEN];

	if (sccp_addr_decode(in, variant, &first) < 0)
		return;

	const int len = sccp_addr_encode(out, variant, &first);

	REQUIRE(len > 0);
	/* An ANSI network takes addresses of the ITU form too, and its own form holds less. */
	if (variant == SS7_ANSI && !(in.data[0] & NATIONAL))
		return;
	REQUIRE(sccp_addr_decode((struct span){ out, len }, variant, &second) == 0);
	REQUIRE(first.presence == second.presence && first.pc == second.pc && first.ssn == second.ssn);
	REQUIRE(strcmp(first.gt.digits, second.gt.digits) == 0);
}

static void check_management(struct span in, enum ss7_variant variant)
{
	struct scmg_msg first, second;
	uint8_t out[SCMG_MAX_LEN];

	if (scmg_decode(in, variant, &first) < 0)
		return;
	REQUIRE(scmg_decode((struct span){ out, scmg_encode(out, variant, &first) }, variant, &second) == 0);
	REQUIRE(first.type == second.type && first.ssn == second.ssn && first.pc == second.pc);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static uint8_t out[BUFFER_SIZE];
	const struct span in = { data, size };
	struct sccp_pdu first, second;

	for (enum ss7_variant variant = SS7_ITU; variant <= SS7_ANSI; variant++) {
		check_address(in, variant);
		check_management(in, variant);
	}
	if (sccp_pdu_decode(in, &first) < 0)
		return 0;

	/* Parts that overlap on the way in may not fit on the way out. */
	const int len = sccp_pdu_encode(out, sizeof(out), &first);

	if (len < 0)
		return 0;
	REQUIRE(sccp_pdu_decode((struct span){ out, len }, &second) == 0);
	REQUIRE(same_bytes(first.called, second.called) && same_bytes(first.calling, second.calling));
	REQUIRE(same_bytes(first.data, second.data) && first.segmented == second.segmented);
	return 0;
}
