// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "case.h"

/* Each is @step before the next in its ring. With a step of 0, they are rings of two neighbours. */
static const struct run {
	u32 first, last;
	int step;
} runs[] = {
#include "case_table.h"
	{ TRAWL_NO_CHARACTER, U32_MAX, 0 },
};

/* The first that does not end before @character. */
static const struct run *run_of(u32 character)
{
	const struct run *run = runs;

	for (size_t count = ARRAY_SIZE(runs); count > 1; count -= count / 2)
		run += run[count / 2 - 1].last < character ? count / 2 : 0;
	return run;
}

u32 trawl_other_case(u32 character)
{
	const struct run *run = run_of(character);

	if (character < run->first || character == TRAWL_NO_CHARACTER)
		return character;
	return run->step ? character + run->step : run->first + ((character - run->first) ^ 1);
}

u32 trawl_next_cased(u32 character)
{
	return max_t(u32, character, run_of(character)->first);
}

u32 trawl_least_case(u32 character)
{
	u32 least = character;

	for (u32 other = trawl_other_case(character); other != character;
	     other = trawl_other_case(other))
		least = min_t(u32, least, other);
	return least;
}
