// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Regular expressions on real skbs. The library's tests hold a whole block's answer to the oracle. */
#include <linux/textsearch.h>

#include "../common/expressions.h"
#include "fixtures.h"

#define LONGEST_TEXT 1500
#define SET_SIZE 6

/* Returns the first match's start, and its end in @end. */
static u32 find_in_one_block(struct ts_config *conf, const u8 *text, u32 len, u32 *end)
{
	struct ts_state state;
	u32 start;

	conf->finish = NULL;
	start = textsearch_find_continuous(conf, &state, text, len);
	*end = state.offset;
	return start;
}

/* A set's starts are not exact, so for a set it is the end that must be the same. */
static bool check_layouts(struct kunit *test, struct ts_config *conf, const u8 *text, u32 len,
			  bool is_set, u64 seed)
{
	u32 end, start = find_in_one_block(conf, text, len, &end);
	u64 random = seed;

	for (u32 round = 0; round < 3; round++) {
		struct layout layout = { random_below(&random, len),
					 1U << random_below(&random, 10),
					 random_below(&random, 20) };
		struct sk_buff *skb = make_skb(test, text, len, layout);
		u32 found = skb_find_text(skb, 0, 65535, conf);

		if (is_set && start != UINT_MAX)
			KUNIT_EXPECT_LE_MSG(test, found, end, "seed %llu", seed);
		else
			KUNIT_EXPECT_EQ_MSG(test, found, start, "seed %llu", seed);
		kfree_skb(skb);
	}
	return start != UINT_MAX;
}

static void fragments_change_nothing(struct kunit *test)
{
	char *written = kunit_kzalloc(test, SET_SIZE * (EXPRESSION_ROOM + 2), GFP_KERNEL);
	u8 *text = kunit_kzalloc(test, LONGEST_TEXT, GFP_KERNEL);
	struct trawl_pattern patterns[SET_SIZE];
	u32 matched = 0;

	KUNIT_ASSERT_TRUE(test, written && text);
	for (u64 seed = 1; seed <= 80; seed++) {
		u32 count = seed % 2 ? 1 : SET_SIZE, len;
		struct ts_config *conf;
		u64 random = seed;

		/* The marks around each keep it from matching at once. */
		for (u32 i = 0; i < count; i++) {
			char *one = written + i * (EXPRESSION_ROOM + 2);

			random_expression(&random, one + 2);
			memcpy(one, "(-", 2);
			strcat(one, ")_");
			patterns[i] = (struct trawl_pattern){ one, strlen(one), TRAWL_PCRE };
		}
		len = random_between(&random, 1, LONGEST_TEXT);
		random_text_for(&random, patterns, count, text, len);
		if (count > 1)
			load_set(test, patterns, count);
		conf = count > 1 ?
			       textsearch_prepare("trawl", "@" TEST_SET, sizeof(TEST_SET),
						  GFP_KERNEL, 0) :
			       textsearch_prepare("regex", written, patterns->len, GFP_KERNEL, 0);
		/* A few are over a rule's budget. */
		if (!IS_ERR(conf)) {
			matched += check_layouts(test, conf, text, len, count > 1, seed);
			textsearch_destroy(conf);
		}
		if (count > 1)
			drop_set(test);
	}
	KUNIT_EXPECT_GT(test, matched, 40);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(fragments_change_nothing),
	{},
};

static struct kunit_suite suite = { .name = "trawl-regex", .test_cases = cases };
kunit_test_suite(suite);
