// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Bird's method with pictures (Takeda, section 6). Aho-Corasick finds the
 * pattern's rows in each row of text, and a matcher for each column finds them
 * in order from top to bottom. Bird's has one row ending at a cell, and uses
 * KMP. With pictures several can, so here it is Shift-And over the set of them.
 */
#include <trawl/grid.h>

#include "../core/plan/compile.h"
#include "../support/error.h"

/* Past this, the planner's engines find the rows instead. */
#define ACPIC_MEMORY ((size_t)16 << 20)

struct trawl_grid {
	struct trawl_set *rows;
	size_t height, words;
	u64 rows_read;
	u64 *alive; /* [room][words]: the pattern's first rows end here in the row just read */
	size_t columns, room; /* only the first @columns hold a bit */

	/* While a row is scanned: the next column to update, and the rows found there. */
	size_t column;
	u64 found[TRAWL_GRID_MAX_HEIGHT / 64];
	trawl_cell_fn fn;
	void *context;
	int verdict;
};

static int check_rows(const struct trawl_terms *terms, struct trawl_error *error)
{
	struct trawl_failure failure = { .pattern = TRAWL_NOWHERE, .offset = TRAWL_NOWHERE };
	u32 width = 0;

	for (u32 id = 0; id < terms->count && !width; id++)
		width = terms->term[id].pattern ? 0 : terms->term[id].len;
	for (const struct trawl_term *term = terms->term; term < terms->term + terms->count;
	     term++) {
		if (term->pattern < failure.pattern && (term->errors || term->len != width)) {
			failure.pattern = term->pattern;
			failure.cause = term->errors ?
						"a row of a grid matches exactly, so k must be 0" :
						"this row is not as wide as the first";
		}
	}
	return failure.cause ? trawl_error_from(error, -EINVAL, &failure) : 0;
}

int trawl_grid_open(const struct trawl_pattern *rows, size_t count, struct trawl_grid **grid,
		    struct trawl_error *error)
{
	struct trawl_options takeda = { .engine = "acpic", .max_memory = ACPIC_MEMORY };
	struct trawl_set *set;
	int err = 0;

	if (!grid || !rows || !count)
		return trawl_error_set(error, -EINVAL, "the grid's pattern has no rows");
	*grid = NULL;
	if (count > TRAWL_GRID_MAX_HEIGHT)
		return trawl_error_set(error, -E2BIG, "the grid's pattern has more than %d rows",
				       TRAWL_GRID_MAX_HEIGHT);
	if (trawl_compile(rows, count, &takeda, &set, NULL))
		err = trawl_compile(rows, count, NULL, &set, error);
	if (!err && set->machine)
		err = trawl_error_set(error, -EINVAL, "a row of a grid must have a fixed length");
	if (!err)
		err = check_rows(&set->terms, error);
	if (!err)
		*grid = calloc(1, sizeof(**grid));
	if (!*grid) {
		trawl_free(set);
		return err ? err : trawl_error_set(error, -ENOMEM, "out of memory");
	}
	(*grid)->rows = set;
	(*grid)->height = count;
	(*grid)->words = DIV_ROUND_UP(count, 64);
	return 0;
}

/* Updates the current column with what was found there, and those up to @next with nothing. */
static void move_to(struct trawl_grid *grid, size_t next)
{
	u64 *alive = grid->alive + grid->column * grid->words, carry = 1;

	for (size_t w = 0; w < grid->words; w++) {
		u64 moved = alive[w] << 1 | carry;

		carry = alive[w] >> 63;
		alive[w] = moved & grid->found[w];
		grid->found[w] = 0;
	}
	if (alive[grid->words - 1] >> (grid->height - 1) % 64 && !grid->verdict)
		grid->verdict = grid->fn(grid->rows_read + 1 - grid->height, grid->column,
					 grid->context);
	memset(alive + grid->words, 0, (next - grid->column - 1) * grid->words * sizeof(u64));
	grid->column = next;
}

static int on_row(const struct trawl_match *match, void *context)
{
	struct trawl_grid *grid = context;

	if (match->start != grid->column)
		move_to(grid, match->start);
	grid->found[match->pattern / 64] |= BIT_ULL(match->pattern % 64);
	return 0;
}

static int widen(struct trawl_grid *grid, size_t room)
{
	size_t column_bytes = grid->words * sizeof(u64);
	u64 *alive = reallocarray(grid->alive, room, column_bytes);

	if (!alive)
		return -ENOMEM;
	memset(alive + grid->room * grid->words, 0, (room - grid->room) * column_bytes);
	grid->alive = alive;
	grid->room = room;
	return 0;
}

int trawl_grid_scan(struct trawl_grid *grid, const void *row, size_t len, trawl_cell_fn fn,
		    void *context)
{
	size_t reached;

	if (!grid || !fn || (len && !row))
		return -EINVAL;
	if (len >= grid->room && widen(grid, len + 1))
		return -ENOMEM;
	grid->column = 0;
	grid->fn = fn;
	grid->context = context;
	grid->verdict = 0;
	trawl_scan(grid->rows, row, len, on_row, grid);
	reached = grid->column + 1;
	move_to(grid, max_t(size_t, reached, grid->columns));
	grid->columns = reached;
	grid->rows_read++;
	return grid->verdict;
}

void trawl_grid_rewind(struct trawl_grid *grid)
{
	if (!grid || !grid->alive)
		return;
	memset(grid->alive, 0, grid->columns * grid->words * sizeof(u64));
	grid->rows_read = 0;
}

void trawl_grid_close(struct trawl_grid *grid)
{
	if (!grid)
		return;
	trawl_free(grid->rows);
	free(grid->alive);
	free(grid);
}
