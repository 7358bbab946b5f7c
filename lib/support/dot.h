/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What all drawings for Graphviz share. */
#ifndef TRAWL_SUPPORT_DOT_H
#define TRAWL_SUPPORT_DOT_H

#include <stdio.h>

#include "../core/base/bytes.h"

#define TRAWL_DOT_MAX_STATES 10000
#define TRAWL_DOT_OPENING "digraph trawl {\n\trankdir=LR;\n\tnode [shape=circle];\n"

/* Writes @class in pattern syntax, escaped for the inside of a label's quotes. */
void trawl_dot_class(struct trawl_class class, FILE *out);

#endif
