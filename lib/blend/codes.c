// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../support/sort.h"
#include "codes.h"

#define MOST_KINDS 256
#define TWO_BYTE_PAGES (0x800 / TRAWL_PAGE)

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
					       trawl_code_of(codes, pair & 0x7ff);
	return 0;
}

static bool is_all(const struct trawl_codes *codes, u32 page, u8 code)
{
	const u8 *leaf = codes->leaves + codes->page[page] * TRAWL_PAGE;

	return leaf[0] == code && !memcmp(leaf, leaf + 1, TRAWL_PAGE - 1);
}

/* The code that most of these pages begin with, if there is one; it is found by a vote. */
static u8 usual_code(const struct trawl_codes *codes, u32 first_page, u32 pages)
{
	u32 lead = 0;
	u8 usual = 0;

	for (u32 page = first_page; page < first_page + pages; page++) {
		u8 code = trawl_code_of(codes, page * TRAWL_PAGE);

		usual = lead ? usual : code;
		lead += code == usual ? 1 : -1;
	}
	return usual;
}

static void add_special(u8 *set, u32 byte)
{
	set[byte % 16] |= BIT(byte / 16 % 4);
}

static void find_shortcuts(struct trawl_codes *codes)
{
	struct trawl_shortcuts *s = &codes->shortcuts;

	s->usual_of_two = usual_code(codes, 2, TWO_BYTE_PAGES - 2);
	for (u32 page = 2; page < TWO_BYTE_PAGES; page++) {
		if (is_all(codes, page, s->usual_of_two))
			continue;
		if (s->busy_pages < ARRAY_SIZE(s->busy)) {
			s->busy[s->busy_pages++] = 0xc0 + page;
			continue;
		}
		add_special(s->special_first, 0xc0 + page);
		memset(s->special_second, 0xff, sizeof(s->special_second));
	}
	for (u32 first = 0; first < 16; first++)
		s->usual_of_three[first] = usual_code(codes, first * 64, 64);
	for (u32 page = TWO_BYTE_PAGES; page < 16 * 64; page++) {
		u32 character = page * TRAWL_PAGE;

		if (is_all(codes, page, s->usual_of_three[page / 64]) ||
		    (character >= TRAWL_FIRST_SURROGATE && character <= TRAWL_LAST_SURROGATE))
			continue;
		add_special(s->special_first, 0xe0 + page / 64);
		add_special(s->special_second, page);
	}
	for (u32 byte = 0; byte < 256; byte++)
		for (u32 bits = byte, count = 0; bits; bits &= bits - 1)
			s->set_bits[byte][count++] = __ffs64(bits);
}

struct trawl_codes *trawl_codes_build(const struct trawl_charsets *charsets, const bool *used,
				      bool sees_words, struct trawl_class *classes)
{
	struct sorting s = { charsets };
	struct trawl_codes *codes;
	u32 count;

	if (cut(&s, used) || !s.kind)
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
	find_shortcuts(codes);
	for (u32 number = 1; number < charsets->count; number++)
		if (used[number])
			fill_class(&s, number, &classes[number]);
	return codes;
}
