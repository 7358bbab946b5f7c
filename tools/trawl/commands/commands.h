/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The commands that search files. Each returns an exit status. */
#ifndef TRAWL_COMMANDS_H
#define TRAWL_COMMANDS_H

#include "../common/options.h"

int run_scan(const struct options *options);
int run_pcap(const struct options *options);
int run_explain(const struct options *options);
int run_engines(const struct options *options);
int run_bench(const struct options *options);
int run_automaton(const struct options *options);
int run_grid(const struct options *options);
int run_tree(const struct options *options);
int run_dict(const struct options *options);

#endif
