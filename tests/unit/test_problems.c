// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * All 192 problems against their definitions, which work on lists of words and
 * know nothing of automata. The C library says which words a regex has.
 */
#include <regex.h>

#include "../../lib/automata/machine.h"
#include "unit.h"

#define TEXT 7
#define LONGEST_WORD (TEXT + 1)
#define MOST_WORDS 2048
#define NEVER 99

struct language {
	char word[MOST_WORDS][LONGEST_WORD + 1];
	size_t count;
};

struct problem {
	char code[7], text[TEXT + 1], written[2][64];
	struct trawl_pattern pattern[2];
	u32 count, errors, least;
	u32 cost[2][TEXT + 1][TEXT + 1]; /* of each pattern, from a start to an end */
};

static bool fits(char wanted, char byte)
{
	return wanted == '.' || wanted == byte;
}

static u32 least_of(u32 a, u32 b)
{
	return a < b ? a : b;
}

/* The fewest errors, up to @left, that turn @word into all of text[0, len). */
// NOLINTNEXTLINE(misc-no-recursion)
static u32 distance(const char *code, const char *word, const char *text, int len, int left)
{
	bool edits = code[3] == 'D' || code[3] == 'G', gaps = code[0] == 'Q';
	u32 best = NEVER;

	if (left < 0 || (!*word && !len))
		return left < 0 ? NEVER : 0;
	if (*word && len)
		best = fits(*word, *text) ?
			       distance(code, word + 1, text + 1, len - 1, left) :
			       1 + distance(code, word + 1, text + 1, len - 1, left - 1);
	if (gaps && *word && len && !fits(*word, *text))
		best = least_of(best, distance(code, word, text + 1, len - 1, left));
	if (edits && *word)
		best = least_of(best, 1 + distance(code, word + 1, text, len, left - 1));
	if (edits && len)
		best = least_of(best, 1 + distance(code, word, text + 1, len - 1, left - 1));
	if (code[3] == 'G' && *word && word[1] && len && fits(word[1], *text)) {
		int second = 1;

		while (gaps && second < len && !fits(*word, text[second]))
			second++;
		if (second < len && fits(*word, text[second]))
			best = least_of(best, 1 + distance(code, word + 2, text + second + 1,
							   len - second - 1, left - 1));
	}
	return best;
}

static void add_word(struct language *language, const char *word)
{
	for (size_t i = 0; i < language->count; i++)
		if (!strcmp(language->word[i], word))
			return;
	assert_true(language->count < MOST_WORDS);
	memcpy(language->word[language->count++], word, strlen(word) + 1);
}

/* Adds @word or, for a subpattern, each of its parts. */
static void add_parts(const struct problem *p, struct language *language, const char *word)
{
	u32 len = strlen(word);

	for (u32 chosen = p->code[1] == 'F' ? BIT(len) - 1 : 1; chosen < BIT(len); chosen++) {
		u32 run = chosen >> __ffs64(chosen), part_len = 0;
		char part[LONGEST_WORD + 1] = {};

		for (u32 i = 0; i < len; i++)
			if (chosen >> i & 1)
				part[part_len++] = word[i];
		if (part_len >= p->least && (p->code[0] == 'Q' || !(run & (run + 1))))
			add_word(language, part);
	}
}

static void write_word(const struct problem *p, u64 *random, char *word)
{
	random_word(random, word, random_between(random, 3, 4), 3);
	if (p->code[4] == 'D' && one_in(random, 2))
		word[random_below(random, 3)] = '.';
}

/* Words are over a, b and the don't-care, which is c here. */
static void list_regex(const struct problem *p, const char *regex, struct language *language)
{
	char anchored[80], word[LONGEST_WORD + 1] = "";
	regex_t compiled;

	snprintf(anchored, sizeof(anchored), "^(%s)$", regex);
	for (char *dot = strchr(anchored, '.'); dot; dot = strchr(dot, '.'))
		*dot = 'c';
	assert_int_equal(regcomp(&compiled, anchored, REG_EXTENDED | REG_NOSUB), 0);
	for (u32 len = 1, words = 3; len <= LONGEST_WORD; len++, words *= 3) {
		for (u32 number = 0; number < words; number++) {
			for (u32 i = 0, rest = number; i < len; i++, rest /= 3)
				word[i] = "abc"[rest % 3];
			word[len] = 0;
			if (regexec(&compiled, word, 0, NULL, 0))
				continue;
			for (char *dot = strchr(word, 'c'); dot; dot = strchr(dot, 'c'))
				*dot = '.';
			add_parts(p, language, word);
		}
	}
	regfree(&compiled);
}

static void make_pattern(struct problem *p, u32 number, u64 *random)
{
	static const char *const endless[] = { "a(b|ab)+a", "ab*ba", "(ab){2,}", "b.a+", "a.*bb" };
	static const char *const bounded[] = { "a(b|ab)a?b", "(ab|b){2,3}a", "b.a{1,3}" };
	static struct language language;
	char *written = p->written[number], word[8] = "";
	bool cares = p->code[4] == 'C';

	language.count = 0;
	if (p->code[2] == 'I') {
		/* The parts of an endless language cannot be listed. */
		sprintf(written, "%s",
			p->code[1] == 'F' ? endless[random_below(random, cares ? 3 : 5)] :
					    bounded[random_below(random, cares ? 2 : 3)]);
		list_regex(p, written, &language);
	}
	for (u32 i = 0; p->code[2] != 'I' && i < (p->code[2] == 'F' ? 2 : 1); i++) {
		write_word(p, random, word);
		sprintf(written + strlen(written), "%s%s", i ? "|" : "", word);
		add_parts(p, &language, word);
	}
	p->pattern[number] = (struct trawl_pattern){ written, strlen(written), 0, p->errors };

	for (int end = 0; end <= TEXT; end++) {
		for (int start = 0; start <= end; start++) {
			u32 *cost = &p->cost[number][start][end];

			*cost = NEVER;
			for (size_t i = 0; i < language.count; i++)
				*cost = least_of(*cost, distance(p->code, language.word[i],
								 p->text + start, end - start,
								 (int)p->errors));
		}
	}
}

static u32 cost_in_turn(const struct problem *p, u32 start, u32 end)
{
	u32 best = NEVER;

	for (u32 first_end = start; first_end <= end; first_end++)
		for (u32 second = first_end; second <= end; second++)
			best = least_of(best,
					p->cost[0][start][first_end] + p->cost[1][second][end]);
	return best;
}

static size_t solve_by_definition(const struct problem *p, struct trawl_match *matches)
{
	bool in_turn = p->code[5] == 'S', shortest = in_turn || p->code[0] == 'Q';
	size_t count = 0;

	for (u32 end = 1; end <= TEXT; end++) {
		for (u32 number = in_turn; number < p->count; number++) {
			struct trawl_match best = { 0, end, number, NEVER };

			for (u32 start = 0; start <= end; start++) {
				u32 cost = in_turn ? cost_in_turn(p, start, end) :
						     p->cost[number][start][end];

				if (cost < best.distance || (cost == best.distance && shortest))
					best = (struct trawl_match){ start, end, number, cost };
			}
			if (best.distance < NEVER)
				matches[count++] = best;
		}
	}
	return count;
}

struct answers {
	struct trawl_match match[2 * TEXT];
	size_t count;
	bool starts;
};

/* Keeps them by end and then pattern. */
static int collect(const struct trawl_match *match, void *context)
{
	struct answers *a = context;
	size_t slot = a->count++;

	assert_true(slot < 2 * (size_t)TEXT && (!slot || a->match[slot - 1].end <= match->end));
	if (slot && a->match[slot - 1].end == match->end &&
	    a->match[slot - 1].pattern > match->pattern) {
		a->match[slot] = a->match[slot - 1];
		slot--;
	}
	a->match[slot] = *match;
	a->match[slot].start *= a->starts;
	return 0;
}

static void check_problem(const struct problem *p, struct trawl_match *wanted, size_t count,
			  u32 flags)
{
	struct trawl_options options = { .problem = p->code,
					 .least_length = p->least,
					 .flags = flags };
	struct answers whole = { .starts = !flags }, pieces = whole;
	struct trawl_stream *stream;
	struct trawl_error error;
	struct trawl_set *set;

	if (trawl_compile(p->pattern, p->count, &options, &set, &error))
		fail_msg("%s, %s: %s", p->code, p->written[0], error.message);
	trawl_scan(set, guarded(p->text, TEXT, true), TEXT, collect, &whole);
	assert_int_equal(trawl_stream_open(set, &stream), 0);
	for (size_t i = 0; i < TEXT; i++)
		trawl_stream_scan(stream, p->text + i, 1, collect, &pieces);
	trawl_stream_end(stream, collect, &pieces);
	trawl_stream_close(stream);
	trawl_free(set);
	for (size_t i = 0; flags && i < count; i++)
		wanted[i].start = 0;
	if (whole.count != count || pieces.count != count ||
	    memcmp(whole.match, wanted, count * sizeof(*wanted)) != 0 ||
	    memcmp(pieces.match, wanted, count * sizeof(*wanted)) != 0)
		fail_msg("%s, flags %u, k %u, least %u: '%s' '%s' in '%s'", p->code, flags,
			 p->errors, p->least, p->written[0], p->written[1], p->text);
}

static size_t try_code(u32 index, u64 seed)
{
	static const char *const axes[] = { "SQ", "FS", "OFI", "ERDG", "CD", "OS" };
	u64 random = seed * 192 + index;
	struct trawl_match wanted[2 * TEXT];
	struct problem p = {};
	size_t count;

	for (u32 axis = 0; axis < 6; index /= strlen(axes[axis++]))
		p.code[axis] = axes[axis][index % strlen(axes[axis])];
	p.count = p.code[2] == 'O' && p.code[5] == 'O' ? 1 : 2;
	p.errors = p.code[3] == 'E' ? 0 : 1 + (p.code[2] != 'I' && one_in(&random, 3));
	p.least = p.code[1] == 'S' ? random_between(&random, p.errors + 1, 3) : 0;
	random_word(&random, p.text, TEXT, p.code[2] == 'I' && seed % 3 ? 2 : 3);
	for (u32 i = 0; i < p.count; i++)
		make_pattern(&p, i, &random);
	count = solve_by_definition(&p, wanted);
	check_problem(&p, wanted, count, 0);
	check_problem(&p, wanted, count, TRAWL_NO_START);
	return count;
}

static void every_code_agrees_with_its_definition(void **state)
{
	for (u32 index = 0; index < 192; index++) {
		size_t matches = 0;

		/* Some codes seldom match in so short a text; they go on until they have. */
		for (u64 seed = 1; seed <= seeds(3) || !matches; seed++) {
			assert_true(seed <= seeds(20000));
			matches += try_code(index, seed);
		}
	}
}

static int add_to_digest(const struct trawl_match *match, void *digest)
{
	*(u64 *)digest += (match->end * 1009 + match->pattern) *
			  (match->end + 7 * match->distance + 1);
	return 0;
}

/* The definitions are too slow for this, and the automaton has been held to them. */
static void holubs_sequences_agree_with_the_automaton_at_any_length(void **state)
{
	static const char *const codes[] = { "QFFEDO", "QFFRDO", "QFFDDO", "QFFGDO" };
	static char words[6][101], text[601];

	for (u64 seed = 1; seed <= seeds(40); seed++) {
		struct trawl_pattern patterns[6];
		u64 random = seed, digest[2] = {};

		random_word(&random, text, 600, 3);
		for (size_t i = 0; i < 6; i++) {
			random_word(&random, words[i], random_between(&random, 4, 100), 3);
			patterns[i] = (struct trawl_pattern){ words[i], strlen(words[i]), 0,
							      seed % 4 ? random_below(&random, 4) :
									 0 };
		}
		for (u32 fast = 0; fast < 2; fast++) {
			struct trawl_options options = { .problem = codes[seed % 4],
							 .flags = fast * TRAWL_NO_START };
			struct trawl_set *set;

			assert_int_equal(
				trawl_compile(patterns, 1 + seed % 6, &options, &set, NULL), 0);
			assert_string_equal(set->machine->name, fast ? "holub" : "nfa");
			trawl_scan(set, text, 600, add_to_digest, &digest[fast]);
			trawl_free(set);
		}
		assert_true(digest[0] && digest[0] == digest[1]);
	}
}

static int add_in_order(const struct trawl_match *match, void *digest)
{
	*(u64 *)digest = *(u64 *)digest * 1000003 + match->start * 4096 + match->end * 64 +
			 match->pattern * 8 + match->distance;
	return 0;
}

static void the_automaton_keeps_the_planners_order(void **state)
{
	static const u32 distances[] = { 0, TRAWL_EDIT, TRAWL_TRANSPOSE };

	for (u64 seed = 1; seed <= seeds(300); seed++) {
		struct trawl_pattern patterns[5] = { [4] = { "zz+", 3, TRAWL_REGEX, 1 } };
		u64 random = seed, digest[2] = {};
		char words[4][16], text[41];

		random_word(&random, text, 40, 3);
		for (size_t i = 0; i < 4; i++) {
			u32 len = random_between(&random, 3, 12);

			random_word(&random, words[i], len, 3);
			if (len > 6)
				words[i][random_between(&random, 3, len - 4)] = '|';
			patterns[i] = (struct trawl_pattern){ words[i], len,
							      distances[seed % 3] |
								      (seed % 2 ? TRAWL_REGEX : 0),
							      random_below(&random, 3) };
		}
		for (u32 simulated = 0; simulated < 2; simulated++) {
			struct trawl_set *set;

			assert_int_equal(trawl_compile(patterns, 4 + simulated, NULL, &set, NULL),
					 0);
			assert_int_equal(set->machine != NULL, simulated);
			trawl_scan(set, text, 40, add_in_order, &digest[simulated]);
			trawl_free(set);
		}
		assert_int_equal(digest[0], digest[1]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_code_agrees_with_its_definition),
		cmocka_unit_test(holubs_sequences_agree_with_the_automaton_at_any_length),
		cmocka_unit_test(the_automaton_keeps_the_planners_order),
	};

	return cmocka_run_group_tests_name("problems", tests, NULL, NULL);
}
