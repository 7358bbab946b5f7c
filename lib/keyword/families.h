/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The families of keyword engines. */
#ifndef TRAWL_KEYWORD_FAMILIES_H
#define TRAWL_KEYWORD_FAMILIES_H

#include "../core/search/set.h"
#include "../support/details.h"

/* Each is a trawl_build_fn. The first three take one keyword. */
struct trawl_automaton *trawl_kmp_build(struct trawl_builder *builder,
					const struct trawl_group *group, u64 details);
struct trawl_automaton *trawl_bm_build(struct trawl_builder *builder,
				       const struct trawl_group *group, u64 details);
struct trawl_automaton *trawl_deadzone_build(struct trawl_builder *builder,
					     const struct trawl_group *group, u64 details);
struct trawl_automaton *trawl_naive_build(struct trawl_builder *builder,
					  const struct trawl_group *group, u64 details);
struct trawl_automaton *trawl_ac_build(struct trawl_builder *builder,
				       const struct trawl_group *group, u64 details);
struct trawl_automaton *trawl_bpac_build(struct trawl_builder *builder,
					 const struct trawl_group *group, u64 details);
struct trawl_automaton *trawl_shiftand_build(struct trawl_builder *builder,
					     const struct trawl_group *group, u64 details);
struct trawl_automaton *trawl_cw_build(struct trawl_builder *builder,
				       const struct trawl_group *group, u64 details);
struct trawl_automaton *trawl_bndm_build(struct trawl_builder *builder,
					 const struct trawl_group *group, u64 details);
struct trawl_automaton *trawl_wu_manber_build(struct trawl_builder *builder,
					      const struct trawl_group *group, u64 details);

/*
 * The dead zone's window among the live starts @low to @high, as algorithm 6.2 chooses
 * it for a keyword of @len bytes. In a short zone that would be before @low.
 */
static inline ptrdiff_t trawl_deadzone_middle(ptrdiff_t low, ptrdiff_t high, u32 len)
{
	return high - low > (ptrdiff_t)len ? (low + high - (ptrdiff_t)len) / 2 : low;
}

#endif
