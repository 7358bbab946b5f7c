// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Draws, in SVG, which named engine is fastest for each length and number of
 * keywords, and how the planner's choice compares with it.
 *
 * usage: map PROSE GENOME
 */
#include <err.h>

#include "contest.h"
#include "timing.h"

#define CELL_WIDTH 104
#define CELL_HEIGHT 50
#define MARGIN 70

static const size_t lengths[] = { 2, 4, 8, 16, 32, 64, 256, 1024 };
static const size_t counts[] = { 1, 10, 100, 1000, 10000 };
#define PANEL_HEIGHT (MARGIN + COUNT(counts) * CELL_HEIGHT)

static void draw_cell(const struct haystack *text, struct list list, size_t x, size_t y)
{
	const char *engines[ENTRANTS + 1] = {};
	double speeds[ENTRANTS];
	size_t best = 1;

	for (size_t i = 0; i < ENTRANTS; i++)
		engines[i] = entrants[i].engine;
	hold_contest(engines, list, text, speeds);
	for (size_t i = 2; i < ENTRANTS; i++)
		best = speeds[i] > speeds[best] ? i : best;

	printf("<g transform=\"translate(%zu %zu)\"><rect x=\"%d\" width=\"%d\" height=\"%d\" fill=\"%s\"/>",
	       x, y, 1 - CELL_WIDTH / 2, CELL_WIDTH - 2, CELL_HEIGHT - 2, entrants[best].colour);
	printf("<text y=\"15\" font-weight=\"bold\">%s</text><text y=\"29\">%.0f MB/s</text>",
	       engines[best], speeds[best]);
	printf("<text y=\"43\"%s>auto %.1f×</text></g>\n",
	       speeds[0] < 0.95 * speeds[best] ? " fill=\"#b00\"" : "", speeds[0] / speeds[best]);
}

static void draw_panel(const char *title, const char *path, size_t top)
{
	struct haystack text = read_sample(path);

	printf("<text x=\"8\" y=\"%zu\" text-anchor=\"start\" font-size=\"15\">%s: keywords down, their length across</text>\n",
	       top + 34, title);
	for (size_t row = 0; row < COUNT(counts); row++) {
		size_t y = top + MARGIN + row * CELL_HEIGHT;

		printf("<text x=\"%d\" y=\"%zu\">%zu</text>\n", MARGIN / 2, y + 29, counts[row]);
		for (size_t column = 0; column < COUNT(lengths); column++) {
			struct list list = draw_keywords(&text, counts[row], lengths[column]);
			size_t x = MARGIN + column * CELL_WIDTH + CELL_WIDTH / 2;

			if (!row)
				printf("<text x=\"%zu\" y=\"%zu\">%zu</text>\n", x, y - 8,
				       lengths[column]);
			if (list.count == counts[row])
				draw_cell(&text, list, x, y);
			free_keywords(list);
		}
	}
}

int main(int argc, char **argv)
{
	if (argc != 3)
		errx(2, "usage: map PROSE GENOME");
	printf("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%zu\" height=\"%zu\" font-family=\"sans-serif\" font-size=\"12\" text-anchor=\"middle\">\n"
	       "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
	       MARGIN + COUNT(lengths) * CELL_WIDTH + 8, 2 * PANEL_HEIGHT + 8);
	draw_panel("English prose", argv[1], 0);
	draw_panel("DNA", argv[2], PANEL_HEIGHT);
	puts("</svg>");
	return 0;
}
