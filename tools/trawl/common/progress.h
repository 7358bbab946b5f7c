/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A line on the terminal for work that takes more than a moment. */
#ifndef TRAWL_PROGRESS_H
#define TRAWL_PROGRESS_H

#include <stdbool.h>

/* Results that go to the terminal as they come show progress themselves. */
void allow_progress(bool results_come_at_once);

/* Shows nothing in the first second, and then a few lines a second, unless it is @urgent. */
__attribute__((format(printf, 2, 3))) void show_progress(bool urgent, const char *format, ...);
void clear_progress(void);

#endif
