// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A calculator for the algebra of automata, in reverse Polish notation. */
#include <errno.h>
#include <string.h>
#include <trawl/nfa.h>

#include "../common/escape.h"
#include "../common/patterns.h"
#include "../common/text.h"
#include "commands.h"

#define MAX_STACK 32
#define NO_NUMBER 0

static const struct step {
	const char *name;
	size_t operands;
	int how;
	size_t usual; /* the number when none is given */
} steps[] = {
	{ "merge", 2, TRAWL_NFA_MERGE },
	{ "union", 2, TRAWL_NFA_UNION },
	{ "concat", 2, TRAWL_NFA_CONCATENATION },
	{ "closure", 1, TRAWL_NFA_CLOSURE },
	{ "sequence", 1, TRAWL_NFA_SEQUENCE },
	{ "trim", 1, TRAWL_NFA_TRIM },
	{ "determinise", 1, TRAWL_NFA_DETERMINISE, 10000 },
	{ "R", 1, TRAWL_NFA_R, 1 },
	{ "D", 1, TRAWL_NFA_D, 1 },
	{ "I", 1, TRAWL_NFA_I, 1 },
	{ "DIR", 1, TRAWL_NFA_DIR, 1 },
	{ "DIRT", 1, TRAWL_NFA_DIRT, 1 },
	{ "substrings", 1, TRAWL_NFA_SUBSTRINGS, 1 },
	{ "subsequences", 1, TRAWL_NFA_SUBSEQUENCES, 1 },
	{},
};

struct calculator {
	struct patterns patterns;
	struct trawl_nfa *stack[MAX_STACK];
	size_t depth;
	uint64_t accepted;
};

static int push(struct calculator *c, size_t number)
{
	struct trawl_error error;

	if (number >= c->patterns.count)
		return complain("there is no pattern %zu", number);
	if (c->depth == MAX_STACK)
		return complain("the stack holds at most %d automata", MAX_STACK);
	if (trawl_nfa_compile(&c->patterns.pattern[number], &c->stack[c->depth], &error)) {
		error.pattern = number;
		return complain("%s", describe_error(&c->patterns, &error));
	}
	c->depth++;
	return 0;
}

static int take_step(struct calculator *c, const char *word, size_t place)
{
	size_t len = strcspn(word, "="), number;
	const struct step *step = steps;
	struct trawl_nfa **operand, *result;
	struct trawl_error error;

	if (read_count(word, SIZE_MAX, &number))
		return push(c, number);
	while (step->name && (strlen(step->name) != len || strncmp(step->name, word, len) != 0))
		step++;
	number = step->usual;
	if (!step->name || (word[len] && (step->usual == NO_NUMBER ||
					  !read_count(word + len + 1, SIZE_MAX, &number))))
		return complain("step %zu, '%s', is not understood; see 'trawl automaton --help'",
				place, word);
	if (c->depth < step->operands)
		return complain("step %zu, '%s', needs %zu on the stack", place, word,
				step->operands);

	operand = &c->stack[c->depth - step->operands];
	if (step->operands == 2 ?
		    trawl_nfa_combine(step->how, operand[0], operand[1], &result, &error) :
		    trawl_nfa_transform(step->how, operand[0], number, &result, &error))
		return complain("step %zu, '%s': %s", place, word, error.message);
	for (size_t i = 0; i < step->operands; i++)
		trawl_nfa_free(c->stack[--c->depth]);
	c->stack[c->depth++] = result;
	return 0;
}

static int try_line(const char *line, size_t len, size_t number, void *context)
{
	struct calculator *c = context;
	int distance = trawl_nfa_run(c->stack[0], line, len);

	if (distance < 0)
		return distance == -ENOENT ? 0 : complain("out of memory");
	c->accepted++;
	printf("%d\t", distance);
	put_line(line, len);
	return 0;
}

static int use_result(struct calculator *c, const struct options *options)
{
	if (c->depth != 1)
		return complain("the steps leave %zu automata, not one", c->depth);
	if (!options->dot)
		return for_each_line("-", try_line, c) ? STATUS_ERROR :
							 conclude(options, c->accepted);
	if (trawl_nfa_dot(c->stack[0], stdout) == -E2BIG)
		return complain("the automaton has too many states to draw");
	return 0;
}

int run_automaton(const struct options *options)
{
	struct calculator c = {};
	int status = gather_patterns(&c.patterns, options);

	for (size_t i = 0; !status && !options->operand_count && i < c.patterns.count; i++)
		status = push(&c, i);
	for (size_t i = 0; !status && i < options->operand_count; i++)
		status = take_step(&c, options->operands[i], i + 1);
	if (!status)
		status = use_result(&c, options);
	while (c.depth)
		trawl_nfa_free(c.stack[--c.depth]);
	free_patterns(&c.patterns);
	return status;
}
