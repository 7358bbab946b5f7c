// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <string.h>

#include "../common/escape.h"
#include "print.h"
#include "settings.h"

#define MATCH_COLOR "01;31"
#define NAME_COLOR "35"
#define NUMBER_COLOR "32"
#define SEPARATOR_COLOR "36"

/* One line that is being printed. */
struct painter {
	const struct printer *printer;
	const struct line *line;
	char separator;
	struct piece piece;
	uint64_t printed;
	bool failed;
};

static void color(const struct printer *printer, const char *code)
{
	if (printer->options->color)
		printf("\033[%sm\033[K", code);
}

static void put_text(const struct printer *printer, const char *text, size_t len)
{
	if (printer->to_terminal)
		put_for_terminal(text, len, stdout);
	else
		fwrite_unlocked(text, 1, len, stdout);
}

static void put_separator(const struct printer *printer, char separator)
{
	color(printer, SEPARATOR_COLOR);
	putchar_unlocked(separator);
	color(printer, "");
}

static void put_number(const struct printer *printer, uint64_t number, char separator)
{
	char digits[24], *end = digits + sizeof(digits), *first = end;

	do
		*--first = (char)('0' + number % 10);
	while (number /= 10);
	while (end - first < printer->number_width)
		*--first = ' ';
	color(printer, NUMBER_COLOR);
	while (first < end)
		putchar_unlocked(*first++);
	color(printer, "");
	put_separator(printer, separator);
}

void print_name(const struct printer *printer, const char *name, char separator)
{
	color(printer, NAME_COLOR);
	put_text(printer, name, strlen(name));
	color(printer, "");
	if (settings.null_after_names)
		putchar_unlocked('\0');
	else if (separator == '\n')
		putchar_unlocked('\n');
	else
		put_separator(printer, separator);
}

void print_group_separator(const struct printer *printer)
{
	color(printer, SEPARATOR_COLOR);
	fputs(settings.group_separator, stdout);
	color(printer, "");
	putchar_unlocked('\n');
}

static bool has_head(const struct printer *printer)
{
	return printer->name || printer->options->line_numbers || settings.byte_offsets;
}

/* What comes before the bytes from @start to @end of the line. */
static void put_head(const struct painter *p, uint64_t start, uint64_t end)
{
	const struct printer *printer = p->printer;

	if (printer->name)
		print_name(printer, printer->name, p->separator);
	if (printer->options->line_numbers)
		put_number(printer, p->line->number, p->separator);
	if (settings.byte_offsets)
		put_number(printer, p->line->offset + start, p->separator);
	if (settings.aligns && has_head(printer) && start < end)
		putchar_unlocked('\t');
}

static void put_up_to(struct painter *p, uint64_t end)
{
	static char room[PIECE_SIZE];
	struct piece *piece = &p->piece;

	while (p->printed < end && !p->failed) {
		uint64_t to;

		p->failed = !read_piece(p->line, p->printed, piece, room);
		if (p->failed)
			return;
		to = end < piece->to ? end : piece->to;
		put_text(p->printer, piece->text + (p->printed - piece->from), to - p->printed);
		p->printed = to;
	}
}

static int paint(const struct trawl_match *match, void *context)
{
	struct painter *p = context;
	bool is_alone = p->printer->options->only_matching;

	if (is_alone) {
		put_head(p, match->start, match->end);
		p->printed = match->start;
	}
	put_up_to(p, match->start);
	color(p->printer, MATCH_COLOR);
	put_up_to(p, match->end);
	color(p->printer, "");
	if (is_alone)
		putchar_unlocked(settings.line_end);
	return p->failed;
}

bool print_line(const struct printer *printer, const struct line *line, char separator)
{
	struct painter p = { printer, line, separator };
	const struct options *options = printer->options;
	bool has_matches = (separator == SELECTED) != options->invert;
	/* The CR of a CRLF needs no showing. */
	bool hides_cr = printer->to_terminal && line->text && line->len &&
			line->text[line->len - 1] == '\r';

	if (!options->only_matching)
		put_head(&p, 0, line->len);
	if (has_matches && (options->only_matching || options->color))
		for_each_match(printer->matcher, line, paint, &p);
	if (!options->only_matching) {
		put_up_to(&p, line->len - hides_cr);
		putchar_unlocked(settings.line_end);
	}
	if (settings.line_buffered)
		fflush(stdout);
	return !p.failed && !printer->matcher->failed;
}

bool prints_verbatim(const struct printer *printer)
{
	return !has_head(printer) && !printer->to_terminal && !settings.line_buffered &&
	       !printer->options->only_matching && !printer->options->color;
}
