// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "index.h"

struct trawl_index_key {
	u64 hash;
	u32 id, tail;
};

static u32 *slot_of(const struct trawl_index *index, u64 hash)
{
	return &index->slot[trawl_index_mix(hash) >> index->slot_shift];
}

/* A sparse table lets few strangers through, but one that outgrows a cache is slower to test. */
u32 trawl_table_bits(u64 keys, u32 small, u32 large)
{
	u32 bits = max_t(u32, fls64(keys * 128), 10);

	if (bits > small)
		bits = max_t(u32, fls64(keys * 24), small);
	if (bits > large)
		bits = max_t(u32, fls64(keys * 6), large);
	return min_t(u32, bits, 27);
}

int trawl_index_add(struct trawl_builder *builder, struct trawl_index_keys *keys, u64 hash, u32 id,
		    u32 tail)
{
	if (keys->count == U32_MAX / 2)
		return trawl_fail(builder, -E2BIG, "the patterns have too many pieces");
	keys->key = trawl_reserve(builder, keys->key, &keys->room, keys->count + 1,
				  sizeof(*keys->key));
	if (!keys->key)
		return builder->err;
	keys->key[keys->count++] = (struct trawl_index_key){ hash, id, tail };
	return trawl_spend(builder, 16);
}

int trawl_index_reserve(struct trawl_builder *builder, struct trawl_index_keys *keys, size_t count)
{
	keys->key = trawl_reserve(builder, keys->key, &keys->room, count, sizeof(*keys->key));
	return keys->key ? 0 : builder->err;
}

/* The most that confirming the entries with one hash can cost. */
static u32 worst_slot(const struct trawl_terms *terms, const struct trawl_index *index, u32 slots)
{
	u64 worst = 0;

	for (u32 slot = 0; slot < slots; slot++) {
		u64 cycles = 0;

		for (u32 i = index->slot[slot]; i < index->slot[slot + 1]; i++)
			cycles += 4 + trawl_compare_cycles(&terms->term[index->entry[i].id]);
		worst = max_t(u64, worst, cycles);
	}
	return min_t(u64, worst, U32_MAX);
}

static void set_check_masks(struct trawl_index *index, const struct trawl_terms *terms,
			    const struct trawl_index_keys *keys)
{
	u64 fold = U64_MAX;

	for (size_t i = 0; i < keys->count; i++)
		if (terms->term[keys->key[i].id].kind == TRAWL_TERM_CASELESS)
			fold = ~trawl_repeat(TRAWL_CASE_BIT);
	for (u32 checked = 1; checked <= TRAWL_CHECKED_BYTES; checked++)
		index->check_mask[checked] = fold & ~trawl_first_bytes(8 - min_t(u32, checked, 8));
}

static struct trawl_index_entry make_entry(const struct trawl_index *index,
					   const struct trawl_terms *terms,
					   const struct trawl_index_key *key)
{
	const struct trawl_term *term = &terms->term[key->id];
	u8 last[TRAWL_CHECKED_BYTES] = {};
	u32 checked = 0;

	if (term->kind != TRAWL_TERM_PICTURE && !term->errors)
		checked = min_t(u32, term->len, sizeof(last));
	memcpy(last + sizeof(last) - checked, terms->pool + term->at + term->len - checked,
	       checked);
	return (struct trawl_index_entry){
		.id = key->id,
		.checked = checked,
		.tail = key->tail,
		.check = trawl_index_tag(trawl_index_mix(key->hash)) +
			 trawl_check_bytes(index, last + sizeof(last), checked),
	};
}

int trawl_index_build(struct trawl_builder *builder, const struct trawl_terms *terms,
		      const struct trawl_index_keys *keys, struct trawl_index *index,
		      struct trawl_filter *filter)
{
	u32 word_bits = trawl_table_bits(keys->count, TRAWL_SMALL_TABLE, TRAWL_LARGE_TABLE + 2) - 5;
	u32 slot_bits = max_t(u32, fls64(keys->count), 4), slots = BIT(slot_bits);

	index->bloom.shift = 64 - word_bits;
	index->slot_shift = 64 - slot_bits;
	index->bloom.words = trawl_alloc(builder, BIT(word_bits), sizeof(u32));
	index->slot = trawl_alloc(builder, slots + 1, sizeof(*index->slot));
	index->entry = trawl_alloc(builder, keys->count, sizeof(*index->entry));
	if (!index->bloom.words || !index->slot || !index->entry)
		return builder->err;

	set_check_masks(index, terms, keys);

	/* Each slot first holds its end, and is then filled backwards. */
	for (size_t i = 0; i < keys->count; i++) {
		*slot_of(index, keys->key[i].hash) += keys->key[i].tail != 0;
		if (trawl_spend(builder, 4))
			return builder->err;
	}
	for (u32 slot = 1; slot <= slots; slot++)
		index->slot[slot] += index->slot[slot - 1];

	filter->min_tail = U32_MAX;
	for (size_t i = keys->count; i--;) {
		const struct trawl_index_key *key = &keys->key[i];

		if (trawl_spend(builder, 8))
			return builder->err;
		index->bloom.words[key->hash >> index->bloom.shift] |=
			1U << (key->hash >> 32 & 31) | 1U << (key->hash >> 37 & 31);
		if (!key->tail)
			continue;
		index->entry[--*slot_of(index, key->hash)] = make_entry(index, terms, key);
		filter->min_tail = min_t(u32, filter->min_tail, key->tail);
		filter->max_tail = max_t(u32, filter->max_tail, key->tail);
	}
	filter->worst_cycles = worst_slot(terms, index, slots);
	return 0;
}
