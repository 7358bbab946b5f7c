// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../common/escape.h"
#include "command.h"
#include "habits.h"
#include "selection.h"
#include "settings.h"
#include "walk.h"

/* A longer line is streamed, and kept in a temporary file if it may have to be read again. */
#define BUFFER_SIZE ((size_t)1 << 20)
/* A file counts as binary from the first read that has a NUL, so this is as in GNU grep. */
#define READ_SIZE ((size_t)96 << 10)
#define OUTPUT_SIZE ((size_t)64 << 10)

struct grep {
	const struct options *options;
	struct matcher matcher;
	struct selection selection;
	bool shows_lines;
	uint64_t most_lines; /* that are worth selecting in one input */

	const struct input *input;
	uint64_t bytes_read;
	uint64_t selected_as_text; /* before the input turned out to be binary, or NOT_GIVEN */
	bool is_unreadable;
	char buffer[BUFFER_SIZE + 1]; /* the last line may need an end */
};

static void turn_binary(struct grep *g)
{
	struct selection *s = &g->selection;

	g->selected_as_text = s->selected;
	if (settings.binary_files == BINARY_IS_SKIPPED)
		s->selected = s->most = 0;
	else if (s->shows_lines && s->selected < s->most)
		s->most = s->selected + 1;
	s->shows_lines = false;
}

/* Reads to buffer[at], and returns how many bytes. In a binary file, a NUL ends a line too. */
static size_t fill(struct grep *g, size_t at)
{
	size_t room = BUFFER_SIZE - at;
	char *text = g->buffer + at;
	ssize_t got = read_input(g->input, text, room < READ_SIZE ? room : READ_SIZE);

	g->is_unreadable = got < 0;
	if (got <= 0)
		return 0;
	g->bytes_read += got;
	if (settings.binary_files == BINARY_IS_TEXT || !settings.line_end || !memchr(text, 0, got))
		return got;
	if (g->selected_as_text == NOT_GIVEN)
		turn_binary(g);
	for (ssize_t i = 0; i < got; i++)
		text[i] = (char)(text[i] ? text[i] : '\n');
	return got;
}

/* The buffer is full, and holds no line end. Returns how many bytes follow the line, now at its start. */
static size_t search_long_line(struct grep *g)
{
	struct selection *s = &g->selection;
	struct matcher *m = &g->matcher;
	bool spills = s->shows_lines || settings.whole_words || settings.whole_lines, matches;
	struct line line = { .spill = spills ? tmpfile() : NULL };
	size_t got = BUFFER_SIZE, len = 0;
	const char *end = NULL;

	if (spills && !line.spill)
		s->failed = complain_of_spill();
	while (got && !end && wants_more(s)) {
		end = memchr(g->buffer, settings.line_end, got);
		len = end ? (size_t)(end - g->buffer) : got;
		line.len += len;
		if (!spills)
			trawl_stream_scan(m->finder.stream, g->buffer, len, stop_at_once, NULL);
		else if (fwrite(g->buffer, 1, len, line.spill) != len || fflush(line.spill))
			s->failed = complain_of_spill();
		if (!end)
			got = fill(g, 0);
	}
	if (spills)
		matches = wants_more(s) && line_matches(m, &line);
	else
		matches = trawl_stream_end(m->finder.stream, stop_at_once, NULL) ||
			  m->traits.has_empty;
	s->failed |= m->failed || g->is_unreadable;
	if (wants_more(s))
		select_long_line(s, &line, matches);
	if (line.spill)
		fclose(line.spill);
	if (!end)
		return 0;
	memmove(g->buffer, end + 1, got - len - 1);
	return got - len - 1;
}

static void search_input(struct grep *g)
{
	struct selection *s = &g->selection;
	/* No line ends before @plain. */
	size_t held = 0, plain = 0;

	while (wants_more(s)) {
		const char *end = memrchr(g->buffer + plain, settings.line_end, held - plain);

		plain = held;
		if (end) {
			select_lines(s, g->buffer, end + 1 - g->buffer);
			held -= end + 1 - g->buffer;
			plain = held;
			memmove(g->buffer, end + 1, held);
		} else if (held == BUFFER_SIZE) {
			held = search_long_line(g);
			plain = 0;
		} else {
			held += fill(g, held);
			if (held == plain)
				break;
		}
	}
	if (held && wants_more(s) && !g->is_unreadable) {
		g->buffer[held] = settings.line_end;
		select_lines(s, g->buffer, held + 1);
	}
}

/* With -T, numbers are as wide as the largest that the input could have. */
static int number_width(const struct grep *g)
{
	uint64_t largest = g->input->may_block ? INT64_MAX :
						 g->input->size + g->options->line_numbers;

	return settings.aligns ? snprintf(NULL, 0, "%" PRIu64, largest) : 0;
}

static void sum_up(struct grep *g)
{
	const struct selection *s = &g->selection;
	const struct options *options = g->options;

	if (options->names_only ? s->selected : settings.names_without_match && !s->selected)
		print_name(&s->printer, g->input->name, '\n');
	if (options->count && s->printer.name)
		print_name(&s->printer, s->printer.name, SELECTED);
	if (options->count)
		printf("%" PRIu64 "\n", s->selected);
	if (settings.line_buffered)
		fflush(stdout);
	if (g->shows_lines && s->selected > g->selected_as_text) {
		fflush(stdout);
		complain("%s: binary file matches", g->input->name);
	}
}

static int grep_input(const struct input *input, void *context)
{
	struct grep *g = context;
	struct selection *s = &g->selection;
	const struct options *options = g->options;
	bool is_named = options->with_names || (input->one_of_several && !options->without_names);

	if (g->matcher.failed)
		return STATUS_ERROR;
	g->input = input;
	g->bytes_read = 0;
	g->selected_as_text = NOT_GIVEN;
	g->is_unreadable = false;
	s->printer.name = is_named ? input->name : NULL;
	s->printer.number_width = number_width(g);
	start_selection(s, g->shows_lines, g->most_lines);
	search_input(g);
	if (s->failed)
		return STATUS_ERROR;

	/* Whoever shares standard input goes on after the last line that -m allowed. */
	if (s->selected == settings.most_lines && s->selected_to < g->bytes_read)
		lseek(input->fd, -(off_t)(g->bytes_read - s->selected_to), SEEK_CUR);
	sum_up(g);
	if (g->is_unreadable)
		return STATUS_ERROR;
	return s->selected ? STATUS_MATCHED : STATUS_NO_MATCH;
}

/* Works out what options mean together. */
static void reconcile(struct grep *g, struct options *options)
{
	bool needs_one_line;

	if (options->quiet)
		options->names_only = settings.names_without_match = false;
	needs_one_line = options->quiet || options->names_only || settings.names_without_match;
	options->count &= !needs_one_line;
	g->options = options;
	g->shows_lines = !needs_one_line && !options->count;
	g->most_lines = needs_one_line && settings.most_lines ? 1 : settings.most_lines;

	settings.before = settings.before == NOT_GIVEN ? settings.around : settings.before;
	settings.after = settings.after == NOT_GIVEN ? settings.around : settings.after;
	options->keeps_empty_lines = true;
}

/* GNU grep reads nothing where no line could be selected, and so prints no counts. */
static bool is_futile(const struct grep *g)
{
	bool matches_all = g->matcher.traits.has_empty && !g->matcher.count &&
			   !settings.whole_words && !settings.whole_lines;

	if (settings.names_without_match && !g->options->names_only)
		return false;
	return !settings.most_lines || (matches_all && g->options->invert);
}

static int search(struct grep *g, struct options *options)
{
	static char output[OUTPUT_SIZE];
	struct input model = { .is_silent = settings.is_silent };
	bool to_terminal = isatty(STDOUT_FILENO);

	reconcile(g, options);
	if (make_matcher(&g->matcher, options,
			 g->shows_lines && (options->only_matching || options->color)))
		return STATUS_ERROR;
	if (is_futile(g))
		return STATUS_NO_MATCH;
	if (!to_terminal)
		setvbuf(stdout, output, _IOFBF, sizeof(output));
	g->selection.printer = (struct printer){ options, &g->matcher, .to_terminal = to_terminal };
	model.may_be_output = !g->shows_lines || g->most_lines == 1;
	return walk_inputs(options, &model, grep_input, g);
}

int run_grep(const struct options *given)
{
	static struct grep g;
	struct options options = *given;
	bool is_bare = !options.source_count && options.operand_count;
	struct source bare = { is_bare ? options.operands[0] : NULL };
	int status;

	if (settings.prints_version)
		return puts("trawl " TRAWL_VERSION) < 0 ? STATUS_ERROR : 0;
	if (is_bare) {
		options.sources = &bare;
		options.source_count = 1;
		options.operands++;
		options.operand_count--;
	}
	/* With -e and -f, every file has always been text, and scripts rely on that. */
	if (settings.binary_files == BINARY_NOT_GIVEN)
		settings.binary_files = is_bare ? BINARY_IS_NAMED : BINARY_IS_TEXT;
	if (split_pattern_lines(&options))
		return STATUS_ERROR;
	status = search(&g, &options);
	trim_backlog(&g.selection.backlog, 0);
	free_matcher(&g.matcher);
	free_settings();
	free(options.sources);
	return status;
}
