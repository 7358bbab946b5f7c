// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "queue.h"

void *trawl_room_for_one(void *array, size_t *room, size_t count, size_t size)
{
	size_t larger = 2 * *room + 16;

	if (count < *room)
		return array;
	array = reallocarray(array, larger, size);
	if (array)
		*room = larger;
	return array;
}

int trawl_queue_add(struct trawl_queue *queue, const struct trawl_match *match, u64 length)
{
	struct trawl_entrant *entrant = trawl_room_for_one(queue->entrant, &queue->room,
							   queue->count, sizeof(*entrant));

	if (!entrant)
		return -ENOMEM;
	queue->entrant = entrant;
	entrant[queue->count++] = (struct trawl_entrant){ *match, length };
	return 0;
}

/* By end and pattern, and then the best first. */
static int rivals_together(const void *left, const void *right)
{
	const struct trawl_entrant *a = left, *b = right;

	if (a->match.end != b->match.end)
		return a->match.end < b->match.end ? -1 : 1;
	if (a->match.pattern != b->match.pattern)
		return a->match.pattern < b->match.pattern ? -1 : 1;
	return trawl_entrant_beats(b, a, false) - trawl_entrant_beats(a, b, false);
}

int trawl_queue_report(struct trawl_queue *queue, u64 limit)
{
	struct trawl_entrant *all = queue->entrant;
	size_t next = 0;
	int verdict = 0;

	if (!queue->count)
		return 0;
	qsort(all, queue->count, sizeof(*all), rivals_together);
	while (!verdict && next < queue->count && all[next].match.end < limit) {
		struct trawl_podium best = { .entrant = all + next++, .count = 1 };

		for (; next < queue->count && all[next].match.end == best.entrant->match.end;
		     next++)
			if (queue->keeps_rivals ||
			    all[next].match.pattern != best.entrant[best.count - 1].match.pattern)
				best.entrant[best.count++] = all[next];
		verdict = trawl_podium_report(&best, queue->fn, queue->context);
	}
	queue->count -= next;
	memmove(all, all + next, queue->count * sizeof(*all));
	return verdict;
}
