/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The operations that C spells alike for every vector layer. */
#ifndef TRAWL_VEC_LOGIC_H
#define TRAWL_VEC_LOGIC_H

static __always_inline struct vec vec_and(struct vec a, struct vec b)
{
	return (struct vec){ a.v & b.v };
}

static __always_inline struct vec vec_or(struct vec a, struct vec b)
{
	return (struct vec){ a.v | b.v };
}

static __always_inline struct vec vec_xor(struct vec a, struct vec b)
{
	return (struct vec){ a.v ^ b.v };
}

/* The high half of each byte. */
static __always_inline struct vec vec_high_nibbles(struct vec a)
{
	return vec_and((struct vec){ a.v >> 4 }, vec_splat(trawl_repeat(0x0f)));
}

static __always_inline struct vec vec_low_nibbles(struct vec a)
{
	return vec_and(a, vec_splat(trawl_repeat(0x0f)));
}

#endif
