// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The core, as the kernel's compiler flags built it. */
#include "../../kmod/simd.h"
#include "../../lib/core/plan/compile.h"
#include "../../lib/core/search/seam.h"
#include "../common/cases.h"
#include "fixtures.h"

static const enum trawl_engine engines[] = { TRAWL_ENGINE_AUTO, TRAWL_ENGINE_SHIFTOR,
					     TRAWL_ENGINE_SHIFTADD, TRAWL_ENGINE_ACPIC };

static bool gives(const struct trawl_set *set, const u8 *text, u32 len, u32 piece,
		  struct checker checker)
{
	u64 words[TRAWL_KERNEL_STATE_WORDS], hits[4];
	u8 history[2 * TRAWL_KERNEL_HISTORY];
	struct trawl_seam seam = { .bytes = history };
	struct trawl_search search = {
		.set = set,
		.isa = trawl_simd_begin(set, piece),
		.fn = check_match,
		.context = &checker,
		.state = words,
		.hits = hits,
		.hit_room = ARRAY_SIZE(hits),
	};

	for (u32 at = 0; at < len; at += piece)
		trawl_search_next(&search, &seam, text + at, min(piece, len - at));
	trawl_search_end(&search, &seam);
	trawl_simd_end(search.isa);
	return checker_is_content(&checker);
}

static struct trawl_request request_for(enum trawl_engine engine)
{
	return (struct trawl_request){ trawl_kernel_limits(SZ_16M), trawl_simd_best(), engine,
				       .filters = TRAWL_ALL_FILTERS };
}

static void the_case_table(struct kunit *test)
{
	for (const struct match_case *one = match_cases; one < match_cases + match_case_count;
	     one++) {
		struct checker checker = { one->matches, case_matches(one) };
		struct trawl_pattern patterns[CASE_PATTERNS];
		size_t count = case_patterns(one, patterns), len = strlen(one->text);

		for (u32 i = 0; i < ARRAY_SIZE(engines); i++) {
			struct trawl_request request = request_for(engines[i]);
			struct trawl_failure failure;
			struct trawl_set *set;
			int err = trawl_set_compile(&request, patterns, count, &set, &failure);

			if (i % 2 && strstr(one->patterns[0], "k=")) {
				KUNIT_EXPECT_EQ(test, err, -EOPNOTSUPP);
				continue;
			}
			KUNIT_ASSERT_EQ_MSG(test, err, 0, "%s", one->name);
			for (u32 piece = 1; piece <= len; piece++)
				KUNIT_EXPECT_TRUE_MSG(test,
						      gives(set, one->text, len, piece, checker),
						      "%s, engine %u, pieces of %u", one->name,
						      engines[i], piece);
			trawl_set_free(set);
		}
	}
}

static void every_filter_agrees_with_brute_force(struct kunit *test)
{
	for (u32 seed = 1; seed <= 80; seed++) {
		struct sample *sample = make_sample(
			seed, &(struct sample_shape){ 20, 100, 700, .exact = seed % 2,
						      .names = seed % TRAWL_FILTER_KINDS ==
							       TRAWL_FILTER_ANCHORS });
		struct trawl_request request = request_for(TRAWL_ENGINE_AUTO);
		struct trawl_failure failure;
		struct trawl_set *set;

		KUNIT_ASSERT_NOT_NULL(test, sample);
		request.filters = BIT(seed % TRAWL_FILTER_KINDS);
		request.force_filter = true;
		KUNIT_ASSERT_EQ(test,
				trawl_set_compile(&request, sample->patterns, sample->count, &set,
						  &failure),
				0);
		/* Pieces too short for vectors, and long enough. */
		for (u32 piece = TRAWL_SIMD_MIN_BYTES - 1; piece < 1000; piece *= 3)
			KUNIT_EXPECT_TRUE_MSG(test,
					      gives(set, sample->text, sample->len, piece,
						    (struct checker){ sample->matches,
								      sample->match_count }),
					      "seed %u, pieces of %u", seed, piece);
		trawl_set_free(set);
		trawl_env_free(sample);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_case_table),
	KUNIT_CASE(every_filter_agrees_with_brute_force),
	{},
};

static struct kunit_suite suite = { .name = "trawl-core", .test_cases = cases };
kunit_test_suite(suite);
