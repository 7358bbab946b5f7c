// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "bounds.h"
#include "store.h"

#define MAX_CLASSES 65000

int trawl_store_init(struct trawl_store *store, struct trawl_builder *builder, size_t terms,
		     size_t bytes)
{
	struct trawl_terms *all = &store->terms;

	memset(store, 0, sizeof(*store));
	store->builder = builder;
	all->term = trawl_grow(builder, NULL, &store->term_room, terms, sizeof(*all->term));
	all->pool = all->term ? trawl_grow(builder, NULL, &store->pool_room, bytes, 1) : NULL;
	return all->pool ? 0 : builder->err;
}

/* The slot that holds @class, or the empty one where it belongs. */
static u16 *class_slot(struct trawl_store *store, const struct trawl_class *class)
{
	u64 hash = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(class->bits); i++) {
		hash = (hash ^ class->bits[i]) * 0x9e3779b97f4a7c15ULL;
		hash ^= hash >> 32;
	}
	for (;; hash++) {
		u16 *slot = &store->class_index[hash & (store->class_slots - 1)];

		store->builder->steps++;
		if (!*slot || !memcmp(&store->terms.classes[*slot - TRAWL_SYMBOL_CLASS], class,
				      sizeof(*class)))
			return slot;
	}
}

static int grow_class_index(struct trawl_store *store)
{
	trawl_release(store->builder, store->class_index);
	store->class_slots = max_t(u32, 64, store->class_slots * 2);
	store->class_index = trawl_scratch(store->builder, store->class_slots, sizeof(u16));
	if (!store->class_index)
		return store->builder->err;
	for (u32 i = 0; i < store->terms.class_count; i++)
		*class_slot(store, &store->terms.classes[i]) = TRAWL_SYMBOL_CLASS + i;
	return 0;
}

int trawl_store_class(struct trawl_store *store, const struct trawl_class *class)
{
	unsigned int first = trawl_class_next(class, 0), size = trawl_class_size(class);
	struct trawl_builder *builder = store->builder;
	struct trawl_terms *all = &store->terms;
	u16 *slot;

	if (size == 1)
		return (int)first;
	if (size == 2 && trawl_is_letter(first) && trawl_class_has(class, first ^ TRAWL_CASE_BIT))
		return (int)trawl_caseless_symbol(first);

	if (all->class_count * 2 >= store->class_slots && grow_class_index(store))
		return builder->err;
	slot = class_slot(store, class);
	if (*slot)
		return *slot;

	if (all->class_count == MAX_CLASSES)
		return trawl_fail_limit(builder, -E2BIG, "the set has too many different classes",
					MAX_CLASSES);
	all->classes = trawl_reserve(builder, all->classes, &store->class_room,
				     all->class_count + 1, sizeof(*class));
	if (!all->classes)
		return builder->err;
	all->classes[all->class_count] = *class;
	*slot = TRAWL_SYMBOL_CLASS + all->class_count++;
	return *slot;
}

/* Appends @term, and returns where its symbols go. */
static void *append(struct trawl_store *store, struct trawl_term term)
{
	size_t width = term.kind == TRAWL_TERM_PICTURE ? sizeof(u16) : 1;
	size_t at = store->pool_used + (store->pool_used & (width - 1));
	struct trawl_builder *builder = store->builder;
	struct trawl_terms *all = &store->terms;

	if (all->count == builder->limits.terms) {
		trawl_fail_limit(builder, -E2BIG, "the set has too many patterns and alternatives",
				 builder->limits.terms);
		return NULL;
	}
	if (at > U32_MAX / 2) {
		trawl_fail_limit(builder, -E2BIG, "the patterns have too many bytes in all",
				 U32_MAX / 2);
		return NULL;
	}
	if (trawl_spend(builder, term.len))
		return NULL;

	store->pool_used = at + term.len * width;
	all->pool = trawl_reserve(builder, all->pool, &store->pool_room, store->pool_used, 1);
	if (!all->pool)
		return NULL;
	all->term = trawl_reserve(builder, all->term, &store->term_room, all->count + 1,
				  sizeof(term));
	if (!all->term)
		return NULL;

	/* A domain's two forms never end at the same place, so they are not rivals. */
	all->has_domains |= term.is_domain;
	if (all->count && all->term[all->count - 1].pattern == term.pattern && !term.is_domain) {
		all->term[all->count - 1].has_siblings = true;
		term.has_siblings = true;
		store->has_siblings = true;
	}
	term.at = at;
	all->term[all->count++] = term;
	all->longest = max_t(u32, all->longest, term.len);
	if (term.metric)
		all->most_edits = max_t(u32, all->most_edits, term.errors);
	return all->pool + at;
}

int trawl_store_bytes(struct trawl_store *store, struct trawl_term term, const u8 *bytes,
		      bool ignore_case)
{
	u8 *stored;

	term.kind = ignore_case ? TRAWL_TERM_CASELESS : TRAWL_TERM_BYTES;
	stored = append(store, term);
	if (!stored)
		return store->builder->err;
	for (u32 i = 0; i < term.len; i++)
		stored[i] = ignore_case ? trawl_lower(bytes[i]) : bytes[i];
	if (term.is_domain && trawl_needs_long_look(bytes, term.len))
		store->terms.long_look = true;
	return 0;
}

static enum trawl_term_kind narrowest_kind(const u16 *symbols, u32 len)
{
	bool caseless_letter = false, cased_letter = false;

	for (u32 i = 0; i < len; i++) {
		if (symbols[i] >= TRAWL_SYMBOL_CLASS)
			return TRAWL_TERM_PICTURE;
		if (symbols[i] >= TRAWL_SYMBOL_LETTER)
			caseless_letter = true;
		else if (trawl_is_letter(symbols[i]))
			cased_letter = true;
	}
	if (!caseless_letter)
		return TRAWL_TERM_BYTES;
	return cased_letter ? TRAWL_TERM_PICTURE : TRAWL_TERM_CASELESS;
}

int trawl_store_symbols(struct trawl_store *store, struct trawl_term term, const u16 *symbols)
{
	u8 *stored;

	term.kind = narrowest_kind(symbols, term.len);
	stored = append(store, term);
	if (!stored)
		return store->builder->err;
	if (term.kind == TRAWL_TERM_PICTURE) {
		memcpy(stored, symbols, term.len * sizeof(*symbols));
		return 0;
	}
	for (u32 i = 0; i < term.len; i++)
		stored[i] = trawl_symbol_byte(symbols[i]);
	return 0;
}

/* A counting sort, which keeps terms of one length in the order of their patterns. */
static int number_terms(struct trawl_store *store, struct trawl_terms *terms)
{
	const struct trawl_term *arrived = store->terms.term;
	u32 *next = trawl_scratch(store->builder, terms->longest + 1, sizeof(*next));
	u32 numbered = 0;

	terms->term = next ? trawl_alloc(store->builder, terms->count, sizeof(*arrived)) : NULL;
	if (!terms->term)
		return store->builder->err;

	for (u32 i = 0; i < terms->count; i++)
		next[arrived[i].len]++;
	for (u32 len = terms->longest; len; len--) {
		u32 count = next[len];

		next[len] = numbered;
		numbered += count;
		if (count)
			terms->shortest = len;
	}
	for (u32 i = 0; i < terms->count; i++)
		terms->term[next[arrived[i].len]++] = arrived[i];
	return trawl_spend(store->builder, terms->count);
}

static int link_siblings(struct trawl_store *store, struct trawl_terms *terms)
{
	u32 patterns = store->terms.term[terms->count - 1].pattern + 1;
	u32 *latest = trawl_scratch(store->builder, patterns, sizeof(*latest));

	terms->sibling = latest ? trawl_alloc(store->builder, terms->count, sizeof(u32)) : NULL;
	if (!terms->sibling)
		return store->builder->err;

	/* The first pass leaves each pattern's last term, which closes its ring. */
	for (u32 id = 0; id < terms->count; id++)
		latest[terms->term[id].pattern] = id;
	for (u32 id = 0; id < terms->count; id++) {
		terms->sibling[id] = latest[terms->term[id].pattern];
		latest[terms->term[id].pattern] = id;
	}
	return 0;
}

int trawl_store_finish(struct trawl_store *store, struct trawl_terms *terms)
{
	struct trawl_builder *builder = store->builder;

	*terms = store->terms;
	terms->pool = trawl_keep(builder, store->terms.pool, store->pool_used, 1);
	if (!terms->pool)
		return builder->err;
	trawl_release(builder, store->terms.pool);
	terms->classes = trawl_keep(builder, terms->classes, terms->class_count,
				    sizeof(*terms->classes));
	if (!terms->classes || number_terms(store, terms) || !terms->term)
		return builder->err;
	return store->has_siblings ? link_siblings(store, terms) : 0;
}
