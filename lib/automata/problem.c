// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../approx/holub.h"
#include "../core/expression/plain.h"
#include "algebra.h"
#include "machine.h"
#include "problem.h"

#define DONT_CARE_HINT \
	"'.' is a don't-care, which needs D as the fifth letter; write \\. for the byte"
#define LEAST_HINT \
	"k must be less than the length of the shortest subpattern; raise it with --least"
#define EXACT_HINT "k must be 0 with E as the fourth letter; the others are R, D and G"

enum axis {
	NATURE,
	INTEGRITY,
	NUMBER,
	MATCHING,
	IMPORTANCE,
	INSTANCES,
	AXES
};

struct solver {
	struct trawl_builder builder;
	const struct trawl_request *request;
	const struct trawl_options *options;
	struct trawl_pattern *patterns; /* copies, with the flags that the code implies */
	size_t count;
	char code[AXES]; /* a ? leaves that axis to each pattern's flags */
	struct trawl_set *set;
};

static int reject(struct solver *s, size_t pattern, const char *cause)
{
	trawl_refuse(&s->builder, pattern, cause);
	s->builder.err = -EINVAL;
	return -EINVAL;
}

static int read_code(struct solver *s, const char *code)
{
	static const char *const letters[AXES] = { "SQ", "FS", "OFI", "ERDG", "CD", "OS" };

	memcpy(s->code, "SF??DO", AXES);
	for (u32 axis = 0; code && axis < AXES; axis++) {
		if (strlen(code) != AXES || !strchr(letters[axis], code[axis]))
			return reject(
				s, TRAWL_NOWHERE,
				"a problem's code is six letters: [SQ][FS][OFI][ERDG][CD][OS]");
		s->code[axis] = code[axis];
	}
	if (s->options->least_length && s->code[INTEGRITY] != 'S')
		return reject(s, TRAWL_NOWHERE, "a least length needs S as the second letter");
	if (s->code[NUMBER] == 'O' && s->code[INSTANCES] == 'O' && s->count > 1)
		return reject(
			s, 1,
			"a second pattern needs F or I as the third letter, or S as the sixth");
	return 0;
}

static u32 distance_flags(char matching)
{
	return matching == 'G' ? TRAWL_TRANSPOSE : (matching == 'D') * TRAWL_EDIT;
}

static int copy_patterns(struct solver *s, const struct trawl_pattern *patterns)
{
	u32 implied = distance_flags(s->code[MATCHING]);

	s->patterns = trawl_scratch(&s->builder, s->count, sizeof(*patterns));
	for (size_t i = 0; s->patterns && i < s->count; i++) {
		u32 flags = patterns[i].flags;

		if (flags & (TRAWL_REGEX | TRAWL_PCRE) && strchr("OF", s->code[NUMBER]))
			return reject(s, i, "a regular expression needs I as the third letter");
		if (s->code[MATCHING] != '?' && trawl_metric_of(flags) &&
		    trawl_metric_of(flags) != trawl_metric_of(implied))
			return reject(s, i, "the fourth letter names another distance");
		s->patterns[i] = patterns[i];
		s->patterns[i].flags |= implied | (s->code[NUMBER] == 'I') * TRAWL_REGEX;
	}
	return s->builder.err;
}

static int check_terms(struct solver *s, const struct trawl_terms *terms)
{
	for (const struct trawl_term *term = terms->term; term < terms->term + terms->count;
	     term++) {
		if (term->has_siblings && s->code[NUMBER] == 'O')
			return reject(s, term->pattern,
				      "alternatives need F or I as the third letter");
		if (term->errors && s->code[MATCHING] == 'E')
			return reject(s, term->pattern, EXACT_HINT);
		for (u32 at = 0; at < term->len && s->code[IMPORTANCE] == 'C'; at++) {
			u32 symbol = trawl_symbol_at(terms, term, at);

			if (symbol >= TRAWL_SYMBOL_CLASS &&
			    trawl_class_size(&terms->classes[symbol - TRAWL_SYMBOL_CLASS]) == 256)
				return reject(s, term->pattern, DONT_CARE_HINT);
		}
	}
	return 0;
}

static int check_automaton(struct solver *s, size_t number, const struct trawl_nfa *nfa, u32 errors)
{
	if (errors && s->code[MATCHING] == 'E')
		return reject(s, number, EXACT_HINT);
	for (u32 i = 0; i < nfa->arcs && s->code[IMPORTANCE] == 'C'; i++)
		if (trawl_class_size(&nfa->arc[i].bytes) == 256)
			return reject(s, number, DONT_CARE_HINT);
	return 0;
}

static bool is_about_whole_strings(const struct solver *s)
{
	return s->code[NATURE] == 'S' && s->code[INTEGRITY] == 'F' && s->code[INSTANCES] == 'O';
}

/* The axes that apply to one pattern: integrity, nature and way of matching. */
static int build_pattern(struct solver *s, size_t number, struct trawl_nfa *nfa)
{
	const struct trawl_pattern *pattern = &s->patterns[number];
	bool is_sequence = s->code[NATURE] == 'Q';
	u32 wishes = is_about_whole_strings(s) * TRAWL_MARK_LENGTHS |
		     s->request->mirrored * TRAWL_MIRROR;
	int shortest;
	u32 errors;

	if (trawl_nfa_of_pattern(&s->builder, pattern, number, wishes, nfa, &errors) ||
	    check_automaton(s, number, nfa, errors))
		return s->builder.err;
	if (s->code[INTEGRITY] == 'S') {
		trawl_become(nfa, trawl_parts_of(nfa, max_t(size_t, s->options->least_length, 1),
						 is_sequence));
		trawl_become(nfa, trawl_trim(nfa));
	}
	shortest = trawl_shortest(nfa);
	if (shortest == -ENOENT)
		return reject(s, number, "the pattern is shorter than the least length");
	if (errors && shortest >= 0 && errors >= (u32)shortest)
		return reject(s, number,
			      s->code[INTEGRITY] == 'S' ?
				      LEAST_HINT :
				      "k must be less than the length of the shortest match");
	if (is_sequence)
		trawl_become(nfa, trawl_with_gaps(nfa));
	trawl_become(nfa, trawl_with_errors(nfa, trawl_errors_of(trawl_metric_of(pattern->flags)),
					    errors));
	if (shortest < 0)
		nfa->err = shortest;
	for (u32 state = 0; state < nfa->states; state++)
		nfa->accepts[state] += nfa->accepts[state] ? number : 0;
	return trawl_nfa_check(&s->builder, nfa, number);
}

static struct trawl_nfa anything(void)
{
	struct trawl_nfa nfa = {};

	trawl_accept(&nfa, trawl_add_states(&nfa, 1), 1);
	trawl_add_arc(&nfa, (struct trawl_arc){ .kind = TRAWL_ARC_GAP, .bytes = TRAWL_ANY_BYTE });
	return trawl_seal(&nfa);
}

/* The axes of number and instances. */
static int build_automaton(struct solver *s, struct trawl_nfa *whole)
{
	bool in_turn = s->code[INSTANCES] == 'S' && s->count;
	struct trawl_nfa *parts = trawl_scratch(&s->builder, 2 * s->count, sizeof(*parts));
	size_t made = 0, states = 0, arcs = 0;

	for (size_t i = 0; parts && i < s->count && !s->builder.err; i++) {
		if (in_turn && i)
			parts[made++] = anything();
		build_pattern(s, i, &parts[made]);
		states += parts[made].states;
		arcs += parts[made++].arcs;
		if (states > TRAWL_NFA_MAX_STATES || arcs > TRAWL_NFA_MAX_TRANSITIONS)
			trawl_nfa_check(&s->builder, &(struct trawl_nfa){ .err = -E2BIG }, i);
	}
	if (!s->builder.err) {
		*whole = in_turn ? trawl_concatenation(parts, made) : trawl_union(parts, made);
		trawl_become(whole, trawl_trim(whole));
		trawl_nfa_check(&s->builder, whole, TRAWL_NOWHERE);
	}
	while (made)
		trawl_nfa_clear(&parts[--made]);
	return s->builder.err;
}

/* Edits make a match longer or shorter than its pattern, and the pattern's length is the order. */
static const u16 *take_lengths(struct trawl_builder *builder, struct trawl_nfa *nfa)
{
	u16 *lengths = trawl_alloc(builder, nfa->states, sizeof(*lengths));

	for (u32 state = 0; lengths && state < nfa->states; state++) {
		lengths[state] = nfa->accepts[state] >> TRAWL_LENGTH_SHIFT;
		nfa->accepts[state] &= BIT(TRAWL_LENGTH_SHIFT) - 1;
	}
	return lengths;
}

static int simulate(struct solver *s)
{
	struct trawl_builder *builder = &s->builder;
	struct trawl_simulation *simulation = trawl_alloc(builder, 1, sizeof(*simulation));
	bool has_gaps = s->code[NATURE] == 'Q' || s->code[INSTANCES] == 'S';
	u32 flags = has_gaps * TRAWL_RUN_SHORTEST |
		    !!(s->options->flags & TRAWL_MID_LINE) * TRAWL_RUN_MID_LINE;
	struct trawl_nfa nfa = {}, kept;

	if (simulation && !build_automaton(s, &nfa)) {
		const u16 *lengths = take_lengths(builder, &nfa);

		kept = nfa;
		kept.accepts = trawl_keep(builder, nfa.accepts, nfa.states, sizeof(u32));
		kept.first = trawl_keep(builder, nfa.first, nfa.states + 1, sizeof(u32));
		kept.arc = trawl_keep(builder, nfa.arc, nfa.arcs, sizeof(*nfa.arc));
		if (!builder->err && trawl_simulation_init(simulation, &kept, s->count, flags))
			trawl_fail(builder, -ENOMEM, "out of memory");
		simulation->lengths = lengths;
		s->set->machine = &simulation->machine;
	}
	trawl_nfa_clear(&nfa);
	return builder->err;
}

/* Sets @plain to whether the set's terms hold all the patterns. */
static int parse_as_plain(struct solver *s, bool *plain)
{
	struct trawl_sorter sorter = { .mirrored = s->request->mirrored };
	u32 mark = trawl_mark(&s->builder);

	*plain = !trawl_parse_sorting(&s->builder, s->patterns, s->count, &s->set->terms, &sorter);
	if (*plain)
		return check_terms(s, &s->set->terms);
	if (s->builder.failure.needs_simulation) {
		trawl_roll_back(&s->builder, mark);
		s->builder.err = 0;
		s->set->terms = (struct trawl_terms){};
	}
	return s->builder.err;
}

/* Leaves set->machine NULL if the core is to take the terms. */
static int choose_engine(struct solver *s, bool plain)
{
	const struct trawl_request *request = s->request;
	bool is_simple = plain && s->code[INTEGRITY] == 'F' && s->code[INSTANCES] == 'O';
	bool suits_holub = is_simple && s->options->flags & TRAWL_NO_START &&
			   !s->set->terms.has_domains;
	bool names_holub = request->engine == TRAWL_ENGINE_GUEST &&
			   request->guest.build == trawl_holub_guest;
	enum trawl_metric metric = trawl_metric_of(distance_flags(s->code[MATCHING]));

	if (is_simple && s->code[NATURE] == 'S')
		return 0;
	if (s->options->flags & TRAWL_AS_KERNEL)
		return trawl_refuse(
			&s->builder, TRAWL_NOWHERE,
			"of the problems, the kernel takes only whole strings of fixed length");
	if (request->engine != TRAWL_ENGINE_AUTO && !(names_holub && suits_holub))
		return trawl_refuse(
			&s->builder, TRAWL_NOWHERE,
			names_holub && is_simple ?
				"this engine cannot tell where a sequence starts, so it can only count or select lines" :
				"this engine takes only whole strings of fixed length");
	if (!suits_holub)
		return simulate(s);
	s->set->machine = trawl_sequences_build(&s->builder, &s->set->terms, s->count,
						names_holub ?
							trawl_holub_metric(request->guest.details) :
							metric);
	return s->builder.err;
}

int trawl_solve(const struct trawl_request *request, const struct trawl_options *options,
		const struct trawl_pattern *patterns, size_t count, struct trawl_set **set,
		struct trawl_failure *failure)
{
	struct solver s = { { .limits = request->limits }, request, options, .count = count };
	bool plain;

	s.set = trawl_alloc(&s.builder, 1, sizeof(*s.set));
	if (!s.set || read_code(&s, options->problem) || copy_patterns(&s, patterns) ||
	    parse_as_plain(&s, &plain) || choose_engine(&s, plain) ||
	    trawl_set_finish(&s.builder, request, patterns, count, s.set)) {
		*failure = s.builder.failure;
		trawl_roll_back(&s.builder, 0);
		return s.builder.err;
	}
	*set = s.set;
	return 0;
}
