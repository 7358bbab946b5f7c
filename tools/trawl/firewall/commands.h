/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The commands that work on the firewall. Each returns an exit status. */
#ifndef TRAWL_FIREWALL_COMMANDS_H
#define TRAWL_FIREWALL_COMMANDS_H

#include "../common/options.h"

int run_set_load(const struct options *options);
int run_set_list(const struct options *options);
int run_set_show(const struct options *options);
int run_set_stats(const struct options *options);
int run_set_drop(const struct options *options);
int run_set_save(const struct options *options);
int run_set_restore(const struct options *options);

#endif
