/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <math.h>

#include <ss7lab/base/rng.h>

static uint64_t mix(uint64_t z)
{
	z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
	z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
	return z ^ (z >> 31);
}

void rng_init(struct rng *rng, uint64_t seed, uint64_t stream)
{
	rng->state = mix(mix(seed + 1) + stream);
}

uint64_t rng_next(struct rng *rng)
{
	rng->state += UINT64_C(0x9e3779b97f4a7c15);
	return mix(rng->state);
}

double rng_real(struct rng *rng)
{
	return (double)(rng_next(rng) >> 11) * 0x1p-53;
}

uint32_t rng_below(struct rng *rng, uint32_t n)
{
	return (uint32_t)(rng_next(rng) % n);
}

double rng_exponential(struct rng *rng, double mean)
{
	return -mean * log1p(-rng_real(rng));
}

size_t rng_weighted(struct rng *rng, const double *weights, size_t count)
{
	size_t chosen = 0;
	double left = 0;

	for (size_t i = 0; i < count; i++)
		left += weights[i];
	left *= rng_real(rng);
	for (size_t i = 0; i < count && left >= 0; i++) {
		if (weights[i] > 0)
			chosen = i;
		left -= weights[i];
	}
	return chosen;
}
