/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Seeded random numbers (SplitMix64): the same seed gives the same numbers with any C library. Not for secrets. */
#pragma once

#include <stddef.h>
#include <stdint.h>

struct rng {
	uint64_t state;
};

/* Different streams of one seed are independent. */
void rng_init(struct rng *rng, uint64_t seed, uint64_t stream);
uint64_t rng_next(struct rng *rng);
/* From 0 to n - 1; n is not 0. */
uint32_t rng_below(struct rng *rng, uint32_t n);
/* From 0 to just under 1. */
double rng_real(struct rng *rng);
double rng_exponential(struct rng *rng, double mean);
/* An index, in proportion to its weight. At least one weight is above 0. */
size_t rng_weighted(struct rng *rng, const double *weights, size_t count);
