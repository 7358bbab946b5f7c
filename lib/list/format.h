/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A format turns the line in hand into entries, and may read more lines to do
 * so. Each function here that returns an int returns what the callback did.
 */
#ifndef TRAWL_FORMAT_H
#define TRAWL_FORMAT_H

#include "../core/base/bytes.h"
#include "lines.h"

#define BLANKS " \t"
#define TRAWL_MAX_LABEL_TEXT 300
#define TRAWL_ZONE_NAME_SIZE 1024

/* What earlier lines have said about a list of domains. */
struct trawl_dialect {
	bool has_adblock_rules, is_for_browsers;
	/* Of a table with a heading. Columns count from 1. */
	u32 column;
	char separator;
	/* Of a zone. The apex is its own name, and the owner that of the last record. */
	bool has_apex, in_brackets;
	char origin[TRAWL_ZONE_NAME_SIZE], apex[TRAWL_ZONE_NAME_SIZE], owner[TRAWL_ZONE_NAME_SIZE];
};

struct trawl_reader {
	struct trawl_lines lines;
	struct trawl_list_options options;
	struct trawl_error *error;
	trawl_entry_fn fn;
	void *context;
	size_t lines_seen; /* that are not blank or comments */
	bool in_web_page, has_web_page, is_error_page;
	struct trawl_dialect dialect;

	/* Of the entries in hand. */
	size_t line;
	const char *note;
	char label[TRAWL_MAX_LABEL_TEXT];
	char scratch[TRAWL_MAX_LINE]; /* for the format */
	char pattern[TRAWL_MAX_TEXT + 1];
	size_t pattern_len; /* more than TRAWL_MAX_TEXT if it did not fit */
};

/* Starts on the entries of the line in hand, with no note, label or pattern. */
void trawl_begin_entry(struct trawl_reader *reader);
int trawl_emit(struct trawl_reader *reader, const char *text, size_t len, u32 flags);
int trawl_skip(struct trawl_reader *reader, const char *cause);

/* These write reader->pattern piece by piece, and then emit and clear it. */
__attribute__((format(printf, 2, 3))) void trawl_put(struct trawl_reader *reader,
						     const char *format, ...);
void trawl_put_byte(struct trawl_reader *reader, u8 byte);
/* As an expression writes that byte, and from @least to @most bytes; U32_MAX is no bound. */
void trawl_put_escaped(struct trawl_reader *reader, u8 byte);
void trawl_put_gap(struct trawl_reader *reader, u32 least, u32 most);
int trawl_emit_pattern(struct trawl_reader *reader, u32 flags);

static inline bool trawl_skip_prefix(char **text, const char *prefix)
{
	if (strncmp(*text, prefix, strlen(prefix)) != 0)
		return false;
	*text += strlen(prefix);
	return true;
}

/* Whether the @len bytes of @word are one of the @words between spaces, in any case. */
bool trawl_is_among(const char *word, size_t len, const char *words);

/*
 * Sets the reader's in_web_page and is_error_page from the line in hand. Unless the format
 * @has_syntax, markup after the first line may be patterns.
 */
void trawl_spot_error_page(struct trawl_reader *reader, bool has_syntax);

int trawl_read_domains(struct trawl_reader *reader);
int trawl_read_snort(struct trawl_reader *reader);
int trawl_read_yara(struct trawl_reader *reader);

/* Emits a signature in hexadecimal, given without its braces and comments. */
int trawl_emit_hex(struct trawl_reader *reader, const char *signature);
/* The same for a whole line, which may have ClamAV's name and fields around it. */
int trawl_emit_hex_line(struct trawl_reader *reader, char *line);

#endif
