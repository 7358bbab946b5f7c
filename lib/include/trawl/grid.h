/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Finds a rectangle of classes in rows of text. Documentation/structures.md is the manual. */
#ifndef TRAWL_GRID_H
#define TRAWL_GRID_H

#include <trawl.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TRAWL_GRID_MAX_HEIGHT 4096

/* A pattern, and one search for it in progress. */
struct trawl_grid;

/* The top left cell of a match, counted from 0. Returns 0 to go on, or any other value to stop. */
typedef int (*trawl_cell_fn)(uint64_t row, size_t column, void *context);

/* @rows are exact patterns of one length. Returns as trawl_compile() does. */
int trawl_grid_open(const struct trawl_pattern *rows, size_t count, struct trawl_grid **grid,
		    struct trawl_error *error);
/*
 * Takes the text's next row, and reports the matches that end in it, from the
 * left. Returns 0, -errno, or the value that stopped the reports for this row.
 */
int trawl_grid_scan(struct trawl_grid *grid, const void *row, size_t len, trawl_cell_fn fn,
		    void *context);
/* The next row is the first of a new text. */
void trawl_grid_rewind(struct trawl_grid *grid);
void trawl_grid_close(struct trawl_grid *grid);

#ifdef __cplusplus
}
#endif

#endif
