// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Builds the hash table of a set's fixed entries. search/entries.h describes it. */
#include "../pattern/twins.h"
#include "entries.h"

/* On average. One bucket in fifty is then full, and sends a look on to the next. */
#define ENTRIES_PER_TWO_BUCKETS 7
/* Only a list that was made to collide comes near this. */
#define LONGEST_RUN 1024

struct census {
	size_t entries, cancels, fixed, own_bytes;
};

static struct census take_census(const struct trawl_pattern *patterns, size_t count)
{
	struct census census = {};

	for (const struct trawl_pattern *one = patterns; one < patterns + count; one++) {
		if (!(one->flags & TRAWL_DOMAIN))
			continue;
		census.entries++;
		census.cancels += !!(one->flags & TRAWL_CANCEL);
		if (one->flags & TRAWL_LOOSE_FLAGS)
			continue;
		census.fixed++;
		census.own_bytes += trawl_has_own_text(one->flags) ? one->len : 0;
	}
	return census;
}

/* Marks the twins of the entries that have TRAWL_CANCEL with it too. */
static int cancel_twins(struct trawl_builder *builder, const struct trawl_pattern *patterns,
			size_t count, size_t cancels, struct trawl_entries *entries)
{
	struct trawl_twins twins;

	if (trawl_twins_init(&twins, builder, cancels, TRAWL_CANCEL))
		return builder->err;
	for (size_t i = 0; i < count && !trawl_spend(builder, 16); i++)
		if (patterns[i].flags & TRAWL_CANCEL)
			*trawl_twin_slot(&twins, &patterns[i]) = &patterns[i];
	for (size_t i = 0; i < count && !trawl_spend(builder, 16); i++)
		if (entries->entry[i].flags && *trawl_twin_slot(&twins, &patterns[i]))
			entries->entry[i].flags |= TRAWL_CANCEL;
	return builder->err;
}

static bool is_fixed(const struct trawl_kept_entry *entry)
{
	return entry->flags && !(entry->flags & (TRAWL_LOOSE_FLAGS | TRAWL_CANCEL));
}

static void find_texts(const struct trawl_pattern *patterns, size_t count,
		       const struct trawl_terms *terms, struct trawl_entries *entries, u8 *own_pool)
{
	u32 used = 0;

	/* Terms come longest first, so an entry's dotted form comes after its DNS form. */
	for (u32 id = 0; id < terms->count; id++)
		if (terms->term[id].is_domain)
			entries->entry[terms->term[id].pattern].at = terms->term[id].at;

	for (size_t i = 0; i < count; i++) {
		struct trawl_kept_entry *entry = &entries->entry[i];
		const u8 *text = (const u8 *)patterns[i].text;

		if (!is_fixed(entry))
			continue;
		entry->len = patterns[i].len;
		entries->shortest = min_t(u32, entries->shortest, entry->len);
		if (!trawl_has_own_text(entry->flags))
			continue;
		entry->at = used;
		for (u32 at = 0; at < entry->len; at++)
			own_pool[used++] = entry->flags & TRAWL_MATCH_CASE ? text[at] :
									     trawl_lower(text[at]);
	}
	entries->term_pool = terms->pool;
	entries->own_pool = own_pool;
}

static struct trawl_place place_of(const struct trawl_entries *entries, const u8 *name, u32 len)
{
	u64 hash = 0;

	for (u32 end = len; end >= 8; end -= 8)
		hash = trawl_hash_word(hash, trawl_load64(name + end - 8));
	return trawl_place_of(entries, hash, trawl_first_word(name, len), 7 - len % 8);
}

static u32 count_twins(const struct trawl_entries *entries, u32 bucket, u8 tag,
		       const struct trawl_kept_entry *entry)
{
	u32 twins = 0;

	for (u32 way = 0; way < TRAWL_BUCKET_WAYS; way++) {
		const struct trawl_kept_entry *other;

		if ((u8)(entries->tags[bucket] >> 8 * way) != tag)
			continue;
		other = &entries->entry[entries->way[bucket * TRAWL_BUCKET_WAYS + way]];
		twins += other->flags == entry->flags && other->len == entry->len &&
			 !memcmp(trawl_entry_text(entries, other), trawl_entry_text(entries, entry),
				 entry->len);
	}
	return twins;
}

static int insert(struct trawl_builder *builder, struct trawl_entries *entries, u32 pattern)
{
	const struct trawl_kept_entry *entry = &entries->entry[pattern];
	struct trawl_place place = place_of(entries, trawl_entry_text(entries, entry), entry->len);
	u32 bucket = place.bucket, twins = 0, run = 0, way;

	for (; trawl_bucket_is_full(entries->tags[bucket]); run++) {
		twins += count_twins(entries, bucket, place.tag, entry);
		/* One more could never be reported. */
		if (twins >= TRAWL_MAX_COVERING)
			return 0;
		if (run == LONGEST_RUN)
			return trawl_refuse(builder, pattern,
					    "too many domains have the same hash");
		bucket = trawl_next_bucket(entries, bucket);
	}
	way = DIV_ROUND_UP(fls64(entries->tags[bucket]), 8);
	entries->tags[bucket] |= (u64)place.tag << 8 * way;
	entries->way[bucket * TRAWL_BUCKET_WAYS + way] = pattern;
	return trawl_spend(builder, 32ULL * (run + 1));
}

int trawl_build_entries(struct trawl_builder *builder, const struct trawl_request *request,
			const struct trawl_pattern *patterns, size_t count, struct trawl_set *set)
{
	struct census census = take_census(patterns, count);
	struct trawl_entries *entries;
	u8 *own_pool;

	if (!census.entries)
		return 0;
	entries = trawl_alloc(builder, 1, sizeof(*entries));
	if (!entries)
		return builder->err;
	entries->has_others = census.entries < count;
	entries->is_amended = set->base;
	entries->shortest = U32_MAX;
	entries->buckets = 2 * census.fixed / ENTRIES_PER_TWO_BUCKETS + 4;
	entries->tags = trawl_alloc(builder, entries->buckets, sizeof(*entries->tags));
	entries->way = trawl_alloc(builder, entries->buckets, TRAWL_BUCKET_WAYS * sizeof(u32));
	/* The terms that an amended set has no more use for point at one more. */
	entries->entry = trawl_alloc(builder, count + 1, sizeof(*entries->entry));
	own_pool = trawl_alloc(builder, census.own_bytes, 1);
	if (builder->err)
		return builder->err;

	for (size_t i = 0; i < count; i++) {
		if (patterns[i].flags & TRAWL_DOMAIN)
			entries->entry[i].flags = patterns[i].flags;
		entries->flags |= entries->entry[i].flags;
	}
	if (census.cancels && cancel_twins(builder, patterns, count, census.cancels, entries))
		return builder->err;
	find_texts(patterns, count, &set->terms, entries, own_pool);
	for (size_t i = 0; i < count; i++)
		if (is_fixed(&entries->entry[i]) && insert(builder, entries, i))
			return builder->err;

	set->entries = entries;
	if (!(entries->flags & TRAWL_LOOSE_FLAGS))
		return 0;
	return trawl_build_loose(builder, request, patterns, count, entries);
}
