/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_COMMANDS_H
#define TRAWL_COMMANDS_H

#include "options.h"

/* Exit statuses, as grep's. Helpers return 0, or STATUS_ERROR once they have said why. */
enum {
	STATUS_MATCHED,
	STATUS_NO_MATCH,
	STATUS_ERROR
};

int run_scan(const struct options *options);
int run_grep(const struct options *options);
int run_pcap(const struct options *options);
int run_explain(const struct options *options);
int run_engines(const struct options *options);
int run_bench(const struct options *options);
int run_automaton(const struct options *options);
int run_grid(const struct options *options);
int run_tree(const struct options *options);
int run_dict(const struct options *options);
int run_set_load(const struct options *options);
int run_set_list(const struct options *options);
int run_set_show(const struct options *options);
int run_set_stats(const struct options *options);
int run_set_drop(const struct options *options);
int run_set_save(const struct options *options);
int run_set_restore(const struct options *options);

#endif
