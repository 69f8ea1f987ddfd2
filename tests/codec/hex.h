/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Octets written as hex in a test. */
#pragma once

#include <osmocom/core/utils.h>

#include <ss7lab/base/span.h>
#include <support/suite.h>

/* The span lasts until the next call. */
static inline struct span hex(const char *text)
{
	static uint8_t buffer[1024];
	const int len = osmo_hexparse(text, buffer, sizeof(buffer));

	ck_assert_int_ge(len, 0);
	return (struct span){ buffer, len };
}

static inline const char *hex_of(const uint8_t *data, int len)
{
	return len < 0 ? "failed" : osmo_hexdump_nospc(data, len);
}

#define assert_span(span, text) ck_assert_str_eq(hex_of((span).data, (int)(span).len), text)
