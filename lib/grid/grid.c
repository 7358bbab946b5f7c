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

/*
 * For each column, a word of bits for 64 of the pattern's rows. A bit is set if the
 * pattern, down to its row, ends there in the row of text just read. A band only
 * widens to hold a set bit, so a low one costs nothing until the text is tall there.
 */
struct band {
	u64 *alive;
	size_t room;
};

struct trawl_grid {
	struct trawl_set *rows; /* each different one */
	u16 first[TRAWL_GRID_MAX_HEIGHT]; /* the top row that has each of those patterns */
	/* Rows that are the same are twins. These hold for the top twin in each band: */
	u64 twins[TRAWL_GRID_MAX_HEIGHT]; /* a bit for it, and for each of the band's others */
	u16 next_twin[TRAWL_GRID_MAX_HEIGHT]; /* the top one of a later band, or 0 */
	size_t height;
	u64 rows_read;
	struct band band[TRAWL_GRID_MAX_HEIGHT / 64];
	size_t bands, columns; /* only so many can hold a bit */

	/* While a row is scanned: the next column to update, and the rows found there. */
	size_t column;
	u64 found[TRAWL_GRID_MAX_HEIGHT / 64];
	trawl_cell_fn fn;
	void *context;
	int verdict, err;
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

static bool are_same(const struct trawl_pattern *a, const struct trawl_pattern *b)
{
	return a->len == b->len && a->flags == b->flags && a->errors == b->errors && a->text &&
	       b->text && !memcmp(a->text, b->text, a->len);
}

/* Fills @different with the rows that have no twin above them, and returns their number. */
static size_t link_twins(struct trawl_grid *grid, const struct trawl_pattern *rows,
			 struct trawl_pattern *different)
{
	size_t count = 0;

	for (size_t row = 0; row < grid->height; row++) {
		size_t pattern = 0, top;

		while (pattern < count && !are_same(&different[pattern], &rows[row]))
			pattern++;
		if (pattern == count) {
			grid->first[count] = row;
			different[count++] = rows[row];
		}
		top = grid->first[pattern];
		while (grid->next_twin[top])
			top = grid->next_twin[top];
		if (top / 64 != row / 64) {
			grid->next_twin[top] = row;
			top = row;
		}
		grid->twins[top] |= BIT_ULL(row % 64);
	}
	return count;
}

static int compile_rows(struct trawl_grid *grid, const struct trawl_pattern *rows,
			struct trawl_error *error)
{
	struct trawl_options takeda = { .engine = "acpic", .max_memory = ACPIC_MEMORY };
	struct trawl_pattern *different;
	size_t count;
	int err = 0;

	for (size_t row = 0; row < grid->height; row++)
		if (rows[row].flags & TRAWL_UTF8)
			return trawl_error_set(
				error, -EOPNOTSUPP,
				"a grid's cells are bytes, so it takes no TRAWL_UTF8");
	different = calloc(grid->height, sizeof(*different));
	if (!different)
		return trawl_error_set(error, -ENOMEM, "out of memory");
	count = link_twins(grid, rows, different);
	if (trawl_compile(different, count, &takeda, &grid->rows, NULL))
		err = trawl_compile(different, count, NULL, &grid->rows, error);
	free(different);
	if (!err && grid->rows->machine)
		err = trawl_error_set(error, -EINVAL, "a row of a grid must have a fixed length");
	if (!err)
		err = check_rows(&grid->rows->terms, error);
	if (err && error && error->pattern < count)
		error->pattern = grid->first[error->pattern];
	return err;
}

int trawl_grid_open(const struct trawl_pattern *rows, size_t count, struct trawl_grid **grid,
		    struct trawl_error *error)
{
	int err;

	if (!grid || !rows || !count)
		return trawl_error_set(error, -EINVAL, "the grid's pattern has no rows");
	*grid = NULL;
	if (count > TRAWL_GRID_MAX_HEIGHT)
		return trawl_error_set(error, -E2BIG, "the grid's pattern has more than %d rows",
				       TRAWL_GRID_MAX_HEIGHT);
	*grid = calloc(1, sizeof(**grid));
	if (!*grid)
		return trawl_error_set(error, -ENOMEM, "out of memory");
	(*grid)->height = count;
	err = compile_rows(*grid, rows, error);
	if (err) {
		trawl_grid_close(*grid);
		*grid = NULL;
	}
	return err;
}

static int widen(struct band *band, size_t columns)
{
	size_t room = columns + columns / 4 + 16;
	u64 *alive = reallocarray(band->alive, room, sizeof(*alive));

	if (!alive)
		return -ENOMEM;
	memset(alive + band->room, 0, (room - band->room) * sizeof(*alive));
	*band = (struct band){ alive, room };
	return 0;
}

static void clear(struct band *band, size_t from, size_t to)
{
	to = min_t(size_t, to, band->room);
	if (from < to)
		memset(band->alive + from, 0, (to - from) * sizeof(*band->alive));
}

/* Updates the current column with what was found there, and those up to @next with nothing. */
static void move_to(struct trawl_grid *grid, size_t next)
{
	size_t column = grid->column, bottom = grid->height - 1;
	u64 carry = 1, alive = 0;

	for (size_t i = 0; i < grid->bands; i++) {
		struct band *band = &grid->band[i];
		u64 old = column < band->room ? band->alive[column] : 0;

		alive = (old << 1 | carry) & grid->found[i];
		carry = old >> 63;
		grid->found[i] = 0;
		if (alive && column >= band->room && !grid->err)
			grid->err = widen(band, column + 1);
		if (column < band->room)
			band->alive[column] = alive;
		clear(band, column + 1, next);
	}
	if (grid->rows_read >= bottom && alive >> bottom % 64 && !grid->verdict)
		grid->verdict = grid->fn(grid->rows_read - bottom, column, grid->context);
	grid->column = next;
}

static int on_row(const struct trawl_match *match, void *context)
{
	struct trawl_grid *grid = context;
	size_t row = grid->first[match->pattern];

	if (match->start != grid->column)
		move_to(grid, match->start);
	while (row <= grid->rows_read) {
		grid->found[row / 64] |= grid->twins[row];
		row = grid->next_twin[row];
		if (!row)
			break;
	}
	return 0;
}

int trawl_grid_scan(struct trawl_grid *grid, const void *row, size_t len, trawl_cell_fn fn,
		    void *context)
{
	size_t reached;

	if (!grid || !fn || (len && !row))
		return -EINVAL;
	grid->bands = min_t(u64, grid->rows_read, grid->height - 1) / 64 + 1;
	grid->err = 0;
	grid->column = 0;
	grid->fn = fn;
	grid->context = context;
	grid->verdict = 0;
	trawl_scan(grid->rows, row, len, on_row, grid);
	reached = grid->column + 1;
	move_to(grid, max_t(size_t, reached, grid->columns));
	grid->columns = reached;
	grid->rows_read++;
	return grid->err ? grid->err : grid->verdict;
}

void trawl_grid_rewind(struct trawl_grid *grid)
{
	if (!grid)
		return;
	for (size_t i = 0; i < grid->bands; i++)
		clear(&grid->band[i], 0, grid->columns);
	grid->rows_read = 0;
}

void trawl_grid_close(struct trawl_grid *grid)
{
	if (!grid)
		return;
	trawl_free(grid->rows);
	for (size_t i = 0; i < ARRAY_SIZE(grid->band); i++)
		free(grid->band[i].alive);
	free(grid);
}
