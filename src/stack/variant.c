/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <stdlib.h>
#include <string.h>

#include <ss7lab/base/setting.h>
#include <ss7lab/stack/variant.h>

#define NUM_FIELDS 3

enum {
	VARIANT,
	INDICATOR,
};

static struct setting ss7_settings[] = {
	[VARIANT] = {
		.key = "ss7.variant",
		.help = "MTP and SCCP as ITU has them (14-bit point codes) or as ANSI has (24-bit)",
		.type = SETTING_CHOICE,
		.choices = (const char *const[]){ "itu", "ansi", NULL },
		.network = true,
	},
	[INDICATOR] = {
		.key = "ss7.network-indicator",
		.help = "the network indicator of the messages that nodes originate",
		.type = SETTING_CHOICE,
		.initial = 2,
		.choices = (const char *const[]){ "international", "spare", "national", "reserved", NULL },
		.network = true,
	},
};
SETTINGS(ss7_settings)

static const struct {
	uint8_t bits[NUM_FIELDS];
	const char *valid;
} formats[] = {
	[SS7_ITU] = { { 3, 8, 3 }, "ITU point code (0 to 16383, or 0.0.0 to 7.255.7)" },
	[SS7_ANSI] = { { 8, 8, 8 }, "ANSI point code (0 to 16777215, or 0.0.0 to 255.255.255)" },
};

enum ss7_variant network_variant(void)
{
	return setting_uint(&ss7_settings[VARIANT]);
}

uint8_t network_indicator(void)
{
	return setting_uint(&ss7_settings[INDICATOR]);
}

int point_code_bits(void)
{
	return network_variant() == SS7_ANSI ? 24 : 14;
}

uint32_t point_code_max(void)
{
	return (UINT32_C(1) << point_code_bits()) - 1;
}

int point_code_parse(const char *text, uint32_t *pc, struct error *err)
{
	const uint8_t *bits = formats[network_variant()].bits;
	const int num_fields = strchr(text, '.') ? NUM_FIELDS : 1;
	const char *at = text;
	uint32_t value = 0;

	for (int i = 0; i < num_fields; i++) {
		const uint32_t max = num_fields == 1 ? point_code_max() : (1U << bits[i]) - 1;
		const size_t len = strspn(at, "0123456789");
		const unsigned long field = strtoul(at, NULL, 10);

		if (!len || field > max || at[len] != (i + 1 < num_fields ? '.' : '\0'))
			return error_set(err, "'%s' is no %s", text, formats[network_variant()].valid);
		value = value << bits[i] | field;
		at += len + 1;
	}
	*pc = value;
	return 0;
}
