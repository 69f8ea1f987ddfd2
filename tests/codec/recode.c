/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decodes TCAP messages down to the parameter structs and encodes them again. Reads one a line in hex, each ANSI answer
 * after its query, and prints the new octets or "refused". */
#include <stdio.h>
#include <string.h>

#include <osmocom/core/utils.h>

#include <ss7lab/codec/ansi41.h>
#include <ss7lab/codec/gsm_map.h>
#include <ss7lab/codec/tcap.h>
#include <ss7lab/codec/tcap_dialogue.h>

#define BUFFER_SIZE 1024

/* These return the new length, or -1. Parameters of operations without a row are copied. */

static int copy(struct span params, uint8_t *out)
{
	memcpy(out, params.data, params.len);
	return (int)params.len;
}

static int recode_ansi41(const struct tcap_component *component, uint8_t *out)
{
	static enum ansi41_op op;
	const enum ansi41_part part = component->type == TCAP_INVOKE ? ANSI41_INVOKE : ANSI41_RESULT;
	struct ansi41_unknown unknown;
	struct ansi41_params params;

	if (component->type == TCAP_INVOKE)
		op = component->code & UINT8_MAX;
	if (component->type > TCAP_RESULT || !ansi41_op_name(op))
		return copy(component->params, out);
	if (ansi41_decode(&params, &unknown, op, part, component->params) != ANSI41_OK)
		return -1;
	return ansi41_encode(&params, &unknown, op, part, out, BUFFER_SIZE);
}

static int recode_gsm_map(const struct tcap_component *component, uint8_t version, uint8_t *out)
{
	static const enum gsm_map_part parts[] = { GSM_MAP_ARGUMENT, GSM_MAP_RESULT, GSM_MAP_ERROR };
	const enum gsm_map_part part = parts[component->type];
	struct gsm_map_params params;
	const enum gsm_map_status status = gsm_map_decode(&params, component->code, part, version, component->params);

	if (status == GSM_MAP_UNKNOWN_CODE)
		return copy(component->params, out);
	return status == GSM_MAP_OK ? gsm_map_encode(&params, component->code, part, version, out, BUFFER_SIZE) : -1;
}

static int recode(struct span in, uint8_t *out)
{
	static uint8_t portion[BUFFER_SIZE], params[TCAP_MAX_COMPONENTS][BUFFER_SIZE];
	struct tcap_dialogue dialogue;
	struct tcap_msg msg;
	uint8_t version = 1;

	if (tcap_decode(&msg, in) != TCAP_OK)
		return -1;
	if (msg.variant == TCAP_ITU && msg.dialogue.len > 0) {
		const int len = tcap_dialogue_decode(&dialogue, msg.dialogue)
					? tcap_dialogue_encode(&dialogue, portion, sizeof(portion))
					: -1;

		if (len < 0)
			return -1;
		gsm_map_context_decode(dialogue.context, &version);
		msg.dialogue = (struct span){ portion, len };
	}
	for (uint8_t i = 0; i < msg.num_components; i++) {
		struct tcap_component *component = &msg.components[i];

		if (component->params.len == 0 || component->type == TCAP_REJECT)
			continue;

		const int len = msg.variant == TCAP_ANSI ? recode_ansi41(component, params[i])
							 : recode_gsm_map(component, version, params[i]);

		if (len < 0)
			return -1;
		component->params = (struct span){ params[i], len };
	}
	return tcap_encode(&msg, out, BUFFER_SIZE);
}

int main(void)
{
	uint8_t in[BUFFER_SIZE], out[BUFFER_SIZE];
	char line[2 * BUFFER_SIZE];

	while (fgets(line, sizeof(line), stdin)) {
		int len = osmo_hexparse(line, in, sizeof(in));

		if (len >= 0)
			len = recode((struct span){ in, len }, out);
		puts(len < 0 ? "refused" : osmo_hexdump_nospc(out, len));
	}
	return 0;
}
