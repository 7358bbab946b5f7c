// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <inttypes.h>
#include <string.h>
#include <trawl/grid.h>

#include "../common/escape.h"
#include "../common/input.h"
#include "../common/patterns.h"
#include "../common/text.h"
#include "commands.h"

struct search {
	const struct options *options;
	struct patterns rows;
	struct trawl_grid *grid;
	const char *name; /* of the file being read */
	uint64_t matches;
};

/* A row cannot be empty, so blank lines mean nothing; but # is a cell like any other. */
static int take_pattern_row(const char *line, size_t len, size_t number, void *context)
{
	struct search *s = context;

	if (!len)
		return 0;
	if (s->rows.count == TRAWL_GRID_MAX_HEIGHT)
		return complain("%s: line %zu: the pattern has more than %d rows", s->name, number,
				TRAWL_GRID_MAX_HEIGHT);
	if (len > TRAWL_MAX_TEXT)
		return complain("%s: line %zu has more than %d bytes", s->name, number,
				TRAWL_MAX_TEXT);
	return add_pattern(&s->rows, (struct trawl_pattern){ line, len, s->options->flags },
			   (struct origin){ s->name, number });
}

static int on_match(uint64_t row, size_t column, void *context)
{
	struct search *s = context;

	s->matches++;
	if (s->options->count)
		return 0;
	if (s->options->json) {
		fputs("{\"file\":", stdout);
		put_json(s->name, strlen(s->name), stdout);
		printf(",\"row\":%" PRIu64 ",\"column\":%zu}\n", row + 1, column + 1);
		return 0;
	}
	if (s->options->operand_count > 2) {
		put_escaped(s->name, strlen(s->name), stdout);
		putchar('\t');
	}
	printf("%" PRIu64 "\t%zu\n", row + 1, column + 1);
	return 0;
}

static int take_text_row(const char *line, size_t len, size_t number, void *context)
{
	struct search *s = context;

	return trawl_grid_scan(s->grid, line, len, on_match, s) ? complain("out of memory") : 0;
}

int run_grid(const struct options *options)
{
	struct search s = { options, .name = input_name(options->operands[0]) };
	int status = for_each_line(options->operands[0], take_pattern_row, &s);
	struct trawl_error error;

	if (!status && trawl_grid_open(s.rows.pattern, s.rows.count, &s.grid, &error))
		status = complain("%s", describe_error(&s.rows, &error));
	for (size_t i = 1; s.grid && (i == 1 || i < options->operand_count); i++) {
		const char *path = i < options->operand_count ? options->operands[i] : "-";

		s.name = input_name(path);
		trawl_grid_rewind(s.grid);
		status |= for_each_line(path, take_text_row, &s);
	}
	trawl_grid_close(s.grid);
	free_patterns(&s.rows);
	return status ? status : conclude(options, s.matches);
}
