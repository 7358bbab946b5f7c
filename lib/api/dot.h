/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_DOT_H
#define TRAWL_DOT_H

#include <stdio.h>

#include "../automata/machine.h"

/* Draws the set's automata for Graphviz. Returns 0, or -errno before writing anything. */
int trawl_write_dot(const struct trawl_set *set, FILE *out);

/* In dot_regex.c */
u64 trawl_expression_states(const struct trawl_set *set);
void trawl_write_expressions_dot(const struct trawl_set *set, FILE *out);

#endif
