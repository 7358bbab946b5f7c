// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "choice.h"

/* The first that waits and ends after @place, or NULL. It is nearly always among the last. */
static const struct trawl_match *first_after(const struct trawl_choice *choice, u64 place)
{
	size_t low = choice->first, high = choice->last;

	for (size_t step = 1; low < high; step *= 2) {
		size_t probe = high - min_t(size_t, step, (high - low + 1) / 2);

		if (choice->match[probe].end > place)
			high = probe;
		else
			low = probe + 1;
	}
	return high < choice->last ? &choice->match[high] : NULL;
}

u64 trawl_choice_next_end(const struct trawl_choice *choice, u64 place)
{
	const struct trawl_match *next = first_after(choice, place);

	if (place < choice->floor)
		return choice->floor;
	return next ? next->end : U64_MAX;
}

bool trawl_choice_blocks(const struct trawl_choice *choice, u64 start)
{
	const struct trawl_match *next = first_after(choice, start);

	return start < choice->floor || (next && next->start < start);
}

static int make_room(struct trawl_choice *choice)
{
	size_t count = choice->last - choice->first, size = sizeof(*choice->match);
	struct trawl_match *match = choice->match;

	if (2 * count > choice->room) {
		if (choice->room > TRAWL_DEFAULT_MEMORY / 2 / size)
			return -ENOMEM;
		match = malloc(2 * choice->room * size);
		if (!match)
			return -ENOMEM;
	}
	memmove(match, choice->match + choice->first, count * size);
	if (match != choice->match) {
		trawl_choice_free(choice);
		choice->match = match;
		choice->room *= 2;
		choice->is_on_heap = true;
	}
	choice->first = 0;
	choice->last = count;
	return 0;
}

static bool wins_tie(const struct trawl_match *match, const struct trawl_match *rival)
{
	if (match->pattern != rival->pattern)
		return match->pattern < rival->pattern;
	return match->distance < rival->distance;
}

int trawl_choice_offer(struct trawl_choice *choice, const struct trawl_match *match)
{
	for (; choice->last > choice->first; choice->last--) {
		const struct trawl_match *rival = &choice->match[choice->last - 1];

		if (rival->start < match->start)
			break;
		if (rival->start == match->start && rival->end == match->end &&
		    !wins_tie(match, rival))
			return 0;
	}
	if (choice->last == choice->room && make_room(choice))
		return -ENOMEM;
	choice->match[choice->last++] = *match;
	return 0;
}
