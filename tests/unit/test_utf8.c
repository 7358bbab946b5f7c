// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UTF-8 patterns by example, their refusals, and their answers beside Unicode's and PCRE2's. */
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <trawl/grid.h>
#include <trawl/nfa.h>

#include "../../lib/unicode/blend.h"
#include "../../lib/unicode/case.h"
#include "unit.h"

#define KELVIN "\xe2\x84\xaa"
#define PICK(random, list) (list)[random_below(random, ARRAY_SIZE(list))]
#define NO_MATCH U32_MAX

static void examples_match_as_documented(void **state)
{
	static const struct {
		const char *pattern;
		u32 flags;
		const char *text;
		size_t count;
		struct trawl_match matches[3];
	} cases[] = {
		{ "(?k=1)Müller", 0, "Muller", 1, { { 0, 6, 0, 1 } } },
		{ "(?k=1)Müller", TRAWL_EDIT, "Muller", 1, { { 0, 6, 0, 1 } } },
		{ "école", TRAWL_ICASE, "ÉCOLE", 1, { { 0, 6 } } },
		{ "école.", TRAWL_ICASE | TRAWL_LITERAL, "ÉCOLE.écoles", 1, { { 0, 7 } } },
		{ "p[éè]re", 0, "père", 1, { { 0, 5 } } },
		{ "p[éè]", 0, "pâte" },
		{ "cafeé?", TRAWL_REGEX, "cafe", 1, { { 0, 4 } } },
		{ "東.都", 0, "東京都", 1, { { 0, 9 } } },
		{ "[^a]", 0, "é", 1, { { 0, 2 } } },
		{ "é{2}\\x{20ac}\\xe9\\é", 0, "éé€éé", 1, { { 0, 11 } } },
		{ "(?i)ks", 0, KELVIN "ſ", 1, { { 0, 5 } } },
		{ "(?i)ſ", 0, "Ss", 2, { { 0, 1 }, { 1, 2 } } },
		{ "(?i)ß", 0, "ssẞ", 1, { { 2, 5 } } },
		{ "(?i)i", 0, "İı" },
		{ "(?i)\\w|[[:alpha:]]|\\d|\\s", 0, KELVIN "é٣\xc2\xa0" },
		{ "(?i)[^k]", 0, KELVIN "K" },
		{ "x*", TRAWL_REGEX, "é東", 3, { { 0, 0 }, { 2, 2 }, { 5, 5 } } },
		{ "\\B", TRAWL_PCRE, "aéa" },
		/* Overlong forms, a surrogate, a value past the last, and cut sequences. */
		{ ".", 0,
		  "\xc0\xaf\xe0\x80\xaf\xf0\x80\x80\xaf\xed\xa0\x80\xf4\x90\x80\x80\xe6\x9d" },
		{ ".+", TRAWL_PCRE, "\xe6\x9dé\xf0\x9f\x98", 1, { { 2, 4 } } },
		{ "(?k=1)Müller", 0, "M\xfcller", 1, { { 0, 6, 0, 1 } } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct trawl_set *set = compile_one(cases[i].pattern, cases[i].flags | TRAWL_UTF8);

		for (u64 seed = 0; seed < 40; seed++)
			check_text(set, cases[i].text, cases[i].matches, cases[i].count, seed);
		trawl_free(set);
	}
}

static void expect_refusal(const char *text, u32 flags, struct trawl_options options, size_t offset,
			   const char *cause)
{
	struct trawl_pattern patterns[] = { { "é", 2, TRAWL_UTF8 },
					    { text, strlen(text), flags | TRAWL_UTF8 } };
	struct trawl_error error;
	struct trawl_set *set;

	assert_true(trawl_compile(patterns, 2, &options, &set, &error) < 0);
	if (!strstr(error.message, cause) || error.offset != offset)
		fail_msg("%s: offset %zu: %s", text, error.offset, error.message);
	assert_int_equal(error.pattern, options.problem ? TRAWL_NOWHERE : 1);
}

static void refusals_name_their_cause_and_place(void **state)
{
	struct trawl_options usual = {}, kernel = { .flags = TRAWL_AS_KERNEL };
	struct trawl_pattern dot = { ".", 1, TRAWL_UTF8 };
	struct trawl_grid *grid;
	struct trawl_nfa *nfa;

	expect_refusal("é\xe9t", TRAWL_LITERAL, usual, 2, "not valid UTF-8");
	expect_refusal("[a\xed\xa0\x80]", TRAWL_PCRE, usual, 2, "not valid UTF-8");
	expect_refusal("é\\x{d800}", 0, usual, 2, "surrogate");
	expect_refusal("\\x{110000}", TRAWL_REGEX, usual, 0, "too large for a character");
	expect_refusal("é[я-а]", 0, usual, 3, "runs backwards");
	expect_refusal("[^\\0-\\x{10ffff}]", 0, usual, 0, "matches no character");
	expect_refusal("é\\C", TRAWL_PCRE, usual, 2, "\\C");
	expect_refusal("(?k=2)東京", 0, usual, 6, "k must be less");
	expect_refusal("(?k=2)東+京", TRAWL_REGEX, usual, TRAWL_NOWHERE, "k must be less");
	expect_refusal("é)", 0, usual, 2, "groups need -E");
	expect_refusal("é.", 1U << 30, usual, 0, "unknown flags");
	expect_refusal("(?k=1)Müller", 0, kernel, TRAWL_NOWHERE, "counts errors in bytes");
	expect_refusal("é*", TRAWL_REGEX, kernel, TRAWL_NOWHERE, "empty string");
	expect_refusal("é", 0, (struct trawl_options){ .problem = "QFFECO" }, TRAWL_NOWHERE,
		       "UTF-8");
	assert_true(trawl_grid_open(&dot, 1, &grid, NULL) < 0);
	assert_true(trawl_nfa_compile(&dot, &nfa, NULL) < 0);
}

/* Every character is in the ring of the one that it folds to, and no ring holds anything else. */
static void the_case_table_is_unicodes(void **state)
{
	FILE *file = fopen("/usr/share/unicode/CaseFolding.txt", "r");
	static u32 folded[TRAWL_NO_CHARACTER];
	char line[256], status;
	u32 from, to;

	if (!file || !fgets(line, sizeof(line), file) || !strstr(line, "-15.0.0")) {
		if (file)
			fclose(file);
		skip();
	}
	for (from = 0; from < TRAWL_NO_CHARACTER; from++)
		folded[from] = from;
	while (fgets(line, sizeof(line), file))
		if (sscanf(line, "%x; %c; %x;", &from, &status, &to) == 3 && strchr("CS", status))
			folded[from] = to;
	fclose(file);
	for (from = 0; from < TRAWL_NO_CHARACTER; from++) {
		assert_int_equal(trawl_least_case(from), trawl_least_case(folded[from]));
		assert_int_equal(folded[trawl_other_case(from)], folded[from]);
	}
}

static const char *const letters[] = { "a",  "k",  "K",	 KELVIN,     "s",	    "ſ", "é",
				       "É",  "р",  "Р",	 "о",	     "ᲂ",	    "σ", "ς",
				       "Σ",  "東", "京", "𐐀",	     "𐐨",	    "😀", " ",
				       "\n", "_",  "7",	 "\xc2\xa0", "\xe2\x80\xa8" };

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

/* A word of 40 letters has some millions of spellings in bytes. */
static void caseless_lists_grow_in_proportion(void **state)
{
	static const char *const russian[] = { "р", "с", "т", "у", "ф", "о", "в", "д" };
	static struct trawl_pattern patterns[2000];
	static char words[2000][81];
	struct trawl_set *set;
	u64 random = 1;

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++) {
		for (size_t at = 0; at < 80; at += 2)
			memcpy(words[i] + at, PICK(&random, russian), 2);
		patterns[i] = (struct trawl_pattern){ words[i], 80, TRAWL_UTF8 | TRAWL_ICASE };
	}
	assert_int_equal(trawl_compile(patterns, ARRAY_SIZE(patterns),
				       &(struct trawl_options){ .max_memory = 8 << 20 }, &set,
				       NULL),
			 0);
	assert_int_equal(count_matches(set, words, sizeof(words)), ARRAY_SIZE(patterns));
	trawl_free(set);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(examples_match_as_documented),
		cmocka_unit_test(refusals_name_their_cause_and_place),
		cmocka_unit_test(the_case_table_is_unicodes),
		cmocka_unit_test(expressions_agree_with_pcre2),
		cmocka_unit_test(every_instruction_set_narrows_alike),
		cmocka_unit_test(caseless_lists_grow_in_proportion),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
