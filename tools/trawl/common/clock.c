// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdlib.h>
#include <time.h>

#include "clock.h"

double seconds_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

int ascending_doubles(const void *left, const void *right)
{
	return (*(const double *)left > *(const double *)right) -
	       (*(const double *)left < *(const double *)right);
}

double median(double *values, size_t count)
{
	qsort(values, count, sizeof(*values), ascending_doubles);
	return values[count / 2];
}
