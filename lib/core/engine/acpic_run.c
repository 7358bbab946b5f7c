// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Searching is Aho and Corasick's, unchanged by pictures (Takeda's algorithm 3). */
#include "acpic.h"

#define LANES (TRAWL_ENV_SMALL_STACK ? 2 : 8)
#define LANE_BYTES 32
#define BATCH 48
#define USUAL_OUTPUTS 4

static __always_inline void report(const struct trawl_acpic *ac, struct trawl_search *search,
				   size_t end, u32 output)
{
	for (; output && end <= search->hi; output = ac->output[output].next)
		trawl_report(search, end, ac->output[output].term, 0);
}

/* A large list can match at every byte, so a state's first few matches are listed without a branch. */
static __always_inline void report_batch(const struct trawl_acpic *ac, struct trawl_search *search,
					 size_t from, const u32 *outputs, u64 ends)
{
	u32 ids[BATCH + USUAL_OUTPUTS] __uninitialized;
	u8 offsets[BATCH + USUAL_OUTPUTS] __uninitialized;

	while (ends) {
		u32 count = 0, output = 0, offset = 0;

		for (; ends && count < BATCH && !output; ends &= ends - 1) {
			offset = __ffs64(ends) + 1;
			output = outputs[offset - 1];
#pragma GCC unroll 4
			for (u32 i = 0; i < USUAL_OUTPUTS; i++) {
				ids[count] = ac->output[output].term;
				offsets[count] = offset;
				__builtin_prefetch(&search->set->terms.term[ids[count]]);
				count += output != 0;
				output = ac->output[output].next;
			}
		}
		trawl_report_exact(search, from, offsets, ids, count);
		report(ac, search, from + offset, output);
	}
}

/*
 * Fills in the state after each byte. A large automaton waits for memory at
 * most steps, so several lanes of the text are walked at once, all but the first
 * from the root. Then each is mended from the lane before, until the two agree.
 */
static __always_inline void walk(const struct trawl_acpic *ac, u32 state, const u8 *text, u32 len,
				 u32 *states)
{
	u32 lanes = len / LANE_BYTES;

	for (u32 i = 0; i < LANE_BYTES; i++) {
		for (u32 at = i; at < lanes * LANE_BYTES; at += LANE_BYTES) {
			states[at] = trawl_acpic_step(ac,
						      i	 ? states[at - 1] :
						      at ? 0 :
							   state,
						      ac->column[text[at]]);
			__builtin_prefetch(&ac->state[states[at]]);
			__builtin_prefetch(&ac->state[states[at] + 1]);
		}
	}
	for (u32 at = lanes ? LANE_BYTES : 0; at < len; at++) {
		u32 mended = trawl_acpic_step(ac, at ? states[at - 1] : state,
					      ac->column[text[at]]);

		if (at < lanes * LANE_BYTES && states[at] == mended)
			at |= LANE_BYTES - 1;
		else
			states[at] = mended;
	}
}

void trawl_acpic_run(const struct trawl_automaton *automaton, struct trawl_search *search,
		     size_t from, size_t to)
{
	const struct trawl_acpic *ac = (const struct trawl_acpic *)automaton;
	u32 states[LANES * LANE_BYTES] __uninitialized, state = 0;

	for (; from < to && from < search->hi; from += ARRAY_SIZE(states)) {
		u32 len = min_t(size_t, to - from, ARRAY_SIZE(states));
		u64 ends[ARRAY_SIZE(states) / 64] = {};

		walk(ac, state, search->text + from, len, states);
		state = states[len - 1];
		/* From here on they are outputs. */
		for (u32 i = 0; i < len; i++) {
			states[i] = ac->state[states[i]].output;
			__builtin_prefetch(&ac->output[states[i]]);
			ends[i / 64] |= (u64)(states[i] != 0) << i % 64;
		}
		for (u32 i = 0; i < len; i += 64)
			report_batch(ac, search, from + i, states + i, ends[i / 64]);
	}
}

void trawl_acpic_run_dfa(const struct trawl_automaton *automaton, struct trawl_search *search,
			 size_t from, size_t to)
{
	const struct trawl_acpic *ac = (const struct trawl_acpic *)automaton;
	const u32 *rows = ac->rows, *outputs = rows + ac->columns;
	const u8 *text = search->text;
	size_t row = 0;

	for (size_t at = from; at < to; at++) {
		row = (rows + ac->column[text[at]])[row];
		if (unlikely(outputs[row])) {
			report(ac, search, at + 1, outputs[row]);
			to = min_t(size_t, to, search->hi);
		}
	}
}
