// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The structure of a YARA file. Only the strings of a rule give patterns; its
 * meta and condition sections are passed over. Until the first rule, a line
 * can also be a signature of its own, as ClamAV's are.
 */
#include "yara_lexer.h"

/* YARA's own limit. */
#define MAX_NAME 128

enum section {
	OUTSIDE,
	HEAD,
	STRINGS,
	IGNORED,
};

struct yara {
	struct trawl_lexer lexer;
	struct trawl_reader *reader;
	enum section section;
	bool has_rules;
	char rule[MAX_NAME + 1];
};

struct string {
	enum trawl_token kind; /* a mark stands for a byte string */
	size_t len; /* of a text. That or an expression is in the reader's scratch */
	bool nocase, wide, ascii, fullword;
	const char *fault;
};

static bool is_word(const struct yara *y, const char *words)
{
	const struct trawl_lexer *lexer = &y->lexer;

	return lexer->token == TRAWL_TOKEN_WORD &&
	       trawl_is_among(lexer->start, lexer->at - lexer->start, words);
}

static bool is_mark(const struct yara *y, char mark)
{
	return y->lexer.token == TRAWL_TOKEN_MARK && *y->lexer.start == mark;
}

/* The first byte after the token in hand, on its line. */
static char next_byte(const struct yara *y)
{
	return y->lexer.at[strspn(y->lexer.at, BLANKS)];
}

static const char *unescape(struct string *string, const char *in, const char *end, char *out)
{
	static const char written[] = "\"\\nrt", meant[] = "\"\\\n\r\t";

	for (; in < end; in++) {
		const char *simple = strchr(written, in[1]);

		if (*in != '\\') {
			out[string->len++] = *in;
		} else if (simple) {
			out[string->len++] = meant[simple - written];
			in++;
		} else if (in[1] == 'x' && trawl_hex_value(in[2]) >= 0 &&
			   trawl_hex_value(in[3]) >= 0) {
			out[string->len++] =
				(char)(16 * trawl_hex_value(in[2]) + trawl_hex_value(in[3]));
			in += 3;
		} else {
			return "the text has an escape that YARA does not";
		}
	}
	return string->len ? NULL : "the text is empty";
}

static const char *copy_expression(struct string *string, const struct trawl_lexer *lexer,
				   char *out)
{
	const char *end = memrchr(lexer->start, '/', lexer->at - lexer->start);

	if (end - lexer->start > TRAWL_MAX_TEXT)
		return "it is longer than a pattern can be";
	string->nocase = memchr(end, 'i', lexer->at - end);
	out += sprintf(out, "(?%s:", memchr(end, 's', lexer->at - end) ? "s" : "");
	for (const char *in = lexer->start + 1; in < end; in++) {
		*out++ = *in;
		/* YARA's {,3} is PCRE's {0,3}, and a letter with no meaning escapes to itself. */
		if (*in == '{' && in[1] == ',')
			*out++ = '0';
		if (*in != '\\')
			continue;
		if (trawl_is_letter(in[1]) && !strchr("xtnrfawWsSdDbB", in[1]))
			out--;
		else if (in[1] >= '0' && in[1] <= '9')
			return "the expression has a back-reference";
		*out++ = *++in;
	}
	sprintf(out, ")");
	return NULL;
}

static void read_value(struct yara *y, struct string *string)
{
	struct trawl_lexer *lexer = &y->lexer;

	string->kind = lexer->token;
	if (is_mark(y, '{')) {
		string->fault = trawl_lex_bytes(lexer, true);
		return;
	}
	if (lexer->token == TRAWL_TOKEN_TEXT)
		string->fault = unescape(string, lexer->start + 1, lexer->at - 1,
					 y->reader->scratch);
	else if (lexer->token == TRAWL_TOKEN_REGEX)
		string->fault = copy_expression(string, lexer, y->reader->scratch);
	else
		string->fault = "a string is text in quotes, bytes in braces or an expression";
	if (lexer->token != TRAWL_TOKEN_VARIABLE)
		trawl_next_token(lexer);
}

/* Within a rule, the modifiers end where the next string or section begins. */
static bool is_modifier(const struct yara *y)
{
	if (y->lexer.token == TRAWL_TOKEN_END || y->lexer.token == TRAWL_TOKEN_VARIABLE ||
	    is_mark(y, '}') || is_word(y, "condition rule"))
		return false;
	return !y->lexer.starts_line ||
	       is_word(y, "nocase wide ascii fullword xor base64 base64wide");
}

static void read_modifiers(struct yara *y, struct string *string)
{
	for (; is_modifier(y); trawl_next_token(&y->lexer)) {
		if (is_word(y, "private") || string->fault)
			continue;
		if (string->kind == TRAWL_TOKEN_MARK)
			string->fault = "there is more after the closing brace";
		else if (is_word(y, "nocase"))
			string->nocase = true;
		else if (is_word(y, "wide"))
			string->wide = true;
		else if (is_word(y, "ascii"))
			string->ascii = true;
		else if (is_word(y, "fullword"))
			string->fullword = true;
		else
			string->fault = "the string has a modifier that is not supported";
	}
}

/* A full word's match takes in the byte on each side of it, or with @wide the two. */
static int emit_text(struct trawl_reader *reader, const struct string *string, bool wide)
{
	static const char *const before[] = { "(?:\\A|[^[:alnum:]])",
					      "(?s:\\A.?|[^[:alnum:]].|.[^\\x00])" };
	static const char *const after[] = { "(?:\\z|[^[:alnum:]])",
					     "(?s:\\z|[^[:alnum:]]|.\\z|.[^\\x00])" };
	bool is_literal = string->kind == TRAWL_TOKEN_TEXT && !string->fullword;
	void (*put)(struct trawl_reader * reader, u8 byte) = is_literal ? trawl_put_byte :
									  trawl_put_escaped;

	if (string->kind == TRAWL_TOKEN_REGEX && wide)
		return trawl_skip(reader, "a wide expression is not supported");
	trawl_put(reader, "%s%s", string->fullword ? before[wide] : "",
		  string->kind == TRAWL_TOKEN_REGEX ? reader->scratch : "");
	for (size_t i = 0; i < string->len; i++) {
		put(reader, reader->scratch[i]);
		if (wide)
			put(reader, 0);
	}
	trawl_put(reader, "%s", string->fullword ? after[wide] : "");
	return trawl_emit_pattern(reader, (is_literal ? TRAWL_LITERAL : TRAWL_PCRE) |
						  (string->nocase ? TRAWL_ICASE : 0));
}

static int read_value_and_emit(struct yara *y)
{
	struct string string = {};
	int result = 0;

	read_value(y, &string);
	read_modifiers(y, &string);
	if (y->lexer.err)
		return y->lexer.err;
	if (string.fault)
		return trawl_skip(y->reader, string.fault);
	if (string.kind == TRAWL_TOKEN_MARK)
		return trawl_emit_hex(y->reader, y->reader->scratch);
	if (string.ascii || !string.wide)
		result = emit_text(y->reader, &string, false);
	return result || !string.wide ? result : emit_text(y->reader, &string, true);
}

/* Passes over the rest of the line, but not over the brace that ends a rule. */
static int skip_line(struct yara *y, const char *cause)
{
	do
		trawl_next_token(&y->lexer);
	while (y->lexer.token != TRAWL_TOKEN_END && !y->lexer.starts_line && !is_mark(y, '}'));
	return trawl_skip(y->reader, cause);
}

static int read_string(struct yara *y)
{
	struct trawl_lexer *lexer = &y->lexer;
	struct trawl_reader *reader = y->reader;

	if (y->section != OUTSIDE)
		reader->note = "YARA's conditions are not evaluated: each string matches by itself";
	snprintf(reader->label, sizeof(reader->label), "%s%s%.*s", y->rule, *y->rule ? ":" : "",
		 min_t(int, lexer->at - lexer->start, MAX_NAME), lexer->start);
	trawl_next_token(lexer);
	if (!is_mark(y, '='))
		return trawl_skip(reader, "the name of a string needs = after it");
	trawl_next_token(lexer);
	return read_value_and_emit(y);
}

static int read_signature_line(struct yara *y)
{
	const char *fault;

	y->lexer.at = y->lexer.start;
	fault = trawl_lex_bytes(&y->lexer, false);
	if (y->lexer.err)
		return y->lexer.err;
	return fault ? trawl_skip(y->reader, fault) :
		       trawl_emit_hex_line(y->reader, y->reader->scratch);
}

static int read_outside(struct yara *y)
{
	struct trawl_lexer *lexer = &y->lexer;

	if (is_word(y, "include") && next_byte(y) == '"')
		return skip_line(y, "an include is not followed; give that file with -f too");
	if (is_word(y, "import") && next_byte(y) == '"') {
		trawl_next_token(lexer);
	} else if (is_mark(y, '#')) {
		lexer->at += strlen(lexer->at);
	} else if (!is_word(y, "private global")) {
		if (y->has_rules)
			return skip_line(y, "not part of any YARA rule");
		return is_mark(y, '{') ? read_value_and_emit(y) : read_signature_line(y);
	}
	trawl_next_token(lexer);
	return 0;
}

static void read_rule_name(struct yara *y)
{
	struct trawl_lexer *lexer = &y->lexer;

	trawl_next_token(lexer);
	snprintf(y->rule, sizeof(y->rule), "%.*s", min_t(int, lexer->at - lexer->start, MAX_NAME),
		 lexer->start);
	y->section = HEAD;
	y->has_rules = true;
}

/* A keyword can also be the name of a ClamAV signature, or follow a dot in a condition. */
static bool starts_section(const struct yara *y)
{
	if (!is_word(y, "meta strings condition") || !strncmp(y->lexer.at, ":0:", strlen(":0:")))
		return false;
	return next_byte(y) == ':' || (!next_byte(y) && y->lexer.starts_line && y->has_rules);
}

static bool starts_rule(const struct yara *y)
{
	return is_word(y, "rule") && (!*y->lexer.at || strchr(BLANKS "/", *y->lexer.at)) &&
	       (y->section == OUTSIDE || (y->lexer.starts_line && next_byte(y) != '='));
}

static int read_item(struct yara *y)
{
	trawl_begin_entry(y->reader);
	if (starts_rule(y)) {
		read_rule_name(y);
	} else if (starts_section(y)) {
		y->section = is_word(y, "strings") ? STRINGS : IGNORED;
	} else if (y->section != OUTSIDE && is_mark(y, '}')) {
		y->section = OUTSIDE;
		y->rule[0] = '\0';
	} else if (y->lexer.token == TRAWL_TOKEN_VARIABLE &&
		   (y->section == STRINGS || y->section == OUTSIDE)) {
		return read_string(y);
	} else if (y->section == OUTSIDE) {
		return read_outside(y);
	} else if (y->section == STRINGS && !is_mark(y, ':') && !is_word(y, "private")) {
		return skip_line(y, "not the definition of a string");
	}
	trawl_next_token(&y->lexer);
	return 0;
}

int trawl_read_yara(struct trawl_reader *reader)
{
	struct yara y = { .reader = reader };
	int result = 0;

	trawl_lexer_start(&y.lexer, reader);
	while (!result && y.lexer.token != TRAWL_TOKEN_END)
		result = read_item(&y);
	if (result || y.lexer.err)
		return result ? result : y.lexer.err;
	reader->line = y.lexer.open_comment;
	return reader->line ? trawl_skip(reader, "the comment has no end") : 0;
}
