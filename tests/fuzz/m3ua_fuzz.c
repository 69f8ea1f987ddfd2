/* SPDX-License-Identifier: GPL-3.0-or-later */
/* M3UA: a message can be copied parameter by parameter or refused with an ERR, and DATA survives a relay. */
#include <fuzz/fuzz.h>
#include <ss7lab/codec/m3ua.h>

static void check_data(const struct m3ua_msg *msg)
{
	struct mtp_msg first, second;
	struct m3ua_msg relayed;
	struct span value;
	uint32_t context;

	if (!m3ua_find(msg, M3UA_IEI_PROT_DATA, &value) || !m3ua_decode_protocol_data(value, &first))
		return;

	uint8_t *out = malloc(first.data.len + M3UA_DATA_OVERHEAD);

	REQUIRE(out);

	const size_t len =
		m3ua_encode_data(out, &first, m3ua_find_u32(msg, M3UA_IEI_ROUTE_CTX, &context) ? &context : NULL);

	REQUIRE(m3ua_decode((struct span){ out, len }, &relayed) == 0);
	REQUIRE(m3ua_find(&relayed, M3UA_IEI_PROT_DATA, &value) && m3ua_decode_protocol_data(value, &second));
	REQUIRE(first.opc == second.opc && first.dpc == second.dpc && same_bytes(first.data, second.data));
	free(out);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct m3ua_writer writer;
	const struct span in = { data, size };
	struct m3ua_param param;
	struct m3ua_msg msg;
	const int error = m3ua_decode(in, &msg);

	if (error) {
		m3ua_begin_error(&writer, error, in);
	} else {
		check_data(&msg);
		m3ua_begin(&writer, msg.kind);
		while (m3ua_next_param(&msg.params, &param))
			m3ua_put(&writer, param.tag, param.value);
	}
	REQUIRE(m3ua_decode((struct span){ writer.data, writer.len }, &msg) == 0);
	return 0;
}
