/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Adds patterns to a named set, deletes them, and asks what it says of a text. */
#ifndef TRAWL_CHANGE_H
#define TRAWL_CHANGE_H

#include "sets.h"

/*
 * Adds those of @given that the set lacks, or deletes those that it has, in
 * one step. Returns how many, or -errno with @failure filled in.
 */
int trawl_change_set(struct net *net, const char *name, const struct trawl_contents *given,
		     bool deletes, struct trawl_failure *failure);

/* As trawl_named_set_contents(), once a change that is under way has carried the hits over. */
struct trawl_contents *trawl_settled_contents(struct net *net, const char *name);

/* The block or exception that decides about @text, which is not empty, or TRAWL_NO_PATTERN. */
u32 trawl_deciding_pattern(const struct trawl_contents *contents, const u8 *text, u32 len);

#endif
