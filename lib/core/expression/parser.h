/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the two halves of the parser share: parse.c builds the tree, and tokens.c reads the text. */
#ifndef TRAWL_EXPRESSION_PARSER_H
#define TRAWL_EXPRESSION_PARSER_H

#include "tree.h"

#define TRAWL_MODE_ICASE 1U
#define TRAWL_MODE_DOT_ALL 2U
#define TRAWL_MODE_LINES 4U
#define TRAWL_MODE_SPACED 8U

struct trawl_lexer {
	struct trawl_cursor in;
	u32 modes;
	u32 captures; /* opened so far, which tell \12 the byte from \12 the back-reference */
	bool is_pcre;
	bool quoting; /* between \Q and \E */
};

enum trawl_opening {
	TRAWL_OPENED_GROUP,
	TRAWL_SET_MODES, /* as (?i) does */
};

/* Passes comments, \Q and \E, and white space under (?x). */
int trawl_skip_ignored(struct trawl_lexer *lexer);

/* At "(". Returns an enum trawl_opening, or -errno. (?k=N) is taken only @at_start. */
int trawl_read_opening(struct trawl_lexer *lexer, bool at_start);

/* Reads a class or an assertion into @node. */
int trawl_read_atom(struct trawl_lexer *lexer, struct trawl_node *node);

/* Returns 1 after reading a repeat's bounds into @node, 0 if none is next, or -errno. */
int trawl_read_repeat(struct trawl_lexer *lexer, struct trawl_node *node);

#endif
