// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "../common/escape.h"
#include "leftmost.h"

#define PIECE 65536

static void color(const struct printer *printer, const char *code)
{
	if (printer->options->color)
		printf("\033[%sm\033[K", code);
}

static void print_separator(const struct printer *printer, char separator)
{
	color(printer, "36");
	putchar(separator);
	color(printer, "");
}

static void put_text(const struct printer *printer, const char *text, size_t len)
{
	if (printer->to_terminal)
		put_for_terminal(text, len, stdout);
	else
		fwrite_unlocked(text, 1, len, stdout);
}

void print_name(const struct printer *printer, const char *name, char separator)
{
	color(printer, "35");
	put_text(printer, name, strlen(name));
	color(printer, "");
	if (separator)
		print_separator(printer, separator);
}

static void print_prefix(const struct printer *printer, const struct line *line)
{
	if (printer->name)
		print_name(printer, printer->name, ':');
	if (printer->options->line_numbers) {
		color(printer, "32");
		printf("%" PRIu64, line->number);
		color(printer, "");
		print_separator(printer, ':');
	}
}

/* Reads up to PIECE bytes of the spill, and returns how many; 0 on failure. */
static size_t read_back(struct painter *p, char *piece, uint64_t from, uint64_t to)
{
	ssize_t got = pread(fileno(p->line->spill), piece, to - from < PIECE ? to - from : PIECE,
			    (off_t)from);

	p->failed |= got <= 0;
	return p->failed ? 0 : got;
}

static void print_range(struct painter *p, uint64_t from, uint64_t to)
{
	static char piece[PIECE];

	if (p->line->text) {
		put_text(p->printer, p->line->text + from, to - from);
		return;
	}
	while (from < to && !p->failed) {
		size_t got = read_back(p, piece, from, to);

		put_text(p->printer, piece, got);
		from += got;
	}
}

void paint(struct painter *p, uint64_t start, uint64_t end)
{
	bool alone = p->printer->options->only_matching;

	if (alone)
		print_prefix(p->printer, p->line);
	else
		print_range(p, p->printed, start);
	color(p->printer, "01;31");
	print_range(p, start, end);
	color(p->printer, "");
	if (alone)
		putchar('\n');
	p->printed = end;
}

void scan_line(struct painter *p, struct trawl_stream *stream, uint64_t from, trawl_match_fn fn,
	       void *context)
{
	static char piece[PIECE];
	int verdict = 0;

	if (p->line->text)
		trawl_stream_scan(stream, p->line->text + from, p->line->len - from, fn, context);
	while (!p->line->text && from < p->line->len && !p->failed && !verdict) {
		size_t got = read_back(p, piece, from, p->line->len);

		verdict = trawl_stream_scan(stream, piece, got, fn, context);
		from += got;
	}
	trawl_stream_end(stream, fn, context);
}

bool print_line(const struct printer *printer, const struct line *line)
{
	struct painter p = { .printer = printer, .line = line };
	const struct options *options = printer->options;
	uint64_t end = line->len;

	if (!options->only_matching)
		print_prefix(printer, line);
	if (!options->invert && (options->only_matching || options->color))
		paint_matches(&p);
	if (options->only_matching)
		return !p.failed;

	/* The CR of a CRLF needs no showing. */
	if (printer->to_terminal && line->text && end > p.printed && line->text[end - 1] == '\r')
		end--;
	print_range(&p, p.printed, end);
	putchar_unlocked('\n');
	return !p.failed;
}
