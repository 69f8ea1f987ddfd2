/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <math.h>

#include <osmocom/core/utils.h>

#include <ss7lab/study/stats.h>

/* Welford's update */
void sample_add(struct sample *sample, double value)
{
	const double deviation = value - sample->mean;

	if (!isfinite(value))
		return;
	sample->count++;
	sample->mean += deviation / sample->count;
	sample->squares += deviation * (value - sample->mean);
}

/* The 97.5% quantile. Past the table, the Cornish-Fisher expansion round the normal one is good to four digits. */
static double student_t(uint32_t degrees)
{
	static const double table[] = { 12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646, 2.3060, 2.2622 };
	const double z = 1.959964, n = degrees;

	if (degrees <= ARRAY_SIZE(table))
		return table[degrees - 1];
	return z + (pow(z, 3) + z) / (4 * n) + (5 * pow(z, 5) + 16 * pow(z, 3) + 3 * z) / (96 * n * n) +
	       (3 * pow(z, 7) + 19 * pow(z, 5) + 17 * pow(z, 3) - 15 * z) / (384 * n * n * n);
}

double sample_margin(const struct sample *sample)
{
	if (sample->count < 2)
		return NAN;
	return student_t(sample->count - 1) * sqrt(sample->squares / (sample->count - 1) / sample->count);
}
