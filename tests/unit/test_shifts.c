// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Each shift function against its definition, worked out by brute force, and for safety. */
#include "../../lib/keyword/bm.h"
#include "../../lib/keyword/cw.h"
#include "../../lib/support/workspace.h"
#include "unit.h"

#define INFINITE 1000
#define TEXT 80

struct keywords {
	char word[4][10];
	int count, lmin;
};

static int least(int a, int b)
{
	return a < b ? a : b;
}

static int most(int a, int b)
{
	return a > b ? a : b;
}

enum fit {
	ANY_FIT, /* V* s V^n meets V* P */
	INSIDE, /* V* s V^n meets P */
	OVERHANG, /* s V^n meets V* P */
};

static bool fits(const char *word, const char *s, int len, int n, enum fit fit)
{
	int before = (int)strlen(word) - n - len;

	if ((fit == INSIDE && before < 0) || (fit == OVERHANG && before > 0))
		return false;
	for (int i = most(0, -before); i < len; i++)
		if (word[before + i] != s[i])
			return false;
	return true;
}

static int least_n(const struct keywords *p, const char *s, int len, int from, enum fit fit)
{
	for (int n = from; n < 20; n++)
		for (int i = 0; i < p->count; i++)
			if (fits(p->word[i], s, len, n, fit))
				return n;
	return INFINITE;
}

/* Whether s is a suffix of a keyword or, off the trie, a factor. */
static bool is_known(const struct keywords *p, const char *s, int len, bool on_trie)
{
	int n = least_n(p, s, len, 0, INSIDE);

	return on_trie ? !n : n < INFINITE;
}

static int d_vi(const struct keywords *p, const char *v, int len, bool on_trie)
{
	int best = INFINITE;
	char bv[16];

	memcpy(bv + 1, v, len);
	for (bv[0] = 'a'; bv[0] <= 'z'; bv[0]++)
		if (!is_known(p, bv, len + 1, on_trie))
			best = least(best, least_n(p, bv, len + 1, 1, INSIDE));
	return best;
}

static int longest_prefix(const struct keywords *p, const char *v, int len)
{
	for (; len; len--, v++)
		for (int i = 0; i < p->count; i++)
			if (!strncmp(p->word[i], v, len))
				return len;
	return 0;
}

/* v[-1] is the byte that failed, and v[len] the one after the window. */
static int defined_shift(const struct keywords *p, const char *name, const char *v, int len,
			 bool on_trie)
{
	int d_sp = least_n(p, v, len, 1, OVERHANG), opt = least_n(p, v - 1, len + 1, 1, ANY_FIT);

	if (!strcmp(name, "nla"))
		return least_n(p, v, len, 1, ANY_FIT);
	if (!strcmp(name, "norm"))
		return least(d_sp, most(least_n(p, v - 1, 1, 1, INSIDE) - len,
					least_n(p, v, len, 1, INSIDE)));
	if (!strcmp(name, "bm"))
		return least(d_sp, most(least_n(p, v - 1, 1, 1, ANY_FIT) - len,
					d_vi(p, v, len, on_trie)));
	if (!strcmp(name, "opt"))
		return opt;
	if (!strcmp(name, "rla"))
		return most(opt, least_n(p, v + len, 1, 0, ANY_FIT) + 1);
	if (!strcmp(name, "bmh"))
		return least_n(p, v + len - 1, 1, 1, ANY_FIT);
	if (!strcmp(name, "nfs"))
		return most(1, p->lmin - len);
	return !strcmp(name, "lskp") ? most(1, p->lmin - longest_prefix(p, v, len)) : 1;
}

static void check_windows(const struct keywords *p, const struct trawl_set *set, const char *text,
			  const char *automaton, const char *const *names)
{
	static struct trawl_workspace workspace;
	struct trawl_search *search = trawl_workspace_init(&workspace, set, NULL, NULL);
	bool on_trie = !strcmp(automaton, "trie");

	search->text = (const u8 *)text;
	/* No end is wanted, and none is past the last. */
	search->lo = TEXT;
	search->hi = TEXT;
	for (int end = 12; end < TEXT - 12; end++) {
		int shift = (int)trawl_cw_shift((const void *)set->parts->automata, search, end);
		int len = 0, defined;

		while (is_known(p, text + end - len - 1, len + 1, on_trie))
			len++;
		defined = most(defined_shift(p, names[0], text + end - len, len, on_trie),
			       defined_shift(p, names[1], text + end - len, len, on_trie));
		/* An oracle takes some strings for factors, so it is only held to be safe. */
		if (strcmp(automaton, "oracle") != 0 && shift != defined)
			fail_msg("%s,%s,%s on %s: %d, not %d", automaton, names[0], names[1],
				 p->word[0], shift, defined);
		assert_true(shift >= 1);
		for (int passed = end + 1; passed < end + shift; passed++)
			for (int i = 0; i < p->count; i++)
				assert_false(fits(p->word[i], text, passed, 0, OVERHANG));
	}
}

static void commentz_walter_shifts_are_as_defined_and_safe(void **state)
{
	static const char *const automata[] = { "trie", "dawg", "oracle" };
	static const char *const shifts[] = { "one", "nla", "bm",  "norm", "opt",
					      "rla", "bmh", "nfs", "lskp" };

	for (u64 seed = 1; seed <= seeds(3000); seed++) {
		u64 random = seed;
		u32 automaton = seed % 3, usable = automaton ? 9 : 7, letters = 2 + seed / 3 % 3;
		const char *names[] = { shifts[random_below(&random, usable)],
					shifts[seed % 2 ? 0 : random_below(&random, usable)] };
		struct keywords p = { .count = (int)random_between(&random, 1, 4),
				      .lmin = INFINITE };
		bool lmin = one_in(&random, 3);
		char engine[64], text[TEXT + 1];
		const char *words[5] = {};
		struct trawl_set *set;

		for (int i = 0; i < p.count; i++) {
			random_word(&random, p.word[i], random_between(&random, 2, 9), letters);
			words[i] = p.word[i];
			p.lmin = least(p.lmin, (int)strlen(p.word[i]));
		}
		snprintf(engine, sizeof(engine), "cw:%s,%s,%s%s", automata[automaton], names[0],
			 names[1], lmin ? ",lmin" : "");
		set = compile_texts(words, 0, engine);
		for (int i = 0; i < p.count && lmin; i++)
			p.word[i][p.lmin] = 0;
		random_word(&random, text, TEXT, letters + seed % 2);
		check_windows(&p, set, text, automata[automaton], names);
		trawl_free(set);
	}
}

/* Watson's s1, in either direction. */
static int defined_slide(const char *word, const u16 *order, int agreed, int direction)
{
	int len = (int)strlen(word), slide = 0;
	bool possible;

	do {
		slide++;
		possible = true;
		for (int step = 0; step <= agreed && step < len; step++) {
			int under = order[step] - direction * slide;

			if (under >= 0 && under < len)
				possible &= (word[under] == word[order[step]]) == (step < agreed);
		}
	} while (!possible);
	return slide;
}

/* Watson's sl1. */
static int defined_skip(const char *word, int position, char byte)
{
	int slide = 1;

	while (slide <= position && word[position - slide] != byte)
		slide++;
	return slide;
}

static void check_bm_window(const struct trawl_bm *bm, const char *word, const char *window)
{
	const u8 *bytes = (const u8 *)window;
	const u16 *order = bm->order.position;
	int len = (int)strlen(word), agreed = 0, s1, char1 = 0, char2 = 0, shift;

	while (agreed < len && word[order[agreed]] == window[order[agreed]])
		agreed++;
	s1 = defined_slide(word, order, agreed, 1);
	assert_int_equal(bm->order.right[agreed], s1);
	assert_int_equal(bm->order.left[agreed], defined_slide(word, order, agreed, -1));
	if (agreed < len) {
		char1 = defined_skip(word, order[agreed], window[order[agreed]]);
		char2 = defined_skip(word, len - 1, window[order[agreed]]) -
			(len - 1 - order[agreed]);
	}
	shift = (int)trawl_bm_shift(bm, TRAWL_RAREST_FIRST, TRAWL_BY_MI1, bytes, agreed);
	assert_int_equal(shift, most(s1, char1));
	assert_int_equal(trawl_bm_shift(bm, TRAWL_RAREST_FIRST, TRAWL_BY_MI2, bytes, agreed),
			 most(s1, char2));
	assert_true(char2 <= char1);
	assert_int_equal(trawl_bm_shift(bm, TRAWL_REVERSE, TRAWL_BY_HORSPOOL, bytes, agreed),
			 defined_skip(word, len - 1, window[len - 1]));
	if (window[0] != word[bm->skip_position])
		assert_int_equal(bm->skip[bytes[0]],
				 defined_skip(word, (int)bm->skip_position, window[0]));
	while (--shift)
		assert_int_not_equal(strncmp(window + shift, word, len), 0);
}

static void boyer_moore_shifts_are_as_defined_and_safe(void **state)
{
	static const char *const engines[] = { "bm:forward,sfc,mi1", "bm:reverse,fast,mi1",
					       "bm:rarest,slfc,mi1", "bm:random,mi1" };

	for (u64 seed = 1; seed <= seeds(400); seed++) {
		char word[10], text[TEXT + 1];
		struct trawl_set *set;
		u64 random = seed;

		random_word(&random, word, random_between(&random, 1, 9), 2 + seed / 4 % 3);
		random_word(&random, text, TEXT, 2 + seed / 4 % 3);
		set = compile_texts((const char *[]){ word, NULL }, 0, engines[seed % 4]);
		for (int at = 0; at < TEXT - 20; at++)
			check_bm_window((const void *)set->parts->automata, word, text + at);
		trawl_free(set);
	}
}

/* A hash of the shifts that a cw or bm variant makes on many windows. */
static u64 fingerprint(const char *engine, bool one_keyword)
{
	static struct trawl_workspace workspace;
	u64 hash = 0;

	for (u64 seed = 1; seed <= 60; seed++) {
		char word[3][10], text[TEXT + 1];
		const char *words[4] = {};
		struct trawl_search *search;
		struct trawl_set *set;
		u64 random = seed;

		random_word(&random, text, TEXT, 2 + seed % 3);
		for (u32 i = 0; i < (one_keyword ? 1 : 3); i++) {
			random_word(&random, word[i], random_between(&random, 3, 9), 2 + seed % 3);
			memcpy(text + 20 + 15 * i, word[i], strlen(word[i]));
			words[i] = word[i];
		}
		set = compile_texts(words, 0, engine);
		search = trawl_workspace_init(&workspace, set, NULL, NULL);
		search->text = (const u8 *)text;
		search->lo = TEXT;
		search->hi = TEXT;
		for (u32 at = 12; at < TEXT - 12; at++) {
			const struct trawl_bm *bm = (const void *)set->parts->automata;
			u32 shift;

			if (set->guest.build == trawl_cw_build)
				shift = trawl_cw_shift((const void *)set->parts->automata, search,
						       at);
			else
				shift = trawl_bm_shift(
					bm, TRAWL_REVERSE,
					strstr(engine, "mi1") ? TRAWL_BY_MI1 : TRAWL_BY_MI2,
					search->text + at,
					trawl_attempt(&bm->matcher.keys, &bm->order, TRAWL_REVERSE,
						      search->text + at));
			hash = hash * 1000003 + shift;
		}
		/* Some shifts do not depend on the automaton, but the reading does. */
		hash += set->guest.details &
			(BIT_ULL(TRAWL_DAWG) | BIT_ULL(TRAWL_ORACLE) | BIT_ULL(TRAWL_LMIN));
		trawl_free(set);
	}
	return hash;
}

static void the_list_says_which_engines_shift_alike(void **state)
{
	static const char same[] = "the same as ";
	const struct trawl_engine_info *engine;
	size_t distinct = 0, repeated = 0;
	u64 seen[128];

	for (size_t i = 0; (engine = trawl_engine(i)); i++) {
		const char *note = strstr(engine->source, same);
		bool one_keyword = !strcmp(engine->accepts, "one keyword");
		char other[64] = "cw:";

		if (note) {
			note += strlen(same);
			if (sscanf(note, "cw with %60s", other + 3) != 1)
				assert_int_equal(sscanf(note, "%63s", other), 1);
			assert_int_equal(fingerprint(engine->name, one_keyword),
					 fingerprint(other, one_keyword));
			repeated++;
		} else if (!strncmp(engine->name, "cw:", 3)) {
			seen[distinct] = fingerprint(engine->name, false);
			for (size_t earlier = 0; earlier < distinct; earlier++)
				if (seen[earlier] == seen[distinct])
					fail_msg("%s shifts as an earlier variant does",
						 engine->name);
			distinct++;
		}
	}
	assert_int_equal(distinct, 74 - 16);
	assert_int_equal(repeated, 16 + 4 + 5);
}

static void the_dead_zones_middle_is_half_a_keyword_early(void **state)
{
	assert_int_equal(trawl_deadzone_middle(0, 100, 10), 45);
	assert_int_equal(trawl_deadzone_middle(10, 21, 4), 13);
	assert_int_equal(trawl_deadzone_middle(10, 12, 9), 10);
	assert_int_equal(trawl_deadzone_middle(0, 0, 9), 0);
}

static int note_pattern(const struct trawl_match *match, void *order)
{
	*(u32 *)order = *(u32 *)order * 10 + match->pattern + 1;
	return 0;
}

/* With nothing to sort its reports, they come as the taxonomy's (p+, s+) has them. */
static void brute_force_goes_by_ends_and_then_by_length(void **state)
{
	struct trawl_set *set = compile_texts((const char *[]){ "abcd", "bc", "d", NULL }, 0,
					      "naive");
	static struct trawl_workspace workspace;
	u32 order = 0;
	struct trawl_search *search = trawl_workspace_init(&workspace, set, note_pattern, &order);

	search->text = (const u8 *)"abcd";
	search->hi = 4;
	search->in_order = true;
	set->parts->automata->run(set->parts->automata, search, 0, 4);
	assert_int_equal(order, 231);
	trawl_free(set);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(commentz_walter_shifts_are_as_defined_and_safe),
		cmocka_unit_test(boyer_moore_shifts_are_as_defined_and_safe),
		cmocka_unit_test(the_list_says_which_engines_shift_alike),
		cmocka_unit_test(the_dead_zones_middle_is_half_a_keyword_early),
		cmocka_unit_test(brute_force_goes_by_ends_and_then_by_length),
	};

	return cmocka_run_group_tests_name("shifts", tests, NULL, NULL);
}
