/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * From suspects to matches, compiled for each instruction set. Whether a
 * suspect comes to anything cannot be predicted, and a wrong branch costs more
 * than any step here. So each step is a loop of its own over a list, and keeps
 * an item by counting it, not by branching. Their cache misses overlap too.
 *
 * A list can hold much work, so a step gives up, and returns false, once the filter
 * is over its budget. The filter must then stop before the list's first place.
 */
#ifndef TRAWL_INDEX_SCAN_H
#define TRAWL_INDEX_SCAN_H

#include "index.h"

/* The most that are checked in one go. */
#define CLAIMS (TRAWL_ENV_SMALL_STACK ? 16 : 128)
/* So many of a slot's entries are listed without a branch. */
#define USUAL_ENTRIES 3
/* Guesses at what finding a slot and checking an entry cost. */
#define SLOT_CYCLES 6
#define CHECK_CYCLES 8

/* A claim is one word: the number of an entry, the tag of a suspect, and its place. */
#define CLAIM_ENTRY_SHIFT 32
#define CLAIM_TAG_SHIFT 16

static noinline bool check_claims(const struct trawl_index *index, struct trawl_search *search,
				  size_t base, u64 *claims, size_t count)
{
	const struct trawl_index_entry *entries = index->entry;
	const u64 budget = trawl_filter_budget(search, base + (u16)claims[count - 1]);
	const size_t len = search->len;
	const u8 *text = search->text;
	size_t kept = 0;

	search->spent += count * CHECK_CYCLES;
	for (size_t i = 0; i < count; i++) {
		u64 claim = claims[i];
		const struct trawl_index_entry *entry = &entries[claim >> CLAIM_ENTRY_SHIFT];
		size_t end = base + (u16)claim + entry->tail;

		claims[kept] = claim;
		if (unlikely(end < TRAWL_CHECKED_BYTES || end > len))
			kept++;
		else
			kept += (u16)((claim >> CLAIM_TAG_SHIFT) +
				      trawl_check_bytes(index, text + end, entry->checked)) ==
				entry->check;
	}
	for (size_t i = 0; i < kept; i++) {
		const struct trawl_index_entry *entry = &entries[claims[i] >> CLAIM_ENTRY_SHIFT];

		trawl_confirm(search, base + (u16)claims[i] + entry->tail, entry->id);
		if (unlikely(search->spent > budget))
			return false;
	}
	return search->spent <= budget;
}

/* Confirms the terms that have the hashes of @suspects, whose places count from @base. */
static noinline bool try_suspects(const struct trawl_index *index, struct trawl_search *search,
				  size_t base, const u64 *suspects, size_t count)
{
	u64 claims[CLAIMS + USUAL_ENTRIES] __uninitialized;
	const u32 *slots = index->slot, shift = index->slot_shift;
	size_t listed = 0;

	search->spent += count * SLOT_CYCLES;
	for (size_t i = 0; i < count; i++) {
		u64 mixed = trawl_index_mix(suspects[i]);
		const u32 *slot = &slots[mixed >> shift];
		u64 claim = (u64)slot[0] << CLAIM_ENTRY_SHIFT |
			    (u32)trawl_index_tag(mixed) << CLAIM_TAG_SHIFT | (u16)suspects[i];
		u32 left = slot[1] - slot[0];

		do {
			u32 taken = min_t(u32, left, USUAL_ENTRIES);

#pragma GCC unroll 4
			for (u32 k = 0; k < USUAL_ENTRIES; k++, claim += BIT_ULL(CLAIM_ENTRY_SHIFT))
				claims[listed + k] = claim;
			listed += taken;
			left -= taken;
			if (unlikely(listed >= CLAIMS)) {
				if (!check_claims(index, search, base, claims, listed))
					return false;
				listed = 0;
			}
		} while (unlikely(left));
	}
	return !listed || check_claims(index, search, base, claims, listed);
}

#endif
