// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "machine.h"

int trawl_machine_scan(const struct trawl_machine *machine, const u8 *text, size_t len,
		       trawl_match_fn fn, void *context)
{
	void *state = calloc(1, machine->state_bytes);
	int verdict;

	if (!state)
		return -ENOMEM;
	machine->reset(machine, state);
	verdict = machine->scan(machine, state, text, len, true, fn, context);
	free(state);
	return verdict;
}

void trawl_podium_offer(struct trawl_podium *podium, struct trawl_match match)
{
	u32 *slot = &podium->slot[match.pattern];

	if (*slot >= podium->count || podium->match[*slot].pattern != match.pattern)
		*slot = podium->count++;
	else if (!trawl_is_better(match.distance, match.start, podium->match[*slot].distance,
				  podium->match[*slot].start, podium->shortest))
		return;
	podium->match[*slot] = match;
}

static int longest_first(const void *left, const void *right)
{
	const struct trawl_match *a = left, *b = right;

	if (a->start != b->start)
		return a->start < b->start ? -1 : 1;
	return a->pattern < b->pattern ? -1 : 1;
}

int trawl_podium_report(struct trawl_podium *podium, trawl_match_fn fn, void *context)
{
	int verdict = 0;

	if (podium->count > 1)
		qsort(podium->match, podium->count, sizeof(*podium->match), longest_first);
	for (u32 i = 0; i < podium->count && !verdict; i++)
		verdict = fn(&podium->match[i], context);
	podium->count = 0;
	return verdict;
}
