// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Bad patterns, each limit just past its edge, and failing allocations. */
#include "unit.h"

static long allocations_left = -1;

/* The Makefile has the linker send the library's calls to calloc() here. */
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *working_calloc(size_t count, size_t size) __asm__("__real_calloc");

void *failing_calloc(size_t count, size_t size)
{
	return allocations_left-- ? working_calloc(count, size) : NULL;
}

static void errors_give_the_pattern_offset_and_cause(void **state)
{
	static const struct {
		const char *text;
		size_t offset;
		const char *cause;
		u32 flags;
	} bad[] = {
		{ "", 0, "empty pattern" },
		{ "(?i)", 4, "empty pattern" },
		{ "ab[0-9", 2, "open class" },
		{ "[]", 0, "open class" },
		{ "a*", 1, "fixed length" },
		{ "ab+", 2, "fixed length" },
		{ "a?", 1, "alternatives" },
		{ "a(b)", 1, "groups" },
		{ "a)", 1, "groups" },
		{ "a(?i)", 1, "groups" },
		{ "^a", 0, "anchors" },
		{ "a$", 1, "anchors" },
		{ "a{2,3}", 1, "{n,m}" },
		{ "a{,3}", 1, "{n,m}" },
		{ "a{x}", 1, "X{n}" },
		{ "a{2", 1, "X{n}" },
		{ "a{0}", 1, "at least 1" },
		{ "{2}", 0, "nothing to repeat" },
		{ "a{2}{3}", 4, "nothing to repeat" },
		{ "a|", 2, "empty alternative" },
		{ "|a", 0, "empty alternative" },
		{ "a\\", 1, "backslash" },
		{ "a\\x4", 1, "two hexadecimal" },
		{ "a\\b", 1, "unknown escape" },
		{ "\\1", 0, "unknown escape" },
		{ "[z-a]", 1, "backwards" },
		{ "[\\d-z]", 1, "byte at each end" },
		{ "[[:vowel:]]", 1, "class name" },
		{ "a[^\\x00-\\xff]", 1, "no byte" },
		{ "(?x)a", 2, "options" },
		{ "(?k=)a", 4, "options" },
		{ "(?k=2)ab", 6, "less than" },
		{ "(?k=99999999999)ab", 16, "less than" },
		{ "(?k=1)abc|d", 10, "less than" },
		{ "a", 0, "unknown flags", 1U << 30 },
		{ "a..test", 2, "empty label", TRAWL_DOMAIN },
		{ "a b.test", 1, "only letters", TRAWL_DOMAIN },
	};

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		size_t len = strlen(bad[i].text);
		struct trawl_pattern patterns[] = {
			{ "good", 4 },
			{ (const char *)guarded(bad[i].text, len, true), len, bad[i].flags },
		};
		struct trawl_error error = {};
		struct trawl_set *set;
		int err = trawl_compile(patterns, 2, NULL, &set, &error);

		if (err != -EINVAL || set || error.pattern != 1 || error.offset != bad[i].offset ||
		    !strstr(error.message, bad[i].cause))
			fail_msg("%s: %d, offset %zu: %s", bad[i].text, err, error.offset,
				 error.message);
	}
}

static void check_edge(struct trawl_pattern at_limit, struct trawl_pattern past_it, u32 flags,
		       const char *limit)
{
	struct trawl_options options = { .flags = flags };
	struct trawl_error error;
	struct trawl_set *set;

	assert_int_equal(trawl_compile(&at_limit, 1, &options, &set, &error), 0);
	trawl_free(set);
	assert_true(trawl_compile(&past_it, 1, &options, &set, &error) < 0);
	assert_non_null(strstr(error.message, limit));
}

static void lengths_are_refused_just_past_their_limits(void **state)
{
	static char text[TRAWL_MAX_TEXT + 1];

	check_edge((struct trawl_pattern){ "a{4096}", 7 }, (struct trawl_pattern){ "a{4097}", 7 },
		   0, "4096");
	check_edge((struct trawl_pattern){ "a{255}", 6 }, (struct trawl_pattern){ "a{255}b", 7 },
		   TRAWL_AS_KERNEL, "255");

	memset(text, 'a', sizeof(text));
	check_edge((struct trawl_pattern){ text, 4096, TRAWL_LITERAL },
		   (struct trawl_pattern){ text, 4097, TRAWL_LITERAL }, 0, "4096");
	check_edge((struct trawl_pattern){ text, 63, TRAWL_DOMAIN },
		   (struct trawl_pattern){ text, 64, TRAWL_DOMAIN }, 0, "63");
	for (size_t at = 50; at < sizeof(text); at += 50)
		text[at] = '.';
	check_edge((struct trawl_pattern){ text, 253, TRAWL_DOMAIN },
		   (struct trawl_pattern){ text, 254, TRAWL_DOMAIN }, TRAWL_AS_KERNEL, "253");
	for (size_t at = 50; at < sizeof(text); at += 50)
		text[at] = '|';
	check_edge((struct trawl_pattern){ text, 65535 }, (struct trawl_pattern){ text, 65536 }, 0,
		   "65535");
	check_edge((struct trawl_pattern){ text, 4096 }, (struct trawl_pattern){ text, 4097 },
		   TRAWL_AS_KERNEL, "4096");
}

static void the_longest_pattern_matches_with_any_k(void **state)
{
	static const u32 errors[] = { 0, 1, 119, 120, 2048, 4095 };
	static char text[TRAWL_MAX_LENGTH + 1];

	for (size_t i = 0; i < ARRAY_SIZE(errors); i++) {
		struct trawl_pattern pattern = { "a{4096}", 7, 0, errors[i] };
		struct trawl_match match = { 1, 4097, 0, errors[i] };
		struct checker checker = { &match, 1 };
		struct trawl_set *set;

		memset(text, 'a', sizeof(text));
		memset(text, 'b', errors[i] + 1);
		assert_int_equal(trawl_compile(&pattern, 1, NULL, &set, NULL), 0);
		trawl_scan(set, text, sizeof(text), check_match, &checker);
		assert_true(checker_is_content(&checker));
		trawl_free(set);
	}
}

static void too_many_patterns_are_refused_unread(void **state)
{
	const struct trawl_pattern *unreadable = (const void *)guarded("", 0, true);
	struct trawl_options kernel = { .flags = TRAWL_AS_KERNEL };
	struct trawl_error error;
	struct trawl_set *set;

	assert_int_equal(trawl_compile(unreadable, TRAWL_MAX_PATTERNS + 1, NULL, &set, &error),
			 -E2BIG);
	assert_non_null(strstr(error.message, "16000000"));
	assert_int_equal(trawl_compile(unreadable, TRAWL_KERNEL_MAX_PATTERNS + 1, &kernel, &set,
				       &error),
			 -E2BIG);
	assert_non_null(strstr(error.message, "2000000"));
}

static void expect_right_matches(struct trawl_set *set, const struct sample *sample)
{
	struct checker checker = { sample->matches, sample->match_count };

	trawl_scan(set, sample->text, sample->len, check_match, &checker);
	assert_true(checker_is_content(&checker));
	trawl_free(set);
}

static void a_set_fits_its_memory_cap_or_is_refused(void **state)
{
	for (u64 seed = 1; seed <= seeds(20); seed++) {
		struct sample *sample = make_sample(seed, &(struct sample_shape){ 100, 40, 300 });
		struct trawl_options options = { .max_memory = 1 };
		struct trawl_error error;
		struct trawl_set *set;
		int err;

		while ((err = trawl_compile(sample->patterns, sample->count, &options, &set,
					    &error))) {
			assert_int_equal(err, -E2BIG);
			assert_non_null(strstr(error.message, "memory cap"));
			options.max_memory += options.max_memory / 2 + 100;
		}
		assert_in_range(trawl_size(set), 2, options.max_memory);
		expect_right_matches(set, sample);
		trawl_env_free(sample);
	}
}

/* LeakSanitizer sees to it that nothing is left behind. */
static void each_allocation_may_fail(void **state)
{
	for (u64 seed = 1; seed <= seeds(12); seed++) {
		struct sample *sample =
			make_sample(seed, &(struct sample_shape){ 60, 20, 300, seed % 2 });
		struct trawl_set *set;
		long working = 0;
		int err;

		do {
			allocations_left = working++;
			err = trawl_compile(sample->patterns, sample->count, NULL, &set, NULL);
			assert_int_equal(err, allocations_left < 0 ? -ENOMEM : 0);
		} while (err);
		allocations_left = -1;
		assert_true(working > 10);
		expect_right_matches(set, sample);
		trawl_env_free(sample);
	}
}

static void fail_each_allocation_of(const char *text, u32 flags, u32 errors,
				    struct trawl_options options)
{
	struct trawl_pattern pattern = { text, strlen(text), flags, errors };
	struct trawl_set *set;
	long working = 0;
	int err;

	do {
		allocations_left = working++;
		err = trawl_compile(&pattern, 1, &options, &set, NULL);
		assert_int_equal(err, allocations_left < 0 ? -ENOMEM : 0);
	} while (err);
	allocations_left = -1;
	assert_true(count_matches(set, "Baskerville", 11) > 0);
	trawl_free(set);
}

static void each_allocation_may_fail_outside_the_core(void **state)
{
	for (size_t i = 0; trawl_engine(i); i++)
		fail_each_allocation_of("ville", 0, 0,
					(struct trawl_options){ .engine = trawl_engine(i)->name });
	fail_each_allocation_of("Baskervyille", TRAWL_EDIT, 1, (struct trawl_options){});
	fail_each_allocation_of("(Bs|k)+vil", 0, 1,
				(struct trawl_options){ .problem = "QSIGDS", .least_length = 3 });
	fail_each_allocation_of("Bkv", 0, 1,
				(struct trawl_options){ .problem = "QFOGCO",
							.flags = TRAWL_NO_START });
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(errors_give_the_pattern_offset_and_cause),
		cmocka_unit_test(lengths_are_refused_just_past_their_limits),
		cmocka_unit_test(the_longest_pattern_matches_with_any_k),
		cmocka_unit_test(too_many_patterns_are_refused_unread),
		cmocka_unit_test(a_set_fits_its_memory_cap_or_is_refused),
		cmocka_unit_test(each_allocation_may_fail),
		cmocka_unit_test(each_allocation_may_fail_outside_the_core),
	};

	return cmocka_run_group_tests_name("refusals", tests, NULL, NULL);
}
