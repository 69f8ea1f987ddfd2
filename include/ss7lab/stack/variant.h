/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The kind of SS7 network that the whole process is part of, and the point codes that follow from it. */
#pragma once

#include <ss7lab/base/error.h>
#include <ss7lab/codec/sccp_pdu.h>

#define POINT_CODE_NONE UINT32_MAX

/* The settings ss7.variant and ss7.network-indicator */
enum ss7_variant network_variant(void);
uint8_t network_indicator(void);

int point_code_bits(void);
uint32_t point_code_max(void);
/* Decimal, or dotted as 3-8-3 bits (ITU) or 8-8-8 (ANSI). */
int point_code_parse(const char *text, uint32_t *pc, struct error *err);
