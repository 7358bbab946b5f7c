/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef TRAWL_TEST_NAMES_H
#define TRAWL_TEST_NAMES_H

#include "../../lib/core/base/env.h"

/* The oracle's answer to whether a domain's dotted or DNS form at text[start, end) is a match. */
bool domain_counts(const u8 *text, int len, int start, int end);

#endif
