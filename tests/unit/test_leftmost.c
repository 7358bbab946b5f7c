// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* TRAWL_LEFTMOST, held to its definition: list every match, then walk from the left. */
#define PCRE2_CODE_UNIT_WIDTH 8
#include <ctype.h>
#include <pcre2.h>

#include "../common/expressions.h"
#include "../common/names.h"
#include "unit.h"

#define LONGEST_TEXT 80000
#define MOST_PATTERNS 5

static struct {
	struct trawl_pattern pattern[MOST_PATTERNS];
	char written[MOST_PATTERNS][EXPRESSION_ROOM];
	u8 text[LONGEST_TEXT];
	size_t count, len;
	u32 flags;
	u64 seed;
} trial;

/* The best match from each start, and then those of them that are chosen. */
static struct trawl_match best[LONGEST_TEXT], chosen[LONGEST_TEXT];
static size_t chosen_count, total;

static void begin_trial(u64 seed, size_t len)
{
	static const u32 borders[] = { 0, 0, 0, TRAWL_WHOLE_WORDS };

	trial.seed = seed;
	trial.len = len;
	trial.flags = TRAWL_LEFTMOST | (len < 8 ? TRAWL_WHOLE_INPUT : borders[seed % 4]);
	memset(best, 0, len * sizeof(*best));
}

static bool is_word(size_t at)
{
	return at < trial.len && (isalnum(trial.text[at]) || trial.text[at] == '_');
}

static bool is_allowed(size_t start, size_t end)
{
	if (trial.flags & TRAWL_WHOLE_INPUT)
		return !start && end == trial.len;
	return !(trial.flags & TRAWL_WHOLE_WORDS) || (!is_word(start - 1) && !is_word(end));
}

/* Patterns are tried in order, so the first to give a span keeps it. */
static void note(struct trawl_match match)
{
	struct trawl_match *rival = &best[match.start];

	if (match.start < match.end && is_allowed(match.start, match.end) &&
	    (match.end > rival->end ||
	     (match.end == rival->end && match.pattern == rival->pattern &&
	      match.distance < rival->distance)))
		*rival = match;
}

static void walk_from_the_left(void)
{
	chosen_count = 0;
	for (size_t at = 0; at < trial.len; at = best[at].end ? best[at].end : at + 1)
		if (best[at].end)
			chosen[chosen_count++] = best[at];
	total += chosen_count;
}

static void check_set(const struct trawl_set *set, const char *how)
{
	struct checker whole = { chosen, chosen_count }, pieces = whole;
	u64 random = trial.seed;
	u32 longest = 1U << random_below(&random, trial.len > 5000 ? 17 : 10);
	struct trawl_stream *stream;
	size_t ignored = 0;

	trawl_scan(set, trial.text, trial.len, check_match, &whole);
	assert_int_equal(trawl_stream_open(set, &stream), 0);
	/* What an earlier input left in the stream must not matter. */
	trawl_stream_scan(stream, trial.text + trial.len / 2, trial.len / 2, count_match, &ignored);
	trawl_stream_end(stream, NULL, NULL);
	for (size_t at = 0, len; at < trial.len; at += len) {
		len = min_t(size_t, random_below(&random, longest + 1), trial.len - at);
		trawl_stream_scan(stream, guarded(trial.text + at, len, at % 2), len, check_match,
				  &pieces);
	}
	trawl_stream_end(stream, check_match, &pieces);
	trawl_stream_close(stream);
	if (!checker_is_content(&whole) || !checker_is_content(&pieces))
		fail_msg("%s, seed %llu: of %zu matches, %zu are right whole and %zu in pieces",
			 how, (unsigned long long)trial.seed, whole.count, whole.seen, pieces.seen);
}

/* Only an engine that is named may refuse the patterns. */
static void check(const struct trawl_pattern *patterns, size_t count, const char *engine,
		  const char *problem)
{
	struct trawl_options options = { .engine = engine,
					 .problem = problem,
					 .flags = trial.flags | trial.seed % 2 * TRAWL_NO_START };
	struct trawl_error error;
	struct trawl_set *set;

	if (!trawl_compile(patterns, count, &options, &set, &error))
		check_set(set, engine ? engine : problem ? problem : "auto");
	else if (!engine)
		fail_msg("seed %llu: %s", (unsigned long long)trial.seed, error.message);
	trawl_free(set);
}

static void note_term(const struct sample *sample, const struct sample_term *term, u32 start)
{
	u32 distance = 0;

	for (u32 i = 0; i < term->len && distance <= term->errors; i++) {
		u8 byte = sample->text[start + i];

		distance += !(sample->positions[term->first + i].accepts[byte / 32] >> byte % 32 &
			      1);
	}
	if (distance <= term->errors &&
	    (!term->is_domain ||
	     domain_counts(sample->text, sample->len, start, start + term->len)))
		note((struct trawl_match){ start, start + term->len, term->pattern, distance });
}

static void plain_patterns_with_every_engine(void **state)
{
	size_t engines = 1;

	while (trawl_engine(engines))
		engines++;
	total = 0;
	for (u64 seed = 1; seed <= seeds(500); seed++) {
		struct sample_shape shape = { 12,
					      8,
					      1200,
					      .exact = seed % 3,
					      .keywords = seed % 3 == 1,
					      .names = seed % 11 == 0 };
		struct sample *sample = make_sample(seed, &shape);

		begin_trial(seed, sample->len);
		memcpy(trial.text, sample->text, sample->len);
		for (u32 i = 0; i < sample->term_count; i++)
			for (u32 at = 0; at + sample->terms[i].len <= sample->len; at++)
				note_term(sample, &sample->terms[i], at);
		walk_from_the_left();
		check(sample->patterns, sample->count, NULL, NULL);
		check(sample->patterns, sample->count, trawl_engine(seed % engines)->name, NULL);
		trawl_env_free(sample);
	}
	assert_true(total > 10000);
}

static void make_expressions(u64 seed, size_t most_bytes)
{
	u64 random = seed;

	begin_trial(seed, random_below(&random, most_bytes));
	trial.count = random_between(&random, 1, MOST_PATTERNS);
	for (size_t i = 0; i < trial.count; i++) {
		if (i && one_in(&random, 3))
			random_word(&random, trial.written[i], random_between(&random, 1, 3), 3);
		else
			random_expression(&random, trial.written[i]);
		trial.pattern[i] = (struct trawl_pattern){ trial.written[i],
							   strlen(trial.written[i]), TRAWL_PCRE };
	}
	random_text_for(&random, trial.pattern, trial.count, trial.text, trial.len);
}

/* PCRE2's other algorithm gives every match from one start. */
static void note_expression(u32 number)
{
	pcre2_match_data *data = pcre2_match_data_create(1000, NULL);
	static int workspace[60000];
	PCRE2_SIZE offset;
	int found;
	pcre2_code *code = pcre2_compile((PCRE2_SPTR)trial.written[number], PCRE2_ZERO_TERMINATED,
					 PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE, &found,
					 &offset, NULL);

	for (size_t start = 0; start < trial.len; start++) {
		found = pcre2_dfa_match(code, trial.text, trial.len, start, PCRE2_ANCHORED, data,
					NULL, workspace, ARRAY_SIZE(workspace));
		assert_true(found > 0 || found == PCRE2_ERROR_NOMATCH);
		while (found-- > 0)
			note((struct trawl_match){
				start, pcre2_get_ovector_pointer(data)[2 * found + 1], number });
	}
	pcre2_match_data_free(data);
	pcre2_code_free(code);
}

static void expressions_in_the_core_and_simulated(void **state)
{
	total = 0;
	for (u64 seed = 1; seed <= seeds(1500); seed++) {
		make_expressions(seed, 50);
		for (u32 i = 0; i < trial.count; i++)
			note_expression(i);
		walk_from_the_left();
		check(trial.pattern, trial.count, NULL, NULL);
		check(trial.pattern, trial.count, NULL, "SFIEDO");
	}
	assert_true(total > 3000);
}

static int collect(const struct trawl_match *match, void *context)
{
	chosen[chosen_count++] = *match;
	return 0;
}

/* Brute force is too slow here, so the simulation, which was held to it above, stands in. */
static void expressions_over_long_texts(void **state)
{
	total = 0;
	for (u64 seed = 1; seed <= seeds(500); seed++) {
		struct trawl_options options = { .problem = "SFIEDO" };
		struct trawl_set *set;

		make_expressions(seed, seed % 25 ? 2500 : LONGEST_TEXT);
		options.flags = trial.flags;
		assert_int_equal(trawl_compile(trial.pattern, trial.count, &options, &set, NULL),
				 0);
		chosen_count = 0;
		trawl_scan(set, trial.text, trial.len, collect, NULL);
		total += chosen_count;
		trawl_free(set);
		check(trial.pattern, trial.count, NULL, NULL);
	}
	assert_true(total > 10000);
}

static u32 edit_distance(const char *word, const u8 *text, size_t len)
{
	u32 row[16];

	for (u32 j = 0; j <= len; j++)
		row[j] = j;
	for (; *word; word++) {
		u32 diagonal = row[0]++;

		for (u32 j = 1; j <= len; j++) {
			u32 replaced = diagonal + (*word != (char)text[j - 1]);

			diagonal = row[j];
			row[j] = min_t(u32, replaced, min_t(u32, row[j], row[j - 1]) + 1);
		}
	}
	return row[len];
}

/* At each end, only the alignment with the fewest errors, and then the longest, is a match. */
static void note_edits(u32 number)
{
	const struct trawl_pattern *pattern = &trial.pattern[number];

	for (size_t end = 1; end <= trial.len; end++) {
		struct trawl_match match = { end, end, number, pattern->errors };

		for (size_t len = 1; len <= end && len <= pattern->len + pattern->errors; len++) {
			u32 distance = edit_distance(pattern->text, trial.text + end - len, len);

			if (distance <= match.distance && is_allowed(end - len, end))
				match = (struct trawl_match){ end - len, end, number, distance };
		}
		note(match);
	}
}

static void edits(void **state)
{
	total = 0;
	for (u64 seed = 1; seed <= seeds(600); seed++) {
		u64 random = seed;

		begin_trial(seed, random_below(&random, seed % 5 ? 300 : 8));
		for (size_t at = 0; at < trial.len; at++)
			trial.text[at] = "abcab "[random_below(&random, 6)];
		trial.count = random_between(&random, 1, 3);
		for (u32 i = 0; i < trial.count; i++) {
			u32 len = random_between(&random, 3, 7);

			random_word(&random, trial.written[i], len, 3);
			trial.pattern[i] = (struct trawl_pattern){ trial.written[i], len,
								   TRAWL_EDIT,
								   random_below(&random, 3) };
			note_edits(i);
		}
		walk_from_the_left();
		check(trial.pattern, trial.count, NULL, NULL);
		check(trial.pattern, trial.count, "holub:edit", NULL);
	}
	assert_true(total > 5000);
}

static struct trawl_set *leftmost_set(const char *text, u32 flags, const char *problem)
{
	struct trawl_options options = { .flags = TRAWL_LEFTMOST, .problem = problem };
	struct trawl_pattern pattern = { text, strlen(text), flags };
	struct trawl_set *set;

	assert_int_equal(trawl_compile(&pattern, 1, &options, &set, NULL), 0);
	return set;
}

static void simulated_errors_and_sequences(void **state)
{
	static const struct trawl_match inexact[] = { { 0, 4, 0, 1 }, { 4, 8, 0, 0 } };
	static const struct trawl_match gapped[] = { { 2, 5 }, { 6, 10 } };
	struct trawl_set *set = leftmost_set("(?k=1)ab+c", TRAWL_REGEX, NULL);

	check_text(set, "abxcabbc", inexact, 2, 1);
	trawl_free(set);
	set = leftmost_set("tal", 0, "QFOECO");
	check_text(set, "tatal tail", gapped, 2, 2);
	trawl_free(set);
}

/* Feeds @len bytes of @unit, over and over, and returns how many matches came before the end. */
static size_t reported_early(struct trawl_set *set, const char *unit, size_t len, size_t in_all)
{
	struct trawl_stream *stream;
	size_t count = 0, early;
	char *text = malloc(len);

	for (size_t at = 0; at < len; at++)
		text[at] = unit[at % strlen(unit)];
	assert_int_equal(trawl_stream_open(set, &stream), 0);
	assert_int_equal(trawl_stream_scan(stream, text, len, count_match, &count), 0);
	early = count;
	assert_int_equal(trawl_stream_end(stream, count_match, &count), 0);
	assert_int_equal(count, in_all);
	assert_int_equal(count_matches(set, text, len), in_all);
	trawl_stream_close(stream);
	trawl_free(set);
	free(text);
	return early;
}

static void a_stream_waits_no_longer_than_it_must(void **state)
{
	assert_int_equal(reported_early(leftmost_set("ab|abcd", 0, NULL), "ab", 7, 3), 2);
	assert_int_equal(reported_early(leftmost_set("ab|abcd", 0, NULL), "ab", 8, 4), 3);
	assert_true(reported_early(leftmost_set("ab|b[ab]*", TRAWL_REGEX, NULL), "ab", 400000,
				   200000) >= 200000 - 128);
	assert_int_equal(
		reported_early(leftmost_set("a|a*b", TRAWL_REGEX, NULL), "a", 200000, 200000), 0);
}

static int stop_at_second(const struct trawl_match *match, void *count)
{
	return ++*(size_t *)count == 2 ? 7 : 0;
}

static void stops_and_refusals(void **state)
{
	struct trawl_options options = { .flags = TRAWL_LEFTMOST | TRAWL_AS_KERNEL };
	struct trawl_set *set = leftmost_set("a+", TRAWL_REGEX, NULL);
	struct trawl_pattern pattern = { "a", 1 };
	struct trawl_error error;
	size_t count = 0;

	assert_int_equal(trawl_scan(set, "aa a a", 6, stop_at_second, &count), 7);
	assert_int_equal(count, 2);
	trawl_free(set);
	assert_int_equal(trawl_compile(&pattern, 1, &options, &set, &error), -EOPNOTSUPP);
	assert_non_null(strstr(error.message, "leftmost"));
	options.flags = TRAWL_WHOLE_WORDS;
	assert_int_equal(trawl_compile(&pattern, 1, &options, &set, &error), -EINVAL);
	options.flags = TRAWL_LEFTMOST;
	assert_int_equal(trawl_compile(NULL, 0, &options, &set, &error), 0);
	check_text(set, "a", NULL, 0, 1);
	trawl_free(set);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(plain_patterns_with_every_engine),
		cmocka_unit_test(expressions_in_the_core_and_simulated),
		cmocka_unit_test(expressions_over_long_texts),
		cmocka_unit_test(edits),
		cmocka_unit_test(simulated_errors_and_sequences),
		cmocka_unit_test(a_stream_waits_no_longer_than_it_must),
		cmocka_unit_test(stops_and_refusals),
	};

	return cmocka_run_group_tests_name("leftmost", tests, NULL, NULL);
}
