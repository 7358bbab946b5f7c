/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The leftmost-longest matches so far, chosen from matches that come in the
 * order of their ends. A new one replaces all that start where it does or later:
 *
 *	chosen	[ab] [cd]   [ef]
 *	new	     [cd...ef..]	replaces cd and ef
 *	new	 [b.cd...ef....]	is blocked: it starts inside ab
 *
 * What replaces a match also covers it, so a start that is blocked stays blocked.
 */
#ifndef TRAWL_LEFTMOST_CHOICE_H
#define TRAWL_LEFTMOST_CHOICE_H

#include "../core/base/limits.h"

struct trawl_choice {
	struct trawl_match *match; /* those from @first up to @last wait to be reported */
	size_t first, last, room;
	bool is_on_heap;
	u64 floor; /* the end of the last that was reported */
};

/* Starts with the caller's @room, and moves to the heap if that is not enough. */
static inline struct trawl_choice trawl_choice_in(struct trawl_match *match, size_t room)
{
	return (struct trawl_choice){ match, .room = room };
}

static inline void trawl_choice_free(struct trawl_choice *choice)
{
	if (choice->is_on_heap)
		free(choice->match);
}

/* The end of the first match that ends after @place, or U64_MAX. */
u64 trawl_choice_next_end(const struct trawl_choice *choice, u64 place);

bool trawl_choice_blocks(const struct trawl_choice *choice, u64 start);

/* @match is neither empty nor blocked, and none ends later. Returns 0 or -ENOMEM. */
int trawl_choice_offer(struct trawl_choice *choice, const struct trawl_match *match);

/* Reports those that start before @horizon, where no later match will. Returns as @fn does. */
static inline int trawl_choice_report(struct trawl_choice *choice, u64 horizon, trawl_match_fn fn,
				      void *context)
{
	int verdict = 0;

	while (!verdict && choice->first < choice->last &&
	       choice->match[choice->first].start < horizon) {
		choice->floor = choice->match[choice->first].end;
		verdict = fn(&choice->match[choice->first++], context);
	}
	return verdict;
}

#endif
