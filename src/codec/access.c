/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One layout in network byte order: the version, the fields as they stand in the struct, and then the list up
 * to the end. */
#include <string.h>

#include <osmocom/core/bits.h>

#include <ss7lab/codec/access.h>

void access_set_list(struct access_msg *msg, const uint32_t *values, uint32_t count)
{
	msg->list_len = count < ACCESS_MAX_LIST ? count : ACCESS_MAX_LIST;
	memcpy(msg->list, values, msg->list_len * sizeof(*values));
}

size_t access_encode(const struct access_msg *msg, uint8_t out[ACCESS_MAX_LEN])
{
	out[0] = ACCESS_VERSION;
	out[1] = msg->type;
	out[2] = msg->cause;
	out[3] = msg->flags;
	osmo_store32be(msg->reference, out + 4);
	osmo_store64be(msg->min, out + 8);
	osmo_store64be(msg->stamp, out + 16);
	osmo_store64be(msg->number, out + 24);
	osmo_store32be(msg->esn, out + 32);
	osmo_store32be(msg->area, out + 36);
	osmo_store32be(msg->cell, out + 40);
	osmo_store32be(msg->previous, out + 44);
	osmo_store32be(msg->anchor, out + 48);
	osmo_store32be(msg->memo, out + 52);
	osmo_store64be(msg->confirmed_us, out + 56);
	osmo_store64be(msg->time_ms, out + 64);
	osmo_store32be(msg->home, out + 72);
	for (uint32_t i = 0; i < msg->list_len; i++)
		osmo_store32be(msg->list[i], out + ACCESS_MIN_LEN + 4 * i);
	return ACCESS_MIN_LEN + 4 * msg->list_len;
}

bool access_decode(struct access_msg *msg, struct span in)
{
	const uint8_t *p = in.data;

	if (in.len < ACCESS_MIN_LEN || in.len > ACCESS_MAX_LEN || in.len % 4 || p[0] != ACCESS_VERSION ||
	    p[2] > ACCESS_LAST_CAUSE)
		return false;
	*msg = (struct access_msg){
		.type = p[1],
		.cause = p[2],
		.flags = p[3],
		.reference = osmo_load32be(p + 4),
		.min = osmo_load64be(p + 8),
		.stamp = osmo_load64be(p + 16),
		.number = osmo_load64be(p + 24),
		.esn = osmo_load32be(p + 32),
		.area = osmo_load32be(p + 36),
		.cell = osmo_load32be(p + 40),
		.previous = osmo_load32be(p + 44),
		.anchor = osmo_load32be(p + 48),
		.memo = osmo_load32be(p + 52),
		.confirmed_us = osmo_load64be(p + 56),
		.time_ms = osmo_load64be(p + 64),
		.home = osmo_load32be(p + 72),
		.list_len = (in.len - ACCESS_MIN_LEN) / 4,
	};
	for (uint32_t i = 0; i < msg->list_len; i++)
		msg->list[i] = osmo_load32be(p + ACCESS_MIN_LEN + 4 * i);
	return msg->type >= ACCESS_UPDATE && msg->type <= ACCESS_LAST_TYPE;
}

const char *access_cause_name(enum access_cause cause)
{
	static const char *const names[ACCESS_LAST_CAUSE + 1] = {
		[ACCESS_OK] = "ok",
		[ACCESS_DENIED] = "denied",
		[ACCESS_ABSENT] = "absent",
		[ACCESS_NO_PAGE_RESPONSE] = "no answer to paging",
		[ACCESS_WRONG_NUMBER] = "the TLDN is not held for this subscriber",
		[ACCESS_BARRED] = "barred",
		[ACCESS_FORWARDED] = "forwarded",
		[ACCESS_NETWORK_FAILURE] = "network failure",
	};

	return names[cause];
}
