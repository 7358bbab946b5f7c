// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The algebra of automata: its theorems and state counts, and regular expressions against libc's. */
#include <regex.h>
#include <trawl/nfa.h>

#include "unit.h"

/* All the strings over a, b and c of up to five bytes. */
#define STRINGS 364

static struct trawl_nfa *made[512];
static size_t made_count;

static int free_made(void **state)
{
	while (made_count)
		trawl_nfa_free(made[--made_count]);
	return 0;
}

static struct trawl_nfa *automaton(const char *text, u32 flags)
{
	struct trawl_pattern pattern = { text, strlen(text), flags };

	assert_int_equal(trawl_nfa_compile(&pattern, &made[made_count], NULL), 0);
	return made[made_count++];
}

static struct trawl_nfa *apply(enum trawl_nfa_transformation how, const struct trawl_nfa *nfa,
			       size_t n)
{
	assert_int_equal(trawl_nfa_transform(how, nfa, n, &made[made_count], NULL), 0);
	return made[made_count++];
}

static struct trawl_nfa *combine(enum trawl_nfa_combination how, const struct trawl_nfa *a,
				 const struct trawl_nfa *b)
{
	assert_int_equal(trawl_nfa_combine(how, a, b, &made[made_count], NULL), 0);
	return made[made_count++];
}

static struct trawl_nfa *merge(const struct trawl_nfa *a, const struct trawl_nfa *b)
{
	return combine(TRAWL_NFA_MERGE, a, b);
}

static const char *string(u32 number)
{
	static char text[8];
	size_t len = 0;

	for (; number; number = (number - 1) / 3)
		text[len++] = "abc"[(number - 1) % 3];
	text[len] = 0;
	return text;
}

static int run(const struct trawl_nfa *nfa, const char *text)
{
	return trawl_nfa_run(nfa, text, strlen(text));
}

// NOLINTNEXTLINE(misc-no-recursion)
static void append_regex(u64 *random, char *text, u32 depth, bool anchors)
{
	static const char *const atoms[] = { "a", "b", "c", ".", "[ab]", "[^a]", "^", "$" };
	static const char *const repeats[] = { "*", "+", "?", "{2}", "{0,2}", "{2,}", "{0}" };

	for (u32 items = random_between(random, 1, 3); items; items--) {
		bool is_group = depth && one_in(random, 3);
		u32 atom = is_group ? 0 : random_below(random, anchors ? 8 : 6);

		sprintf(text + strlen(text), "%s", is_group ? "(" : atoms[atom]);
		if (is_group)
			append_regex(random, text, depth - 1, false);
		sprintf(text + strlen(text), "%s%s%s", is_group ? ")" : "",
			atom < 6 && one_in(random, 3) ? repeats[random_below(random, 7)] : "",
			items > 1 && one_in(random, 4) ? "|" : "");
	}
}

static struct trawl_nfa *random_automaton(u64 *random, char *text)
{
	*text = 0;
	append_regex(random, text, 1, false);
	return automaton(text, TRAWL_REGEX);
}

static void expect_language(const struct trawl_nfa *nfa, const char *format, const char *first,
			    const char *second)
{
	char text[1024];
	regex_t regex;

	snprintf(text, sizeof(text), format, first, second);
	assert_int_equal(regcomp(&regex, text, REG_EXTENDED | REG_NOSUB), 0);
	for (u32 i = 0; i < STRINGS; i++)
		if (run(nfa, string(i)) != (regexec(&regex, string(i), 0, NULL, 0) ? -ENOENT : 0))
			fail_msg("%s on '%s'", text, string(i));
	regfree(&regex);
}

static void expect_same_distances(const struct trawl_nfa *a, const struct trawl_nfa *b)
{
	for (u32 i = 0; i < STRINGS; i += 1 + i / 100)
		assert_int_equal(run(a, string(i)), run(b, string(i)));
}

static void expect_same_drawing(const struct trawl_nfa *a, const struct trawl_nfa *b)
{
	char *text[2];

	for (size_t i = 0, len; i < 2; i++) {
		FILE *out = open_memstream(&text[i], &len);

		assert_int_equal(trawl_nfa_dot(i ? a : b, out), 0);
		fclose(out);
	}
	assert_string_equal(text[0], text[1]);
	free(text[0]);
	free(text[1]);
}

static void operations_give_the_languages_of_their_expressions(void **state)
{
	for (u64 seed = 1; seed <= seeds(40); seed++) {
		char x[256], y[256];
		u64 random = seed;
		struct trawl_nfa *a = random_automaton(&random, x),
				 *b = random_automaton(&random, y);

		expect_language(combine(TRAWL_NFA_UNION, a, b), "^(%s|%s)$", x, y);
		expect_language(combine(TRAWL_NFA_CONCATENATION, a, b), "^(%s)(%s)$", x, y);
		expect_language(apply(TRAWL_NFA_CLOSURE, a, 0), "^(%s)*$%s", x, "");
		expect_language(apply(TRAWL_NFA_DETERMINISE, b, 1000), "^(%s)$%s", y, "");
		free_made(state);
	}
}

static void theorem_1_merging_is_a_semilattice(void **state)
{
	for (u64 seed = 1; seed <= seeds(30); seed++) {
		char text[256];
		u64 random = seed;
		struct trawl_nfa *a = random_automaton(&random, text),
				 *b = random_automaton(&random, text),
				 *c = random_automaton(&random, text);

		expect_same_drawing(merge(a, a), a);
		expect_same_drawing(merge(a, b), merge(b, a));
		expect_same_drawing(merge(merge(a, b), c), merge(a, merge(b, c)));
		free_made(state);
	}
}

static void theorems_2_and_3_errors_can_be_added_one_at_a_time(void **state)
{
	for (u64 seed = 1; seed <= seeds(12); seed++) {
		char text[256];
		u64 random = seed;
		struct trawl_nfa *x = random_automaton(&random, text), *twice[3];

		for (int i = 0; i < 3; i++) {
			twice[i] = apply(TRAWL_NFA_R + i, apply(TRAWL_NFA_R + i, x, 1), 1);
			expect_same_distances(twice[i], apply(TRAWL_NFA_R + i, x, 2));
		}
		expect_same_distances(merge(merge(twice[0], twice[1]), twice[2]),
				      apply(TRAWL_NFA_DIR, x, 2));
		free_made(state);
	}
}

static void each_kind_of_error_is_only_itself(void **state)
{
	struct trawl_nfa *x = automaton("abc", 0);

	expect_language(apply(TRAWL_NFA_DETERMINISE, apply(TRAWL_NFA_R, x, 1), 99), "^(%s)$%s",
			".bc|a.c|ab.", "");
	expect_language(apply(TRAWL_NFA_DETERMINISE, apply(TRAWL_NFA_D, x, 1), 99), "^(%s)$%s",
			"abc|bc|ac|ab", "");
	expect_language(apply(TRAWL_NFA_DETERMINISE, apply(TRAWL_NFA_I, x, 1), 99), "^(%s)$%s",
			".?abc|a.bc|ab.c|abc.", "");
	assert_int_equal(run(apply(TRAWL_NFA_DIR, x, 2), "bac"), 2);
	assert_int_equal(run(apply(TRAWL_NFA_DIRT, x, 2), "bac"), 1);
}

static void state_counts_are_the_6d_papers(void **state)
{
	for (size_t m = 1; m <= 8; m++) {
		const char *word = &"abacabba"[8 - m];
		struct trawl_nfa *x = automaton(word, 0);
		struct trawl_nfa *search = combine(TRAWL_NFA_CONCATENATION,
						   apply(TRAWL_NFA_CLOSURE, automaton(".", 0), 0),
						   x);

		assert_int_equal(trawl_nfa_states(x), m + 1);
		assert_int_equal(trawl_nfa_states(apply(TRAWL_NFA_SEQUENCE, x, 0)), m + 1);
		assert_int_equal(trawl_nfa_states(apply(TRAWL_NFA_SUBSTRINGS, x, m)),
				 m * (m + 3) / 2);
		assert_int_equal(trawl_nfa_states(apply(TRAWL_NFA_SUBSEQUENCES, x, m)),
				 m * (m + 3) / 2);
		/* One more than the paper's DFA, since the loop on the start is a state of its own. */
		assert_int_equal(trawl_nfa_states(apply(TRAWL_NFA_DETERMINISE, search, 99)), m + 2);
		for (size_t k = 0; k < m; k++)
			assert_int_equal(trawl_nfa_states(apply(TRAWL_NFA_TRIM,
								apply(TRAWL_NFA_R, x, k), 0)),
					 (k + 1) * (2 * m + 2 - k) / 2);
	}
}

static void budgets_and_limits_are_kept(void **state)
{
	struct trawl_nfa *x = automaton("[ab]*a[ab]{9}", TRAWL_REGEX), *result;
	size_t needed = trawl_nfa_states(apply(TRAWL_NFA_DETERMINISE, x, 2000));

	assert_true(needed >= 1024);
	apply(TRAWL_NFA_DETERMINISE, x, needed);
	assert_int_equal(trawl_nfa_transform(TRAWL_NFA_DETERMINISE, x, needed - 1, &result, NULL),
			 -ENOSPC);
	assert_int_equal(trawl_nfa_transform(TRAWL_NFA_DIR, x, SIZE_MAX, &result, NULL), -E2BIG);
	assert_int_equal(trawl_nfa_transform(TRAWL_NFA_SUBSTRINGS, x, SIZE_MAX, &result, NULL),
			 -E2BIG);
	assert_int_equal(trawl_nfa_transform(TRAWL_NFA_DETERMINISE, automaton("^a", TRAWL_REGEX), 9,
					     &result, NULL),
			 -EOPNOTSUPP);
}

/* The longest match that ends at each place, by asking libc about every start. */
static size_t find_with_libc(const char *regex_text, const char *text, struct trawl_match *matches)
{
	size_t count = 0, len = strlen(text);
	regex_t regex;

	assert_int_equal(regcomp(&regex, regex_text, REG_EXTENDED), 0);
	for (size_t end = 0; end <= len; end++) {
		for (size_t start = 0; start <= end; start++) {
			char part[16] = {};
			regmatch_t found;

			memcpy(part, text + start, end - start);
			if (!regexec(&regex, part, 1, &found,
				     (start ? REG_NOTBOL : 0) | (end < len ? REG_NOTEOL : 0)) &&
			    !found.rm_so && found.rm_eo == (regoff_t)(end - start)) {
				matches[count++] = (struct trawl_match){ start, end };
				break;
			}
		}
	}
	regfree(&regex);
	return count;
}

static void regular_expressions_match_where_libcs_do(void **state)
{
	for (u64 seed = 1; seed <= seeds(600); seed++) {
		char regex[1024] = "", text[13];
		struct trawl_match matches[13];
		struct trawl_set *set;
		u64 random = seed;

		append_regex(&random, regex, 2, true);
		random_word(&random, text, random_below(&random, 13), 3);
		set = compile_one(regex, TRAWL_REGEX);
		check_text(set, text, matches, find_with_libc(regex, text, matches), seed);
		trawl_free(set);
	}
}

static void bad_expressions_name_the_place(void **state)
{
	static const struct {
		const char *text, *cause;
		size_t offset;
	} rows[] = {
		{ "a(b(c)", "no closing", 1 },
		{ "ab)", "closes no group", 2 },
		{ "a**", "nothing to repeat", 2 },
		{ "a{3,2}", "backwards", 1 },
		{ "a{4097,}", "too large", 1 },
		{ "a{,}", "is written", 1 },
		{ "a+(?k=1)", "comes first", 4 },
		{ "a+\\y", "unknown escape", 2 },
		{ "((a{999}){999}){999}", "1,000,000 states", TRAWL_NOWHERE },
	};
	struct trawl_pattern pattern = { .flags = TRAWL_REGEX };
	struct trawl_error error;
	struct trawl_set *set;
	char deep[600];

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		pattern.text = rows[i].text;
		pattern.len = strlen(pattern.text);
		assert_true(trawl_compile(&pattern, 1, NULL, &set, &error) < 0);
		assert_non_null(strstr(error.message, rows[i].cause));
		assert_int_equal(error.offset, rows[i].offset);
	}
	for (size_t depth = 256; depth <= 257; depth++) {
		memset(deep, '(', depth);
		deep[depth] = 'a';
		memset(deep + depth + 1, ')', depth);
		pattern = (struct trawl_pattern){ deep, 2 * depth + 1, TRAWL_REGEX };
		assert_int_equal(trawl_compile(&pattern, 1, NULL, &set, NULL),
				 depth == 256 ? 0 : -E2BIG);
		trawl_free(set);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(operations_give_the_languages_of_their_expressions),
		cmocka_unit_test(theorem_1_merging_is_a_semilattice),
		cmocka_unit_test(theorems_2_and_3_errors_can_be_added_one_at_a_time),
		cmocka_unit_test(each_kind_of_error_is_only_itself),
		cmocka_unit_test(state_counts_are_the_6d_papers),
		cmocka_unit_test(budgets_and_limits_are_kept),
		cmocka_unit_test(regular_expressions_match_where_libcs_do),
		cmocka_unit_test(bad_expressions_name_the_place),
	};

	return cmocka_run_group_tests_name("algebra", tests, NULL, free_made);
}
