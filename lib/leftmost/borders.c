// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../approx/align.h"
#include "../unicode/utf8.h"
#include "borders.h"

/* Beyond ASCII, each character where letters, marks and digits begin, and then where they stop. */
static const u32 bounds[] = {
#include "letter_table.h"
};

static bool is_letter(u32 character)
{
	size_t low = 0, high = ARRAY_SIZE(bounds);

	while (low < high) {
		if (bounds[(low + high) / 2] <= character)
			low = (low + high) / 2 + 1;
		else
			high = (low + high) / 2;
	}
	return low % 2;
}

static bool is_word_at(const struct trawl_borders *borders, size_t at)
{
	u32 character;

	if (borders->text[at] < 0x80 || !(borders->set->leftmost & TRAWL_UTF8))
		return trawl_sides[borders->text[at]] == TRAWL_SIDE_WORD;
	trawl_decode(borders->text + at, borders->len - at, &character);
	return is_letter(character);
}

static bool is_word_before(const struct trawl_borders *borders, size_t at)
{
	size_t width = 1;

	while (borders->set->leftmost & TRAWL_UTF8 && width < min_t(size_t, at, TRAWL_MAX_WIDTH) &&
	       trawl_continues(borders->text[at - width]))
		width++;
	return (width == 1 || trawl_promised(borders->text[at - width]) == width) &&
	       is_word_at(borders, at - width);
}

static bool may_start(const struct trawl_referee *referee, u64 place)
{
	const struct trawl_borders *borders = (const struct trawl_borders *)referee;
	u32 flags = borders->set->leftmost;

	if (!place || !(flags & TRAWL_BORDERS))
		return true;
	return !(flags & TRAWL_WHOLE_INPUT) && !is_word_before(borders, place - borders->base);
}

/* The search stays behind the text in hand, so it reaches that text's end only at the input's. */
static bool may_end(const struct trawl_referee *referee, u64 place)
{
	const struct trawl_borders *borders = (const struct trawl_borders *)referee;
	u32 flags = borders->set->leftmost;

	if (!(flags & TRAWL_BORDERS) || place == borders->base + borders->len)
		return true;
	return !(flags & TRAWL_WHOLE_INPUT) && !is_word_at(borders, place - borders->base);
}

struct trawl_borders trawl_borders_of(const struct trawl_set *set)
{
	return (struct trawl_borders){ { may_start, may_end }, set };
}

/* The first term that is not before one of @len bytes and of @pattern. */
static u32 find_term(const struct trawl_terms *terms, u32 len, u32 pattern)
{
	u32 low = 0, high = terms->count;

	while (low < high) {
		const struct trawl_term *term = &terms->term[(low + high) / 2];

		if (term->len > len || (term->len == len && term->pattern < pattern))
			low = (low + high) / 2 + 1;
		else
			high = (low + high) / 2;
	}
	return low;
}

static struct trawl_match align_term(const struct trawl_borders *borders, u32 id, u64 end)
{
	const struct trawl_terms *terms = &borders->set->terms;
	struct trawl_match match = { .end = end, .pattern = terms->term[id].pattern };
	u32 errors = terms->term[id].errors, shortest = terms->term[id].len - errors;
	bool allowed[2 * TRAWL_MAX_EDITS + 1];

	for (u32 i = 0; i <= 2 * errors; i++)
		allowed[i] = shortest + i <= end && trawl_may_start(borders, end - shortest - i);
	match.start = end - trawl_align_among(terms, id, allowed, borders->text,
					      end - borders->base, &match.distance);
	return match;
}

int trawl_realign(const struct trawl_borders *borders, const struct trawl_match *match,
		  trawl_match_fn fn, void *context)
{
	const struct trawl_terms *terms = &borders->set->terms;
	u64 longest = match->end - match->start + match->distance;
	int verdict = 0;

	for (u32 i = 0; i <= 2 * match->distance && i < longest; i++) {
		for (u32 id = find_term(terms, longest - i, match->pattern);
		     !verdict && id < terms->count && terms->term[id].len == longest - i &&
		     terms->term[id].pattern == match->pattern;
		     id++) {
			struct trawl_match aligned;

			if (!terms->term[id].metric)
				continue;
			aligned = align_term(borders, id, match->end);
			verdict = fn(&aligned, context);
		}
	}
	return verdict;
}
