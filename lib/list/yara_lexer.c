// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "yara_lexer.h"

#define SPACE BLANKS "\f\v"

/* A NUL would end the line early, so it becomes a byte that no string may hold. */
static void take_line(struct trawl_lexer *lexer)
{
	struct trawl_lines *lines = &lexer->reader->lines;

	for (size_t i = 0; i < lines->len; i++)
		if (!lines->text[i])
			lines->text[i] = '\n';
	lexer->at = lines->text;
	lexer->starts_line = true;
}

static bool next_line(struct trawl_lexer *lexer)
{
	static char nothing[1];
	int result = lexer->at == nothing ?
			     0 :
			     trawl_next_line(&lexer->reader->lines, lexer->reader->error);

	if (result > 0)
		take_line(lexer);
	else
		lexer->at = nothing;
	if (result < 0)
		lexer->err = result;
	return result > 0;
}

/* Passes over one comment, if there is one. */
static bool skip_comment(struct trawl_lexer *lexer)
{
	size_t line = lexer->reader->lines.number;
	char *end;

	if (trawl_skip_prefix(&lexer->at, "//")) {
		lexer->at += strlen(lexer->at);
		return true;
	}
	if (!trawl_skip_prefix(&lexer->at, "/*"))
		return false;
	while (!(end = strstr(lexer->at, "*/"))) {
		if (!next_line(lexer)) {
			lexer->open_comment = line;
			return true;
		}
	}
	lexer->at = end + strlen("*/");
	return true;
}

static void skip_word(struct trawl_lexer *lexer)
{
	while (trawl_is_letter(*lexer->at) || *lexer->at == '_' ||
	       (*lexer->at >= '0' && *lexer->at <= '9'))
		lexer->at++;
}

static enum trawl_token skip_quoted(struct trawl_lexer *lexer, char quote)
{
	for (; *lexer->at != quote; lexer->at++) {
		lexer->at += *lexer->at == '\\';
		if (!*lexer->at || *lexer->at == '\n')
			return TRAWL_TOKEN_UNCLOSED;
	}
	lexer->at++;
	if (quote == '"')
		return TRAWL_TOKEN_TEXT;
	lexer->at += *lexer->at == 'i';
	lexer->at += *lexer->at == 's';
	return TRAWL_TOKEN_REGEX;
}

static void take_token(struct trawl_lexer *lexer)
{
	do
		lexer->at += strspn(lexer->at, SPACE);
	while (*lexer->at ? skip_comment(lexer) : next_line(lexer));

	lexer->start = lexer->at;
	skip_word(lexer);
	if (lexer->at > lexer->start) {
		lexer->token = TRAWL_TOKEN_WORD;
	} else if (!*lexer->at) {
		lexer->token = TRAWL_TOKEN_END;
	} else if (*lexer->at++ == '$') {
		lexer->token = TRAWL_TOKEN_VARIABLE;
		skip_word(lexer);
	} else if (*lexer->start == '"' || *lexer->start == '/') {
		/* YARA divides with a backslash, so a slash always opens an expression. */
		lexer->token = skip_quoted(lexer, *lexer->start);
	} else {
		lexer->token = TRAWL_TOKEN_MARK;
	}
}

void trawl_next_token(struct trawl_lexer *lexer)
{
	lexer->starts_line = false;
	take_token(lexer);
}

void trawl_lexer_start(struct trawl_lexer *lexer, struct trawl_reader *reader)
{
	*lexer = (struct trawl_lexer){ .reader = reader };
	take_line(lexer);
	take_token(lexer);
}

const char *trawl_lex_bytes(struct trawl_lexer *lexer, bool braced)
{
	char *out = lexer->reader->scratch, *last = out + TRAWL_MAX_LINE - 1;
	size_t line = lexer->reader->lines.number;
	bool closed = !braced;
	u32 depth = braced;

	lexer->starts_line = false;
	while (braced || (*lexer->at && lexer->reader->lines.number == line)) {
		char byte = ' ';

		if (!*lexer->at && !next_line(lexer))
			break;
		/* These begin what follows a string, so its brace is missing. */
		if (braced && *lexer->at && strchr("$:", *lexer->at))
			break;
		if (*lexer->at && !skip_comment(lexer))
			byte = *lexer->at++;
		depth += (byte == '{') - (byte == '}');
		if (braced && !depth) {
			closed = true;
			lexer->starts_line = false;
			break;
		}
		if (out < last)
			*out++ = byte;
	}
	*out = '\0';
	take_token(lexer);
	if (out == last)
		return "it is longer than a pattern can be";
	return closed ? NULL : "the string has no closing brace";
}
