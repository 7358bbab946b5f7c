// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Selects lines. Many lines are scanned in one call, and line ends are only
 * looked for around matches.
 */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../common/escape.h"
#include "../common/input.h"
#include "../common/patterns.h"
#include "brushes.h"
#include "commands.h"
#include "habits.h"
#include "line.h"

/* A longer line is streamed, and kept in a temporary file if it may have to be printed. */
#define BUFFER_SIZE ((size_t)1 << 20)
#define READ_SIZE ((size_t)128 << 10)

struct grep {
	const struct options *options;
	struct printer printer;
	const struct input *input;
	struct trawl_set *set;
	struct trawl_stream *stream; /* at its start */
	bool prints_lines, failed;
	bool lengths_vary;
	uint64_t lines, selected;
	/* The buffer's whole lines, and where the first that is not yet judged starts. */
	size_t whole, judged;
	char buffer[BUFFER_SIZE];
};

static int stop(const struct trawl_match *match, void *context)
{
	return 1;
}

static bool is_done(const struct grep *g)
{
	return g->failed || (g->selected && (g->options->quiet || g->options->names_only));
}

static void fail_to_spill(struct grep *g)
{
	g->failed = complain("%s: cannot keep a very long line in a temporary file: %s",
			     g->input->name, strerror(errno));
}

static void judge(struct grep *g, struct line line, bool matched)
{
	line.number = ++g->lines;
	if (matched == g->options->invert)
		return;
	g->selected++;
	if (g->prints_lines && !print_line(&g->printer, &line))
		fail_to_spill(g);
}

static struct line take_line(struct grep *g)
{
	const char *start = g->buffer + g->judged;
	const char *newline = memchr(start, '\n', g->whole - g->judged);
	size_t len = newline ? (size_t)(newline - start) : g->whole - g->judged;

	g->judged += len + 1;
	return (struct line){ .text = start, .len = len };
}

/* The lines before @start, which begins a line, have no match. */
static void pass_over(struct grep *g, size_t start)
{
	if (!g->options->invert && !g->options->line_numbers)
		g->judged = start;
	while (g->judged < start && !is_done(g))
		judge(g, take_line(g), false);
}

static int on_match(const struct trawl_match *match, void *context)
{
	struct grep *g = context;
	const char *newline;
	struct line line;
	bool inside;

	if (match->end <= g->judged)
		return 0;
	newline = memrchr(g->buffer + g->judged, '\n', match->end - 1 - g->judged);
	pass_over(g, newline ? (size_t)(newline + 1 - g->buffer) : g->judged);
	if (is_done(g))
		return 1;

	/* A match that takes in a newline does not count, but may hide one that does. */
	inside = match->start >= g->judged && g->buffer[match->end - 1] != '\n';
	line = take_line(g);
	judge(g, line, inside || trawl_scan(g->set, line.text, line.len, stop, NULL));
	return is_done(g);
}

static void search_lines(struct grep *g, size_t whole)
{
	g->whole = whole;
	g->judged = 0;
	if (!g->lengths_vary) {
		if (!trawl_scan(g->set, g->buffer, whole, on_match, g) && g->judged < whole)
			pass_over(g, whole);
		return;
	}
	/* Such matches would run on from line to line. */
	while (g->judged < whole && !is_done(g)) {
		struct line line = take_line(g);

		trawl_stream_scan(g->stream, line.text, line.len, stop, NULL);
		judge(g, line, trawl_stream_end(g->stream, stop, NULL));
	}
}

/* The buffer is full, and holds no newline. Returns how many bytes follow the line, now at its start. */
static size_t search_long_line(struct grep *g)
{
	struct line line = { .spill = g->prints_lines ? tmpfile() : NULL };
	const char *newline = NULL;
	ssize_t got = BUFFER_SIZE;
	bool matched;
	size_t len = 0;

	if (g->prints_lines && !line.spill) {
		fail_to_spill(g);
		return 0;
	}
	while (got > 0 && !newline && !g->failed) {
		newline = memchr(g->buffer, '\n', got);
		len = newline ? newline - g->buffer : got;
		line.len += len;
		trawl_stream_scan(g->stream, g->buffer, len, stop, NULL);
		if (line.spill &&
		    (fwrite(g->buffer, 1, len, line.spill) != len || fflush(line.spill)))
			fail_to_spill(g);
		if (!newline)
			got = read_input(g->input, g->buffer, READ_SIZE);
	}
	matched = trawl_stream_end(g->stream, stop, NULL);
	g->failed |= got < 0;
	if (!g->failed)
		judge(g, line, matched);
	if (line.spill)
		fclose(line.spill);
	if (!newline)
		return 0;
	memmove(g->buffer, newline + 1, got - len - 1);
	return got - len - 1;
}

static void search_input(struct grep *g)
{
	/* No newline is before @plain. */
	size_t held = 0, plain = 0;

	while (!is_done(g)) {
		const char *newline = memrchr(g->buffer + plain, '\n', held - plain);
		size_t room = BUFFER_SIZE - held;
		ssize_t got;

		plain = held;
		if (newline) {
			search_lines(g, newline + 1 - g->buffer);
			held -= g->whole;
			plain = held;
			memmove(g->buffer, newline + 1, held);
		} else if (!room) {
			held = search_long_line(g);
			plain = 0;
		} else {
			got = read_input(g->input, g->buffer + held,
					 room < READ_SIZE ? room : READ_SIZE);
			g->failed = got < 0;
			if (got <= 0)
				break;
			held += got;
		}
	}
	if (!is_done(g))
		search_lines(g, held);
}

static int grep_input(const struct input *input, void *context)
{
	struct grep *g = context;
	const struct options *options = g->options;
	bool named = options->with_names || (input->one_of_several && !options->without_names);

	g->input = input;
	g->printer.name = named ? input->name : NULL;
	g->lines = 0;
	g->selected = 0;
	g->failed = false;
	search_input(g);
	if (g->failed)
		return STATUS_ERROR;

	if (options->names_only && !options->quiet && g->selected) {
		print_name(&g->printer, input->name, '\0');
		putchar('\n');
	} else if (options->count && !options->quiet && !options->names_only) {
		if (named)
			print_name(&g->printer, input->name, ':');
		printf("%" PRIu64 "\n", g->selected);
	}
	return g->selected ? STATUS_MATCHED : STATUS_NO_MATCH;
}

int run_grep(const struct options *options)
{
	static struct grep g;
	struct patterns patterns = {};
	struct brushes brushes = {};
	struct options tuned = *options;
	bool paints;
	int status;

	if (split_pattern_lines(&tuned))
		return STATUS_ERROR;
	g.options = options;
	g.prints_lines = !options->count && !options->names_only && !options->quiet;
	paints = g.prints_lines && (options->only_matching || options->color);
	/* Only expressions and problems heed this, and they are painted by other sets. */
	tuned.compile.flags |= TRAWL_NO_START;
	status = compile_patterns(&patterns, &tuned, &g.set);
	if (!status)
		warn_of_grep_habits(&patterns, options);
	g.lengths_vary = options->compile.problem || has_expressions(&patterns);
	if (!status && trawl_stream_open(g.set, &g.stream))
		status = complain("out of memory");
	g.printer = (struct printer){ options, g.stream, .to_terminal = isatty(STDOUT_FILENO) };
	if (!status && g.lengths_vary && paints)
		status = make_brushes(&brushes, &patterns, options, &g.printer);
	if (!status)
		status = for_each_input(options, grep_input, &g);
	free_brushes(&brushes);
	trawl_stream_close(g.stream);
	trawl_free(g.set);
	free_patterns(&patterns);
	free(tuned.sources);
	return status;
}
