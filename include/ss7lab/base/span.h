/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Bytes that belong to someone else. A span is valid only as long as the buffer it points into. */
#pragma once

#include <stddef.h>
#include <stdint.h>

struct span {
	const uint8_t *data;
	size_t len;
};
