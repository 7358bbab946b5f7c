// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UTF-8 patterns by example, their refusals, and the table of cases. */
#include <trawl/grid.h>
#include <trawl/nfa.h>

#include "../../lib/unicode/case.h"
#include "unit.h"

#define KELVIN "\xe2\x84\xaa"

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
			memcpy(words[i] + at, russian[random_below(&random, ARRAY_SIZE(russian))],
			       2);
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
		cmocka_unit_test(caseless_lists_grow_in_proportion),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
