/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The tokens of a YARA file, without its white space and comments. */
#ifndef TRAWL_YARA_LEXER_H
#define TRAWL_YARA_LEXER_H

#include "format.h"

enum trawl_token {
	TRAWL_TOKEN_END,
	TRAWL_TOKEN_WORD, /* a keyword, a name or a number */
	TRAWL_TOKEN_VARIABLE, /* $name */
	TRAWL_TOKEN_TEXT, /* "text" */
	TRAWL_TOKEN_REGEX, /* /expression/flags */
	TRAWL_TOKEN_UNCLOSED, /* one of those two, cut off by the end of its line */
	TRAWL_TOKEN_MARK, /* any other byte */
};

struct trawl_lexer {
	struct trawl_reader *reader;
	enum trawl_token token;
	char *start, *at; /* the token in hand is [start, at) of the line in hand */
	bool starts_line;
	size_t open_comment; /* the line of a comment that the file ended in, or 0 */
	int err; /* of reading; the tokens then end */
};

/* Takes the first token of the reader's line in hand. */
void trawl_lexer_start(struct trawl_lexer *lexer, struct trawl_reader *reader);
void trawl_next_token(struct trawl_lexer *lexer);

/*
 * A byte string has no tokens. This copies it to the reader's scratch without
 * its comments, from lexer->at to the closing brace if @braced, or else to the
 * end of the line. Returns NULL or the fault, and takes the next token.
 */
const char *trawl_lex_bytes(struct trawl_lexer *lexer, bool braced);

#endif
