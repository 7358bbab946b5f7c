// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "terms.h"

void trawl_symbol_class(const struct trawl_terms *terms, u32 symbol, struct trawl_class *class)
{
	if (symbol >= TRAWL_SYMBOL_CLASS) {
		*class = terms->classes[symbol - TRAWL_SYMBOL_CLASS];
		return;
	}
	memset(class, 0, sizeof(*class));
	trawl_class_add(class, trawl_symbol_byte(symbol));
	if (symbol >= TRAWL_SYMBOL_LETTER)
		trawl_class_fold(class);
}

int trawl_group_of_all(struct trawl_builder *builder, const struct trawl_terms *terms,
		       struct trawl_group *group)
{
	u32 *ids = trawl_scratch(builder, terms->count, sizeof(*ids));

	for (u32 id = 0; ids && id < terms->count; id++)
		ids[id] = id;
	*group = (struct trawl_group){ .terms = terms, .id = ids, .count = terms->count };
	return builder->err;
}

/* @metrics has a bit for each kind of error that is allowed. */
static int require(struct trawl_builder *builder, const struct trawl_group *group, u32 metrics,
		   const char *cause)
{
	size_t first = TRAWL_NOWHERE;

	for (u32 i = 0; i < group->count; i++) {
		const struct trawl_term *term = trawl_member(group, i);

		if (term->errors && !(metrics & BIT(term->metric)))
			first = min_t(size_t, first, term->pattern);
	}
	return first == TRAWL_NOWHERE ? 0 : trawl_refuse(builder, first, cause);
}

int trawl_require_exact(struct trawl_builder *builder, const struct trawl_group *group)
{
	return require(builder, group, 0, "this engine finds exact matches only, and k is not 0");
}

int trawl_require_metric(struct trawl_builder *builder, const struct trawl_group *group,
			 enum trawl_metric metric)
{
	return require(builder, group, BIT(metric), "this engine measures another distance");
}

u64 trawl_group_positions(const struct trawl_group *group)
{
	u64 positions = 0;

	for (u32 i = 0; i < group->count; i++)
		positions += trawl_member(group, i)->len;
	return positions;
}

static u32 picture_distance(const struct trawl_terms *terms, const struct trawl_term *term,
			    const u8 *text)
{
	const u16 *symbols = (const u16 *)(terms->pool + term->at);
	u32 distance = 0;

	for (u32 i = 0; i < term->len && distance <= term->errors; i++)
		distance += !trawl_symbol_has(terms, symbols[i], text[i]);
	return distance;
}

static __always_inline u32 word_distance(u64 text, u64 wanted, bool caseless)
{
	u64 differ = trawl_nonzero_bytes((caseless ? trawl_lower_bytes(text) : text) ^ wanted);

	return (differ >> 7) * trawl_repeat(1) >> 56;
}

static __always_inline u32 bytes_distance(const u8 *wanted, const u8 *text, u32 len, u32 errors,
					  bool caseless)
{
	u32 distance = 0, last = len - 8, done;

	if (len < 8)
		return word_distance(trawl_load_short(text, len), trawl_load_short(wanted, len),
				     caseless);

	for (done = 0; done < last; done += 8) {
		distance += word_distance(trawl_load64(text + done), trawl_load64(wanted + done),
					  caseless);
		if (distance > errors)
			return distance;
	}
	/* The last word overlaps the one before it; shift out what has been counted. */
	return distance + word_distance(trawl_load64(text + last) >> 8 * (done - last),
					trawl_load64(wanted + last) >> 8 * (done - last), caseless);
}

u32 trawl_term_distance(const struct trawl_terms *terms, const struct trawl_term *term,
			const u8 *start)
{
	const u8 *stored = terms->pool + term->at;

	if (term->kind == TRAWL_TERM_BYTES)
		return bytes_distance(stored, start, term->len, term->errors, false);
	if (term->kind == TRAWL_TERM_CASELESS)
		return bytes_distance(stored, start, term->len, term->errors, true);
	return picture_distance(terms, term, start);
}

bool trawl_term_is_outdone(const struct trawl_terms *terms, u32 id, u32 distance, const u8 *text,
			   size_t end)
{
	for (u32 other = terms->sibling[id]; other != id; other = terms->sibling[other]) {
		const struct trawl_term *rival = &terms->term[other];
		/* An earlier term is no shorter, so it wins a tie. */
		u32 to_beat = distance + (other < id);

		if (!to_beat)
			break;
		if (rival->len <= end &&
		    trawl_term_distance(terms, rival, text + end - rival->len) < to_beat)
			return true;
	}
	return false;
}
