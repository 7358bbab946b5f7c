// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <string.h>

#include "backward.h"
#include "leftmost.h"

#define LONGEST_MATCH (TRAWL_MAX_LENGTH + TRAWL_MAX_EDITS)
#define RING (2 * TRAWL_MAX_LENGTH)
#define MAX_SPANS 65536
#define NO_START UINT64_MAX
#define NO_DOUBT SIZE_MAX
/* How far past a doubt a longer match is waited for. It bounds how often a byte is scanned. */
#define PATIENCE 1024

/* For matches of bounded length: a start is settled once no match can reach back to it. */
struct ring {
	struct painter *painter;
	uint64_t settled;
	struct span
		longer; /* the next match of an expression; it starts at NO_START after the last */
	uint16_t longest[RING]; /* by start; all zero between lines */
};

/*
 * For inexact matches of any length: the best choice so far. Only the longest match is known for
 * each end, so one that starts inside a span may hide one that starts after it.
 * The search then begins again at the end of that span.
 */
struct choice {
	struct painter *painter;
	uint64_t from;
	size_t count, doubt;
	struct {
		uint64_t start, end;
	} span[MAX_SPANS];
};

static void take_longer(struct ring *r)
{
	if (!r->painter->printer->mirrored || !next_span(r->painter, &r->longer))
		r->longer.start = NO_START;
}

static void settle(struct ring *r, uint64_t limit)
{
	for (; r->settled < limit; r->settled++) {
		uint16_t *len = &r->longest[r->settled % RING];
		uint64_t end = r->settled + *len;

		if (r->longer.start == r->settled) {
			end = end > r->longer.end ? end : r->longer.end;
			take_longer(r);
		}
		if (end > r->settled && r->settled >= r->painter->printed)
			paint(r->painter, r->settled, end);
		*len = 0;
	}
}

static int on_bounded_match(const struct trawl_match *match, void *context)
{
	struct ring *r = context;

	if (match->end > LONGEST_MATCH)
		settle(r, match->end - LONGEST_MATCH);
	r->longest[match->start % RING] = match->end - match->start;
	return 0;
}

static void paint_spans(struct choice *c, size_t count)
{
	for (size_t i = 0; i < count; i++)
		paint(c->painter, c->span[i].start, c->span[i].end);
	c->count -= count;
	memmove(c->span, c->span + count, c->count * sizeof(*c->span));
}

static int on_unbounded_match(const struct trawl_match *match, void *context)
{
	struct choice *c = context;
	uint64_t start = c->from + match->start, end = c->from + match->end;
	size_t first = c->count;

	if (start == end || start < c->painter->printed)
		return 0;
	while (first && c->span[first - 1].end > start)
		first--;
	if (first == c->count || start <= c->span[first].start) {
		c->span[first].start = start;
		c->span[first].end = end;
		c->count = first + 1;
		c->doubt = c->doubt < first ? c->doubt : NO_DOUBT;
	} else if (end > c->span[first].end && first < c->doubt) {
		c->doubt = first;
	}

	if (c->doubt != NO_DOUBT)
		return c->count == MAX_SPANS || end > c->span[c->doubt].end + PATIENCE;
	if (c->count == MAX_SPANS)
		paint_spans(c, MAX_SPANS / 2);
	return 0;
}

void paint_matches(struct painter *p)
{
	static struct choice choice;
	static struct ring ring;

	if (!p->printer->mid_line) {
		ring.painter = p;
		ring.settled = 0;
		if (p->printer->mirrored)
			scan_backwards(p);
		take_longer(&ring);
		if (p->printer->forward)
			scan_line(p, p->printer->forward, 0, on_bounded_match, &ring);
		settle(&ring, p->line->len);
		ring.painter = NULL;
		return;
	}
	choice.painter = p;
	do {
		choice.from = p->printed;
		choice.count = 0;
		choice.doubt = NO_DOUBT;
		scan_line(p, choice.from ? p->printer->mid_line : p->printer->forward, choice.from,
			  on_unbounded_match, &choice);
		paint_spans(&choice, choice.doubt == NO_DOUBT ? choice.count : choice.doubt + 1);
	} while (choice.doubt != NO_DOUBT);
	choice.painter = NULL;
}
