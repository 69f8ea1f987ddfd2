/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the libFuzzer targets share. contrib/fuzz builds and runs them. */
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <ss7lab/base/span.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A property that must hold for every input */
#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(#condition, __FILE__, __LINE__))

static inline __attribute__((noreturn)) void fuzz_fail(const char *condition, const char *file, int line)
{
	fprintf(stderr, "%s:%d: does not hold: %s\n", file, line, condition);
	abort();
}

static inline int same_bytes(struct span a, struct span b)
{
	return a.len == b.len && (a.len == 0 || memcmp(a.data, b.data, a.len) == 0);
}

/* Takes an octet off the input, as a choice for the target; 0 if there is none. */
static inline uint8_t take_octet(struct span *in)
{
	if (in->len == 0)
		return 0;
	in->len--;
	return *in->data++;
}

/* Takes a record off the input: two octets of length, then the contents. It is a copy, so that the sanitizer sees a
 * read beyond its end, and the caller frees it. */
static inline uint8_t *take_record(struct span *in, size_t *len)
{
	const size_t high = take_octet(in), wanted = high << 8 | take_octet(in);

	*len = wanted < in->len ? wanted : in->len;

	uint8_t *record = malloc(*len); /* NOLINT(clang-analyzer-optin.portability.UnixAPI): no octet may be read */

	REQUIRE(record);
	memcpy(record, in->data, *len);
	*in = (struct span){ in->data + *len, in->len - *len };
	return record;
}
