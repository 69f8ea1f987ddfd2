/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The mean of a sample and its confidence interval, in constant memory. */
#pragma once

#include <stdint.h>

/* Starts zeroed. */
struct sample {
	uint32_t count;
	double mean;
	double squares; /* of the deviations from the mean */
};

/* Leaves out a value that is not finite. */
void sample_add(struct sample *sample, double value);
/* Half the width of the mean's 95% interval by Student's t; NAN below two values. */
double sample_margin(const struct sample *sample);
