/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* When a search may use vector registers. */
#ifndef TRAWL_SIMD_H
#define TRAWL_SIMD_H

#include "../lib/core/search/set.h"

/* On fewer bytes, vectors save less than entering an FPU section costs. */
#define TRAWL_SIMD_MIN_BYTES 128

/* The instruction set to plan for. */
const struct trawl_isa_ops *trawl_simd_best(void);

/* Returns what a search of @set over @len bytes may use, until it is given to trawl_simd_end(). */
const struct trawl_isa_ops *trawl_simd_begin(const struct trawl_set *set, size_t len);
void trawl_simd_end(const struct trawl_isa_ops *isa);

void trawl_simd_init(void);
void trawl_simd_exit(void);

#endif
