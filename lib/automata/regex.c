// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From a pattern to its automaton: chains for a plain one, Thompson's construction for a regex. */
#include "../core/pattern/parse.h"
#include "../core/pattern/syntax.h"
#include "algebra.h"

#define MAX_NESTING 256
#define MAX_REPEAT TRAWL_MAX_LENGTH
#define UNBOUNDED U32_MAX
/* Chains of empty arcs are only shortened by so many, to keep the time linear. */
#define MAX_SHORTCUT 16

/* It has all the states and arcs from its first ones on. No arc of its own enters it or leaves it. */
struct fragment {
	u32 first_state, first_arc;
	u32 entry, exit;
};

struct group {
	struct fragment whole;
	u32 tail; /* where the alternative being read has got to */
	size_t opened_at;
};

struct regex {
	struct trawl_cursor in;
	struct trawl_nfa nfa;
	struct group group[MAX_NESTING + 1];
	u32 depth;
	bool marks_lengths;
};

static struct fragment new_fragment(struct trawl_nfa *nfa)
{
	u32 entry = trawl_add_states(nfa, 2);

	return (struct fragment){ entry, nfa->arcs, entry, entry + 1 };
}

static struct fragment repeated(struct trawl_nfa *nfa, struct fragment once, u32 least, u32 most)
{
	u32 copies = most == UNBOUNDED ? max_t(u32, least, 1) : most;
	u32 states = nfa->states - once.first_state, last_arc = nfa->arcs, tail;
	struct fragment all;

	for (u32 copy = 1; copy < copies && !nfa->err; copy++) {
		trawl_add_states(nfa, states);
		for (u32 i = once.first_arc; i < last_arc; i++) {
			struct trawl_arc arc = nfa->arc[i];

			arc.from += copy * states;
			arc.to += copy * states;
			trawl_add_arc(nfa, arc);
		}
	}
	all = new_fragment(nfa);
	tail = all.entry;
	for (u32 copy = 0; copy < copies; copy++) {
		if (copy >= least)
			trawl_add_empty(nfa, tail, all.exit);
		trawl_add_empty(nfa, tail, once.entry + copy * states);
		tail = once.exit + copy * states;
	}
	if (most == UNBOUNDED)
		trawl_add_empty(nfa, tail, once.entry + (copies - 1) * states);
	trawl_add_empty(nfa, tail, all.exit);
	return (struct fragment){ once.first_state, once.first_arc, all.entry, all.exit };
}

/* After "{". */
static int read_bounds(struct trawl_cursor *in, u32 *least, u32 *most)
{
	size_t start = in->at - 1;
	bool counted = trawl_read_number(in, least);

	*most = *least;
	if (trawl_take(in, ',')) {
		if (trawl_read_number(in, most))
			counted = true;
		else
			*most = UNBOUNDED;
	}
	if (!counted || !trawl_take(in, '}'))
		return trawl_bad_syntax(
			in, start,
			"a repeat is written {n}, {n,} or {n,m}; write \\{ for the byte");
	if (*least > MAX_REPEAT || (*most > MAX_REPEAT && *most != UNBOUNDED))
		return trawl_past_limit(in, start, "the repeat count is too large", MAX_REPEAT);
	return *least > *most ? trawl_bad_syntax(in, start, "the repeat's bounds run backwards") :
				0;
}

static bool is_repeat(int byte)
{
	return byte == '*' || byte == '+' || byte == '?' || byte == '{';
}

/* Reads any repeat of @atom, and adds it to the open group. */
static int add_atom(struct regex *r, struct fragment atom)
{
	struct group *group = &r->group[r->depth];
	int sign = trawl_peek(&r->in, 0);
	u32 least = sign == '+', most = sign == '?' ? 1 : UNBOUNDED;

	if (is_repeat(sign)) {
		r->in.at++;
		if (sign == '{' && read_bounds(&r->in, &least, &most))
			return r->in.builder->err;
		if (trawl_peek(&r->in, 0) == '?')
			return trawl_bad_syntax(
				&r->in, r->in.at,
				"lazy repeats are not supported; leave out the ?, and the ends are the same");
		atom = repeated(&r->nfa, atom, least, most);
	}
	trawl_add_empty(&r->nfa, group->tail, atom.entry);
	group->tail = atom.exit;
	return 0;
}

static int read_atom(struct regex *r)
{
	struct fragment atom = new_fragment(&r->nfa);
	struct trawl_arc arc = { atom.entry, atom.exit, TRAWL_ARC_BYTE };
	int item = TRAWL_WAS_CLASS;

	if (is_repeat(trawl_peek(&r->in, 0)))
		return trawl_bad_syntax(
			&r->in, r->in.at,
			"there is nothing to repeat; put a backslash first for the byte");
	if (trawl_take(&r->in, '^'))
		arc.kind = TRAWL_ARC_LINE_START;
	else if (trawl_take(&r->in, '$'))
		arc.kind = TRAWL_ARC_LINE_END;
	else
		item = trawl_read_item(&r->in, &arc.bytes);
	if (item < 0)
		return item;
	if (item != TRAWL_WAS_CLASS)
		trawl_class_add(&arc.bytes, item);
	if (item != TRAWL_WAS_CLASS && r->in.flags & TRAWL_ICASE)
		trawl_class_fold(&arc.bytes);
	trawl_add_arc(&r->nfa, arc);
	return add_atom(r, atom);
}

static void open_group(struct regex *r, size_t at)
{
	struct fragment whole = new_fragment(&r->nfa);

	r->group[r->depth] = (struct group){ whole, whole.entry, at };
}

static void end_alternative(struct regex *r)
{
	struct group *group = &r->group[r->depth];

	trawl_add_empty(&r->nfa, group->tail, group->whole.exit);
	group->tail = group->whole.entry;
}

static int read_token(struct regex *r)
{
	struct trawl_cursor *in = &r->in;
	size_t at = in->at;

	if (trawl_take(in, '|')) {
		end_alternative(r);
		return 0;
	}
	if (trawl_take(in, ')')) {
		if (!r->depth)
			return trawl_bad_syntax(in, at,
						"this ) closes no group; write \\) for the byte");
		end_alternative(r);
		return add_atom(r, r->group[r->depth--].whole);
	}
	if (!trawl_take(in, '('))
		return read_atom(r);
	if (trawl_take(in, '?') && !trawl_take(in, ':'))
		return trawl_bad_syntax(in, at,
					"a group is (...) or (?:...), and options come first");
	if (r->depth == MAX_NESTING)
		return trawl_past_limit(in, at, "groups are nested too deeply", MAX_NESTING);
	r->depth++;
	open_group(r, at);
	return 0;
}

/* Leads arcs past the states that only pass on. */
static void take_shortcuts(struct trawl_nfa *nfa)
{
	for (u32 i = 0; i < nfa->arcs; i++) {
		u32 *to = &nfa->arc[i].to;

		for (u32 hops = 0;
		     hops < MAX_SHORTCUT && nfa->first[*to + 1] - nfa->first[*to] == 1 &&
		     nfa->arc[nfa->first[*to]].kind == TRAWL_ARC_EMPTY;
		     hops++)
			*to = nfa->arc[nfa->first[*to]].to;
	}
}

static int read_regex(struct regex *r)
{
	struct trawl_cursor *in = &r->in;
	int err = trawl_read_options(in);

	if (!err && in->at == in->len)
		return trawl_bad_syntax(in, in->at, "empty pattern");
	open_group(r, 0);
	while (!err && in->at < in->len && !r->nfa.err)
		err = read_token(r);
	if (!err && r->depth && !r->nfa.err)
		return trawl_bad_syntax(in, r->group[r->depth].opened_at,
					"this ( has no closing )");
	if (err)
		return err;
	end_alternative(r);
	trawl_accept(&r->nfa, r->group->whole.exit, 1);
	trawl_seal(&r->nfa);
	take_shortcuts(&r->nfa);
	trawl_become(&r->nfa, trawl_trim(&r->nfa));
	return 0;
}

static int read_chains(struct regex *r, struct trawl_pattern pattern)
{
	struct trawl_builder *builder = r->in.builder;
	u32 mark = trawl_mark(builder);
	struct trawl_terms terms;

	if (pattern.flags & TRAWL_DOMAIN)
		return trawl_refuse(builder, r->in.pattern,
				    "a domain cannot be part of an automaton");
	pattern.flags &= ~TRAWL_REGEX;
	if (trawl_parse(builder, &pattern, 1, &terms)) {
		builder->failure.pattern = r->in.pattern;
		return builder->err;
	}
	r->in.errors = terms.term->errors;
	trawl_add_states(&r->nfa, 1);
	for (const struct trawl_term *term = terms.term; term < terms.term + terms.count; term++) {
		struct trawl_arc arc = { .kind = TRAWL_ARC_BYTE };

		for (u32 at = 0; at < term->len; at++, arc.from = arc.to) {
			arc.to = trawl_add_states(&r->nfa, 1);
			trawl_symbol_class(&terms, trawl_symbol_at(&terms, term, at), &arc.bytes);
			trawl_add_arc(&r->nfa, arc);
		}
		trawl_accept(&r->nfa, arc.to,
			     r->marks_lengths ? 1 + (term->len << TRAWL_LENGTH_SHIFT) : 1);
	}
	trawl_roll_back(builder, mark);
	trawl_seal(&r->nfa);
	return 0;
}

static bool is_plain(const struct trawl_builder *builder, struct trawl_pattern pattern)
{
	struct trawl_builder trial = { .limits = builder->limits };
	struct trawl_terms terms;

	pattern.flags &= ~TRAWL_REGEX;
	trawl_parse(&trial, &pattern, 1, &terms);
	trawl_roll_back(&trial, 0);
	return !trial.err;
}

int trawl_nfa_of_pattern(struct trawl_builder *builder, const struct trawl_pattern *pattern,
			 size_t number, bool marks_lengths, struct trawl_nfa *nfa, u32 *errors)
{
	u32 shared_flags = TRAWL_ICASE | TRAWL_EDIT | TRAWL_TRANSPOSE;
	struct regex r = { .in = { builder, (const u8 *)pattern->text, pattern->len, 0, number,
				   pattern->flags, pattern->errors },
			   .marks_lengths = marks_lengths };
	int err = (pattern->flags & ~shared_flags) == TRAWL_REGEX && pattern->text &&
				  !(marks_lengths && is_plain(builder, *pattern)) ?
			  read_regex(&r) :
			  read_chains(&r, *pattern);

	*nfa = r.nfa;
	*errors = r.in.errors;
	return err ? err : trawl_nfa_check(builder, nfa, number);
}
