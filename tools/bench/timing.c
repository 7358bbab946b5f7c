// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdlib.h>

#include "timing.h"

#define ROUNDS 11
#define TURN_SECONDS 0.01

static double take_turn(const struct runner *runner, unsigned int runs)
{
	double start = seconds_now();

	for (unsigned int i = 0; i < runs; i++)
		runner->run(runner->context);
	return (seconds_now() - start) / runs;
}

void race(struct runner *runners, size_t count)
{
	double turns[MOST_RUNNERS][ROUNDS];
	unsigned int runs[MOST_RUNNERS];

	if (count > MOST_RUNNERS)
		abort();
	for (size_t i = 0; i < count; i++)
		runs[i] = 1 + (unsigned int)(TURN_SECONDS / (take_turn(&runners[i], 2) + 1e-8));
	for (size_t round = 0; round < ROUNDS; round++)
		for (size_t i = 0; i < count; i++)
			turns[i][round] = take_turn(&runners[i], runs[i]);
	for (size_t i = 0; i < count; i++)
		runners[i].seconds = median(turns[i], ROUNDS);
}
