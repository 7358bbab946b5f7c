// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A step of the algebra applied to an automaton that has errors already. */
#include <trawl/nfa.h>

#include "unit.h"

/* All the strings over a, b and c of up to seven bytes, and those of up to four. */
#define WHOLES 3280
#define SHORT_ONES 121
#define REJECTED 99

static char strings[WHOLES][8];

static int make_strings(void **state)
{
	for (u32 i = 0; i < WHOLES; i++)
		for (u32 number = i, len = 0; number; number = (number - 1) / 3)
			strings[i][len++] = "abc"[(number - 1) % 3];
	return 0;
}

static struct trawl_nfa *apply(enum trawl_nfa_transformation how, const struct trawl_nfa *nfa,
			       size_t n)
{
	struct trawl_nfa *result;

	assert_int_equal(trawl_nfa_transform(how, nfa, n, &result, NULL), 0);
	return result;
}

static int distance(const struct trawl_nfa *nfa, const char *text)
{
	int result = trawl_nfa_run(nfa, text, strlen(text));

	return result == -ENOENT ? REJECTED : result;
}

static int one_edit_or_swap(const char *from, const char *to)
{
	for (; *from && *from == *to; from++)
		to++;
	if (!*from && !*to)
		return 0;
	if ((*from && !strcmp(from + 1, to)) || (*to && !strcmp(from, to + 1)))
		return 1;
	if (!*from || !*to)
		return REJECTED;
	return !strcmp(from + 1, to + 1) ||
			       (from[1] == *to && to[1] == *from && !strcmp(from + 2, to + 2)) ?
		       1 :
		       REJECTED;
}

static int has_substring(const char *whole, const char *part)
{
	return strlen(part) >= 2 && strstr(whole, part) ? 0 : REJECTED;
}

static int has_subsequence(const char *whole, const char *part)
{
	size_t found = 0;

	for (; *whole; whole++)
		found += *whole == part[found];
	return found >= 2 && !part[found] ? 0 : REJECTED;
}

/* A string's distance is the least, over all others, of theirs and the step from them. */
static void check_step(const struct trawl_nfa *nfa, enum trawl_nfa_transformation how, size_t n,
		       int (*step)(const char *from, const char *to))
{
	struct trawl_nfa *result = apply(how, nfa, n);
	int least[SHORT_ONES];

	for (u32 i = 0; i < SHORT_ONES; i++)
		least[i] = REJECTED;
	for (u32 whole = 0; whole < WHOLES; whole++) {
		int before = distance(nfa, strings[whole]);

		for (u32 i = 0; i < SHORT_ONES && before != REJECTED; i++)
			least[i] = min_t(int, least[i], before + step(strings[whole], strings[i]));
	}
	for (u32 i = 0; i < SHORT_ONES; i++)
		if (distance(result, strings[i]) != least[i])
			fail_msg("step %d on '%s' gives %d, not %d", how, strings[i],
				 distance(result, strings[i]), least[i]);
	trawl_nfa_free(result);
}

static void steps_add_to_the_errors_that_are_there(void **state)
{
	static const char *const patterns[] = { "abc", "abca", "a(bc|c)b?" };

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++) {
		struct trawl_pattern pattern = { patterns[i], strlen(patterns[i]), TRAWL_REGEX };
		struct trawl_nfa *exact;

		assert_int_equal(trawl_nfa_compile(&pattern, &exact, NULL), 0);
		for (int how = TRAWL_NFA_R; how <= TRAWL_NFA_DIRT; how++) {
			struct trawl_nfa *inexact = apply(how, exact, 1 + (i == 1));

			check_step(inexact, TRAWL_NFA_DIRT, 1, one_edit_or_swap);
			check_step(inexact, TRAWL_NFA_SUBSTRINGS, 2, has_substring);
			check_step(inexact, TRAWL_NFA_SUBSEQUENCES, 2, has_subsequence);
			trawl_nfa_free(inexact);
		}
		trawl_nfa_free(exact);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(steps_add_to_the_errors_that_are_there),
	};

	return cmocka_run_group_tests_name("composition", tests, make_strings, NULL);
}
