// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "builder.h"

#define STEPS_BETWEEN_YIELDS 65536

/* Apart from its memory, so that a table of 2^n bytes is not rounded up to 2^(n+1). */
struct trawl_allocation {
	struct trawl_allocation *next;
	void *memory;
	size_t size;
	u32 serial;
	bool scratch;
};

int trawl_fail_limit(struct trawl_builder *builder, int err, const char *cause, u64 limit)
{
	builder->err = err;
	builder->failure = (struct trawl_failure){
		.cause = cause,
		.pattern = TRAWL_NOWHERE,
		.offset = TRAWL_NOWHERE,
		.limit = limit,
	};
	return err;
}

int trawl_fail(struct trawl_builder *builder, int err, const char *cause)
{
	return trawl_fail_limit(builder, err, cause, 0);
}

int trawl_refuse(struct trawl_builder *builder, size_t pattern, const char *cause)
{
	trawl_fail(builder, -EOPNOTSUPP, cause);
	builder->failure.pattern = pattern;
	return builder->err;
}

int trawl_checkpoint(struct trawl_builder *builder)
{
	if (builder->steps > builder->limits.steps)
		return trawl_fail(builder, -ETIME, "the patterns take too long to compile");
	if (!trawl_env_yield())
		return trawl_fail(builder, -EINTR, "the task was killed");
	builder->next_yield = builder->steps + STEPS_BETWEEN_YIELDS;
	return 0;
}

static void *allocate(struct trawl_builder *builder, size_t count, size_t size, bool scratch)
{
	size_t left = builder->limits.memory - builder->bytes;
	struct trawl_allocation *entry;
	void *memory;

	count = max_t(size_t, count, 1);
	if (left < sizeof(*entry) || count > (left - sizeof(*entry)) / size) {
		trawl_fail_limit(builder, -E2BIG, "the set needs more bytes than the memory cap",
				 builder->limits.memory);
		builder->failure.reached = builder->bytes + sizeof(*entry) +
					   (u64)min_t(size_t, count, U32_MAX) * size;
		return NULL;
	}

	entry = trawl_env_zalloc(sizeof(*entry));
	memory = entry ? trawl_env_zalloc(count * size) : NULL;
	if (!memory) {
		trawl_env_free(entry);
		trawl_fail(builder, -ENOMEM, "out of memory");
		return NULL;
	}

	entry->next = builder->allocations;
	entry->memory = memory;
	entry->size = count * size + sizeof(*entry);
	entry->serial = builder->serial++;
	entry->scratch = scratch;
	builder->allocations = entry;
	builder->bytes += entry->size;
	builder->steps += entry->size / 64;
	return memory;
}

void *trawl_alloc(struct trawl_builder *builder, size_t count, size_t size)
{
	return allocate(builder, count, size, false);
}

void *trawl_scratch(struct trawl_builder *builder, size_t count, size_t size)
{
	return allocate(builder, count, size, true);
}

void *trawl_keep(struct trawl_builder *builder, const void *source, size_t count, size_t size)
{
	void *copy = trawl_alloc(builder, count, size);

	if (copy && count)
		memcpy(copy, source, count * size);
	return copy;
}

void *trawl_grow(struct trawl_builder *builder, void *array, size_t *room, size_t count,
		 size_t size)
{
	size_t larger = max_t(size_t, count, *room * 2 + 16);
	void *moved = trawl_scratch(builder, larger, size);

	if (!moved)
		return NULL;
	if (array) {
		memcpy(moved, array, *room * size);
		trawl_release(builder, array);
	}
	*room = larger;
	return moved;
}

static void unlink_and_free(struct trawl_builder *builder, struct trawl_allocation **link)
{
	struct trawl_allocation *entry = *link;

	*link = entry->next;
	builder->bytes -= entry->size;
	entry->next = NULL;
	trawl_free_allocations(entry);
}

void trawl_release(struct trawl_builder *builder, const void *memory)
{
	struct trawl_allocation **link = &builder->allocations;

	while (*link && (*link)->memory != memory)
		link = &(*link)->next;
	if (*link)
		unlink_and_free(builder, link);
}

void trawl_release_scratch(struct trawl_builder *builder, u32 mark)
{
	struct trawl_allocation **link = &builder->allocations;

	while (*link && (*link)->serial >= mark) {
		if ((*link)->scratch)
			unlink_and_free(builder, link);
		else
			link = &(*link)->next;
	}
}

void trawl_roll_back(struct trawl_builder *builder, u32 mark)
{
	while (builder->allocations && builder->allocations->serial >= mark)
		unlink_and_free(builder, &builder->allocations);
}

struct trawl_allocation *trawl_finish(struct trawl_builder *builder)
{
	trawl_release_scratch(builder, 0);
	return builder->allocations;
}

void trawl_free_allocations(struct trawl_allocation *allocations)
{
	while (allocations) {
		struct trawl_allocation *entry = allocations;

		allocations = entry->next;
		trawl_env_free(entry->memory);
		trawl_env_free(entry);
	}
}
