// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "unit.h"

static int stop_at_second(const struct trawl_match *match, void *count)
{
	return ++*(size_t *)count == 2 ? 7 : 0;
}

static void a_callback_stops_scans_and_streams(void **state)
{
	for (size_t i = 0; trawl_engine(i); i++) {
		struct trawl_stream *stream;
		struct trawl_set *set;
		size_t count = 0;

		if (!strcmp(trawl_engine(i)->accepts, "one keyword"))
			continue;
		set = compile_texts((const char *[]){ "xyz", "yz", "z", NULL }, 0,
				    trawl_engine(i)->name);
		assert_int_equal(trawl_scan(set, "xyz xyz", 7, stop_at_second, &count), 7);
		assert_int_equal(count, 2);

		count = 0;
		assert_int_equal(trawl_stream_open(set, &stream), 0);
		assert_int_equal(trawl_stream_scan(stream, "xyz x", 5, stop_at_second, &count), 7);
		assert_int_equal(trawl_stream_scan(stream, "yz x", 4, stop_at_second, &count), 7);
		assert_int_equal(trawl_stream_end(stream, stop_at_second, &count), 7);
		assert_int_equal(count, 2);
		/* Nothing of the old input is left to complete "xyz". */
		assert_int_equal(trawl_stream_scan(stream, "yz", 2, count_match, &count), 0);
		assert_int_equal(count, 4);
		trawl_stream_close(stream);
		trawl_free(set);
	}
}

static void an_empty_set_matches_nothing(void **state)
{
	struct trawl_stream *stream;
	struct trawl_set *set;
	size_t count = 0;

	assert_int_equal(trawl_compile(NULL, 0, NULL, &set, NULL), 0);
	assert_int_equal(count_matches(set, "abc", 3), 0);
	assert_int_equal(count_matches(set, NULL, 0), 0);
	assert_int_equal(trawl_stream_open(set, &stream), 0);
	assert_int_equal(trawl_stream_scan(stream, "abc", 3, count_match, &count), 0);
	assert_int_equal(trawl_stream_scan(stream, NULL, 0, count_match, &count), 0);
	assert_int_equal(count, 0);
	trawl_stream_close(stream);
	trawl_free(set);
}

static void options_of_other_releases_are_understood_or_refused(void **state)
{
	struct {
		struct trawl_options options;
		uint64_t later;
	} grown = { .options.size = sizeof(grown) };
	struct trawl_pattern pattern = { "a", 1 };
	struct trawl_set *set;

	assert_int_equal(trawl_compile(&pattern, 1, &grown.options, &set, NULL), 0);
	trawl_free(set);
	grown.later = 1;
	assert_int_equal(trawl_compile(&pattern, 1, &grown.options, &set, NULL), -EINVAL);
	assert_int_equal(trawl_compile(&pattern, 1, &(struct trawl_options){ .size = 4 }, &set,
				       NULL),
			 -EINVAL);
	assert_int_equal(trawl_compile(&pattern, 1, &(struct trawl_options){ .flags = 0x80 }, &set,
				       NULL),
			 -EINVAL);
	assert_int_equal(trawl_compile(&pattern, 1, &(struct trawl_options){ .engine = "x" }, &set,
				       NULL),
			 -EINVAL);
	assert_int_equal(trawl_compile(&pattern, 1, &(struct trawl_options){ .isa = 99 }, &set,
				       NULL),
			 -EOPNOTSUPP);
	assert_int_equal(trawl_compile(NULL, 1, NULL, &set, NULL), -EINVAL);
	assert_int_equal(trawl_scan(NULL, "a", 1, count_match, NULL), -EINVAL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_callback_stops_scans_and_streams),
		cmocka_unit_test(an_empty_set_matches_nothing),
		cmocka_unit_test(options_of_other_releases_are_understood_or_refused),
	};

	return cmocka_run_group_tests_name("api", tests, NULL, NULL);
}
