// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Grids against a comparison of every cell at every place. */
#include <trawl/grid.h>

#include "unit.h"

#define MOST_ROWS 100
#define MOST_COLUMNS 24

struct picture {
	char row[MOST_ROWS][MOST_COLUMNS + 1];
	size_t rows;
};

struct found {
	u64 top;
	u32 columns; /* a bit each */
};

static int note(uint64_t row, size_t column, void *context)
{
	struct found *found = context;

	assert_int_equal(row, found->top);
	assert_int_equal(found->columns >> column, 0);
	found->columns |= BIT(column);
	return 0;
}

static bool fits(const struct picture *pattern, const struct picture *text, size_t top, size_t left)
{
	for (size_t y = 0; y < pattern->rows; y++)
		for (size_t x = 0; pattern->row[y][x]; x++)
			if (left + x >= strlen(text->row[top + y]) ||
			    (pattern->row[y][x] != '.' &&
			     pattern->row[y][x] != text->row[top + y][left + x]))
				return false;
	return true;
}

static size_t check(const struct picture *pattern, const struct picture *text)
{
	struct trawl_pattern rows[MOST_ROWS];
	struct trawl_grid *grid;
	size_t matches = 0;

	for (size_t y = 0; y < pattern->rows; y++)
		rows[y] = (struct trawl_pattern){ pattern->row[y], strlen(pattern->row[y]) };
	assert_int_equal(trawl_grid_open(rows, pattern->rows, &grid, NULL), 0);
	for (size_t step = 0; step < 2 * text->rows; step++) {
		size_t y = step % text->rows;
		struct found found = { y + 1 - pattern->rows };
		u32 wanted = 0;

		if (step == text->rows)
			trawl_grid_rewind(grid);
		for (size_t x = 0; y + 1 >= pattern->rows && x < MOST_COLUMNS; x++)
			wanted |= (u32)fits(pattern, text, found.top, x) << x;
		assert_int_equal(
			trawl_grid_scan(grid, text->row[y], strlen(text->row[y]), note, &found), 0);
		assert_int_equal(found.columns, wanted);
		matches += step == y ? hweight32(wanted) : 0;
	}
	trawl_grid_close(grid);
	return matches;
}

static void wildcards_find_a_cross_among_other_marks(void **state)
{
	static const struct picture text = { { "#_##_#_", "_####__", "__#_###", "#____#_" }, 4 };

	assert_int_equal(check(&(struct picture){ { ".#.", "###", ".#." }, 3 }, &text), 1);
	assert_int_equal(check(&(struct picture){ { "_#_", "###", "_#_" }, 3 }, &text), 0);
}

static void random_grids_agree(void **state)
{
	static struct picture pattern, text;
	size_t short_matches = 0, tall_matches = 0;

	for (u64 seed = 1; seed <= seeds(300); seed++) {
		u64 random = seed;
		bool tall = seed % 10 == 0;
		size_t width = random_between(&random, 1, 4);

		pattern.rows = tall ? random_between(&random, 63, 70) :
				      random_between(&random, 1, 4);
		for (size_t y = 0; y < pattern.rows; y++) {
			random_word(&random, pattern.row[y], width, 2);
			for (size_t x = 0; x < width; x++)
				if (!one_in(&random, tall ? 60 : 2))
					pattern.row[y][x] = '.';
		}
		text.rows = tall ? MOST_ROWS : 12;
		for (size_t y = 0; y < text.rows; y++)
			random_word(&random, text.row[y],
				    random_between(&random, tall ? 16 : 0, MOST_COLUMNS), 2);
		*(tall ? &tall_matches : &short_matches) += check(&pattern, &text);
	}
	assert_true(short_matches > 1000 && tall_matches > 100);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(wildcards_find_a_cross_among_other_marks),
		cmocka_unit_test(random_grids_agree),
	};

	return cmocka_run_group_tests_name("grid", tests, NULL, NULL);
}
