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
	trawl_machine_release(machine, state);
	free(state);
	return verdict;
}

bool trawl_entrant_beats(const struct trawl_entrant *one, const struct trawl_entrant *rival,
			 bool shortest)
{
	if (one->match.distance == rival->match.distance && one->match.start == rival->match.start)
		return one->length > rival->length;
	return trawl_is_better(one->match.distance, one->match.start, rival->match.distance,
			       rival->match.start, shortest);
}

void trawl_podium_offer(struct trawl_podium *podium, struct trawl_match match, u32 length)
{
	struct trawl_entrant entrant = { match, length ? length : match.end - match.start };
	u32 *slot = &podium->slot[match.pattern];

	if (*slot >= podium->count || podium->entrant[*slot].match.pattern != match.pattern)
		*slot = podium->count++;
	else if (!trawl_entrant_beats(&entrant, &podium->entrant[*slot], podium->shortest))
		return;
	podium->entrant[*slot] = entrant;
}

static int longest_first(const void *left, const void *right)
{
	const struct trawl_entrant *a = left, *b = right;

	if (a->length != b->length)
		return a->length > b->length ? -1 : 1;
	return a->match.pattern < b->match.pattern ? -1 : 1;
}

int trawl_podium_report(struct trawl_podium *podium, trawl_match_fn fn, void *context)
{
	int verdict = 0;

	if (podium->count > 1)
		qsort(podium->entrant, podium->count, sizeof(*podium->entrant), longest_first);
	for (u32 i = 0; i < podium->count && !verdict; i++)
		verdict = fn(&podium->entrant[i].match, context);
	podium->count = 0;
	return verdict;
}
