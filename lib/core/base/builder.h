/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The memory, time and error of one compilation. Every allocation is on a
 * list, so no engine needs clean-up code: a failed attempt is rolled back to
 * a mark, and a set is freed by walking the list.
 */
#ifndef TRAWL_BUILDER_H
#define TRAWL_BUILDER_H

#include "limits.h"

struct trawl_allocation;

#define TRAWL_DEAREST 3

struct trawl_failure {
	const char *cause; /* static, so that netlink can send it */
	size_t pattern, offset; /* or TRAWL_NOWHERE */
	u64 limit; /* the limit that was passed, or 0 */
	u64 reached; /* with the memory cap, how many bytes were known to be needed */
	u32 dearest[TRAWL_DEAREST],
		dearest_count; /* patterns, if the set as a whole costs too much */
	bool needs_simulation; /* which the library has, and the kernel lacks */
};

struct trawl_builder {
	struct trawl_limits limits;
	struct trawl_allocation *allocations; /* newest first */
	size_t bytes;
	u64 steps, next_yield;
	u64 packet_cycles; /* of the expressions so far */
	u32 serial;
	int err;
	struct trawl_failure failure;
};

/* These return zeroed memory, or NULL with builder->err set. Scratch does not outlive the build. */
void *trawl_alloc(struct trawl_builder *builder, size_t count, size_t size);
void *trawl_scratch(struct trawl_builder *builder, size_t count, size_t size);
void *trawl_keep(struct trawl_builder *builder, const void *source, size_t count, size_t size);
void *trawl_grow(struct trawl_builder *builder, void *array, size_t *room, size_t count,
		 size_t size);

/* Returns the scratch @array, moved if need be, with room for @count elements. */
static inline void *trawl_reserve(struct trawl_builder *builder, void *array, size_t *room,
				  size_t count, size_t size)
{
	return likely(array && count <= *room) ? array :
						 trawl_grow(builder, array, room, count, size);
}

static inline u32 trawl_mark(const struct trawl_builder *builder)
{
	return builder->serial;
}

void trawl_release(struct trawl_builder *builder, const void *memory);
void trawl_release_scratch(struct trawl_builder *builder, u32 mark);
void trawl_roll_back(struct trawl_builder *builder, u32 mark);
/* Ends a build that went well. Returns what is left, for trawl_free_allocations(). */
struct trawl_allocation *trawl_finish(struct trawl_builder *builder);
void trawl_free_allocations(struct trawl_allocation *allocations);

/* Both record why the build failed, and return @err. */
int trawl_fail(struct trawl_builder *builder, int err, const char *cause);
int trawl_fail_limit(struct trawl_builder *builder, int err, const char *cause, u64 limit);

/* The engine cannot take @pattern, which may be TRAWL_NOWHERE. */
int trawl_refuse(struct trawl_builder *builder, size_t pattern, const char *cause);

int trawl_checkpoint(struct trawl_builder *builder);

/* Counts work done. Fails past the limit, or when the task is being killed. */
static inline int trawl_spend(struct trawl_builder *builder, u64 steps)
{
	builder->steps += steps;
	return likely(builder->steps < builder->next_yield) ? 0 : trawl_checkpoint(builder);
}

#endif
