/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The state of a search for expressions is too large for the stack, so each CPU
 * has an area for it, behind a lock. That keeps out a softirq that would nest,
 * and on PREEMPT_RT a task that preempts. Take it outside any FPU section.
 */
#ifndef TRAWL_SCRATCH_H
#define TRAWL_SCRATCH_H

#include "../lib/core/search/search.h"

struct trawl_scratch_area;

/* Makes every area large enough for @set, before it is first searched. May sleep. */
int trawl_scratch_reserve(const struct trawl_set *set, struct trawl_failure *failure);

struct trawl_scratch_area *trawl_scratch_lock(struct trawl_search *search);
void trawl_scratch_unlock(struct trawl_scratch_area *area);

/* Sets search->scratch, if search->set needs any, until the result is given to trawl_scratch_end(). */
static inline struct trawl_scratch_area *trawl_scratch_begin(struct trawl_search *search)
{
	return search->set->scratch_bytes ? trawl_scratch_lock(search) : NULL;
}

static inline void trawl_scratch_end(struct trawl_scratch_area *area)
{
	if (area)
		trawl_scratch_unlock(area);
}

void trawl_scratch_exit(void);

#endif
