/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What one compilation may use: in a program, for a kernel set, and for a single rule. */
#ifndef TRAWL_LIMITS_H
#define TRAWL_LIMITS_H

#include "env.h"

struct trawl_limits {
	size_t memory; /* bytes held at any moment, scratch included */
	u64 steps; /* simple operations, as a measure of time */
	u32 terms;
	u32 length;
	u32 text;
	u32 state_words; /* the scratch that every scan of the set will be given */
	size_t scratch; /* bytes of state for the expressions in one search */
	u64 packet_cycles; /* the most that they may be guessed to take for 1,500 bytes */
};

/* Enough for Shift-Add's plain counters on the longest pattern. */
#define TRAWL_STATE_WORDS 1024
#define TRAWL_KERNEL_STATE_WORDS 32

#define TRAWL_DEFAULT_MEMORY ((size_t)2047 << 20)

static inline struct trawl_limits trawl_user_limits(size_t memory)
{
	return (struct trawl_limits){
		.memory = memory,
		.steps = U64_MAX,
		.terms = TRAWL_MAX_PATTERNS,
		.length = TRAWL_MAX_LENGTH,
		.text = TRAWL_MAX_TEXT,
		.state_words = TRAWL_STATE_WORDS,
		.scratch = SIZE_MAX,
		.packet_cycles = U64_MAX,
	};
}

#define TRAWL_KERNEL_DEFAULT_MEMORY (256UL << 20)
#define TRAWL_KERNEL_SCRATCH (128UL << 10)
#define TRAWL_KERNEL_PACKET_CYCLES 10000000

static inline struct trawl_limits trawl_kernel_limits(size_t memory)
{
	return (struct trawl_limits){
		.memory = memory,
		.steps = U64_MAX,
		.terms = TRAWL_KERNEL_MAX_PATTERNS,
		.length = TRAWL_KERNEL_MAX_LENGTH,
		.text = TRAWL_KERNEL_MAX_TEXT,
		.state_words = TRAWL_KERNEL_STATE_WORDS,
		.scratch = TRAWL_KERNEL_SCRATCH,
		.packet_cycles = TRAWL_KERNEL_PACKET_CYCLES,
	};
}

/* Any container's root can write a rule, so a rule's own pattern gets little. */
static inline struct trawl_limits trawl_rule_limits(void)
{
	struct trawl_limits limits = trawl_kernel_limits(1UL << 20);

	limits.steps = 4000000;
	limits.scratch = 32 << 10;
	limits.packet_cycles = 4000000;
	return limits;
}

#endif
