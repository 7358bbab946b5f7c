// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UTF-8 expressions, narrowed and spelt in bytes, held to each other's answers and to PCRE2's. */
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "../../lib/blend/blend.h"
#include "unit.h"

#define KELVIN "\xe2\x84\xaa"
#define NO_MATCH U32_MAX

static const char *const letters[] = { "a",  "k",  "K",	 KELVIN,     "s",	    "ſ", "é",
				       "É",  "р",  "Р",	 "о",	     "ᲂ",	    "σ", "ς",
				       "Σ",  "東", "京", "𐐀",	     "𐐨",	    "😀", " ",
				       "\n", "_",  "7",	 "\xc2\xa0", "\xe2\x80\xa8" };

/* NOLINTNEXTLINE(misc-no-recursion) */
static void write_expression(u64 *random, FILE *out, u32 depth)
{
	static const char *const atoms[] = {
		".",
		"\\w",
		"\\W",
		"\\S",
		"\\h",
		"\\H",
		"\\V",
		"\\N",
		"[а-я]",
		"[^а-яa-k]",
		"[\\Wk]",
		"[^\\W\\d]",
		"\\xe9",
		"\\x{3a3}",
		"\\o{20452}",
		"\\é",
		"\\Qſ.\\E",
		"[[:^alpha:]]",
		"[[:upper:]é]",
		"[^\\x{80}-\\x{6771}]",
		"[\\x{7ff}-\\x{10400}]",
		"[^\\s\\S]",
		"(?x: é \xe2\x80\xa8 р)",
	};
	static const char *const marks[] = { "\\b",  "\\B",   "^",    "$",   "\\Z",
					     "(?i)", "(?-i)", "(?s)", "(?m)" };
	static const char *const repeats[] = { "?", "*", "+", "{2}", "{1,3}", "{2,}" };

	for (u32 items = random_between(random, 1, 4); items; items--) {
		if (one_in(random, 8)) {
			fputs(PICK(random, marks), out);
			continue;
		}
		if (depth && one_in(random, 5)) {
			fputs("(?:", out);
			write_expression(random, out, depth - 1);
			fputs(")", out);
		} else {
			fputs(one_in(random, 2) ? PICK(random, letters) : PICK(random, atoms), out);
		}
		fputs(one_in(random, 4) ? PICK(random, repeats) : "", out);
		fputs(one_in(random, 8) ? "|" : "", out);
	}
}

/* PCRE2's other algorithm gives every match from one start. Returns how many ends have one. */
static size_t ask_pcre2(const char *pattern, bool ignores_case, const char *text,
			struct trawl_match *matches)
{
	pcre2_match_data *data = pcre2_match_data_create(4000, NULL);
	size_t len = strlen(text), count = 0;
	static int workspace[60000];
	static u32 start_of[1000];
	pcre2_code *code;
	PCRE2_SIZE offset;
	int found;

	code = pcre2_compile((PCRE2_SPTR)pattern, PCRE2_ZERO_TERMINATED,
			     PCRE2_UTF | PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE |
				     ignores_case * PCRE2_CASELESS,
			     &found, &offset, NULL);
	assert_non_null(code);
	memset(start_of, 0xff, sizeof(start_of));
	for (size_t start = len + 1; start--;) {
		if (trawl_continues(text[start]))
			continue;
		found = pcre2_dfa_match(code, (PCRE2_SPTR)text, len, start, PCRE2_ANCHORED, data,
					NULL, workspace, ARRAY_SIZE(workspace));
		assert_true(found > 0 || found == PCRE2_ERROR_NOMATCH);
		while (found-- > 0)
			start_of[pcre2_get_ovector_pointer(data)[2 * found + 1]] = start;
	}
	for (size_t end = 0; end <= len; end++)
		if (start_of[end] != NO_MATCH)
			matches[count++] = (struct trawl_match){ start_of[end], end };
	pcre2_match_data_free(data);
	pcre2_code_free(code);
	return count;
}

/* As the kernel has it, an expression is always spelt in bytes. Otherwise most are narrowed. */
static void expressions_agree_with_pcre2(void **state)
{
	size_t blends = 0, in_kernel = 0, total = 0;
	static struct trawl_match matches[1000];

	for (u64 seed = 0; seed < seeds(3000); seed++) {
		char written[4096], text[400], *end = text;
		FILE *out = fmemopen(written, sizeof(written), "w");
		struct trawl_pattern pattern = { written, 0, TRAWL_PCRE | TRAWL_UTF8 };
		struct trawl_options kernel = { .flags = TRAWL_AS_KERNEL };
		struct trawl_set *set;
		u64 random = seed;
		size_t count;

		write_expression(&random, out, 2);
		fclose(out);
		pattern.len = strlen(written);
		pattern.flags |= one_in(&random, 3) * TRAWL_ICASE;
		for (u32 left = random_between(&random, 1, 80); left; left--)
			end = stpcpy(end, PICK(&random, letters));
		count = ask_pcre2(written, pattern.flags & TRAWL_ICASE, text, matches);
		total += count;

		set = compile_one(written, pattern.flags);
		blends += !!trawl_blend_of(set);
		check_text(set, text, matches, count, seed);
		trawl_free(set);
		if (trawl_compile(&pattern, 1, &kernel, &set, NULL))
			continue;
		in_kernel++;
		assert_null(set->machine);
		check_text(set, text, matches, count, seed);
		trawl_free(set);
	}
	assert_true(blends > seeds(1000) && in_kernel > seeds(1500) && total > seeds(10000));
}

static int note_match(const struct trawl_match *match, void *next)
{
	*(*(struct trawl_match **)next)++ = *match;
	return 0;
}

/* Returns the width. Most are valid, and from near the ends of a few of the widths and pages. */
static u32 write_nearly_valid(u64 *random, const u32 *places, u32 damage, u8 *out)
{
	u32 width = trawl_encode(places[random_below(random, 4)] + random_below(random, 100), out);

	if (one_in(random, damage))
		out[random_below(random, width)] = random_between(random, 0x80, 0xff);
	return width - (width > 1 && one_in(random, damage));
}

/* Bytes need no decoder, so a pattern that is spelt in them checks each one that narrows. */
static void every_instruction_set_narrows_alike(void **state)
{
	static const u32 corners[] = { 1,      0x50,   0xe0,   0x3a0,  0x420,  0x7d0,	0xfd0,
				       0x1c60, 0x4e00, 0xd7a0, 0xdfd0, 0xffd0, 0x10ffb0 };
	static struct trawl_match matches[2][4000];
	size_t total = 0;

	for (u64 seed = 0; seed < seeds(600); seed++) {
		u32 places[4], character, len = 0, damage = (u32[]){ 0, 20, 400 }[seed % 3];
		char written[1000], *end = stpcpy(written, "[a");
		struct trawl_pattern pattern = { written, 0, TRAWL_UTF8 | TRAWL_REGEX };
		struct trawl_match *next[] = { matches[0], matches[1] };
		u64 random = seed;
		u8 text[3004];

		for (size_t i = 0; i < ARRAY_SIZE(places); i++)
			places[i] = PICK(&random, corners);
		for (u32 left = random_between(&random, 1, 20); left; left--) {
			character = places[random_below(&random, 4)] + random_below(&random, 80);
			if (character >> 11 != TRAWL_FIRST_SURROGATE >> 11)
				end += sprintf(end, "\\x{%x}", character);
		}
		pattern.len = stpcpy(end, seed % 2 ? "é東]+" : "é-\\x{9000}]+") - written;
		while (len < sizeof(text) - TRAWL_MAX_WIDTH)
			len += write_nearly_valid(&random, places, damage, text + len);

		for (u32 isa = TRAWL_ISA_BEST; isa <= TRAWL_ISA_NEON; isa++) {
			struct trawl_options options = { .isa = isa,
							 .flags = isa ? 0 : TRAWL_AS_KERNEL };
			struct trawl_set *set;

			if (!trawl_isa_ops(isa))
				continue;
			assert_int_equal(trawl_compile(&pattern, 1, &options, &set, NULL), 0);
			assert_int_equal(!!trawl_blend_of(set), !!isa);
			next[1] = matches[1];
			trawl_scan(set, guarded(text, len, true), len, note_match, &next[!!isa]);
			trawl_free(set);
			if (!isa)
				continue;
			assert_int_equal(next[0] - matches[0], next[1] - matches[1]);
			assert_memory_equal(matches[0], matches[1],
					    (u8 *)next[0] - (u8 *)matches[0]);
		}
		total += next[0] - matches[0];
	}
	assert_true(total > seeds(60000));
}

/* Runs of one letter, some longer than a batch, among short random stretches. */
static void write_long_text(u64 *random, char *text, size_t size)
{
	for (char *end = text; end + 16 < text + size;) {
		const char *letter = one_in(random, 30) ? " a.test " : PICK(random, letters);
		u32 run = one_in(random, 100) ? random_below(random, 1500) + 1 : 1;

		for (; run && end + 16 < text + size; run--)
			end = stpcpy(end, letter);
	}
}

static int in_order(const void *left, const void *right)
{
	const struct trawl_match *a = left, *b = right;

	if (a->end != b->end)
		return a->end < b->end ? -1 : 1;
	if (a->start != b->start)
		return a->start < b->start ? -1 : 1;
	return a->pattern < b->pattern ? -1 : 1;
}

/*
 * Each pattern is first searched for alone, in bytes. Together they are a blend, whose
 * searches look ahead by different amounts, and whose matches span many batches.
 */
static void byte_patterns_and_long_matches_keep_their_order(void **state)
{
	static const char *const gaps[] = { "", "(?s:.*)", ".+", "[^7]*" };
	static struct trawl_match matches[4 * 12001];
	static char text[12000];
	u32 tried = 0;

	for (u64 seed = 0; seed < seeds(120); seed++) {
		struct trawl_pattern patterns[] = {
			{ NULL, 0, TRAWL_PCRE | TRAWL_UTF8 },
			{ "[\\x80-\\xbf]\\b|\\xd1|a$", 0, TRAWL_PCRE },
			{ "(?i)é.?\\b", 0, TRAWL_REGEX | TRAWL_UTF8 },
			{ "a.test", 0, TRAWL_DOMAIN | TRAWL_UTF8 },
		};
		struct trawl_options kernel = { .flags = TRAWL_AS_KERNEL };
		struct trawl_match *next = matches;
		u32 count = 3 + seed % 2, number;
		char written[4096];
		FILE *out = fmemopen(written, sizeof(written), "w");
		struct trawl_set *set;
		u64 random = seed;

		write_expression(&random, out, 0);
		fputs(PICK(&random, gaps), out);
		write_expression(&random, out, 0);
		fclose(out);
		patterns[0].text = written;
		write_long_text(&random, text, sizeof(text));
		for (number = 0; number < count; number++) {
			struct trawl_match *first = next;

			patterns[number].len = strlen(patterns[number].text);
			if (trawl_compile(&patterns[number], 1, &kernel, &set, NULL))
				break;
			trawl_scan(set, text, strlen(text), note_match, &next);
			trawl_free(set);
			while (first < next)
				first++->pattern = number;
		}
		if (number < count)
			continue;
		tried++;
		qsort(matches, next - matches, sizeof(*matches), in_order);
		assert_int_equal(trawl_compile(patterns, count, NULL, &set, NULL), 0);
		assert_non_null(trawl_blend_of(set)->bytes.set);
		check_text(set, text, matches, next - matches, seed);
		trawl_free(set);
	}
	assert_true(tried > seeds(80));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(expressions_agree_with_pcre2),
		cmocka_unit_test(every_instruction_set_narrows_alike),
		cmocka_unit_test(byte_patterns_and_long_matches_keep_their_order),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
