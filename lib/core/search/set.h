/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A compiled set is its terms, shared out among parts. A part is a filter,
 * automata, or both: then a spare filter, and after it the automata, take over
 * wherever the filter keeps firing. Nothing here changes after compiling.
 */
#ifndef TRAWL_SET_H
#define TRAWL_SET_H

#include "../pattern/terms.h"

struct trawl_byte_table;
struct trawl_entries;
struct trawl_glance;
struct trawl_isa_ops;
struct trawl_search;
struct trawl_window;

enum trawl_engine {
	TRAWL_ENGINE_AUTO,
	TRAWL_ENGINE_SHIFTOR,
	TRAWL_ENGINE_SHIFTOR_SKIP,
	TRAWL_ENGINE_SHIFTADD,
	TRAWL_ENGINE_SHIFTADD_PLAIN,
	TRAWL_ENGINE_ACPIC,
	TRAWL_ENGINE_ACPIC_FAIL,
	TRAWL_ENGINE_ACPIC_DFA,
	TRAWL_ENGINES,
	TRAWL_ENGINE_GUEST = TRAWL_ENGINES,
	TRAWL_ENGINE_EDITOR,
};

enum trawl_filter_kind {
	TRAWL_FILTER_PROBE,
	TRAWL_FILTER_LANES,
	TRAWL_FILTER_BUCKETS,
	TRAWL_FILTER_QGRAM,
	TRAWL_FILTER_ANCHORS,
	TRAWL_FILTER_LEAPS,
	TRAWL_FILTER_KINDS,
	TRAWL_FILTER_NONE = TRAWL_FILTER_KINDS,
};

struct trawl_automaton;

/* Reports the matches that lie wholly in text[from, to). */
typedef void (*trawl_run_fn)(const struct trawl_automaton *automaton, struct trawl_search *search,
			     size_t from, size_t to);

struct trawl_automaton {
	trawl_run_fn run;
	struct trawl_automaton *next;
	enum trawl_engine engine;
	u32 terms, states;
	u32 cycles; /* a guess at the cost of one byte */
	bool unordered; /* its reports need sorting */
	size_t bytes;
};

/* Takes the first terms of @group, as many as automaton.terms says. Returns NULL on failure. */
typedef struct trawl_automaton *(*trawl_build_fn)(struct trawl_builder *builder,
						  const struct trawl_group *group, u64 details);

/* An engine from outside the core. Only its owner gives the numbers a meaning. */
struct trawl_guest {
	trawl_build_fn build;
	u64 details;
	u32 family;
};

/* Edit distance, which is also from outside the core. */
struct trawl_editor {
	/* Takes all of @group. Returns NULL on failure. */
	struct trawl_automaton *(*build)(struct trawl_builder *builder,
					 const struct trawl_group *group,
					 const struct trawl_isa_ops *isa);
	/* Returns the length of the match of term @id at @end, or 0 if a sibling's is better. */
	u32 (*align)(const struct trawl_terms *terms, u32 id, u32 distance, const u8 *text,
		     size_t end);
};

/*
 * A filter looks at windows of @window bytes. The term that a window belongs
 * to ends between @min_tail and @max_tail bytes after the window's start.
 */
struct trawl_filter {
	enum trawl_filter_kind kind;
	u32 window, min_tail, max_tail;
	u32 worst_cycles; /* a guess at the most that confirming one window can cost */
	size_t bytes;
};

/* A rate is the cycles for a byte, with this many bits after the point. */
#define TRAWL_RATE_BITS 8

struct trawl_part {
	struct trawl_part *next;
	const struct trawl_filter *filter;
	const struct trawl_filter *spare; /* slower, but harder to fool; or NULL */
	u32 spare_rate; /* a guess at its cost */
	struct trawl_automaton *automata;
	u32 terms, shortest, longest; /* the last, of a match */
	u32 cycles; /* of all the automata */
	bool automata_decide; /* they check the filter's candidates too */
};

/*
 * Confirms the candidates among the windows that start in [first, stop).
 * Returns the first start that it did not look at.
 */
typedef size_t (*trawl_filter_fn)(const struct trawl_filter *filter, struct trawl_search *search,
				  size_t first, size_t stop);

/* The filters, as compiled for one instruction set. */
struct trawl_isa_ops {
	trawl_filter_fn filter[TRAWL_FILTER_KINDS];
	/* For each class, a bit for each of 64 bytes that is in it. NULL without vectors. */
	void (*classify)(const struct trawl_byte_table *classes, u32 count, const u8 *text,
			 u64 *masks);
	const struct trawl_isa_ops *narrower; /* for text too short for a vector */
	u32 width;
	const char *name;
};

extern const struct trawl_isa_ops trawl_isa_scalar, trawl_isa_avx2, trawl_isa_avx512,
	trawl_isa_neon;

/* The patterns that are not rows of classes, and so have no terms. regex/sweep.h has the rest. */
struct trawl_expressions {
	/* Reports their matches and those of the set's terms, in one order. */
	int (*search)(struct trawl_search *search, const struct trawl_window *window);
	size_t scratch_bytes;
	u32 look_ahead; /* the bytes after a match's end that can decide it */
	u32 shortest; /* match */
};

struct trawl_set {
	const struct trawl_expressions *expressions; /* NULL if there are none */
	struct trawl_part *parts;
	const struct trawl_glance *glance; /* at its terms, or NULL */
	const struct trawl_isa_ops *isa; /* the one it was planned for */
	struct trawl_terms terms;
	const struct trawl_entries *entries; /* NULL if it has no domains */
	enum trawl_engine engine; /* the one that was asked for */
	struct trawl_guest guest;
	const struct trawl_editor *editor;
	const struct trawl_machine *machine; /* in userspace, in place of parts and terms */
	u32 leftmost; /* in userspace: TRAWL_LEFTMOST, and the flags that go with it */
	const struct trawl_set *base; /* NULL unless it was amended; see plan/amend.h */
	u32 patterns, inherited; /* all, and those whose terms came from the base */
	size_t bytes;
	size_t scratch_bytes; /* for any search of it, which is 0 unless it holds expressions somewhere */
	struct trawl_allocation *allocations;
};

#endif
