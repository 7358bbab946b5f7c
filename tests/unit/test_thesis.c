// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The thesis's worked examples and bit tables, and the automata for factors. */
#include <trawl/oracle.h>

#include "../../lib/core/engine/bitrow.h"
#include "../../lib/keyword/ac.h"
#include "../../lib/keyword/bm.h"
#include "unit.h"

static const char *const he_she_hers[] = { "he", "she", "hers", NULL };

static u64 bits(const char *digits)
{
	return strtoull(digits, NULL, 2);
}

/* Returns 0 where the graph has no path. */
static u32 walk(const struct trawl_set *set, const char *word, size_t len, bool backwards)
{
	const struct trawl_matcher *matcher = (const void *)set->parts->automata;
	u32 state = 0;

	for (size_t i = 0; i < len && (state || !i); i++)
		state = *trawl_edge(matcher->graph, state,
				    matcher->keys.column[(u8)word[backwards ? len - 1 - i : i]]);
	return state;
}

static void shift_and_has_the_tables_of_examples_3_56_and_3_58(void **state)
{
	static const char *const rows[] = { "001010010", "000101001", "0", "010000000",
					    "100000100" };
	struct trawl_builder builder = { .limits = trawl_user_limits(1 << 20) };
	struct trawl_set *set = compile_texts(he_she_hers, 0, NULL);
	struct trawl_group shortest_first = { &set->terms, (const u32[]){ 2, 1, 0 }, 3 };
	const struct trawl_bitrow *row = (void *)trawl_shiftand_build(&builder, &shortest_first, 0);

	for (size_t i = 0; i < 5; i++)
		assert_int_equal(row->table[(u8) "ehirs"[i]], bits(rows[i]));
	assert_int_equal(row->keep[0] & 0x1ff, bits("000100101"));
	trawl_roll_back(&builder, 0);
	trawl_free(set);
}

static u64 renumber(u64 ours, const u32 *our_number)
{
	u64 theirs = 0;

	for (u32 i = 0; i < 8; i++)
		theirs |= (ours >> our_number[i] & 1) << i;
	return theirs;
}

static void bpac_has_the_tables_of_examples_3_68_and_3_69(void **state)
{
	static const char *const states[] = { "", "h", "he", "s", "sh", "she", "her", "hers" };
	static const char *const b[] = { "00100101", "00010010", "1", "01000001", "10001000" };
	static const char *const t[] = { "00001011", "00001111", "01001011", "00011001",
					 "00101011", "01001011", "10000011", "00011001" };
	struct trawl_set *optimal = compile_texts(he_she_hers, 0, "ac-opt");
	struct trawl_set *set = compile_texts(he_she_hers, 0, "bpac");
	const struct trawl_bpac *ac = (const void *)set->parts->automata;
	u32 number[8];

	assert_int_equal(ac->matcher.automaton.states, 8);
	for (size_t i = 0; i < 8; i++)
		number[i] = walk(optimal, states[i], strlen(states[i]), false);
	for (size_t i = 0; i < 8; i++)
		assert_int_equal(renumber(ac->successors[number[i]], number), bits(t[i]));
	for (size_t i = 0; i < 5; i++)
		assert_int_equal(renumber(ac->entered[ac->matcher.keys.column[(u8) "ehirs"[i]]],
					  number),
				 bits(b[i]));
	trawl_free(optimal);
	trawl_free(set);
}

static void every_engine_solves_the_toolkits_example(void **state)
{
	static const struct trawl_match one[] = { { 0, 6 } };
	static const struct trawl_match all[] = {
		{ 0, 3, 0 }, { 2, 5, 2 }, { 3, 6, 1 }, { 6, 9, 2 }
	};

	for (size_t i = 0; trawl_engine(i); i++) {
		bool single = !strcmp(trawl_engine(i)->accepts, "one keyword");
		struct checker checker = { single ? one : all, single ? 1 : 4 };
		struct trawl_set *set =
			compile_texts(single ? (const char *[]){ "hisher", NULL } :
					       (const char *[]){ "his", "her", "she", NULL },
				      0, trawl_engine(i)->name);

		trawl_scan(set, "hishershey", 10, check_match, &checker);
		assert_true(checker_is_content(&checker));
		trawl_free(set);
	}
}

static void dna_has_five_columns(void **state)
{
	struct trawl_set *set = compile_texts((const char *[]){ "GATTACA", "cat", NULL },
					      TRAWL_ICASE, "sbom");

	assert_int_equal(((const struct trawl_matcher *)set->parts->automata)->graph->columns, 5);
	trawl_free(set);
}

static void the_rarest_byte_is_compared_first(void **state)
{
	struct trawl_set *set = compile_texts((const char *[]){ "teqte", NULL }, 0,
					      "bm:rarest,slfc");
	const struct trawl_bm *bm = (const void *)set->parts->automata;

	assert_int_equal(bm->order.position[0], 2);
	assert_int_equal(bm->skip_position, 2);
	trawl_free(set);
}

static struct trawl_oracle *oracle_of(const char *word, enum trawl_oracle_construction construction)
{
	struct trawl_pattern pattern = { word, strlen(word), TRAWL_LITERAL };
	struct trawl_oracle *oracle;

	assert_int_equal(trawl_oracle_build(&pattern, 1, construction, &oracle, NULL), 0);
	return oracle;
}

static bool accepts(const struct trawl_oracle *oracle, const char *word)
{
	size_t state = 0;

	for (; *word; word++) {
		state = trawl_oracle_next(oracle, state, *word);
		if (!state)
			return false;
	}
	return true;
}

static void check_constructions(const char *word)
{
	struct trawl_oracle *oracles[3];
	size_t len = strlen(word), transitions = 0;

	for (int i = 0; i < 3; i++) {
		oracles[i] = oracle_of(word, i);
		assert_int_equal(trawl_oracle_states(oracles[i]), len + 1);
	}
	for (size_t from = 0; from <= len; from++) {
		for (int byte = 'a'; byte <= 'z'; byte++) {
			size_t to = trawl_oracle_next(oracles[0], from, byte);

			assert_int_equal(trawl_oracle_next(oracles[1], from, byte), to);
			assert_int_equal(trawl_oracle_next(oracles[2], from, byte), to);
			assert_true(!to || (to > from && (u8)word[to - 1] == byte));
			transitions += !!to;
		}
		assert_true(accepts(oracles[0], word + from));
	}
	assert_in_range(transitions, len, 2 * len - 1);
	for (int i = 0; i < 3; i++)
		trawl_oracle_free(oracles[i]);
}

static void the_three_oracle_constructions_agree(void **state)
{
	char word[301];

	check_constructions("xybyaxya");
	for (u64 seed = 1; seed <= seeds(600); seed++) {
		u64 random = seed;

		random_word(&random, word, random_between(&random, 1, seed % 50 ? 30 : 300),
			    1 + seed % 5);
		check_constructions(word);
	}
}

/* Appends, in order, what the oracle accepts after @path that is no factor of @word. */
// NOLINTNEXTLINE(misc-no-recursion)
static void list_strangers(const struct trawl_oracle *oracle, const char *word, char *path,
			   char *list)
{
	size_t len = strlen(path);

	if (!strstr(word, path))
		sprintf(list + strlen(list), "%s ", path);
	for (path[len] = 'a'; path[len] <= 'c'; path[len]++)
		if (accepts(oracle, path))
			list_strangers(oracle, word, path, list);
	path[len] = 0;
}

static void oracles_accept_what_figures_4_1_and_4_2_say(void **state)
{
	static const char *const rows[][2] = {
		{ "abbc", "abc " }, { "abbcca", "abbca abc abca abcc abcca bbca bca " }
	};
	struct trawl_oracle *oracle;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		char path[16] = "", list[128] = "";

		oracle = oracle_of(rows[i][0], TRAWL_ORACLE_LINEAR);
		list_strangers(oracle, rows[i][0], path, list);
		assert_string_equal(list, rows[i][1]);
		trawl_oracle_free(oracle);
	}
	oracle = oracle_of("baabba", TRAWL_ORACLE_FROM_SUFFIXES);
	assert_true(accepts(oracle, "bab"));
	trawl_oracle_free(oracle);
	oracle = oracle_of("abbaab", TRAWL_ORACLE_FROM_TRIE);
	assert_false(accepts(oracle, "bab"));
	trawl_oracle_free(oracle);
}

static void a_sets_dawg_has_its_factors_and_its_oracle_at_least_those(void **state)
{
	for (u64 seed = 1; seed <= seeds(300); seed++) {
		struct trawl_pattern patterns[4];
		char words[4][13], probe[7];
		struct trawl_oracle *oracle;
		struct trawl_set *dawg;
		u64 random = seed;

		for (size_t i = 0; i < 4; i++) {
			random_word(&random, words[i], random_between(&random, 1, 12),
				    2 + seed % 2);
			patterns[i] = (struct trawl_pattern){ words[i], strlen(words[i]) };
		}
		dawg = compile_texts((const char *[]){ words[0], words[1], words[2], words[3],
						       NULL },
				     0, "cw:dawg");
		assert_int_equal(
			trawl_oracle_build(patterns, 4, TRAWL_ORACLE_LINEAR, &oracle, NULL), 0);
		for (size_t round = 0; round < 100; round++) {
			bool is_factor = false;

			random_word(&random, probe, random_between(&random, 1, 6), 3);
			for (size_t i = 0; i < 4; i++) {
				is_factor |= !!strstr(words[i], probe);
				assert_true(accepts(oracle, words[i] + round % patterns[i].len));
			}
			assert_int_equal(!!walk(dawg, probe, strlen(probe), true), is_factor);
		}
		trawl_oracle_free(oracle);
		assert_int_equal(trawl_oracle_build(patterns, 4, TRAWL_ORACLE_FROM_TRIE, &oracle,
						    NULL),
				 -EOPNOTSUPP);
		trawl_free(dawg);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(shift_and_has_the_tables_of_examples_3_56_and_3_58),
		cmocka_unit_test(bpac_has_the_tables_of_examples_3_68_and_3_69),
		cmocka_unit_test(every_engine_solves_the_toolkits_example),
		cmocka_unit_test(dna_has_five_columns),
		cmocka_unit_test(the_rarest_byte_is_compared_first),
		cmocka_unit_test(the_three_oracle_constructions_agree),
		cmocka_unit_test(oracles_accept_what_figures_4_1_and_4_2_say),
		cmocka_unit_test(a_sets_dawg_has_its_factors_and_its_oracle_at_least_those),
	};

	return cmocka_run_group_tests_name("thesis", tests, NULL, NULL);
}
