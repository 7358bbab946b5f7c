/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Myers' algorithm with a stretch of text in each 32-bit lane. It only finds
 * the blocks in which a match may end, and the scalar code looks into those.
 * The including file supplies struct lanes, LANES, and these:
 *
 *	load_blocks()	a block from each of the offsets, four bytes at a time
 *	accepting()	the term's positions that take each lane's lowest byte
 *	negative()	a bit for each lane with its top bit set
 */
#ifndef TRAWL_MYERS_LANES_H
#define TRAWL_MYERS_LANES_H

/* Independent vectors, to fill the time that each waits for its own results. */
#define VECTORS 2

struct column {
	struct lanes rises, falls, level, accepted;
	struct lanes excess; /* the distance, less k + 1 */
};

static __always_inline void step(struct column *c, struct lanes accepts, bool swaps)
{
	struct lanes level, up, down;

	level.v = (((accepts.v & c->rises.v) + c->rises.v) ^ c->rises.v) | accepts.v | c->falls.v;
	if (swaps) {
		level.v |= (~c->level.v & accepts.v) << 1 & c->accepted.v;
		c->level = level;
		c->accepted = accepts;
	}
	up.v = c->falls.v | ~(level.v | c->rises.v);
	down.v = level.v & c->rises.v;
	c->excess.v += (up.v >> 31) - (down.v >> 31);
	up.v <<= 1;
	c->falls.v = level.v & up.v;
	c->rises.v = down.v << 1 | ~(level.v | up.v);
}

/* Returns a bit for each lane in which a match may end. */
static __always_inline u32 run_block(const struct trawl_myers *myers, struct column *columns,
				     const u8 *text, const u32 *offsets, bool swaps)
{
	struct lanes bytes[VECTORS][4], signs[VECTORS] = {};
	u32 flagged = 0;

#pragma GCC unroll 2
	for (size_t i = 0; i < VECTORS; i++)
		load_blocks(text, offsets + i * LANES, bytes[i]);
#pragma GCC unroll 16
	for (u32 at = 0; at < TRAWL_LANE_BLOCK; at++) {
#pragma GCC unroll 2
		for (u32 i = 0; i < VECTORS; i++) {
			struct lanes byte = { bytes[i][at / 4].v >> 8 * (at % 4) };

			step(&columns[i], accepting(myers, byte), swaps);
			signs[i].v |= columns[i].excess.v;
		}
	}
#pragma GCC unroll 2
	for (u32 i = 0; i < VECTORS; i++)
		flagged |= negative(signs[i]) << i * LANES;
	return flagged;
}

static __always_inline void scan(const struct trawl_myers *myers, struct trawl_search *search,
				 size_t from, size_t to, bool swaps)
{
	u32 used = min_t(u32, myers->len, TRAWL_LANE_BITS), len = to - from;
	u32 warm_up = used + myers->errors, steps, offsets[VECTORS * LANES];
	struct column columns[VECTORS] = {};

	if (myers->errors >= used || to - from < 8 * (size_t)warm_up + 128) {
		trawl_myers_run(myers, search, from, from, to);
		return;
	}
	steps = warm_up + DIV_ROUND_UP(len - warm_up, VECTORS * LANES);
	steps = DIV_ROUND_UP(steps, TRAWL_LANE_BLOCK) * TRAWL_LANE_BLOCK;
	for (u32 lane = 0; lane < VECTORS * LANES; lane++)
		offsets[lane] = min_t(u32, lane * (steps - warm_up), len - steps);
	for (u32 i = 0; i < VECTORS; i++) {
		columns[i].rises.v += U32_MAX << (TRAWL_LANE_BITS - used);
		columns[i].excess.v += used - myers->errors - 1;
	}

	for (size_t at = from; at < from + steps; at += TRAWL_LANE_BLOCK) {
		u32 flagged = run_block(myers, columns, search->text + at, offsets, swaps);

		for (; unlikely(flagged); flagged &= flagged - 1) {
			size_t lo = at + offsets[__ffs64(flagged)];

			trawl_myers_run(myers, search, from, lo, lo + TRAWL_LANE_BLOCK);
		}
	}
}

static void run_lanes(const struct trawl_myers *myers, struct trawl_search *search, size_t from,
		      size_t to)
{
	if (myers->swaps)
		scan(myers, search, from, to, true);
	else
		scan(myers, search, from, to, false);
}

#endif
