// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../pattern/bounds.h"
#include "entries.h"
#include "name.h"

#define LOOSE_HITS 16

/*
 * A claim is an entry that covers the name, as a word that sorts by strength:
 * its length plus one, and then the lower pattern number. 0 is no claim.
 */
struct claims {
	const struct trawl_entries *entries;
	const u8 *name;
	u32 len, count;
	u64 exception, override, supreme; /* the best that is plain, overrides, or is important */
	u64 important; /* the best important block, which must not be crowded out */
	u64 block[TRAWL_MAX_COVERING]; /* the strongest first */
};

static u32 pattern_of(u64 claim)
{
	return ~(u32)claim;
}

static const struct trawl_kept_entry *entry_of(const struct claims *claims, u64 claim)
{
	return &claims->entries->entry[pattern_of(claim)];
}

static void add_block(struct claims *claims, u64 claim)
{
	u32 slot = claims->count;

	while (slot && claims->block[slot - 1] < claim)
		slot--;
	if (slot == TRAWL_MAX_COVERING || (slot && claims->block[slot - 1] == claim))
		return;
	claims->count += claims->count < TRAWL_MAX_COVERING;
	for (u32 i = claims->count - 1; i > slot; i--)
		claims->block[i] = claims->block[i - 1];
	claims->block[slot] = claim;
}

static void add_claim(struct claims *claims, u32 pattern, u32 length)
{
	u32 flags = claims->entries->entry[pattern].flags;
	u64 claim = (u64)(length + 1) << 32 | (u32)~pattern;
	u64 *best = flags & TRAWL_OVERRIDE ? &claims->override : &claims->exception;

	if (flags & TRAWL_IMPORTANT)
		best = flags & TRAWL_EXCEPTION ? &claims->supreme : &claims->important;
	if (flags & (TRAWL_EXCEPTION | TRAWL_IMPORTANT))
		*best = max_t(u64, *best, claim);
	if (!(flags & TRAWL_EXCEPTION))
		add_block(claims, claim);
}

/* Whether the fixed entry covers the name, by its last @len bytes. */
static bool covers(const struct claims *claims, const struct trawl_kept_entry *entry, u32 len)
{
	const u8 *text = trawl_entry_text(claims->entries, entry);
	const u8 *suffix = claims->name + claims->len - len;

	if (entry->len != len ||
	    entry->flags & (len == claims->len ? TRAWL_SUBDOMAINS : TRAWL_EXACT))
		return false;
	if (entry->flags & TRAWL_MATCH_CASE)
		return !memcmp(text, suffix, len);
	for (u32 at = 0; at < len; at += 8)
		if (trawl_lower_bytes(trawl_load_short(suffix + at, len - at)) !=
		    trawl_load_short(text + at, len - at))
			return false;
	return true;
}

static noinline void look_closer(struct claims *claims, struct trawl_place place, u32 len)
{
	const struct trawl_entries *entries = claims->entries;

	for (u32 bucket = place.bucket;; bucket = trawl_next_bucket(entries, bucket)) {
		u64 tags = entries->tags[bucket];

		for (u64 same = trawl_bytes_equal(tags, place.tag); same; same &= same - 1) {
			u32 pattern = entries->way[bucket * TRAWL_BUCKET_WAYS + __ffs64(same) / 8];

			if (covers(claims, &entries->entry[pattern], len))
				add_claim(claims, pattern, len);
		}
		if (!trawl_bucket_is_full(tags))
			return;
	}
}

/* Looks up the suffixes that start at the @dots of @word, which has @after bytes after it. */
static __always_inline void look_up_word(struct claims *claims, const struct trawl_entries *entries,
					 u64 hash, u64 word, u32 after)
{
	for (u64 dots = trawl_bytes_equal(word, '.'); dots; dots &= dots - 1) {
		u32 dot = __ffs64(dots) / 8, len = after + 7 - dot;
		struct trawl_place place;
		u64 tags;

		if (len < entries->shortest)
			return;
		place = trawl_place_of(entries, hash, word, dot);
		tags = entries->tags[place.bucket];
		if (trawl_bytes_equal(tags, place.tag) || trawl_bucket_is_full(tags))
			look_closer(claims, place, len);
	}
}

static __always_inline void claim_fixed(struct claims *claims, const struct trawl_entries *entries,
					const u8 *name, u32 len)
{
	u32 after = 0;
	u64 hash = 0;

	claims->entries = entries;
	claims->name = name;
	claims->len = len;
	claims->count = 0;
	claims->exception = 0;
	claims->override = 0;
	claims->supreme = 0;
	claims->important = 0;

	for (; after + 8 <= len; after += 8) {
		u64 word = trawl_load64(name + len - after - 8);

		look_up_word(claims, entries, hash, word, after);
		hash = trawl_hash_word(hash, word);
	}
	look_up_word(claims, entries, hash, trawl_first_word(name, len), after);
}

struct loose_search {
	struct claims *claims;
	u32 last_tried;
	u64 matched[TRAWL_MAX_WAITING / 64]; /* a bit for each waiting condition */
};

static bool holds(const struct loose_search *loose, u32 index)
{
	const struct claims *claims = loose->claims;
	const struct trawl_condition *condition = &claims->entries->condition[index];

	if (!condition->is_expression)
		return trawl_wildcard_covers(condition, claims->name, claims->len);
	/* An expression that does not wait is only tried when it has just matched. */
	return index >= claims->entries->waiting || loose->matched[index / 64] >> index % 64 & 1;
}

/* A wildcard is as long as its plain bytes. Anything else has no length, and exceptions win. */
static u32 loose_length(const struct trawl_kept_entry *entry, const struct trawl_condition *first)
{
	u32 length = 0;

	if (!(entry->flags & TRAWL_WILDCARD))
		return entry->flags & TRAWL_EXCEPTION ? TRAWL_MAX_WILDCARD : 0;
	for (u32 i = 0; i < first->len; i++)
		length += !trawl_is_wild(first->text[i]);
	return length;
}

static void try_loose(struct loose_search *loose, u32 pattern)
{
	const struct trawl_entries *entries = loose->claims->entries;
	const struct trawl_kept_entry *entry = &entries->entry[pattern];

	if (pattern == loose->last_tried)
		return;
	loose->last_tried = pattern;
	for (u32 index = entry->at; index < entry->at + entry->len; index++)
		if (holds(loose, index) == entries->condition[index].negated)
			return;
	add_claim(loose->claims, pattern, loose_length(entry, &entries->condition[entry->at]));
}

static int on_loose_match(const struct trawl_match *match, void *context)
{
	struct loose_search *loose = context;
	const struct trawl_entries *entries = loose->claims->entries;
	u32 index = entries->condition_of[match->pattern];

	if (index < entries->waiting)
		loose->matched[index / 64] |= BIT_ULL(index % 64);
	else
		try_loose(loose, entries->condition[index].pattern);
	return 0;
}

static noinline void claim_loose(struct claims *claims, const struct trawl_search *caller)
{
	const struct trawl_entries *entries = claims->entries;
	u32 words = DIV_ROUND_UP(entries->waiting, 64);
	struct loose_search loose __uninitialized;
	u64 hits[LOOSE_HITS] __uninitialized;
	struct trawl_search search = *caller;

	loose.claims = claims;
	loose.last_tried = TRAWL_NO_PATTERN;
	memset(loose.matched, 0, words * sizeof(u64));
	search.set = entries->loose;
	search.fn = on_loose_match;
	search.context = &loose;
	search.hits = hits;
	search.hit_room = LOOSE_HITS;
	trawl_search_block(&search, claims->name, claims->len, 0, claims->len, 0);

	for (u32 word = 0; word < words; word++)
		for (u64 bits = loose.matched[word]; bits; bits &= bits - 1)
			try_loose(&loose, entries->condition[64 * word + __ffs64(bits)].pattern);
}

static bool has_exception(const struct claims *claims)
{
	return claims->exception | claims->override | claims->supreme;
}

/* Leaves the blocks that no exception beats. */
static void settle(struct claims *claims)
{
	u32 count;

	if (claims->important)
		claims->count -= claims->count == TRAWL_MAX_COVERING &&
				 claims->important < claims->block[claims->count - 1];
	if (claims->important)
		add_block(claims, claims->important);
	count = claims->supreme ? 0 : claims->count;
	claims->count = 0;
	for (u32 i = 0; i < count; i++) {
		u64 claim = claims->block[i];

		if (claim >> 32 > claims->exception >> 32 &&
		    (!claims->override || entry_of(claims, claim)->flags & TRAWL_IMPORTANT))
			claims->block[claims->count++] = claim;
	}
}

struct report {
	const struct claims *claims;
	u32 done;
	trawl_match_fn fn;
	void *context;
};

/* Reports the blocks that come before @other, which is at the name's end, or else all. */
static __always_inline int report_blocks(struct report *report, const struct trawl_match *other)
{
	const struct claims *claims = report->claims;
	int verdict = 0;

	for (; !verdict && report->done < claims->count; report->done++) {
		u64 claim = claims->block[report->done];
		const struct trawl_kept_entry *entry = entry_of(claims, claim);
		struct trawl_match match = {
			.start = entry->flags & TRAWL_LOOSE_FLAGS ? 0 : claims->len - entry->len,
			.end = claims->len,
			.pattern = pattern_of(claim),
		};

		if (other && (other->start < match.start ||
			      (other->start == match.start && other->pattern < match.pattern)))
			break;
		verdict = report->fn(&match, report->context);
	}
	return verdict;
}

static int on_other_match(const struct trawl_match *match, void *context)
{
	struct report *report = context;
	int verdict;

	/* The terms of entries were searched for too, as in any text. */
	if (report->claims->entries->entry[match->pattern].flags)
		return 0;
	verdict = match->end == report->claims->len ? report_blocks(report, match) : 0;
	return verdict ? verdict : report->fn(match, report->context);
}

static noinline int search_others(struct trawl_search *search, struct report *report)
{
	const struct claims *claims = report->claims;
	int verdict;

	search->fn = on_other_match;
	search->context = report;
	verdict = trawl_search_block(search, claims->name, claims->len, 0, claims->len, 0);
	search->fn = report->fn;
	search->context = report->context;
	return verdict;
}

int trawl_search_name(struct trawl_search *search, const u8 *name, u32 len)
{
	const struct trawl_entries *entries = search->set->entries;
	struct claims claims __uninitialized;
	struct report report = { &claims, 0, search->fn, search->context };
	int verdict = 0;

	if (!entries)
		return trawl_search_block(search, name, len, 0, len, 0);
	claim_fixed(&claims, entries, name, len);
	if (entries->loose)
		claim_loose(&claims, search);
	if (has_exception(&claims))
		settle(&claims);
	else if (entries->has_others)
		verdict = search_others(search, &report);
	return verdict ? verdict : report_blocks(&report, NULL);
}

u32 trawl_exception_for(struct trawl_search *search, const u8 *name, u32 len)
{
	const struct trawl_entries *entries = search->set->entries;
	struct claims claims;

	if (!entries)
		return TRAWL_NO_PATTERN;
	claim_fixed(&claims, entries, name, len);
	if (entries->loose)
		claim_loose(&claims, search);
	if (claims.supreme)
		return pattern_of(claims.supreme);
	return pattern_of(claims.override && !claims.important ? claims.override :
								 claims.exception);
}

static noinline bool stands_for(const struct trawl_entries *entries, u32 pattern, const u8 *name,
				u32 len)
{
	struct claims claims __uninitialized;

	claim_fixed(&claims, entries, name, len);
	settle(&claims);
	for (u32 i = 0; i < claims.count; i++)
		if (pattern_of(claims.block[i]) == pattern)
			return !i || !entries->is_amended;
	return false;
}

bool trawl_entry_stands(const struct trawl_entries *entries, u32 pattern, const u8 *text,
			size_t start, size_t end)
{
	u8 name[TRAWL_LONGEST_NAME] __uninitialized;

	if (!(entries->flags & TRAWL_ENTRY_FLAGS) && !entries->is_amended)
		return true;
	return stands_for(entries, pattern, name, trawl_name_around(text, start, end, name));
}
