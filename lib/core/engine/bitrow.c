// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "bitrow.h"

/* A table this wide takes 32 KiB, the size of a small first-level cache. */
#define PREFERRED_WORDS 16

static int place_term(struct trawl_builder *builder, struct trawl_bitrow *row,
		      const struct trawl_group *group, u32 index, u32 field)
{
	const struct trawl_term *term = trawl_member(group, index);

	for (u32 i = 0; i < term->len; i++, field++) {
		u32 word = field / row->fields, shift = field % row->fields * row->bits;
		struct trawl_class class;
		unsigned int byte;

		trawl_symbol_class(group->terms, trawl_symbol_at(group->terms, term, i), &class);
		trawl_for_each_byte(byte, &class)
			row->table[byte * row->words + word] &= ~BIT_ULL(shift);
		if (i)
			row->keep[word] |= (BIT_ULL(row->bits) - 1) << shift;
		if (i + 1 == term->len) {
			row->last[word] |= BIT_ULL(shift + row->bits - 1);
			row->term_at[field] = group->id[index];
		}
		if (trawl_spend(builder, trawl_class_size(&class)))
			return builder->err;
	}
	return 0;
}

struct trawl_bitrow *trawl_bitrow_build(struct trawl_builder *builder,
					const struct trawl_group *group, u32 bits, u32 max_words)
{
	u32 positions = trawl_member(group, 0)->len, count = 1;
	u32 fields = 64 / bits, words = trawl_bitrow_words(positions, bits);
	u32 room = fields * max_t(u32, words, min_t(u32, max_words, PREFERRED_WORDS));
	struct trawl_bitrow *row;

	while (count < group->count && positions + trawl_member(group, count)->len <= room)
		positions += trawl_member(group, count++)->len;
	words = trawl_bitrow_words(positions, bits);

	row = trawl_alloc(builder, 1, sizeof(*row));
	if (!row)
		return NULL;
	row->table = trawl_alloc(builder, (size_t)256 * words, sizeof(u64));
	row->keep = row->table ? trawl_alloc(builder, (size_t)2 * words, sizeof(u64)) : NULL;
	row->term_at = row->keep ? trawl_alloc(builder, positions, sizeof(u32)) : NULL;
	if (!row->term_at)
		return NULL;

	row->automaton.terms = count;
	row->automaton.states = positions;
	row->last = row->keep + words;
	row->words = words;
	row->bits = bits;
	row->fields = fields;
	for (u32 i = 0; i < fields; i++)
		row->ones |= BIT_ULL(i * bits);
	for (u32 i = 0; i < 256 * words; i++)
		row->table[i] = row->ones;

	for (u32 i = 0, field = 0; i < count; field += trawl_member(group, i++)->len)
		if (place_term(builder, row, group, i, field))
			return NULL;
	return row;
}

void trawl_bitrow_report(const struct trawl_bitrow *row, struct trawl_search *search, size_t end,
			 u32 word, u64 alive)
{
	for (u64 done = alive & row->last[word]; done; done &= done - 1)
		trawl_report(search, end, row->term_at[64 * word + __ffs64(done)], 0);
}
