/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* RE2, which has only a C++ interface, reading bytes and not UTF-8. */
#ifndef TRAWL_BENCH_RE2_H
#define TRAWL_BENCH_RE2_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

struct re2_rules;

/* Returns NULL if RE2 refuses one. */
struct re2_rules *re2_compile(const char *const *texts, size_t count);

/* For one expression, counts its matches that do not overlap; for more, those that match at all. */
size_t re2_count(const struct re2_rules *rules, const char *text, size_t len);

#ifdef __cplusplus
}
#endif

#endif
