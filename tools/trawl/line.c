// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "escape.h"
#include "line.h"

#define PIECE 65536
#define RING (2 * TRAWL_MAX_LENGTH)

/*
 * Matches arrive by their ends, and grep shows the leftmost and longest that do
 * not overlap. A start is settled once no match can reach back to it.
 */
struct painter {
	const struct printer *printer;
	const struct line *line;
	uint64_t settled, printed;
	bool failed;
	uint16_t *longest; /* [RING], by start; all zero between lines */
};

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

static void paint(struct painter *p, uint64_t start, uint64_t end)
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

static void settle(struct painter *p, uint64_t limit)
{
	for (; p->settled < limit; p->settled++) {
		uint16_t *len = &p->longest[p->settled % RING];

		if (*len && p->settled >= p->printed)
			paint(p, p->settled, p->settled + *len);
		*len = 0;
	}
}

static int on_match(const struct trawl_match *match, void *context)
{
	struct painter *p = context;

	if (match->end > TRAWL_MAX_LENGTH)
		settle(p, match->end - TRAWL_MAX_LENGTH);
	p->longest[match->start % RING] = match->end - match->start;
	return 0;
}

static void paint_matches(struct painter *p)
{
	static char piece[PIECE];

	if (p->line->text) {
		trawl_scan(p->printer->set, p->line->text, p->line->len, on_match, p);
	} else {
		for (uint64_t at = 0, got; at < p->line->len && !p->failed; at += got) {
			got = read_back(p, piece, at, p->line->len);
			trawl_stream_scan(p->printer->stream, piece, got, on_match, p);
		}
		trawl_stream_end(p->printer->stream, on_match, p);
	}
	settle(p, p->line->len);
}

bool print_line(const struct printer *printer, const struct line *line)
{
	static uint16_t longest[RING];
	struct painter p = { .printer = printer, .line = line, .longest = longest };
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
