// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../support/sort.h"
#include "codes.h"

#define MOST_KINDS 256
#define BLOCK 64

/* The ends of all ranges cut the characters into stretches. Alike stretches are of one kind. */
struct sorting {
	const struct trawl_charsets *charsets;
	u32 *bound; /* each stretch's first character, and then TRAWL_NO_CHARACTER */
	u8 *kind;
	u32 stretches, kinds;
	u32 size[MOST_KINDS]; /* in stretches */
	u8 code[MOST_KINDS];
};

static int cut(struct sorting *s, const bool *used)
{
	struct trawl_builder *builder = s->charsets->builder;
	u32 count = 0;

	s->bound = trawl_scratch(builder, 2 * (size_t)s->charsets->ranges + 3, sizeof(*s->bound));
	if (!s->bound)
		return builder->err;
	s->bound[count++] = 0;
	s->bound[count++] = TRAWL_FIRST_CODE;
	s->bound[count++] = TRAWL_NO_CHARACTER;
	for (u32 number = 1; number < s->charsets->count; number++) {
		if (!used[number])
			continue;
		trawl_for_each_range(range, s->charsets, number)
		{
			s->bound[count++] = range->first;
			s->bound[count++] = range->last + 1;
		}
	}
	qsort(s->bound, count, sizeof(*s->bound), trawl_ascending_u32);
	for (u32 i = 1; i < count; i++)
		if (s->bound[i] != s->bound[s->stretches])
			s->bound[++s->stretches] = s->bound[i];
	s->kind = trawl_scratch(builder, s->stretches, 1);
	s->size[s->kinds++] = s->stretches;
	return builder->err;
}

static u32 stretch_of(const struct sorting *s, u32 character)
{
	u32 stretch = 0;

	for (u32 count = s->stretches; count > 1; count -= count / 2)
		stretch += s->bound[stretch + count / 2] <= character ? count / 2 : 0;
	return stretch;
}

#define for_each_stretch(each, s, number)                                         \
	trawl_for_each_range(range, (s)->charsets,                                \
			     number) for (u32 each = stretch_of(s, range->first); \
					  (s)->bound[each] <= range->last; (each)++)

/* Splits each kind that the charset holds only a part of. Returns false if there are too many. */
static bool split(struct sorting *s, u32 number)
{
	u32 held[MOST_KINDS] = {};
	u8 heir[MOST_KINDS];

	for_each_stretch(stretch, s, number) held[s->kind[stretch]]++;
	for (u32 kind = 0, kinds = s->kinds; kind < kinds; kind++) {
		heir[kind] = kind;
		if (!held[kind] || held[kind] == s->size[kind])
			continue;
		if (s->kinds == MOST_KINDS)
			return false;
		s->size[kind] -= held[kind];
		s->size[s->kinds] = held[kind];
		heir[kind] = s->kinds++;
	}
	for_each_stretch(stretch, s, number) s->kind[stretch] = heir[s->kind[stretch]];
	return true;
}

/* Returns how many it takes. */
static u32 assign_codes(struct sorting *s, bool sees_words)
{
	u32 count = 0;

	/* The Kelvin sign and the long s can then be k and s, and caseless words need no classes. */
	for (const char *letter = "ks"; *letter && !sees_words; letter++)
		s->code[s->kind[stretch_of(s, *letter)]] = *letter;
	for (u32 stretch = stretch_of(s, TRAWL_FIRST_CODE);
	     stretch < s->stretches && count <= TRAWL_SPARE_CODES; stretch++)
		if (!s->code[s->kind[stretch]])
			s->code[s->kind[stretch]] = TRAWL_FIRST_CODE + count++;
	return count;
}

static void fill_class(const struct sorting *s, u32 number, struct trawl_class *class)
{
	for_each_stretch(stretch, s, number)
	{
		if (s->bound[stretch] >= TRAWL_FIRST_CODE)
			trawl_class_add(class, s->code[s->kind[stretch]]);
		for (u32 byte = s->bound[stretch];
		     byte < min_t(u32, s->bound[stretch + 1], TRAWL_FIRST_CODE); byte++)
			trawl_class_add(class, byte);
	}
}

static u8 code_of(const struct trawl_codes *codes, u32 character)
{
	return codes
		->leaves[codes->page[character / TRAWL_PAGE] * TRAWL_PAGE + character % TRAWL_PAGE];
}

/* Pages that lie within one stretch share a leaf. The first leaf is for invalid bytes. */
static int fill_tables(const struct sorting *s, struct trawl_codes *codes)
{
	u32 pages = TRAWL_NO_CHARACTER / TRAWL_PAGE, leaves = 1, stretch = 0, repeated_until = 0;
	u8 *leaf = trawl_alloc(s->charsets->builder, min_t(u32, 2 * s->stretches + 2, pages) + 1,
			       TRAWL_PAGE);

	if (!leaf)
		return s->charsets->builder->err;
	codes->leaves = memset(leaf, TRAWL_INVALID_CODE, TRAWL_PAGE);
	for (u32 page = 0; page < pages; page++) {
		u32 first = page * TRAWL_PAGE;

		if (first + TRAWL_PAGE > repeated_until) {
			leaf += TRAWL_PAGE;
			leaves++;
			for (u32 one = first; one < first + TRAWL_PAGE; one++) {
				while (s->bound[stretch + 1] <= one)
					stretch++;
				leaf[one - first] = one < TRAWL_FIRST_CODE ?
							    one :
							    s->code[s->kind[stretch]];
			}
			if (first >= TRAWL_FIRST_CODE && s->bound[stretch] <= first)
				repeated_until = s->bound[stretch + 1];
		}
		codes->page[page] = leaves - 1;
	}
	for (u32 pair = 0; pair < sizeof(codes->of_pair); pair++)
		codes->of_pair[pair] = pair / TRAWL_PAGE < TRAWL_FIRST_CODE ?
					       pair / TRAWL_PAGE :
					       code_of(codes, pair & 0x7ff);
	return 0;
}

struct trawl_codes *trawl_codes_build(const struct trawl_charsets *charsets, const bool *used,
				      bool sees_words, struct trawl_class *classes)
{
	struct sorting s = { charsets };
	struct trawl_codes *codes;
	u32 count;

	if (cut(&s, used))
		return NULL;
	for (u32 number = 1; number < charsets->count; number++)
		if (used[number] && !split(&s, number))
			return NULL;
	count = assign_codes(&s, sees_words);
	codes = count <= TRAWL_SPARE_CODES ? trawl_alloc(charsets->builder, 1, sizeof(*codes)) :
					     NULL;
	if (!codes || fill_tables(&s, codes))
		return NULL;
	codes->count = count;
	for (u32 number = 1; number < charsets->count; number++)
		if (used[number])
			fill_class(&s, number, &classes[number]);
	return codes;
}

static __always_inline bool is_ascii_block(const u8 *text)
{
	u64 all = 0;

#pragma GCC unroll 8
	for (u32 at = 0; at < BLOCK; at += 8)
		all |= trawl_load64(text + at);
	return !(all & trawl_repeat(0x80));
}

size_t trawl_ascii_prefix(const u8 *text, size_t len)
{
	size_t at = 0;

	while (at + BLOCK <= len && is_ascii_block(text + at))
		at += BLOCK;
	if (at + BLOCK > len)
		while (at < len && text[at] < 0x80)
			at++;
	return at;
}

/*
 * If a block holds only valid characters of one or two bytes, returns a bit for
 * the first byte of each; or else 0. The last may run on into the byte after it.
 */
static __always_inline u64 starts_of_pairs(const u8 *text)
{
	u64 tails = 0, faults = text[0] & 0x80 & ~(text[0] << 1);

#pragma GCC unroll 8
	for (u32 at = 0; at < BLOCK; at += 8) {
		u64 word = trawl_load64(text + at), next = trawl_load64(text + at + 1);
		u64 heads = word & word << 1 & trawl_repeat(0x80);
		/* From e0 up a character is wider, and c0 and c1 begin none. */
		u64 unfit = word << 2 | ~((word & trawl_repeat(0x1e)) + trawl_repeat(0x7f));

		faults |= (heads & unfit) | (heads ^ (next & ~(next << 1)));
		tails |= heads * 0x0002040810204081ULL >> 56 << at;
	}
	return faults & trawl_repeat(0x80) ? 0 : ~(tails << 1);
}

size_t trawl_narrow_text(const struct trawl_codes *codes, const u8 *text, size_t len, bool mirrored,
			 u8 *restrict narrow, u16 *restrict starts)
{
	size_t at = 0, count = 0;

	while (at < len) {
		size_t stop = min_t(size_t, at + BLOCK, len);
		u64 heads = 0;

		if (stop < len && is_ascii_block(text + at)) {
			memcpy(narrow + count, text + at, BLOCK);
			for (u16 i = 0; i < BLOCK; i++)
				starts[count + i] = at + i;
			at += BLOCK;
			count += BLOCK;
			continue;
		}
		if (stop < len && !mirrored && text[at] < 0xe0)
			heads = starts_of_pairs(text + at);
		/* In prose the width changes at every space, so this loop does not branch on it. */
		if (heads) {
			for (; heads; heads &= heads - 1) {
				size_t head = at + __ffs64(heads);

				starts[count] = head;
				narrow[count++] = codes->of_pair[text[head] * TRAWL_PAGE +
								 text[head + 1] % TRAWL_PAGE];
			}
			at = stop + trawl_continues(text[stop]);
		}
		while (at < stop) {
			u32 character;

			starts[count] = at;
			at += unlikely(mirrored) ?
				      trawl_decode_mirrored(text + at, len - at, &character) :
				      trawl_decode(text + at, len - at, &character);
			narrow[count++] = code_of(codes, character);
		}
	}
	starts[count] = len;
	return count;
}
