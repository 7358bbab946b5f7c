// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The textsearch providers, on real skbs. */
#include <asm/fpu/api.h>
#include <linux/textsearch.h>

#include "../../kmod/simd.h"
#include "fixtures.h"

#define NONE UINT_MAX

static const char *const algorithms[] = { "literal", "shiftor", "mismatch", "acpic", "trawl" };

static struct ts_config *prepare(struct kunit *test, const char *algorithm, const char *text,
				 int flags)
{
	struct ts_config *conf = textsearch_prepare(algorithm, text, strlen(text), GFP_KERNEL,
						    flags);

	KUNIT_ASSERT_FALSE_MSG(test, IS_ERR(conf), "%s refused %s", algorithm, text);
	return conf;
}

static u32 find(struct kunit *test, struct ts_config *conf, const char *text, struct layout layout,
		u32 from, u32 to)
{
	struct sk_buff *skb = make_skb(test, text, strlen(text), layout);
	u32 start = skb_find_text(skb, from, to, conf);

	kfree_skb(skb);
	return start;
}

/* In every layout: cut once anywhere or into single bytes, in pages or on the frag_list. */
static void expect(struct kunit *test, struct ts_config *conf, const char *text, u32 from, u32 to,
		   u32 start)
{
	for (u32 head = 0; head <= strlen(text); head++) {
		for (u32 kind = 0; kind < 6; kind++) {
			struct layout layout = { head, kind % 2 ? 1 : 1000, kind / 2 * kind };

			KUNIT_EXPECT_EQ_MSG(test, find(test, conf, text, layout, from, to), start,
					    "%s in %s, head %u, kind %u", conf->ops->name, text,
					    head, kind);
		}
	}
}

static void a_match_spans_fragments_and_keeps_to_its_window(struct kunit *test)
{
	for (u32 i = 0; i < ARRAY_SIZE(algorithms); i++) {
		struct ts_config *conf = prepare(test, algorithms[i], "MANGO", TS_IGNORECASE);

		expect(test, conf, "xxMANGOxx", 0, 65535, 2);
		expect(test, conf, "xxmangoxx", 2, 7, 0);
		expect(test, conf, "xxMANGOxx", 2, 6, NONE);
		expect(test, conf, "xxMANGOxx", 3, 9, NONE);
		expect(test, conf, "xxMAxxOxx", 0, 9, NONE);
		textsearch_destroy(conf);
	}
}

/* A small first block is passed over at a glance, and a match may begin in it. */
static void a_match_outlasts_a_glance(struct kunit *test)
{
	static const char text[] = "nothing here but a man, a mangle and a Mangosteen.";

	for (u32 i = 0; i < ARRAY_SIZE(algorithms); i++) {
		struct ts_config *conf = prepare(test, algorithms[i], "mangosteen", TS_IGNORECASE);

		expect(test, conf, text, 0, 65535, 39);
		expect(test, conf, text, 20, 49, 19);
		expect(test, conf, text, 0, 48, NONE);
		expect(test, conf, text, 40, 65535, NONE);
		textsearch_destroy(conf);
	}
}

static void the_window_does_not_depend_on_the_written_length(struct kunit *test)
{
	const struct trawl_pattern animals[] = { { "ox", 2 }, { "elephant", 8 } };
	struct ts_config *conf;

	for (u32 i = 1; i < ARRAY_SIZE(algorithms); i++) {
		conf = prepare(test, algorithms[i], "k\\d\\dz", 0);
		expect(test, conf, "..k42z..", 2, 6, 0);
		expect(test, conf, "..k42z..", 2, 5, NONE);
		expect(test, conf, "..k42z..", 3, 6, NONE);
		textsearch_destroy(conf);
		conf = prepare(test, algorithms[i], "(?k=0)a{12}", 0);
		expect(test, conf, ".aaaaaaaaaaaa.", 0, 13, 1);
		expect(test, conf, ".aaaaaaaaaaaa.", 0, 12, NONE);
		textsearch_destroy(conf);
	}

	load_set(test, animals, ARRAY_SIZE(animals));
	conf = prepare(test, "trawl", "@" TEST_SET, 0);
	expect(test, conf, "..ox", 0, 4, 2);
	expect(test, conf, "..elephant.", 0, 9, NONE);
	expect(test, conf, "..elephant.", 0, 10, 2);
	textsearch_destroy(conf);
	drop_set(test);
}

static void a_domain_looks_past_the_end_of_a_block(struct kunit *test)
{
	struct ts_config *conf;

	load_set(test, &(struct trawl_pattern){ "art.test", 8, TRAWL_DOMAIN }, 1);
	conf = prepare(test, "trawl", "@" TEST_SET, 0);
	expect(test, conf, "A.Art.TEST", 0, 99, 2);
	expect(test, conf, "art.test. x", 0, 99, 0);
	expect(test, conf, "art.test.", 0, 7, NONE);
	expect(test, conf, "art.test.", 0, 8, 0);
	expect(test, conf, "cart.test", 0, 99, NONE);
	expect(test, conf, "art.test.x art.testing", 0, 99, NONE);
	expect(test, conf, "art.test.art.test", 0, 99, 9);
	textsearch_destroy(conf);
	drop_set(test);

	load_set(test, &(struct trawl_pattern){ "localhost", 9, TRAWL_DOMAIN }, 1);
	conf = prepare(test, "trawl", "@" TEST_SET, 0);
	expect(test, conf, "\tlocalhost\nten-letter\4test", 0, 99, NONE);
	expect(test, conf, "\tlocalhost\nten-letter\n#", 0, 99, 1);
	expect(test, conf, "\tlocalhost\nten-letter\n#", 0, 10, 1);
	expect(test, conf, "\tlocalhost\nten-letter\n#", 0, 9, NONE);
	textsearch_destroy(conf);
	drop_set(test);
}

static void an_expression_spans_fragments_and_sees_past_them(struct kunit *test)
{
	struct ts_config *conf = prepare(test, "regex", "[a-c]+=\\d+\\b", 0);

	expect(test, conf, "..abc=123 .", 0, 99, 2);
	expect(test, conf, "..abc=123x a=1", 0, 99, 11);
	expect(test, conf, "..abc=123x", 0, 99, NONE);
	expect(test, conf, "..abc=123 .", 3, 9, 0);
	textsearch_destroy(conf);
	conf = prepare(test, "regex", "^a.*b$", TS_IGNORECASE);
	expect(test, conf, "A-b-B\n", 0, 99, 0);
	expect(test, conf, "a-b\n\n", 0, 99, NONE);
	expect(test, conf, "-a-b", 0, 99, NONE);
	expect(test, conf, "-a-b", 1, 99, 0);
	textsearch_destroy(conf);
	conf = prepare(test, "regex", "ab+c", 0);
	expect(test, conf, ".abbbc..", 0, 6, 1);
	expect(test, conf, ".abbbc..", 0, 5, NONE);
	textsearch_destroy(conf);
}

static void next_goes_on_as_kmp_does(struct kunit *test)
{
	static const char text[] = "abababab..abab";

	for (u32 i = 0; i <= ARRAY_SIZE(algorithms); i++) {
		const char *algorithm = i < ARRAY_SIZE(algorithms) ? algorithms[i] : "kmp";
		struct ts_config *conf = prepare(test, algorithm, "abab", 0);
		struct ts_state state;

		KUNIT_EXPECT_EQ(test, textsearch_find_continuous(conf, &state, text, strlen(text)),
				0);
		KUNIT_EXPECT_EQ(test, textsearch_next(conf, &state), 4);
		KUNIT_EXPECT_EQ(test, textsearch_next(conf, &state), 10);
		KUNIT_EXPECT_EQ(test, textsearch_next(conf, &state), NONE);
		textsearch_destroy(conf);
	}
}

static void a_busy_fpu_leaves_the_scalar_path(struct kunit *test)
{
	struct ts_config *conf = prepare(test, "trawl", "\\dq", 0);
	struct trawl_set vector_set = { .isa = trawl_simd_best() };
	const struct trawl_isa_ops *chosen;
	u32 with_fpu_busy;
	struct ts_state state;
	char text[400];

	for (u32 dots = 0; dots <= 260; dots++) {
		memset(text, '.', sizeof(text));
		memcpy(text + dots, "7q", 2);
		KUNIT_EXPECT_EQ(test, textsearch_find_continuous(conf, &state, text, dots + 2),
				dots);
		KUNIT_EXPECT_EQ(test, textsearch_find_continuous(conf, &state, text, sizeof(text)),
				dots);
	}
	kernel_fpu_begin();
	with_fpu_busy = textsearch_find_continuous(conf, &state, text, sizeof(text));
	chosen = trawl_simd_begin(&vector_set, sizeof(text));
	kernel_fpu_end();
	KUNIT_EXPECT_EQ(test, with_fpu_busy, 260);
	KUNIT_EXPECT_STREQ(test, vector_set.isa->name, "avx2");
	KUNIT_EXPECT_STREQ(test, chosen->name, "scalar");
	textsearch_destroy(conf);
}

static void bad_rules_are_refused(struct kunit *test)
{
	static const char *const bad[][2] = {
		{ "shiftor", "(?k=1)ab" }, { "mismatch", "a" },	    { "acpic", "A.{40}Z" },
		{ "acpic", "@" TEST_SET }, { "trawl", "@missing" }, { "trawl", "@" },
		{ "trawl", "a{256}" },	   { "regex", "(a)\\1" },   { "regex", "(a?){4000}b" },
		{ "regex", "(?k=1)ab+c" },
	};

	for (u32 i = 0; i < ARRAY_SIZE(bad); i++)
		KUNIT_EXPECT_EQ_MSG(test,
				    PTR_ERR(textsearch_prepare(bad[i][0], bad[i][1],
							       strlen(bad[i][1]), GFP_KERNEL, 0)),
				    -EINVAL, "%s took %s", bad[i][0], bad[i][1]);
}

static void check_random_windows(struct kunit *test, struct ts_config *conf, struct sample *sample,
				 u64 seed)
{
	u8 *text = sample->text;
	u32 len = sample->len;
	bool has_domains = false;
	u64 random = seed;

	for (u32 i = 0; i < sample->count; i++)
		has_domains |= sample->patterns[i].flags & TRAWL_DOMAIN;
	for (u32 round = 0; round < 4 && len; round++) {
		struct layout layout = { random_below(&random, len), 1U << random_below(&random, 9),
					 random_below(&random, 20) };
		struct sk_buff *skb = make_skb(test, text, len, layout);
		u32 from = random_below(&random, len),
		    to = has_domains ? len : random_between(&random, from, len);

		sample->text = text + from;
		sample->len = to - from;
		find_by_brute_force(sample);
		KUNIT_EXPECT_EQ_MSG(test, skb_find_text(skb, from, to, conf),
				    sample->match_count ? (u32)sample->matches[0].start : NONE,
				    "seed %llu, round %u", seed, round);
		kfree_skb(skb);
	}
}

static void random_sets_agree_with_brute_force(struct kunit *test)
{
	const struct sample_shape any = { 12, 100, 700 };
	const struct sample_shape words = { 12, 100, 700, true, .keywords = true };

	for (u64 seed = 1; seed <= 100; seed++) {
		struct sample *sample = make_sample(seed, seed <= 60 ? &any : &words);
		struct ts_config *conf;

		KUNIT_ASSERT_NOT_NULL(test, sample);
		load_set(test, sample->patterns, sample->count);
		conf = prepare(test, "trawl", "@" TEST_SET, 0);
		check_random_windows(test, conf, sample, seed);
		textsearch_destroy(conf);
		drop_set(test);
		trawl_env_free(sample);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_match_spans_fragments_and_keeps_to_its_window),
	KUNIT_CASE(a_match_outlasts_a_glance),
	KUNIT_CASE(the_window_does_not_depend_on_the_written_length),
	KUNIT_CASE(a_domain_looks_past_the_end_of_a_block),
	KUNIT_CASE(an_expression_spans_fragments_and_sees_past_them),
	KUNIT_CASE(next_goes_on_as_kmp_does),
	KUNIT_CASE(a_busy_fpu_leaves_the_scalar_path),
	KUNIT_CASE(bad_rules_are_refused),
	KUNIT_CASE(random_sets_agree_with_brute_force),
	{},
};

static struct kunit_suite suite = { .name = "trawl-providers", .test_cases = cases };
kunit_test_suite(suite);
