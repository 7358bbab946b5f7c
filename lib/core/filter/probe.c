// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "probe.h"

#define RARE_WEIGHT 256
#define COMMON_WEIGHT 16384

static struct trawl_probe make_probe(const struct trawl_rarity *rarity,
				     const struct trawl_terms *terms, u32 symbol)
{
	u8 value = trawl_symbol_byte(symbol), mask = symbol < 256 ? 0xff : ~TRAWL_CASE_BIT & 0xff;
	u32 weight = rarity->weight[symbol];

	if (symbol >= TRAWL_SYMBOL_CLASS) {
		const struct trawl_class *class = &terms->classes[symbol - TRAWL_SYMBOL_CLASS];
		struct trawl_class passed = {};
		unsigned int byte;

		value = trawl_class_next(class, 0);
		mask = 0xff;
		trawl_for_each_byte(byte, class)
			mask &= ~(byte ^ value);
		for (byte = 0; byte < 256; byte++)
			if (!((byte ^ value) & mask))
				trawl_class_add(&passed, byte);
		weight = trawl_class_weight(rarity, &passed);
	}
	return (struct trawl_probe){
		.mask = trawl_repeat(mask),
		.value = trawl_repeat(value & mask),
		.weight = weight,
	};
}

u32 trawl_pick_probes(const struct trawl_rarity *rarity, const struct trawl_terms *terms,
		      const struct trawl_term *term, struct trawl_probe *probes, u32 room)
{
	u32 count = 0, previous = U32_MAX;
	struct trawl_probe probe = {};

	for (u32 at = 0; at < term->len; at++) {
		u32 symbol = trawl_symbol_at(terms, term, at), slot;

		if (symbol != previous)
			probe = make_probe(rarity, terms, symbol);
		previous = symbol;
		probe.offset = at;

		for (slot = count; slot && probes[slot - 1].weight > probe.weight; slot--)
			if (slot < room)
				probes[slot] = probes[slot - 1];
		if (slot < room)
			probes[slot] = probe;
		count += count < room;
	}
	return count;
}

/* Bytes of one syllable or character come together, so the lead takes ones that lie apart. */
static void spread_lead(struct trawl_probe *probe, u32 count)
{
	for (u32 slot = 1; slot < TRAWL_LEAD_PROBES && slot < count; slot++) {
		u32 best = slot, least = U32_MAX;
		struct trawl_probe chosen;

		for (u32 i = slot; i < count; i++) {
			u32 weight = probe[i].weight;

			for (u32 j = 0; j < slot; j++)
				if (probe[i].offset + 2 - probe[j].offset <= 4)
					weight *= probe[i].offset + 1 - probe[j].offset <= 2 ? 3 :
											       2;
			if (weight < least) {
				least = weight;
				best = i;
			}
		}
		chosen = probe[best];
		memmove(probe + slot + 1, probe + slot, (best - slot) * sizeof(*probe));
		probe[slot] = chosen;
	}
}

struct trawl_filter *trawl_probes_build(struct trawl_builder *builder,
					const struct trawl_rarity *rarity,
					const struct trawl_group *group)
{
	const struct trawl_term *term = trawl_member(group, 0);
	u32 room = trawl_probes_wanted(term);
	struct trawl_probes *probes;

	probes = trawl_alloc(builder, 1, sizeof(*probes) + room * sizeof(probes->probe[0]));
	if (!probes || trawl_spend(builder, (u64)term->len * room))
		return NULL;

	probes->id = group->id[0];
	probes->errors = term->errors;
	probes->count = trawl_pick_probes(rarity, group->terms, term, probes->probe, room);
	if (!term->errors)
		spread_lead(probes->probe, probes->count);
	while (!term->errors && probes->count < TRAWL_LEAD_PROBES)
		probes->probe[probes->count++] = probes->probe[0];
	probes->lead_of_two = (u64)probes->probe[0].weight * probes->probe[1].weight <
			      TRAWL_CERTAIN / 2048;
	probes->lead_of_one = probes->probe[0].mask == U64_MAX &&
			      probes->probe[0].weight <= RARE_WEIGHT &&
			      (term->len == 1 || probes->probe[1].weight > COMMON_WEIGHT);
	probes->lead_is_plain = (probes->probe[0].mask & probes->probe[1].mask &
				 probes->probe[2].mask) == U64_MAX;
	probes->filter = (struct trawl_filter){
		.kind = term->errors ? TRAWL_FILTER_LANES : TRAWL_FILTER_PROBE,
		.window = term->len,
		.min_tail = term->len,
		.max_tail = term->len,
		.worst_cycles = trawl_compare_cycles(term),
	};
	return &probes->filter;
}
