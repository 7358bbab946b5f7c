// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Edit distance: every engine and instruction set against the plain table of distances. */
#include "unit.h"

/* The longest term has 150 positions. */
#define MOST_CELLS 320

static bool takes(const struct sample *s, const struct sample_term *term, u32 position, u8 byte)
{
	return s->positions[term->first + position].accepts[byte / 32] >> byte % 32 & 1;
}

/* The term's last i positions against the j bytes before @end, for all i and j. */
static struct trawl_match best_at(const struct sample *s, const struct sample_term *term, u32 end,
				  bool swaps)
{
	static u16 d[MOST_CELLS][MOST_CELLS];
	u32 m = term->len, most = min_t(u32, end, m + term->errors);
	struct trawl_match best = { 0, end, term->pattern, U32_MAX };

	for (u32 i = 0; i <= m; i++) {
		u32 least = U32_MAX;

		for (u32 j = 0; j <= most; j++) {
			u32 cost = i + j;

			if (i && j)
				cost = min_t(u32, min_t(u32, d[i - 1][j], d[i][j - 1]) + 1,
					     d[i - 1][j - 1] +
						     !takes(s, term, m - i, s->text[end - j]));
			if (swaps && i > 1 && j > 1 &&
			    takes(s, term, m - i, s->text[end - j + 1]) &&
			    takes(s, term, m - i + 1, s->text[end - j]))
				cost = min_t(u32, cost, d[i - 2][j - 2] + 1);
			d[i][j] = cost;
			least = min_t(u32, least, cost);
		}
		if (least > term->errors)
			return best;
	}
	for (u32 j = 0; j <= most; j++)
		if (d[m][j] <= min_t(u32, best.distance, term->errors))
			best = (struct trawl_match){ end - j, end, term->pattern, d[m][j] };
	return best;
}

static void find_at(struct sample *s, u32 end, bool swaps)
{
	struct trawl_match *found = s->matches + s->match_count;
	u32 count = 0, term_len[SAMPLE_PATTERNS];

	for (const struct sample_term *term = s->terms; term < s->terms + s->term_count; term++) {
		struct trawl_match match = best_at(s, term, end, swaps), *rival = found + count - 1;

		if (match.distance == U32_MAX)
			continue;
		if (!count || rival->pattern != match.pattern)
			count++;
		else if (rival->distance != match.distance ? rival->distance < match.distance :
			 rival->start != match.start	   ? rival->start < match.start :
							     term_len[count - 1] >= term->len)
			continue;
		found[count - 1] = match;
		term_len[count - 1] = term->len;
	}
	/* The longest term comes first. */
	for (u32 i = 1; i < count; i++) {
		for (u32 j = i; j && term_len[j - 1] < term_len[j]; j--) {
			struct trawl_match match = found[j];
			u32 len = term_len[j];

			found[j] = found[j - 1];
			term_len[j] = term_len[j - 1];
			found[j - 1] = match;
			term_len[j - 1] = len;
		}
	}
	s->match_count += count;
}

/* Samples only have mismatches, so this drops, doubles and swaps some bytes too. */
static void turn_into_edits(struct sample *s, u64 random, bool swaps)
{
	for (u32 at = 0; at + 2 < s->len; at += 1 + random_below(&random, 60)) {
		u32 kind = random_below(&random, 3);
		u8 byte = s->text[at];

		if (kind == 2) {
			s->text[at] = s->text[at + 1];
			s->text[at + 1] = byte;
		} else {
			memmove(s->text + at + kind, s->text + at + !kind, s->len - at - 1);
		}
	}
	for (u32 i = 0; i < s->count; i++)
		s->patterns[i].flags |= swaps ? TRAWL_TRANSPOSE : TRAWL_EDIT;
	s->match_count = 0;
	for (u32 end = 1; end <= s->len; end++) {
		find_at(s, end, swaps);
		if (s->match_count >= SAMPLE_MATCHES)
			s->len = end;
	}
}

static bool has_domains(const struct sample *sample)
{
	for (u32 i = 0; i < sample->count; i++)
		if (sample->patterns[i].flags & TRAWL_DOMAIN)
			return true;
	return false;
}

static void check_engine(const struct sample *sample, const char *engine, u32 isa, u64 seed)
{
	struct trawl_options options = { .engine = engine, .isa = isa };
	struct trawl_error error;
	struct trawl_set *set;

	if (trawl_compile(sample->patterns, sample->count, &options, &set, &error))
		fail_msg("%s, seed %llu: %s", engine, (unsigned long long)seed, error.message);
	check_sample(set, sample, engine, seed);
	trawl_free(set);
}

static void check_seeds(struct sample_shape shape, u32 count)
{
	u32 inexact = 0;

	for (u64 seed = 1; seed <= count; seed++) {
		struct sample *sample = make_sample(seed, &shape);

		check_engine(sample, "holub:hamming", 0, seed);
		if (!has_domains(sample)) {
			turn_into_edits(sample, seed, seed % 2);
			check_engine(sample, seed % 2 ? "holub:transpose" : "holub:edit", 0, seed);
			for (u32 isa = TRAWL_ISA_SCALAR; isa <= TRAWL_ISA_NEON; isa++)
				if (trawl_isa_ops(isa))
					check_engine(sample, "auto", isa, seed);
			inexact += sample->match_count && sample->matches->distance;
		}
		trawl_env_free(sample);
	}
	assert_true(inexact > count / 8);
}

static void several_short_patterns_agree(void **state)
{
	check_seeds((struct sample_shape){ 12, 24, 1000 }, seeds(150));
}

static void long_patterns_agree(void **state)
{
	check_seeds((struct sample_shape){ 2, 150, 1200 }, seeds(60));
}

static void long_texts_agree(void **state)
{
	check_seeds((struct sample_shape){ 1, 40, 40000, .one_term = true }, seeds(30));
}

static void kinds_of_error_mix_in_one_set(void **state)
{
	static const struct trawl_pattern patterns[] = { { "lamp", 4, TRAWL_TRANSPOSE, 1 },
							 { "lamp", 4, TRAWL_EDIT, 1 },
							 { "lamp", 4, 0, 1 },
							 { "mp", 2 } };
	static const struct trawl_match matches[] = {
		{ 0, 4, 0, 1 },	 { 5, 8, 0, 1 },  { 5, 8, 1, 1 },  { 6, 8, 3 },
		{ 9, 13, 0, 1 }, { 9, 13, 1, 1 }, { 9, 13, 2, 1 }, { 11, 13, 3 },
	};
	struct trawl_set *set;

	assert_int_equal(trawl_compile(patterns, 4, NULL, &set, NULL), 0);
	check_text(set, "lmap lmp limp", matches, ARRAY_SIZE(matches), 1);
	trawl_free(set);
}

static void the_longest_pattern_takes_the_most_edits(void **state)
{
	struct trawl_pattern pattern = { "a{4096}", 7, TRAWL_TRANSPOSE, TRAWL_MAX_EDITS };
	struct trawl_match match = { 0, 4096 - TRAWL_MAX_EDITS, 0, TRAWL_MAX_EDITS };
	static char text[4096 - TRAWL_MAX_EDITS + 1];
	struct trawl_options holub = { .engine = "holub:transpose" },
			     kernel = { .flags = TRAWL_AS_KERNEL };
	struct trawl_set *set;

	memset(text, 'a', sizeof(text) - 1);
	assert_int_equal(trawl_compile(&pattern, 1, NULL, &set, NULL), 0);
	check_text(set, text, &match, 1, 2);
	trawl_free(set);
	assert_int_equal(trawl_compile(&pattern, 1, &holub, &set, NULL), -ENOSPC);
	pattern.errors++;
	assert_int_equal(trawl_compile(&pattern, 1, NULL, &set, NULL), -E2BIG);
	pattern = (struct trawl_pattern){ "abc", 3, TRAWL_EDIT, 1 };
	assert_int_equal(trawl_compile(&pattern, 1, &kernel, &set, NULL), -EOPNOTSUPP);
	assert_int_equal(trawl_compile(&pattern, 1, &holub, &set, NULL), -EOPNOTSUPP);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(several_short_patterns_agree),
		cmocka_unit_test(long_patterns_agree),
		cmocka_unit_test(long_texts_agree),
		cmocka_unit_test(kinds_of_error_mix_in_one_set),
		cmocka_unit_test(the_longest_pattern_takes_the_most_edits),
	};

	return cmocka_run_group_tests_name("edits", tests, NULL, NULL);
}
