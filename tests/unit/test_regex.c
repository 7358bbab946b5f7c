// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The core's regular expressions, held to the simulation, and what they refuse. */
#include "../../lib/core/regex/sweep.h"
#include "../common/expressions.h"
#include "unit.h"

#define MOST_PATTERNS 20
#define USUAL_TEXT 1500
/* Enough for pieces to fall into debt, and for automata to take several stretches. */
#define LONG_TEXT 15000

struct matches {
	struct trawl_match match[MOST_PATTERNS * (LONG_TEXT + 1)];
	size_t count;
};

struct trial {
	struct trawl_pattern pattern[MOST_PATTERNS];
	char written[MOST_PATTERNS][EXPRESSION_ROOM];
	u8 text[LONG_TEXT + 1];
	size_t count, len;
	u64 seed;
};

static struct matches wanted, got;
static struct trial trial;

static int collect(const struct trawl_match *match, void *context)
{
	struct matches *all = context;

	assert_true(all->count < ARRAY_SIZE(all->match));
	all->match[all->count++] = *match;
	return 0;
}

static struct trawl_set *compile_trial(struct trawl_options options)
{
	struct trawl_error error;
	struct trawl_set *set;

	if (trawl_compile(trial.pattern, trial.count, &options, &set, &error))
		fail_msg("seed %llu: %s", (unsigned long long)trial.seed, error.message);
	return set;
}

static void scan_with(struct trawl_options options, struct matches *all)
{
	struct trawl_set *set = compile_trial(options);

	all->count = 0;
	trawl_scan(set, trial.text, trial.len, collect, all);
	trawl_free(set);
}

static void make_trial(u64 seed, u32 most_patterns)
{
	u64 random = seed;

	trial.seed = seed;
	trial.count = one_in(&random, 2) ? 1 : random_between(&random, 1, most_patterns);
	for (size_t i = 0; i < trial.count; i++) {
		u32 flags = one_in(&random, 2) ? TRAWL_REGEX : TRAWL_PCRE;

		if (i && one_in(&random, 4))
			random_word(&random, trial.written[i], random_between(&random, 1, 4), 3);
		else
			random_expression(&random, trial.written[i]);
		trial.pattern[i] =
			(struct trawl_pattern){ trial.written[i], strlen(trial.written[i]),
						flags | (one_in(&random, 8) ? TRAWL_ICASE : 0) };
	}
	trial.len = random_below(&random, one_in(&random, 2) ? 30 : USUAL_TEXT);
	random_text_for(&random, trial.pattern, trial.count, trial.text, trial.len);
	trial.text[trial.len] = 0;
}

static int by_end_and_pattern(const void *left, const void *right)
{
	const struct trawl_match *a = left, *b = right;

	return a->end != b->end ? (a->end > b->end) - (a->end < b->end) :
				  (int)a->pattern - (int)b->pattern;
}

static void forget_starts(struct matches *all)
{
	for (size_t i = 0; i < all->count; i++) {
		assert_true(!i || all->match[i - 1].end <= all->match[i].end);
		assert_true(all->match[i].start <= all->match[i].end);
		all->match[i].start = 0;
	}
	qsort(all->match, all->count, sizeof(*all->match), by_end_and_pattern);
}

static void compare(const char *how)
{
	size_t i = 0;

	while (i < got.count && i < wanted.count &&
	       !memcmp(&got.match[i], &wanted.match[i], sizeof(*got.match)))
		i++;
	if (i < got.count || i < wanted.count) {
		const struct trawl_match *match = i < wanted.count ? &wanted.match[i] :
								     &got.match[i];

		fail_msg("seed %llu, %s: match %zu of %zu (got %zu), '%s' at [%llu, %llu)",
			 (unsigned long long)trial.seed, how, i, wanted.count, got.count,
			 trial.written[match->pattern], (unsigned long long)match->start,
			 (unsigned long long)match->end);
	}
}

static void scan_in_pieces(const struct trawl_set *set, u64 random)
{
	u32 longest = 1U << random_below(&random, 11);
	struct trawl_stream *stream;

	assert_int_equal(trawl_stream_open(set, &stream), 0);
	/* What an earlier input left in the stream must not matter. */
	trawl_stream_scan(stream, trial.text + trial.len / 2, trial.len / 2, count_match,
			  &got.count);
	trawl_stream_end(stream, NULL, NULL);
	got.count = 0;
	for (size_t at = 0, len; at < trial.len; at += len) {
		len = min_t(size_t, random_below(&random, longest + 1), trial.len - at);
		trawl_stream_scan(stream, guarded(trial.text + at, len, at % 2), len, collect,
				  &got);
	}
	trawl_stream_end(stream, collect, &got);
	trawl_stream_close(stream);
}

static void check_set(struct trawl_set *set, bool starts)
{
	got.count = 0;
	trawl_scan(set, guarded(trial.text, trial.len, trial.seed % 2), trial.len, collect, &got);
	if (!starts)
		forget_starts(&got);
	compare(starts ? "whole" : "whole, ends only");
	scan_in_pieces(set, trial.seed);
	if (!starts)
		forget_starts(&got);
	compare(starts ? "streamed" : "streamed, ends only");
	trawl_free(set);
}

/* Each seed takes one instruction set, and has the planner choose, or use pieces at any cost. */
static void check_core(bool starts, bool mid_line)
{
	for (u32 forced = 0; forced < 2; forced++) {
		struct trawl_request request = {
			.limits = trawl_user_limits(TRAWL_DEFAULT_MEMORY),
			.isa = trawl_isa_ops((trial.seed + forced) % 3),
			.filters = TRAWL_ALL_FILTERS,
			.force_filter = forced,
			.no_starts = !starts,
			.mid_line = mid_line,
		};
		struct trawl_failure failure;
		struct trawl_set *set;

		request.isa = request.isa ? request.isa : &trawl_isa_scalar;
		if (trawl_set_compile(&request, trial.pattern, trial.count, &set, &failure))
			fail_msg("seed %llu: %s", (unsigned long long)trial.seed, failure.cause);
		check_set(set, starts);
	}
}

static void sets_agree_with_the_simulation(void **state)
{
	size_t matches = 0;

	for (u64 seed = 1; seed <= seeds(700); seed++) {
		struct trawl_options simulated = { .problem = "SFIEDO",
						   .flags = seed % 9 ? 0 : TRAWL_MID_LINE };

		make_trial(seed, MOST_PATTERNS);
		scan_with(simulated, &wanted);
		matches += wanted.count;
		if (seed % 4 == 0)
			check_set(compile_trial(simulated), true);
		check_core(true, simulated.flags);
		forget_starts(&wanted);
		check_core(false, simulated.flags);
	}
	assert_true(matches > 10000);
}

static void pieces_and_stretches_take_turns_in_a_long_text(void **state)
{
	for (u64 seed = 1; seed <= seeds(60); seed++) {
		u64 random = seed;

		make_trial(seed, 3);
		trial.len = LONG_TEXT;
		random_text_for(&random, trial.pattern, trial.count, trial.text, trial.len);
		scan_with((struct trawl_options){ .problem = "SFIEDO" }, &wanted);
		check_core(true, false);
		forget_starts(&wanted);
		check_core(false, false);
	}
}

static int by_documented_order(const void *left, const void *right)
{
	const struct trawl_match *a = left, *b = right;
	/* Pattern 0 has edits, and 4 positions. */
	u64 first = a->pattern ? a->end - a->start : 4, second = b->pattern ? b->end - b->start : 4;

	if (a->end == b->end && first != second)
		return first > second ? -1 : 1;
	return by_end_and_pattern(left, right);
}

static void expressions_mix_with_domains_and_edits(void **state)
{
	for (u64 seed = 1; seed <= seeds(150); seed++) {
		make_trial(seed, 6);
		trial.pattern[trial.count++] = trial.pattern[0];
		trial.pattern[trial.count++] = (struct trawl_pattern){ "ab", 2, TRAWL_DOMAIN };
		trial.pattern[0] = (struct trawl_pattern){ "abca", 4, TRAWL_EDIT, 1 };
		wanted.count = 0;
		for (u32 i = 0; i < trial.count; i++) {
			size_t first = wanted.count;
			struct trawl_set *alone;

			assert_int_equal(trawl_compile(&trial.pattern[i], 1, NULL, &alone, NULL),
					 0);
			trawl_scan(alone, trial.text, trial.len, collect, &wanted);
			while (first < wanted.count)
				wanted.match[first++].pattern = i;
			trawl_free(alone);
		}
		qsort(wanted.match, wanted.count, sizeof(*wanted.match), by_documented_order);
		check_set(compile_trial((struct trawl_options){}), true);
	}
}

static void a_mirrored_set_finds_the_longest_match_from_each_start(void **state)
{
	static const struct {
		const char *pattern, *backwards;
		struct trawl_match match[3];
		size_t count;
	} rows[] = {
		{ "ab+", "bba", { { 0, 3 } }, 1 },
		{ "ab|abc", "cba", { { 0, 3 } }, 1 },
		{ "^a(bc)*\\b", "cba cba", { { 4, 7 } }, 1 },
		{ "(?m)[ab]+$", "a-\nba", { { 0, 1 }, { 3, 4 }, { 3, 5 } }, 3 },
		{ "(?k=1)abc+d", "dcxa", { { 0, 4, 0, 1 } }, 1 },
	};
	struct trawl_options options = { .flags = TRAWL_MIRRORED };
	struct trawl_pattern plain = { "ab", 2 };
	struct trawl_set *set;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct trawl_pattern pattern = { rows[i].pattern, strlen(rows[i].pattern),
						 TRAWL_PCRE };

		assert_int_equal(trawl_compile(&pattern, 1, &options, &set, NULL), 0);
		check_text(set, rows[i].backwards, rows[i].match, rows[i].count, i);
		trawl_free(set);
	}
	assert_int_equal(trawl_compile(&plain, 1, &options, &set, NULL), -EINVAL);
}

static void the_two_dialects_differ_where_the_manual_says(void **state)
{
	static const struct {
		const char *pattern, *text;
		size_t extended, pcre;
	} rows[] = {
		{ "a.b", "a\nb", 1, 0 },	 { "(?-s)a.b", "a\nb", 0, 0 },
		{ "^a", "a\na", 2, 1 },		 { "(?m)^a", "a\na", 2, 2 },
		{ "a$", "a\na\n", 2, 1 },	 { "(?-m)a$", "a\na\n", 1, 1 },
		{ "a\\z", "a\na\n", 0, 0 },	 { "a\\Z", "a\na\n\n", 0, 0 },
		{ "(?m)^", "a\n", 2, 1 },	 { "a\\040b", "a b", 0, 1 },
		{ "\\Qa+\\E+", "a++", 2, 2 },	 { "(?x) a b #c", "ab", 1, 1 },
		{ "(?<n>a)(?#c)+", "aa", 2, 2 }, { "a(?i)b|c", "aB C Ab", 2, 2 },
		{ "\\bb+?\\B", "bbb ab", 2, 2 }, { "(a(?i)b)c", "aBc aBC", 1, 1 },
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(rows); i++) {
		struct trawl_set *set = compile_one(rows[i / 2].pattern,
						    i % 2 ? TRAWL_PCRE : TRAWL_REGEX);
		size_t count = count_matches(set, rows[i / 2].text, strlen(rows[i / 2].text));

		if (count != (i % 2 ? rows[i / 2].pcre : rows[i / 2].extended))
			fail_msg("%s, dialect %zu: %zu matches", rows[i / 2].pattern, i % 2, count);
		trawl_free(set);
	}
}

static void what_is_not_regular_is_refused_by_name(void **state)
{
	static const struct {
		const char *text, *cause;
		size_t offset;
	} rows[] = {
		{ "(a)\\1", "back-references", 3 },
		{ "(?<n>a)\\k<n>", "back-references", 7 },
		{ "a(?P=n)", "back-references", 1 },
		{ "a(?=b)", "look-ahead", 1 },
		{ "a(?!b)", "look-around", 1 },
		{ "(?<=a)b", "look-behind", 0 },
		{ "(?<!a)b", "look-around", 0 },
		{ "a++", "possessive", 2 },
		{ "(?>a)", "atomic", 0 },
		{ "(a(?R))", "recursion", 2 },
		{ "(a)(?-1)", "recursion", 3 },
		{ "(?(1)a)", "conditional", 0 },
		{ "(*UTF)a", "verbs", 0 },
		{ "a\\p{L}", "Unicode", 1 },
		{ "a\\R", "\\R", 1 },
		{ "a\\Kb", "\\K", 1 },
		{ "a{,3}", "{0,m}", 1 },
		{ "\\x{100}", "too large", 0 },
		{ "[[.a.]]", "collating", 1 },
		{ "[:alpha:]", "between brackets", 0 },
		{ "a(?#b", "no closing", 1 },
		{ "(?xx)a", "(?xx)", 2 },
		{ "a{65536}", "65535", 1 },
		{ "(?<1>a)", "named group", 3 },
	};
	struct trawl_error error;
	struct trawl_set *set;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct trawl_pattern pattern = { rows[i].text, strlen(rows[i].text), TRAWL_PCRE };

		if (!trawl_compile(&pattern, 1, NULL, &set, &error) ||
		    !strstr(error.message, rows[i].cause) || error.offset != rows[i].offset)
			fail_msg("%s: offset %zu: %s", rows[i].text, error.offset, error.message);
	}
}

static void an_expression_leaves_the_plan_of_the_words_alone(void **state)
{
	struct trawl_set *words = compile_texts((const char *[]){ "plum", "pe[ae]r", NULL }, 0,
						NULL);
	struct trawl_set *mixed = compile_texts(
		(const char *[]){ "plum", "(pe)[ae]r", "zq+x", NULL }, TRAWL_REGEX, NULL);

	assert_null(mixed->machine);
	assert_int_equal(trawl_regexes_of(mixed)->count, 1);
	assert_int_equal(trawl_regexes_of(mixed)->sleepless.count, 0);
	assert_int_equal(mixed->terms.count, words->terms.count);
	assert_int_equal(mixed->parts->filter->kind, words->parts->filter->kind);
	trawl_free(words);
	trawl_free(mixed);
}

static void the_kernel_refuses_by_the_worst_case_and_names_the_dearest(void **state)
{
	static struct trawl_pattern patterns[3000];
	struct trawl_options options = { .flags = TRAWL_AS_KERNEL };
	struct trawl_error error;
	struct trawl_set *set;

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++) {
		const char *text = i == 7 ? "a.{0,900}b" : i == 2 ? "a.{0,500}b" : "ab+c";

		patterns[i] = (struct trawl_pattern){ text, strlen(text), TRAWL_PCRE };
	}
	assert_int_equal(trawl_compile(patterns, 100, &options, &set, &error), 0);
	trawl_free(set);
	assert_int_equal(trawl_compile(patterns, 3000, &options, &set, &error), -E2BIG);
	assert_int_equal(error.pattern, 7);
	assert_non_null(strstr(error.message, "1,500 bytes"));
	assert_non_null(strstr(error.message, "pattern 2, then pattern 0"));

	patterns->errors = 1;
	assert_int_equal(trawl_compile(patterns, 1, &options, &set, &error), -EOPNOTSUPP);
}

static void compiling_keeps_to_its_budgets(void **state)
{
	static const char *const greedy[] = { "(a?){4000}b", "((a{99}){99}){99}b*",
					      "(((\\b){999}a*){999}){999}", "(a{1,60}){1,999}" };
	struct trawl_request request = { trawl_rule_limits(), &trawl_isa_scalar,
					 .filters = TRAWL_ALL_FILTERS };
	struct trawl_failure failure;
	struct trawl_set *set;

	for (size_t i = 0; i < ARRAY_SIZE(greedy); i++) {
		struct trawl_pattern pattern = { greedy[i], strlen(greedy[i]), TRAWL_PCRE };

		assert_true(trawl_set_compile(&request, &pattern, 1, &set, &failure) < 0);
		assert_int_equal(failure.pattern, 0);
	}
	/* What is too large for the core is still searched for in the library. */
	set = compile_one("(a?){4000}b", TRAWL_REGEX);
	assert_non_null(set->machine);
	assert_int_equal(count_matches(set, "aab b", 5), 2);
	trawl_free(set);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(sets_agree_with_the_simulation),
		cmocka_unit_test(pieces_and_stretches_take_turns_in_a_long_text),
		cmocka_unit_test(expressions_mix_with_domains_and_edits),
		cmocka_unit_test(a_mirrored_set_finds_the_longest_match_from_each_start),
		cmocka_unit_test(the_two_dialects_differ_where_the_manual_says),
		cmocka_unit_test(what_is_not_regular_is_refused_by_name),
		cmocka_unit_test(an_expression_leaves_the_plan_of_the_words_alone),
		cmocka_unit_test(the_kernel_refuses_by_the_worst_case_and_names_the_dearest),
		cmocka_unit_test(compiling_keeps_to_its_budgets),
	};

	return cmocka_run_group_tests_name("regex", tests, NULL, NULL);
}
