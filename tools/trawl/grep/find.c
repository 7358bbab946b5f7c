// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Finds the matching lines among many. Whatever matches in a line also matches in
 * the text around it, with the same end, so the finder's ends name every line that
 * can match. Where a match leaves a doubt, its line is searched again alone.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "matcher.h"
#include "settings.h"

/*
 * An expression like a.* has an end at every byte. After this many that are of no use, lines
 * are taken singly for as long as they match, and then in windows that grow again.
 */
#define MOST_WASTED 32
#define FIRST_WINDOW 256

struct search {
	struct matcher *matcher;
	matching_line_fn fn;
	void *context;
	const char *text;
	size_t from, to; /* the window: the lines that are being searched in one call */
	size_t judged; /* where the first line that is not yet judged starts */
	unsigned int wasted;
	bool is_stopped;
};

static size_t start_of_line(const struct search *s, size_t at)
{
	const char *before = memrchr(s->text + s->judged, settings.line_end, at - s->judged);

	return before ? (size_t)(before + 1 - s->text) : s->judged;
}

static size_t end_of_line(const struct search *s, size_t at)
{
	return (const char *)rawmemchr(s->text + at, settings.line_end) - s->text;
}

/* Returns whether the line that starts at @start, and holds @at, matches. */
static bool judge(struct search *s, size_t start, size_t at, bool is_sure)
{
	struct line line = { s->text + start, .len = end_of_line(s, at) - start };
	bool matches = is_sure || line_matches(s->matcher, &line);

	s->judged = start + line.len + 1;
	s->is_stopped = s->matcher->failed || (matches && !s->fn(start, s->judged, s->context));
	return matches;
}

/* Whether -w and -x may let a match have @byte beside it. */
static bool may_border(char byte)
{
	if (settings.whole_lines)
		return byte == settings.line_end;
	return !settings.whole_words || !is_word_byte(byte);
}

static bool may_be_in_word(const struct search *s, size_t start, size_t end)
{
	return settings.whole_words && (may_be_letter(s->matcher, s->text[end]) ||
					(start && may_be_letter(s->matcher, s->text[start - 1])));
}

static int on_match(const struct trawl_match *match, void *context)
{
	struct search *s = context;
	const struct traits *traits = &s->matcher->traits;
	size_t start = s->from + match->start, end = s->from + match->end, line;
	bool is_wasteful = traits->varies && ++s->wasted > MOST_WASTED, starts_well;

	if (end < s->judged || end == s->to)
		return is_wasteful && end < s->to;
	if (!is_wasteful && !may_border(s->text[end]))
		return 0;
	starts_well = !traits->varies && (!start || may_border(s->text[start - 1]));
	if (!traits->varies && !traits->hides && !starts_well)
		return 0;

	line = start_of_line(s, end);
	if (judge(s, line, end, starts_well && start >= line && !may_be_in_word(s, start, end)))
		s->wasted = 0;
	return s->is_stopped || is_wasteful;
}

/* Returns false to stop. */
static bool hand_over_known(struct search *s)
{
	struct known_matches *known = &s->matcher->known;
	bool goes_on = !known->line || s->fn(known->line - s->text, s->judged, s->context);

	known->line = NULL;
	known->count = 0;
	return goes_on;
}

/* The chooser's matches are all sure. A line waits until the last of them is known. */
static int on_chosen_match(const struct trawl_match *match, void *context)
{
	struct search *s = context;
	struct known_matches *known = &s->matcher->known;
	size_t line;

	if (match->start >= s->judged) {
		if (!hand_over_known(s))
			return 1;
		known->line = s->text + start_of_line(s, match->start);
		s->judged = end_of_line(s, match->end) + 1;
	}
	if (known->count == known->room) {
		void *larger = reallocarray(known->match, 2 * known->room + 16, sizeof(*match));

		if (!larger)
			return -ENOMEM;
		known->match = larger;
		known->room = 2 * known->room + 16;
	}
	line = known->line - s->text;
	known->match[known->count++] = (struct trawl_match){ match->start - line,
							     match->end - line };
	return 0;
}

void find_lines(struct matcher *m, const char *text, size_t len, matching_line_fn fn, void *context)
{
	struct search s = { m, fn, context, text };
	size_t window = m->takes_single_lines ? 0 : len;
	int verdict;

	if (m->finder_chooses) {
		if (!note_failure(m, trawl_scan(m->finder.set, text, len, on_chosen_match, &s)))
			hand_over_known(&s);
		return;
	}
	while (s.judged < len && !s.is_stopped && !m->failed) {
		if (!window) {
			if (!judge(&s, s.judged, s.judged, false) && !m->takes_single_lines)
				window = FIRST_WINDOW;
			continue;
		}
		s.from = s.judged;
		s.to = window < len - s.from ? end_of_line(&s, s.from + window) + 1 : len;
		s.wasted = 0;
		/* The finder's stream is left for the lines that the callback searches. */
		verdict = trawl_scan(m->finder.set, text + s.from, s.to - s.from, on_match, &s);
		if (note_failure(m, verdict)) {
			window = 0;
		} else {
			s.judged = s.to;
			window *= 4;
		}
	}
}
