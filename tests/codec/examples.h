/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Parameter structs with every field filled in, for the tests and the fuzzers' seeds. */
#pragma once

#include <ss7lab/codec/ansi41.h>
#include <ss7lab/codec/gsm_map.h>

/* `has` is 0. */
extern const struct ansi41_params ansi41_example;
/* `has` names every field. */
extern const struct gsm_map_params gsm_map_example;
