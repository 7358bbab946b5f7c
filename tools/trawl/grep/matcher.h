/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Says which lines match. There are two sets of the same patterns. The finder
 * searches many lines in one call, and line ends are looked for only around its
 * matches. The chooser has TRAWL_LEFTMOST, and takes one line: it gives the matches
 * to show, and decides for -w and -x where the finder leaves a doubt.
 *
 * Plain strings need less. Where their matches are shown, the chooser is the finder
 * too; and with -x, a long list of them is a table of lines.
 */
#ifndef TRAWL_GREP_MATCHER_H
#define TRAWL_GREP_MATCHER_H

#include "../common/patterns.h"
#include "line.h"
#include "lineset.h"
#include "traits.h"

struct searcher {
	struct trawl_set *set;
	struct trawl_stream *stream; /* at its start */
};

/* The matches in one line, which need not be searched for again. */
struct known_matches {
	const char *line; /* NULL for none */
	struct trawl_match *match;
	size_t count, room;
};

/* Where in a line the patterns match the empty string, if no word is on either side. */
struct empty_matches {
	bool at_start, within, at_end;
};

struct matcher {
	const struct options *options;
	struct patterns given;
	struct trawl_pattern *pattern; /* as they are compiled */
	size_t count;
	char *prefixed; /* the texts of those that were changed */
	struct traits traits;
	struct searcher finder, chooser; /* the latter is compiled when it is first needed */
	struct trawl_set *gauge; /* for gaps.c, likewise */
	struct lineset lines;
	struct known_matches known;
	bool finder_chooses;
	struct empty_matches empty; /* known only with -w */
	bool takes_single_lines;
	bool failed; /* and it has said why */
};

/* Reads and compiles the patterns. The caller zeroes @m, and frees it in any case. */
int make_matcher(struct matcher *m, const struct options *options, bool shows_matches);
void free_matcher(struct matcher *m);

bool line_matches(struct matcher *m, const struct line *line);

/* Calls @fn for the leftmost-longest matches in @line. */
void for_each_match(struct matcher *m, const struct line *line, trawl_match_fn fn, void *context);

/* The line is text[start, end), with its line end. Returns false to stop. */
typedef bool (*matching_line_fn)(size_t start, size_t end, void *context);

/* Calls @fn for each line that matches. The last byte of @text ends a line. */
void find_lines(struct matcher *m, const char *text, size_t len, matching_line_fn fn,
		void *context);

/* A callback that stops the scan at the first match. */
int stop_at_once(const struct trawl_match *match, void *context);

/* Returns @verdict. If that says that a scan failed, so does @m. */
int note_failure(struct matcher *m, int verdict);

/* Whether -w finds an empty match in @line. The chooser reports none. */
bool has_empty_word(struct matcher *m, const struct line *line);

static inline bool is_word_byte(unsigned char byte)
{
	return (unsigned int)(byte | 0x20) - 'a' < 26 || (unsigned int)byte - '0' < 10 ||
	       byte == '_';
}

/* With -u, only the chooser can tell whether such a byte is part of a letter. */
static inline bool may_be_letter(const struct matcher *m, unsigned char byte)
{
	return byte >= 0x80 && m->options->flags & TRAWL_UTF8;
}

#endif
