/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * trawl grep. walk.c finds the files, and grep.c reads each into a buffer of whole
 * lines. matcher.c finds the lines that match, selection.c decides which lines to
 * show, and print.c shows them.
 */
#ifndef TRAWL_GREP_COMMAND_H
#define TRAWL_GREP_COMMAND_H

#include "../common/options.h"

extern const struct own_options grep_options;
extern const char grep_help[];

int run_grep(const struct options *options);

#endif
