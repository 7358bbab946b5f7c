/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The commands that work on the firewall. Each returns an exit status. */
#ifndef TRAWL_FIREWALL_COMMANDS_H
#define TRAWL_FIREWALL_COMMANDS_H

#include "../common/options.h"

int run_set_load(const struct options *options);
int run_set_add(const struct options *options);
int run_set_del(const struct options *options);
int run_set_test(const struct options *options);
int run_set_list(const struct options *options);
int run_set_show(const struct options *options);
int run_set_stats(const struct options *options);
int run_set_drop(const struct options *options);
int run_set_save(const struct options *options);
int run_set_restore(const struct options *options);
int run_hook_add(const struct options *options);
int run_hook_list(const struct options *options);
int run_hook_drop(const struct options *options);
int run_queue(const struct options *options);
int run_nft(const struct options *options);

/* Of a hook: before the usual filter chains, at 0, and after those that set marks and translate. */
#define DEFAULT_PRIORITY (-10)

struct trawl_hook;

/* In hook.c. Complains of options that neither a hook nor a queue can have. */
int check_marks(const struct options *options, const char *command);
/* These print the options of 'hook add' that make @hook: all of them, or those that a queue has too. */
void put_hook_options(const struct trawl_hook *hook);
void put_marking_options(const struct trawl_hook *hook);

#endif
