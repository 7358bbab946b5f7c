// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The case table and other fixed inputs, through the public API. */
#include "../common/cases.h"
#include "unit.h"

static void check_case(const struct match_case *one, const struct trawl_set *set,
		       const char *engine)
{
	struct checker whole = { one->matches, case_matches(one) };
	size_t len = strlen(one->text);
	struct trawl_stream *stream;

	trawl_scan(set, guarded(one->text, len, true), len, check_match, &whole);
	if (!checker_is_content(&whole))
		fail_msg("%s, %s: match %zu is wrong", one->name, engine, whole.seen);

	assert_int_equal(trawl_stream_open(set, &stream), 0);
	/* The last round cuts at every byte. */
	for (size_t cut = 0; cut <= len + 1; cut++) {
		struct checker pieces = { one->matches, whole.count };

		for (size_t at = 0, next = cut <= len ? cut : 1; at < len;
		     next = cut <= len ? len : at + 1) {
			trawl_stream_scan(stream, guarded(one->text + at, next - at, false),
					  next - at, check_match, &pieces);
			at = next;
		}
		trawl_stream_end(stream, check_match, &pieces);
		if (!checker_is_content(&pieces))
			fail_msg("%s, %s, cut at %zu: match %zu is wrong", one->name, engine, cut,
				 pieces.seen);
	}
	trawl_stream_close(stream);
}

static bool is_beyond(const struct trawl_engine_info *engine, const struct trawl_pattern *patterns,
		      size_t count)
{
	const char *accepts = engine->accepts;
	bool errors = false, classes, several;
	struct trawl_set *set;

	assert_int_equal(trawl_compile(patterns, count, NULL, &set, NULL), 0);
	for (u32 id = 0; id < set->terms.count; id++)
		errors |= set->terms.term[id].errors;
	classes = set->terms.class_count;
	several = set->terms.count > 1;
	trawl_free(set);
	if (strstr(accepts, "keyword"))
		return errors || classes || (several && strstr(accepts, "one"));
	return errors && !strstr(accepts, "mismatches") && !strstr(accepts, "any") &&
	       !strstr(engine->name, "hamming");
}

static void every_engine_gives_the_tables_answers(void **state)
{
	for (const struct match_case *one = match_cases; one < match_cases + match_case_count;
	     one++) {
		struct trawl_pattern patterns[CASE_PATTERNS];
		size_t count = case_patterns(one, patterns);

		for (size_t i = 0; trawl_engine(i); i++) {
			struct trawl_options options = { .engine = trawl_engine(i)->name };
			bool refuses = is_beyond(trawl_engine(i), patterns, count);
			struct trawl_set *set;

			assert_int_equal(trawl_compile(patterns, count, &options, &set, NULL),
					 refuses ? -EOPNOTSUPP : 0);
			if (!refuses)
				check_case(one, set, options.engine);
			trawl_free(set);
		}
	}
}

static void check_edge(const struct trawl_set *set, size_t dots, size_t after)
{
	static char text[66000];
	struct trawl_match match = { dots, dots + 2 };
	size_t len = dots + 2 + after;

	memset(text, '.', len);
	text[dots] = '7';
	text[dots + 1] = 'q';
	for (int at_end = 0; at_end <= 1; at_end++) {
		struct checker checker = { &match, 1 };

		trawl_scan(set, guarded(text, len, at_end), len, check_match, &checker);
		if (!checker_is_content(&checker))
			fail_msg("%s: missed after %zu dots, with %zu more", set->isa->name, dots,
				 after);
	}
}

static void a_match_is_found_at_every_vector_edge(void **state)
{
	static const size_t far[] = { 8191, 32766, 32767, 32768, 65535 };
	struct trawl_pattern pattern = { "\\dq", 3 };

	for (u32 isa = TRAWL_ISA_SCALAR; isa <= TRAWL_ISA_NEON; isa++) {
		struct trawl_options options = { .isa = isa };
		struct trawl_set *set;

		if (!trawl_isa_ops(isa))
			continue;
		assert_int_equal(trawl_compile(&pattern, 1, &options, &set, NULL), 0);
		for (size_t after = 0; after < 130; after += 43) {
			for (size_t dots = 0; dots <= 260; dots++)
				check_edge(set, dots, after);
			for (size_t i = 0; i < ARRAY_SIZE(far); i++)
				check_edge(set, far[i], after);
		}
		trawl_free(set);
	}
}

static u32 states_of(const char *const *texts, const char *engine)
{
	struct trawl_set *set = compile_texts(texts, 0, engine);
	u32 states = set->parts->automata->states;

	assert_null(set->parts->automata->next);
	trawl_free(set);
	return states;
}

static void pictures_take_no_more_states_than_takedas_method(void **state)
{
	static const char *const forms[] = { "acpic:fail", "acpic:dfa" };

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		assert_int_equal(states_of((const char *[]){ "[a-z]ab", NULL }, forms[i]), 4);
		assert_int_equal(states_of((const char *[]){ "[a-z]{12}", NULL }, forms[i]), 13);
		assert_int_equal(states_of((const char *[]){ "ac", "ba", "bb", "baa", "bacd",
							     NULL },
					   forms[i]),
				 9);
	}
}

static void the_planner_avoids_exponential_automata(void **state)
{
	const char *const texts[] = { "A.{20}Z", "B.{70}Z", "C.{90}Z", "[ab]c", "[bd]c", NULL };
	struct trawl_options options = { .engine = "acpic" };
	struct trawl_pattern pattern = { texts[1], strlen(texts[1]) };
	struct trawl_set *set = compile_texts(texts, 0, NULL);
	struct trawl_error error;

	assert_in_range(trawl_size(set), 1, 64 << 10);
	assert_int_equal(count_matches(set, "A12345678901234567890Z bc", 25), 3);
	trawl_free(set);
	assert_int_equal(trawl_compile(&pattern, 1, &options, &set, &error), -ENOSPC);
	assert_non_null(strstr(error.message, "too many states"));
}

static void names_alike_around_their_dots_get_another_filter(void **state)
{
	static struct trawl_pattern patterns[3000];
	static char texts[ARRAY_SIZE(patterns)][40];
	struct trawl_set *set;

	for (u32 i = 0; i < ARRAY_SIZE(patterns); i++)
		patterns[i] = (struct trawl_pattern){
			texts[i],
			sprintf(texts[i], i % 10 ? "%u-the-same-words.test" : "%u.to", i * 7),
			TRAWL_LITERAL
		};
	assert_int_equal(trawl_compile(patterns, ARRAY_SIZE(patterns), NULL, &set, NULL), 0);
	for (const struct trawl_part *part = set->parts; part; part = part->next)
		assert_true(part->automata || part->filter->worst_cycles <= 2048);
	assert_int_equal(count_matches(set, "343-the-same-words.test 210.to", 30), 3);
	trawl_free(set);
}

/* The least budget of steps, to a factor of two, in which the patterns compile. */
static u64 steps_to_build(const struct trawl_pattern *patterns, size_t count, size_t *bytes)
{
	struct trawl_request request = { trawl_user_limits(1 << 30), &trawl_isa_scalar,
					 .filters = TRAWL_ALL_FILTERS };
	struct trawl_failure failure;
	struct trawl_set *set;

	for (request.limits.steps = 1 << 16;; request.limits.steps *= 2) {
		int err = trawl_set_compile(&request, patterns, count, &set, &failure);

		if (!err)
			break;
		assert_int_equal(err, -ETIME);
	}
	*bytes = trawl_size(set);
	assert_int_equal(count_matches(set, "w0999912 w1000012", 17), 1);
	trawl_free(set);
	return request.limits.steps;
}

static void ignoring_case_costs_about_the_same_to_build(void **state)
{
	static struct trawl_pattern patterns[10000];
	static char texts[ARRAY_SIZE(patterns)][12];
	size_t bytes[2];
	u64 steps[2];

	for (u32 caseless = 0; caseless <= 1; caseless++) {
		for (u32 i = 0; i < ARRAY_SIZE(patterns); i++)
			patterns[i] = (struct trawl_pattern){ texts[i],
							      sprintf(texts[i], "w%05u\\d\\d", i),
							      caseless ? TRAWL_ICASE : 0 };
		steps[caseless] = steps_to_build(patterns, ARRAY_SIZE(patterns), &bytes[caseless]);
	}
	assert_in_range(steps[1], steps[0] / 2, steps[0] * 2);
	assert_in_range(bytes[1], bytes[0] / 2, bytes[0] * 2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_engine_gives_the_tables_answers),
		cmocka_unit_test(a_match_is_found_at_every_vector_edge),
		cmocka_unit_test(pictures_take_no_more_states_than_takedas_method),
		cmocka_unit_test(the_planner_avoids_exponential_automata),
		cmocka_unit_test(names_alike_around_their_dots_get_another_filter),
		cmocka_unit_test(ignoring_case_costs_about_the_same_to_build),
	};

	return cmocka_run_group_tests_name("cases", tests, NULL, NULL);
}
