// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Both tree algorithms against the definition of a derivation, which reads the text itself. */
#include "../../lib/tree/grammar.h"
#include "unit.h"

#define PRODUCTIONS 8
#define MOST_TEXT 1024

/* Labels are one byte, and there are no spaces. */
struct rules {
	char head[PRODUCTIONS], body[PRODUCTIONS][128];
};

static const char *after_term(const char *term)
{
	if (*++term != '(')
		return term;
	for (int depth = 0;; term++) {
		depth += (*term == '(') - (*term == ')');
		if (!depth)
			return term + 1;
	}
}

/* @tried has a bit for each nonterminal that is being derived at this node already. */
// NOLINTNEXTLINE(misc-no-recursion)
static bool yields(const struct rules *rules, const char *template, const char *term, u32 tried)
{
	if (*template >= 'A' && *template <= 'Z') {
		u32 bit = BIT(*template - 'A');

		for (size_t i = 0; i < PRODUCTIONS && !(tried & bit); i++)
			if (rules->head[i] == *template &&
			    yields(rules, rules->body[i], term, tried | bit))
				return true;
		return false;
	}
	if (*template ++ != *term++)
		return false;
	for (bool first = true; *template == (first ? '(' : ','); first = false) {
		if (!yields(rules, ++template, ++term, 0))
			return false;
		template = after_term(template);
		term = after_term(term);
	}
	return true;
}

// NOLINTNEXTLINE(misc-no-recursion)
static char *write_term(u64 *random, char *text, u32 depth, const char *leaves)
{
	u32 arity = depth && !one_in(random, 6) ? random_between(random, 1, 2) : 0;

	*text++ = (char)(arity ? "-~+*"[2 * arity - 2 + random_below(random, 2)] :
				 leaves[random_below(random, strlen(leaves))]);
	for (u32 i = 0; i < arity; i++) {
		*text++ = i ? ',' : '(';
		text = write_term(random, text, depth - 1, leaves);
	}
	if (arity)
		*text++ = ')';
	*text = 0;
	return text;
}

static int note(const struct trawl_tree_match *match, void *found)
{
	((u8 *)found)[match->start] ^= BIT(match->production);
	return 0;
}

static struct trawl_grammar *compile(const char *text)
{
	struct trawl_grammar *grammar;

	assert_int_equal(trawl_grammar_compile(text, strlen(text), &grammar, NULL), 0);
	return grammar;
}

static void random_grammars_agree(void **state)
{
	size_t deep_matches = 0;

	for (u64 seed = 1; seed <= seeds(1500); seed++) {
		char text[2 * MOST_TEXT] = "", term[MOST_TEXT];
		u8 wanted[MOST_TEXT] = {};
		struct trawl_grammar *grammar;
		struct rules rules;
		u64 random = seed;

		for (size_t i = 0; i < PRODUCTIONS; i++) {
			rules.head[i] = "ABC"[i % 3];
			write_term(&random, rules.body[i], (i + 1) / 2 % 4,
				   i < 2 ? "ab" : "aABCAB");
			sprintf(text + strlen(text), "%c -> %s\n", rules.head[i], rules.body[i]);
		}
		write_term(&random, term, random_between(&random, 2, 6), "ab");
		for (size_t at = 0; term[at]; at++) {
			for (size_t i = 0; i < PRODUCTIONS && !strchr("(,)", term[at]); i++)
				wanted[at] |= yields(&rules, rules.body[i], term + at, 0) << i;
			deep_matches += wanted[at] >> 3 & 1;
		}
		grammar = compile(text);
		for (int algorithm = 0; algorithm < 2; algorithm++) {
			u8 found[MOST_TEXT] = {};

			assert_int_equal(trawl_tree_scan(grammar, term, strlen(term), algorithm,
							 note, found, NULL),
					 0);
			assert_memory_equal(found, wanted, MOST_TEXT);
		}
		trawl_grammar_free(grammar);
	}
	assert_true(deep_matches > 200);
}

static void a_label_shifts_to_the_next_level_that_has_it(void **state)
{
	struct trawl_grammar *grammar = compile("A -> f(g(h(f(a))))\nA -> k(a)");

	assert_int_equal(grammar->state[*trawl_path_edge(grammar, 0, "f", 1, 1)].shift, 3);
	assert_true(grammar->state[*trawl_path_edge(grammar, 0, "k", 1, 1)].shift >
		    TRAWL_GRAMMAR_MAX_DEPTH);
	trawl_grammar_free(grammar);
}

static int count(const struct trawl_tree_match *match, void *total)
{
	++*(size_t *)total;
	return 0;
}

static char *nested(const char *before, size_t depth)
{
	char *text = calloc(strlen(before) + 3 * depth + 2, 1), *at = stpcpy(text, before);

	for (size_t i = 0; i < depth; i++)
		at = stpcpy(at, "f(");
	*at++ = 'a';
	memset(at, ')', depth);
	return text;
}

static void a_tree_a_million_deep_is_matched(void **state)
{
	struct trawl_grammar *grammar = compile("A -> a\nA -> f(A)");
	char *term = nested("", 1000000);
	size_t total = 0;

	assert_int_equal(trawl_tree_scan(grammar, term, strlen(term), TRAWL_TREE_SHIFTS, count,
					 &total, NULL),
			 0);
	assert_int_equal(total, 1000001);
	trawl_grammar_free(grammar);
	free(term);
}

static void a_template_is_refused_just_past_its_depth(void **state)
{
	char *fits = nested("A -> ", TRAWL_GRAMMAR_MAX_DEPTH - 1),
	     *past = nested("A -> ", TRAWL_GRAMMAR_MAX_DEPTH);
	struct trawl_grammar *grammar = compile(fits);
	struct trawl_error error;
	size_t total = 0;

	trawl_tree_scan(grammar, past + 5, strlen(past + 5), TRAWL_TREE_SHIFTS, count, &total,
			NULL);
	assert_int_equal(total, 1);
	trawl_grammar_free(grammar);
	assert_int_equal(trawl_grammar_compile(past, strlen(past), &grammar, &error), -E2BIG);
	assert_int_equal(error.offset, 5 + 2 * TRAWL_GRAMMAR_MAX_DEPTH);
	free(fits);
	free(past);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(random_grammars_agree),
		cmocka_unit_test(a_label_shifts_to_the_next_level_that_has_it),
		cmocka_unit_test(a_tree_a_million_deep_is_matched),
		cmocka_unit_test(a_template_is_refused_just_past_its_depth),
	};

	return cmocka_run_group_tests_name("tree", tests, NULL, NULL);
}
