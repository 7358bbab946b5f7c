/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Telling the time, for the tool and the benchmark. */
#ifndef TRAWL_CLOCK_H
#define TRAWL_CLOCK_H

#include <stddef.h>

double seconds_now(void);

/* For qsort(). */
int ascending_doubles(const void *left, const void *right);

/* Sorts @values. */
double median(double *values, size_t count);

#endif
