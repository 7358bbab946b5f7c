// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdlib.h>
#include <string.h>

#include "../common/escape.h"
#include "../common/progress.h"
#include "habits.h"
#include "matcher.h"
#include "settings.h"

/* Fewer are filtered faster than lines can be looked up. */
#define MANY_LINES 64

int stop_at_once(const struct trawl_match *match, void *context)
{
	return 1;
}

/* Elsewhere than in patterns that are written by hand, it is an error for the library to name. */
static bool is_the_empty_pattern(const struct matcher *m, size_t number)
{
	return !m->given.pattern[number].len && are_written_by_hand(m->options);
}

static int take_patterns(struct matcher *m)
{
	const struct patterns *given = &m->given;
	size_t bytes = 1;
	char *next;

	for (size_t i = 0; i < given->count; i++) {
		const char *prefix = prefix_for(&given->pattern[i], settings.line_end);

		bytes += prefix ? strlen(prefix) + given->pattern[i].len : 0;
	}
	m->pattern = calloc(given->count + 1, sizeof(*m->pattern));
	m->prefixed = malloc(bytes);
	if (!m->pattern || !m->prefixed)
		return complain("out of memory");

	next = m->prefixed;
	for (size_t i = 0; i < given->count; i++) {
		struct trawl_pattern pattern = given->pattern[i];
		const char *prefix = prefix_for(&pattern, settings.line_end);

		if (is_the_empty_pattern(m, i)) {
			m->traits.has_empty = true;
			continue;
		}
		add_traits(&m->traits, &pattern, settings.line_end);
		if (prefix && pattern.len + strlen(prefix) > TRAWL_MAX_TEXT) {
			m->traits.sees_edges = true;
		} else if (prefix) {
			memcpy(stpcpy(next, prefix), pattern.text, pattern.len);
			pattern.text = next;
			pattern.len += strlen(prefix);
			next += pattern.len;
		}
		m->pattern[m->count++] = pattern;
	}
	return 0;
}

/* Makes @error speak of the pattern as it was given. */
static void restate(const struct matcher *m, struct trawl_error *error)
{
	size_t compiled = error->pattern, added;

	if (compiled >= m->count)
		return;
	for (size_t i = 0; i <= error->pattern; i++)
		error->pattern += is_the_empty_pattern(m, i);
	added = m->pattern[compiled].len - m->given.pattern[error->pattern].len;
	if (error->offset != TRAWL_NOWHERE)
		error->offset -= error->offset < added ? error->offset : added;
}

static int make_searcher(struct matcher *m, struct searcher *searcher, uint32_t flags)
{
	struct trawl_options options = m->options->compile;
	struct trawl_error error;
	int err;

	options.flags = (options.flags & ~TRAWL_LEFTMOST) | flags;
	announce_compiling(&m->given);
	err = trawl_compile(m->pattern, m->count, &options, &searcher->set, &error);
	clear_progress();
	if (err) {
		restate(m, &error);
		m->failed = complain_of_compiling(&m->given, m->options, &error);
	} else if (trawl_stream_open(searcher->set, &searcher->stream)) {
		m->failed = complain("out of memory");
	}
	return m->failed ? STATUS_ERROR : 0;
}

static void free_searcher(struct searcher *searcher)
{
	trawl_stream_close(searcher->stream);
	trawl_free(searcher->set);
}

static int make_chooser(struct matcher *m)
{
	uint32_t borders = settings.whole_lines ? TRAWL_WHOLE_INPUT :
						  settings.whole_words * TRAWL_WHOLE_WORDS;

	return make_searcher(m, &m->chooser, TRAWL_LEFTMOST | borders);
}

static int stop_if_empty(const struct trawl_match *match, void *context)
{
	return !match->end;
}

static bool is_empty_before(const struct searcher *searcher, const char *text)
{
	trawl_stream_scan(searcher->stream, text, strlen(text), stop_if_empty, NULL);
	return trawl_stream_end(searcher->stream, stop_if_empty, NULL) > 0;
}

/* A longer match can hide an empty one, but not at the start of an input. */
static int find_empty_matches(struct matcher *m)
{
	struct searcher mid_line = {};

	if (!is_empty_before(&m->finder, ""))
		return 0;
	if (!make_searcher(m, &mid_line, TRAWL_NO_START | TRAWL_MID_LINE))
		m->empty = (struct empty_matches){ is_empty_before(&m->finder, " "),
						   is_empty_before(&mid_line, " "),
						   is_empty_before(&mid_line, "") };
	free_searcher(&mid_line);
	return m->failed ? STATUS_ERROR : 0;
}

static bool suits_lineset(const struct matcher *m)
{
	const struct options *options = m->options;

	return settings.whole_lines && !m->traits.is_special && m->count >= MANY_LINES &&
	       are_written_by_hand(options) && !options->compile.engine &&
	       !(options->flags & TRAWL_UTF8);
}

static int make_searchers(struct matcher *m, bool shows_matches)
{
	const struct traits *traits = &m->traits;

	if (suits_lineset(m)) {
		m->takes_single_lines = true;
		return make_lineset(&m->lines, m->pattern, m->count,
				    m->options->flags & TRAWL_ICASE);
	}
	if (shows_matches && make_chooser(m))
		return STATUS_ERROR;
	/* A simulation would only be slowed by matches that run on from line to line. */
	m->takes_single_lines = traits->has_empty || traits->sees_edges ||
				(traits->varies && traits->is_inexact);
	m->finder_chooses = shows_matches && !traits->is_special && !traits->has_empty &&
			    !settings.whole_lines;
	if (m->finder_chooses) {
		m->finder = m->chooser;
		return 0;
	}
	if (make_searcher(m, &m->finder, traits->varies ? TRAWL_NO_START : 0))
		return STATUS_ERROR;
	if (traits->has_empty)
		m->empty = (struct empty_matches){ true, true, true };
	return settings.whole_words && !traits->has_empty ? find_empty_matches(m) : 0;
}

int make_matcher(struct matcher *m, const struct options *options, bool shows_matches)
{
	struct traits *traits = &m->traits;

	m->options = options;
	if (gather_patterns(&m->given, options) || take_patterns(m))
		return STATUS_ERROR;
	if (options->compile.problem || options->compile.least_length)
		traits->varies = traits->is_inexact = traits->is_special = true;
	if (make_searchers(m, shows_matches))
		return STATUS_ERROR;
	warn_of_grep_habits(&m->given, options);
	return 0;
}

void free_matcher(struct matcher *m)
{
	if (!m->finder_chooses)
		free_searcher(&m->finder);
	free_searcher(&m->chooser);
	trawl_free(m->gauge);
	free(m->lines.slot);
	free(m->known.match);
	free(m->prefixed);
	free(m->pattern);
	free_patterns(&m->given);
}

int note_failure(struct matcher *m, int verdict)
{
	if (verdict < 0)
		m->failed = complain("out of memory");
	return verdict;
}

static int scan_text(struct matcher *m, const struct searcher *searcher, const char *text,
		     size_t len, trawl_match_fn fn, void *context)
{
	if (!(m->traits.varies && m->traits.is_inexact) && !(m->options->flags & TRAWL_UTF8))
		return note_failure(m, trawl_scan(searcher->set, text, len, fn, context));
	/* A simulation or a search of characters has much state, which a stream allocates only once. */
	trawl_stream_scan(searcher->stream, text, len, fn, context);
	return note_failure(m, trawl_stream_end(searcher->stream, fn, context));
}

static int scan_line(struct matcher *m, const struct searcher *searcher, const struct line *line,
		     trawl_match_fn fn, void *context)
{
	static char room[PIECE_SIZE];
	struct piece piece = {};

	if (line->text)
		return scan_text(m, searcher, line->text, line->len, fn, context);
	while (piece.to < line->len) {
		m->failed |= !read_piece(line, piece.to, &piece, room);
		if (m->failed || trawl_stream_scan(searcher->stream, piece.text,
						   piece.to - piece.from, fn, context))
			break;
	}
	return note_failure(m, trawl_stream_end(searcher->stream, fn, context));
}

static int scan_with_chooser(struct matcher *m, const struct line *line, trawl_match_fn fn,
			     void *context)
{
	if (m->failed || (!m->chooser.set && make_chooser(m)))
		return 0;
	return scan_line(m, &m->chooser, line, fn, context);
}

void for_each_match(struct matcher *m, const struct line *line, trawl_match_fn fn, void *context)
{
	if (m->lines.slot) {
		if (lineset_has(&m->lines, line->text, line->len))
			fn(&(struct trawl_match){ 0, line->len }, context);
	} else if (line->text && line->text == m->known.line) {
		for (size_t i = 0; i < m->known.count; i++)
			fn(&m->known.match[i], context);
	} else {
		scan_with_chooser(m, line, fn, context);
	}
}

bool line_matches(struct matcher *m, const struct line *line)
{
	if (m->lines.slot)
		return line->len ? lineset_has(&m->lines, line->text, line->len) :
				   m->traits.has_empty;
	if (!line->len || (!settings.whole_words && !settings.whole_lines))
		return m->traits.has_empty || scan_line(m, &m->finder, line, stop_at_once, NULL);
	if (!settings.whole_lines && has_empty_word(m, line))
		return true;
	return m->count && scan_with_chooser(m, line, stop_at_once, NULL);
}
