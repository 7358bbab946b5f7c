/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A term is one alternative of one pattern: a fixed-length row of symbols.
 * Every engine is built from terms and reports their numbers. Terms are
 * numbered longest first, then by pattern, which is the order in which
 * matches with the same end are reported.
 */
#ifndef TRAWL_TERMS_H
#define TRAWL_TERMS_H

#include "../base/builder.h"
#include "../base/bytes.h"

/*
 * A symbol is one position of a term. 0 to 255 are themselves, the next 26
 * are a letter in either case, and the rest number the set's other classes.
 */
#define TRAWL_SYMBOL_LETTER 256
#define TRAWL_SYMBOL_CLASS (TRAWL_SYMBOL_LETTER + 26)

enum trawl_term_kind {
	TRAWL_TERM_BYTES, /* stored as bytes */
	TRAWL_TERM_CASELESS, /* stored as bytes, in lower case; each letter matches both cases */
	TRAWL_TERM_PICTURE, /* stored as 16-bit symbols */
};

/* What a term's errors are. A term with none counts as TRAWL_MISMATCHES. */
enum trawl_metric {
	TRAWL_MISMATCHES,
	TRAWL_EDITS,
	TRAWL_EDITS_AND_SWAPS,
};

static inline enum trawl_metric trawl_metric_of(u32 flags)
{
	if (flags & TRAWL_TRANSPOSE)
		return TRAWL_EDITS_AND_SWAPS;
	return flags & TRAWL_EDIT ? TRAWL_EDITS : TRAWL_MISMATCHES;
}

struct trawl_term {
	u32 at; /* offset in the pool */
	u32 pattern : 30;
	u32 metric : 2;
	u16 len;
	u16 errors : 12;
	u16 kind : 2;
	u16 has_siblings : 1; /* its pattern has other alternatives */
	u16 is_domain : 1; /* it counts only as the end of a name */
};

struct trawl_terms {
	struct trawl_term *term;
	u8 *pool;
	struct trawl_class *classes;
	u32 *sibling; /* the same pattern's previous term, in a ring; NULL without alternatives */
	u32 count, class_count;
	u32 shortest, longest;
	u32 most_edits; /* by which a match can be longer than its term */
	bool ignore_case; /* every pattern asked for it */
	bool has_domains;
	bool long_look; /* some domain needs TRAWL_LONG_LOOK_AHEAD */
};

/* Some of a set's terms, in ascending order. */
struct trawl_group {
	const struct trawl_terms *terms;
	const u32 *id;
	u32 count;
};

static inline const struct trawl_term *trawl_member(const struct trawl_group *group, u32 index)
{
	return &group->terms->term[group->id[index]];
}

static inline u32 trawl_symbol_count(const struct trawl_terms *terms)
{
	return TRAWL_SYMBOL_CLASS + terms->class_count;
}

static inline u32 trawl_caseless_symbol(u8 byte)
{
	return trawl_is_letter(byte) ? TRAWL_SYMBOL_LETTER + trawl_lower(byte) - 'a' : byte;
}

/* The byte that a symbol below TRAWL_SYMBOL_CLASS stands for, a caseless letter in lower case. */
static inline u8 trawl_symbol_byte(u32 symbol)
{
	return symbol < TRAWL_SYMBOL_LETTER ? symbol : symbol - TRAWL_SYMBOL_LETTER + 'a';
}

static inline u32 trawl_symbol_at(const struct trawl_terms *terms, const struct trawl_term *term,
				  u32 position)
{
	const u8 *stored = terms->pool + term->at;

	if (term->kind == TRAWL_TERM_PICTURE)
		return ((const u16 *)stored)[position];
	if (term->kind == TRAWL_TERM_CASELESS)
		return trawl_caseless_symbol(stored[position]);
	return stored[position];
}

static inline bool trawl_symbol_has(const struct trawl_terms *terms, u32 symbol, u8 byte)
{
	if (symbol >= TRAWL_SYMBOL_CLASS)
		return trawl_class_has(&terms->classes[symbol - TRAWL_SYMBOL_CLASS], byte);
	if (symbol >= TRAWL_SYMBOL_LETTER)
		return (byte | TRAWL_CASE_BIT) == trawl_symbol_byte(symbol);
	return byte == symbol;
}

/* A guess at the most that trawl_term_distance() costs. */
static inline u32 trawl_compare_cycles(const struct trawl_term *term)
{
	return term->kind == TRAWL_TERM_PICTURE ? 2 * term->len : 2 + term->len / 3;
}

/*
 * With k mismatches, one of any k + 1 pieces of a term matches exactly. Piece
 * @index starts here, and ends where the next starts.
 */
static inline u32 trawl_piece_start(const struct trawl_term *term, u32 index)
{
	return term->errors ? term->len * index / (term->errors + 1) : term->len * index;
}

void trawl_symbol_class(const struct trawl_terms *terms, u32 symbol, struct trawl_class *class);

/* Makes @group, in scratch memory, of every term. */
int trawl_group_of_all(struct trawl_builder *builder, const struct trawl_terms *terms,
		       struct trawl_group *group);

/* These refuse the first pattern of @group that allows errors, or errors of another kind. */
int trawl_require_exact(struct trawl_builder *builder, const struct trawl_group *group);
int trawl_require_metric(struct trawl_builder *builder, const struct trawl_group *group,
			 enum trawl_metric metric);

/* How many positions the terms have in all. */
u64 trawl_group_positions(const struct trawl_group *group);

/* The mismatches between @term and the text at @start; counting stops past term->errors. */
u32 trawl_term_distance(const struct trawl_terms *terms, const struct trawl_term *term,
			const u8 *start);

/* Whether another alternative of the same pattern is a better match that ends at @end. */
bool trawl_term_is_outdone(const struct trawl_terms *terms, u32 id, u32 distance, const u8 *text,
			   size_t end);

#endif
