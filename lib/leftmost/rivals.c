// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "rivals.h"

void trawl_rivals_start(struct trawl_rivals *rivals, const struct trawl_blend *blend, void *state,
			const struct trawl_borders *borders, struct trawl_choice *choice)
{
	*rivals = (struct trawl_rivals){
		blend, state, borders, choice, .match = rivals->match, .room = rivals->room
	};
	blend->machine.reset(&blend->machine, state);
	blend->machine.choose(&blend->machine, state, &borders->referee);
}

void trawl_rivals_free(struct trawl_rivals *rivals)
{
	if (rivals->blend)
		trawl_machine_release(&rivals->blend->machine, rivals->state);
	free(rivals->match);
}

/* Only a simulation's match can start before the text in hand, and that heeds the borders itself. */
static int on_match(const struct trawl_match *match, void *context)
{
	struct trawl_rivals *rivals = context;
	const struct trawl_borders *borders = rivals->borders;
	struct trawl_match *all;

	if (match->start == match->end || !trawl_may_end(borders, match->end) ||
	    (trawl_is_in_hand(borders, match->start) && !trawl_may_start(borders, match->start)))
		return 0;
	all = trawl_room_for_one(rivals->match, &rivals->room, rivals->last, sizeof(*all));
	if (!all)
		return -ENOMEM;
	rivals->match = all;
	all[rivals->last++] = *match;
	return 0;
}

int trawl_rivals_find(struct trawl_rivals *rivals, u64 place)
{
	const struct trawl_machine *machine = &rivals->blend->machine;
	const struct trawl_borders *borders = rivals->borders;
	u64 from = rivals->searched, end = borders->base + borders->len;

	if (rivals->is_ended)
		return 0;
	if (rivals->first)
		memmove(rivals->match, rivals->match + rivals->first,
			(rivals->last - rivals->first) * sizeof(*rivals->match));
	rivals->last -= rivals->first;
	rivals->first = 0;
	/* The blend holds back a character that may not be whole. */
	rivals->searched = min_t(u64, place + TRAWL_MAX_WIDTH, end);
	rivals->is_ended = rivals->has_all_text && rivals->searched == end;
	return machine->scan(machine, rivals->state,
			     from < end ? borders->text + (from - borders->base) : NULL,
			     rivals->searched - from, rivals->is_ended, on_match, rivals);
}

int trawl_rivals_offer(struct trawl_rivals *rivals, u64 place)
{
	for (; rivals->first < rivals->last && rivals->match[rivals->first].end <= place;
	     rivals->first++) {
		const struct trawl_match *match = &rivals->match[rivals->first];

		if (!trawl_choice_blocks(rivals->choice, match->start) &&
		    trawl_choice_offer(rivals->choice, match))
			return -ENOMEM;
	}
	return 0;
}

u64 trawl_rivals_horizon(const struct trawl_rivals *rivals)
{
	const struct trawl_machine *machine = &rivals->blend->machine;
	u64 horizon = rivals->is_ended ? U64_MAX : machine->oldest_start(machine, rivals->state);

	for (size_t i = rivals->first; i < rivals->last; i++)
		horizon = min_t(u64, horizon, rivals->match[i].start);
	return horizon;
}
