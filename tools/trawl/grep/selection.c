// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <string.h>

#include "selection.h"
#include "settings.h"

static bool has_context(void)
{
	return settings.before != NOT_GIVEN || settings.after != NOT_GIVEN;
}

static uint64_t or_none(uint64_t lines)
{
	return lines == NOT_GIVEN ? 0 : lines;
}

void start_selection(struct selection *s, bool shows_lines, uint64_t most)
{
	trim_backlog(&s->backlog, 0);
	*s = (struct selection){ s->printer, shows_lines, .follows_a_group = s->follows_a_group,
				 .most = most, .shown_to = NOT_GIVEN };
}

static void number_up_to(struct selection *s, size_t at)
{
	if (s->shows_lines && s->printer.options->line_numbers)
		s->lines += count_lines(s->text + s->numbered, at - s->numbered, settings.line_end);
	s->numbered = at;
}

/* Lines are asked for in order. */
static struct line line_at(struct selection *s, size_t start)
{
	const char *text = s->text + start;
	size_t len = (const char *)rawmemchr(text, settings.line_end) - text;

	if (start > s->numbered)
		number_up_to(s, start);
	s->numbered = start + len + 1;
	return (struct line){ text, NULL, len, ++s->lines, s->offset + start };
}

static void show(struct selection *s, const struct line *line, char separator)
{
	if (has_context() && settings.group_separator && s->follows_a_group &&
	    line->offset != s->shown_to)
		print_group_separator(&s->printer);
	s->follows_a_group = true;
	s->shown_to = line->offset + line->len + 1;
	s->failed |= !print_line(&s->printer, line, separator);
}

/* Returns where the next line starts. */
static size_t show_at(struct selection *s, size_t start, char separator)
{
	struct line line = line_at(s, start);

	show(s, &line, separator);
	s->shown = start + line.len + 1;
	return s->shown;
}

/* Where the context before @at starts in the lines in hand. The backlog keeps just the rest. */
static size_t context_before(struct selection *s, size_t at)
{
	uint64_t wanted = or_none(settings.before);

	for (; wanted && at > s->shown; wanted--) {
		const char *end = memrchr(s->text + s->shown, settings.line_end, at - 1 - s->shown);

		at = end ? (size_t)(end + 1 - s->text) : s->shown;
	}
	trim_backlog(&s->backlog, wanted);
	return at;
}

static void show_backlog(struct selection *s)
{
	for (const struct kept_line *kept = s->backlog.oldest; kept; kept = kept->next)
		show(s, &kept->line, CONTEXT);
	trim_backlog(&s->backlog, 0);
}

static void reject_up_to(struct selection *s, size_t end)
{
	for (; s->owed && s->shows_lines && s->taken < end; s->owed--)
		s->taken = show_at(s, s->taken, CONTEXT);
	s->taken = end;
}

static void select_next(struct selection *s)
{
	size_t at;

	s->selected++;
	s->owed = or_none(settings.after);
	if (!s->shows_lines) {
		s->taken += line_at(s, s->taken).len + 1;
		return;
	}
	at = context_before(s, s->taken);
	show_backlog(s);
	while (at < s->taken)
		at = show_at(s, at, CONTEXT);
	s->taken = show_at(s, at, SELECTED);
}

/* Stops early at the last line that may be selected. */
static void select_up_to(struct selection *s, size_t end)
{
	size_t start = s->taken, len = end - start;

	if (!len)
		return;
	/* Where no line needs work of its own, they are taken all at once. */
	if (s->most - s->selected >= len &&
	    (!s->shows_lines || (!has_context() && prints_verbatim(&s->printer)))) {
		s->selected += s->printer.options->invert ?
				       count_lines(s->text + start, len, settings.line_end) :
				       1;
		if (s->shows_lines)
			fwrite_unlocked(s->text + start, 1, len, stdout);
		s->taken = end;
	}
	while (s->taken < end && s->selected < s->most && !s->failed)
		select_next(s);
	s->selected_to = s->offset + s->taken;
	s->follows_a_group = true;
}

static bool is_full(const struct selection *s)
{
	return s->failed || s->selected == s->most;
}

static bool on_matching_line(size_t start, size_t end, void *context)
{
	struct selection *s = context;

	if (s->printer.options->invert) {
		select_up_to(s, start);
		if (!is_full(s))
			reject_up_to(s, end);
	} else {
		reject_up_to(s, start);
		select_up_to(s, end);
	}
	return !is_full(s);
}

void select_lines(struct selection *s, const char *text, size_t len)
{
	struct matcher *matcher = s->printer.matcher;

	s->text = text;
	s->taken = s->shown = s->numbered = 0;
	if (!is_full(s))
		find_lines(matcher, text, len, on_matching_line, s);
	s->failed |= matcher->failed;
	if (s->printer.options->invert && !is_full(s))
		select_up_to(s, len);
	if (!s->failed)
		reject_up_to(s, len);

	for (size_t at = s->shows_lines ? context_before(s, len) : len; at < len && !is_full(s);) {
		struct line line = line_at(s, at);

		s->failed = keep_line(&s->backlog, &line);
		at += line.len + 1;
	}
	number_up_to(s, len);
	s->offset += len;
}

void select_long_line(struct selection *s, struct line *line, bool matches)
{
	line->number = ++s->lines;
	line->offset = s->offset;
	s->offset += line->len + 1;
	if (matches != s->printer.options->invert && !is_full(s)) {
		s->selected++;
		s->selected_to = s->offset;
		s->owed = or_none(settings.after);
		if (s->shows_lines) {
			show_backlog(s);
			show(s, line, SELECTED);
		}
	} else if (s->shows_lines && s->owed) {
		s->owed--;
		show(s, line, CONTEXT);
	} else if (s->shows_lines) {
		s->failed = keep_line(&s->backlog, line);
		trim_backlog(&s->backlog, or_none(settings.before));
	}
}
