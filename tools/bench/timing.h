/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_BENCH_TIMING_H
#define TRAWL_BENCH_TIMING_H

#include "../trawl/common/clock.h"

#define MOST_RUNNERS 24

struct runner {
	void (*run)(void *context);
	void *context;
	double seconds; /* of one run: the median */
};

/* Times the runners in turns, so that the machine's moods fall on all alike. */
void race(struct runner *runners, size_t count);

#endif
