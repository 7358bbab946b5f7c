// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Every keyword engine against brute force, on seeded random cases. */
#include "unit.h"

/* Returns false if the engine has too few states for the sample. */
static bool agrees(const char *engine, const struct sample *sample, u64 seed)
{
	struct trawl_options options = { .engine = engine };
	struct trawl_error error;
	struct trawl_set *set;
	int err = trawl_compile(sample->patterns, sample->count, &options, &set, &error);

	if (err == -ENOSPC && !strcmp(engine, "bpac"))
		return false;
	if (err)
		fail_msg("%s, seed %llu: %s", engine, (unsigned long long)seed, error.message);
	check_sample(set, sample, engine, seed);
	trawl_free(set);
	return true;
}

static void race_listed(const struct sample_shape *shape, const char *accepts, u32 count)
{
	size_t matches = 0, runs = 0;

	for (u64 seed = 1; seed <= count; seed++) {
		struct sample *sample = make_sample(seed, shape);

		for (size_t i = TRAWL_ENGINES; trawl_engine(i); i++)
			if (strstr(trawl_engine(i)->accepts, accepts))
				runs += agrees(trawl_engine(i)->name, sample, seed);
		matches += sample->match_count;
		trawl_env_free(sample);
	}
	assert_true(runs > count / 2 && matches > count);
}

static void every_engine_agrees_on_one_keyword(void **state)
{
	race_listed(&(struct sample_shape){ 1, 300, 2000, true, .keywords = true,
					    .one_term = true },
		    "keyword", seeds(120));
}

static void every_engine_agrees_on_several(void **state)
{
	race_listed(&(struct sample_shape){ 12, 300, 1000, true, .keywords = true }, "keywords",
		    seeds(40));
	race_listed(&(struct sample_shape){ 200, 12, 1000, true, .keywords = true }, "keywords",
		    seeds(20));
}

static void shift_and_agrees_with_classes(void **state)
{
	race_listed(&(struct sample_shape){ 60, 300, 1500, true }, "exact", seeds(100));
}

static void every_pair_of_shifts_agrees_or_is_refused(void **state)
{
	static const char *const automata[] = { "trie", "dawg", "oracle" };
	static const char *const shifts[] = { "one", "nla", "bm",  "norm", "opt",
					      "rla", "bmh", "nfs", "lskp" };

	for (u64 seed = 1; seed <= seeds(12); seed++) {
		struct sample *sample = make_sample(
			seed, &(struct sample_shape){ 6, 20, 600, true, .keywords = true });

		for (u32 i = 0; i < 3 * 9 * 9 * 2; i++) {
			u32 automaton = i % 3, first = i / 3 % 9, second = i / 27 % 9;
			char name[64];
			struct trawl_options options = { .engine = name };
			struct trawl_set *set;

			if (first >= second)
				continue;
			snprintf(name, sizeof(name), "cw:%s,%s,%s%s", automata[automaton],
				 shifts[first], shifts[second], i / 243 ? ",lmin" : "");
			if (!automaton && second >= 7)
				assert_int_equal(trawl_compile(NULL, 0, &options, &set, NULL),
						 -EINVAL);
			else
				assert_true(agrees(name, sample, seed));
		}
		trawl_env_free(sample);
	}
}

/* More hits than the sorting buffer holds, over more than one span. */
static void dense_matches_stay_in_order(void **state)
{
	static struct trawl_match matches[39998];
	static char text[40000];

	memset(text, 'a', sizeof(text));
	for (size_t i = 0; i < ARRAY_SIZE(matches); i++)
		matches[i] = (struct trawl_match){ i, i + 3 };
	for (size_t i = TRAWL_ENGINES; trawl_engine(i); i++) {
		struct trawl_set *set = compile_texts((const char *[]){ "aaa", NULL }, 0,
						      trawl_engine(i)->name);
		struct checker checker = { matches, ARRAY_SIZE(matches) };

		trawl_scan(set, text, sizeof(text), check_match, &checker);
		assert_true(checker_is_content(&checker));
		trawl_free(set);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_engine_agrees_on_one_keyword),
		cmocka_unit_test(every_engine_agrees_on_several),
		cmocka_unit_test(shift_and_agrees_with_classes),
		cmocka_unit_test(every_pair_of_shifts_agrees_or_is_refused),
		cmocka_unit_test(dense_matches_stay_in_order),
	};

	return cmocka_run_group_tests_name("keywords", tests, NULL, NULL);
}
