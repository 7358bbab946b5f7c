// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * TRAWL_LEFTMOST with TRAWL_UTF8. Patterns and text are made in ASCII, where the answers
 * are held to brute force elsewhere. With wider characters in their place, the same must match.
 */
#include "../common/expressions.h"
#include "unit.h"

#define LONGEST_TEXT 40000
#define MOST_PATTERNS 4

static struct trawl_match wanted[LONGEST_TEXT];
static size_t wanted_count, offset[LONGEST_TEXT + 1];

/* Letters stay letters, and the space becomes a dash. */
static const char *wider(char byte)
{
	static const char bytes[] = "aAb ";
	static const char *const characters[] = { "я", "Я", "東", "—" };

	return strchr(bytes, byte) ? characters[strchr(bytes, byte) - bytes] : NULL;
}

static size_t widen(const char *ascii, char *wide)
{
	size_t len = 0, at = 0;

	for (; ascii[at]; at++) {
		offset[at] = len;
		if (wider(ascii[at]))
			len = stpcpy(wide + len, wider(ascii[at])) - wide;
		else
			wide[len++] = ascii[at];
	}
	wide[len] = 0;
	offset[at] = len;
	return len;
}

static struct trawl_pattern random_pattern(u64 *random, char *text, bool may_be_simulated)
{
	static const char *const atoms[] = { "a", "b", "c", "a", "b", " ", ".", "[ab]", "[^a]" };
	static const char *const repeats[] = { "*", "+", "?", "{1,3}" };
	static const u32 kinds[] = { 0, TRAWL_ICASE, TRAWL_EDIT, TRAWL_TRANSPOSE };
	bool has_errors = one_in(random, 3);
	bool varies = one_in(random, 2) && (!has_errors || may_be_simulated);
	u32 flags = TRAWL_REGEX | PICK(random, kinds);

	*text = 0;
	for (u32 rows = random_between(random, 1, 2); rows; rows--) {
		for (u32 left = random_between(random, 1, 3) + 2 * has_errors; left; left--) {
			add_to_expression(text, PICK(random, atoms));
			if (varies && (!has_errors || left > 2) && one_in(random, 2))
				add_to_expression(text, PICK(random, repeats));
		}
		add_to_expression(text, rows > 1 ? "|" : "");
	}
	return (struct trawl_pattern){ text, strlen(text), flags, has_errors };
}

static int collect(const struct trawl_match *match, void *context)
{
	wanted[wanted_count++] = (struct trawl_match){ offset[match->start], offset[match->end],
						       match->pattern, match->distance };
	return 0;
}

static void run_trial(u64 seed)
{
	static const u32 borders[] = { 0, 0, TRAWL_WHOLE_WORDS };
	static char text[LONGEST_TEXT + 1], wide_text[3 * LONGEST_TEXT + 1];
	char written[2][MOST_PATTERNS][EXPRESSION_ROOM];
	struct trawl_pattern ascii[MOST_PATTERNS], wide[MOST_PATTERNS];
	u64 random = seed;
	u32 count = random_between(&random, 1, MOST_PATTERNS);
	u32 len = random_below(&random, seed % 50 ? (seed % 7 ? 600 : 6) : LONGEST_TEXT);
	struct trawl_options options = {
		.flags = TRAWL_LEFTMOST | (len < 6 ? TRAWL_WHOLE_INPUT : PICK(&random, borders))
	};
	struct trawl_error error;
	struct trawl_set *set;

	for (u32 i = 0; i < count; i++) {
		ascii[i] = random_pattern(&random, written[0][i], seed % 4 == 0);
		wide[i] = (struct trawl_pattern){ written[1][i],
						  widen(ascii[i].text, written[1][i]),
						  ascii[i].flags | TRAWL_UTF8, ascii[i].errors };
	}
	for (u32 at = 0; at < len; at++)
		text[at] = "aabbcA  \n"[random_below(&random, 9)];
	text[len] = 0;
	widen(text, wide_text);

	assert_int_equal(trawl_compile(ascii, count, &options, &set, NULL), 0);
	wanted_count = 0;
	assert_int_equal(trawl_scan(set, text, len, collect, NULL), 0);
	trawl_free(set);
	if (trawl_compile(wide, count, &options, &set, &error))
		fail_msg("seed %llu: %s", (unsigned long long)seed, error.message);
	check_text(set, wide_text, wanted, wanted_count, seed);
	trawl_free(set);
}

static void characters_match_as_bytes_do(void **state)
{
	size_t total = 0;

	for (u64 seed = 1; seed <= seeds(1000); seed++) {
		run_trial(seed);
		total += wanted_count;
	}
	assert_true(total > 20000);
}

static void words_end_at_what_is_no_letter(void **state)
{
	static const struct trawl_match words[] = { { 2, 3 }, { 17, 18 }, { 28, 29 } };
	struct trawl_options options = { .flags = TRAWL_LEFTMOST | TRAWL_WHOLE_WORDS };
	struct trawl_pattern patterns[] = { { "x", 1, TRAWL_UTF8 },
					    { "(?k=1)ab+c", 10, TRAWL_UTF8 | TRAWL_REGEX } };
	struct trawl_set *set;

	assert_int_equal(trawl_compile(patterns, 1, &options, &set, NULL), 0);
	check_text(set, "«x» éx x\u0301 é\xa9x\xff x𝒜 \xc3 x", words, ARRAY_SIZE(words), 1);
	trawl_free(set);
	patterns[0].flags = 0;
	assert_int_equal(trawl_compile(patterns, 2, &options, &set, NULL), -EOPNOTSUPP);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(characters_match_as_bytes_do),
		cmocka_unit_test(words_end_at_what_is_no_letter),
	};

	return cmocka_run_group_tests_name("leftmost in UTF-8", tests, NULL, NULL);
}
