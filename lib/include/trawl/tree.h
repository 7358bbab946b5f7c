/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Matches a regular tree grammar against terms. Documentation/structures.md is the manual. */
#ifndef TRAWL_TREE_H
#define TRAWL_TREE_H

#include <trawl.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TRAWL_TREE_MAX_TEXT (64 << 20) /* bytes of a grammar, or of terms */
#define TRAWL_TREE_MAX_NODES 4000000
#define TRAWL_GRAMMAR_MAX_NODES 65536
#define TRAWL_GRAMMAR_MAX_DEPTH 64
#define TRAWL_GRAMMAR_MAX_NONTERMINALS 256

struct trawl_grammar;

/* Both find the same matches. */
enum trawl_tree_algorithm {
	TRAWL_TREE_SHIFTS,
	TRAWL_TREE_SIMPLE,
};

/* Valid until the callback returns. Later releases add fields at the end. */
struct trawl_tree_match {
	size_t node; /* in the order written, from 0 */
	size_t start, label_end, end; /* offsets of the subterm, and past its label */
	size_t production; /* from 0 */
	size_t production_start, production_end; /* offsets in the grammar's text */
};

/* Returns 0 to go on, or any other value to stop. */
typedef int (*trawl_tree_fn)(const struct trawl_tree_match *match, void *context);

/* Returns 0 or -errno. An error's message has the line and column, and its offset is in @text. */
int trawl_grammar_compile(const char *text, size_t len, struct trawl_grammar **grammar,
			  struct trawl_error *error);
void trawl_grammar_free(struct trawl_grammar *grammar);

/*
 * Reports each production that matches at each node of the terms in @text:
 * children before their parent, and then by production. Returns 0, the value
 * that @fn stopped it with, or -errno before any report.
 */
int trawl_tree_scan(const struct trawl_grammar *grammar, const char *text, size_t len,
		    enum trawl_tree_algorithm algorithm, trawl_tree_fn fn, void *context,
		    struct trawl_error *error);

#ifdef __cplusplus
}
#endif

#endif
