/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Where the searches of a UTF-8 set send their matches, to be put in one order. */
#ifndef TRAWL_QUEUE_H
#define TRAWL_QUEUE_H

#include "../automata/machine.h"

/* All zero at first. Lengths are in bytes: for a row with edits, those of as many characters. */
struct trawl_queue {
	trawl_match_fn fn;
	void *context;
	bool keeps_rivals; /* not only the best match of a pattern at an end */
	bool is_bypassed; /* there is one search, and it finds matches in order */
	struct trawl_entrant *entrant; /* from malloc() */
	size_t count, room;
};

/* Returns @array, from malloc(), moved if need be so that it has room for one more; or NULL. */
void *trawl_room_for_one(void *array, size_t *room, size_t count, size_t size);

int trawl_queue_add(struct trawl_queue *queue, const struct trawl_match *match, u64 length);

/* Returns 0, what the callback stopped with, or -ENOMEM. */
static inline int trawl_queue_put(struct trawl_queue *queue, const struct trawl_match *match,
				  u64 length)
{
	return queue->is_bypassed ? queue->fn(match, queue->context) :
				    trawl_queue_add(queue, match, length);
}

/* Reports the best match of each pattern at each end before @limit. */
int trawl_queue_report(struct trawl_queue *queue, u64 limit);

#endif
