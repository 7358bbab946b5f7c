// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../unicode/case.h"
#include "wide.h"

struct draft {
	u64 hash;
	u32 row, rest;
};

struct construction {
	const struct trawl_charsets *charsets;
	struct trawl_wide *wide;
	bool *is_letter; /* for each charset: it is one character, in one or more of its cases */
	struct draft *key;
	u32 keys, positions;
};

static u32 first_of(const struct construction *c, u32 charset)
{
	return c->charsets->range[c->charsets->set[charset].first_range].first;
}

static bool is_one_letter(const struct construction *c, u32 charset)
{
	u32 least = trawl_least_case(first_of(c, charset));

	trawl_for_each_range(range, c->charsets,
			     charset) for (u32 one = range->first; one <= range->last;
					   one++) if (trawl_least_case(one) != least) return false;
	return true;
}

static void find_letters(struct construction *c)
{
	for (u32 charset = 1; charset < c->charsets->count; charset++) {
		c->is_letter[charset] = is_one_letter(c, charset);
		if (!c->is_letter[charset])
			continue;
		trawl_for_each_range(range, c->charsets, charset) for (u32 one = range->first;
								       one <= range->last; one++)
			c->wide->folds[one >> TRAWL_FOLD_SHIFT] |=
			c->charsets->set[charset].ranges > 1 || range->last > range->first;
	}
}

/* Takes the longest run of letters in positions [from, to). Returns false if there is none. */
static bool add_key(struct construction *c, const struct trawl_wide_row *row, u32 from, u32 to)
{
	const u32 *position = c->wide->position + row->first;
	u32 len = 0, end = 0;
	u64 hash = 0;

	for (u32 at = from, run = 0; at < to && len < TRAWL_LONGEST_KEY; at++) {
		run = c->is_letter[position[at]] ? run + 1 : 0;
		if (run > len) {
			len = run;
			end = at + 1;
		}
	}
	for (u32 back = 1; back <= len; back++)
		hash = trawl_wide_hash(hash,
				       trawl_wide_fold(c->wide, first_of(c, position[end - back])));
	c->key[c->keys++] = (struct draft){ hash, row - c->wide->row, row->len - end };
	c->wide->key_lengths |= BIT(len);
	return len;
}

static void add_keys(struct construction *c, const struct trawl_wide_row *row)
{
	u32 pieces = row->errors + 1, first_key = c->keys;

	for (u32 piece = 0; piece < pieces; piece++) {
		u32 from = row->len * piece / pieces, to = row->len * (piece + 1) / pieces;

		/* A swap could spoil two pieces that touch, but it only moves a piece of one. */
		to -= row->metric == TRAWL_EDITS_AND_SWAPS && piece + 1 < pieces && to - from > 1;
		if (!add_key(c, row, from, to)) {
			c->keys = first_key;
			c->wide->keyless[c->wide->keyless_rows++] = row - c->wide->row;
			return;
		}
	}
}

static void add_rows(struct construction *c, const struct trawl_scripts *scripts, u32 number)
{
	const struct trawl_script *script = &scripts->script[number];
	struct trawl_wide *wide = c->wide;
	u32 len;

	trawl_for_each_row(tokens, len, scripts, number)
	{
		struct trawl_wide_row *row = &wide->row[wide->rows++];

		*row = (struct trawl_wide_row){ c->positions, number, len, script->errors };
		if (script->errors)
			row->metric = trawl_metric_of(script->flags);
		for (u32 at = 0; at < len; at++)
			wide->position[c->positions++] =
				tokens[wide->mirrored ? len - 1 - at : at].value;
		wide->reach = max_t(u32, wide->reach, len + (row->metric ? row->errors : 0));
		add_keys(c, row);
	}
}

static int fill_buckets(struct construction *c)
{
	struct trawl_builder *builder = c->charsets->builder;
	struct trawl_wide *wide = c->wide;
	size_t buckets = BIT(min_t(u32, fls64(c->keys) + 3, 26));

	wide->bucket_mask = buckets - 1;
	wide->bucket = trawl_alloc(builder, buckets + 1, sizeof(*wide->bucket));
	wide->key = trawl_alloc(builder, c->keys, sizeof(*wide->key));
	if (builder->err)
		return builder->err;
	for (u32 i = 0; i < c->keys; i++)
		wide->bucket[c->key[i].hash & wide->bucket_mask]++;
	for (size_t i = 0; i < buckets; i++)
		wide->bucket[i + 1] += wide->bucket[i];
	for (const struct draft *key = c->key; key < c->key + c->keys; key++)
		wide->key[--wide->bucket[key->hash & wide->bucket_mask]] =
			(struct trawl_wide_key){ key->hash >> 32, key->row, key->rest };
	return 0;
}

struct trawl_wide *trawl_wide_build(const struct trawl_scripts *scripts, const u32 *chosen,
				    u32 count, bool mirrored)
{
	const struct trawl_charsets *charsets = &scripts->charsets;
	struct trawl_builder *builder = charsets->builder;
	struct trawl_wide *wide = trawl_alloc(builder, 1, sizeof(*wide));
	struct construction c = { charsets, wide };
	size_t rows = 0, positions = 0, keys = 0;
	u32 len;

	if (!wide)
		return NULL;
	for (u32 i = 0; i < count; i++) {
		trawl_for_each_row(tokens, len, scripts, chosen[i])
		{
			rows++;
			positions += len;
			keys += scripts->script[chosen[i]].errors + 1;
		}
	}
	wide->mirrored = mirrored;
	wide->row = trawl_alloc(builder, rows, sizeof(*wide->row));
	wide->keyless = trawl_alloc(builder, rows, sizeof(*wide->keyless));
	wide->position = trawl_alloc(builder, positions, sizeof(*wide->position));
	wide->charset = trawl_keep(builder, charsets->set, charsets->count, sizeof(*wide->charset));
	wide->range = trawl_keep(builder, charsets->range, charsets->ranges, sizeof(*wide->range));
	c.is_letter = trawl_scratch(builder, charsets->count, sizeof(*c.is_letter));
	c.key = trawl_scratch(builder, keys, sizeof(*c.key));
	if (builder->err)
		return NULL;

	find_letters(&c);
	for (u32 i = 0; i < count; i++)
		add_rows(&c, scripts, chosen[i]);
	return fill_buckets(&c) ? NULL : wide;
}
