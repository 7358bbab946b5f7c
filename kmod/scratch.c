// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <linux/log2.h>
#include <linux/mutex.h>
#include <linux/percpu.h>
#include <linux/spinlock.h>

#include "compat.h"
#include "scratch.h"

struct trawl_scratch_area {
	spinlock_t lock; /* held for a whole search, and to replace the memory */
	void *memory;
};

static DEFINE_PER_CPU(struct trawl_scratch_area, areas) = {
	.lock = __SPIN_LOCK_UNLOCKED(areas.lock),
};

/* Areas only grow, and never past TRAWL_KERNEL_SCRATCH. */
static DEFINE_MUTEX(growing);
static size_t area_bytes;

static int grow_areas(size_t bytes)
{
	int cpu;

	for_each_possible_cpu(cpu) {
		struct trawl_scratch_area *area = per_cpu_ptr(&areas, cpu);
		void *memory = kvmalloc_node(bytes, GFP_KERNEL | __GFP_NOWARN, cpu_to_node(cpu));

		if (!memory)
			return -ENOMEM;
		spin_lock_bh(&area->lock);
		swap(area->memory, memory);
		spin_unlock_bh(&area->lock);
		kvfree(memory);
	}
	area_bytes = bytes;
	return 0;
}

int trawl_scratch_reserve(const struct trawl_set *set, struct trawl_failure *failure)
{
	size_t bytes = set->scratch_bytes;
	int err = 0;

	if (!bytes)
		return 0;
	mutex_lock(&growing);
	if (bytes > area_bytes)
		err = grow_areas(roundup_pow_of_two(bytes));
	mutex_unlock(&growing);
	if (err)
		*failure = (struct trawl_failure){ "out of memory", TRAWL_NOWHERE, TRAWL_NOWHERE };
	return err;
}

/* The task may change CPU before it has the lock, which is then only less local. */
struct trawl_scratch_area *trawl_scratch_lock(struct trawl_search *search) __acquires(&area->lock)
{
	struct trawl_scratch_area *area = raw_cpu_ptr(&areas);

	spin_lock_bh(&area->lock);
	search->scratch = area->memory;
	return area;
}
TRAWL_EXPORT(trawl_scratch_lock);

void trawl_scratch_unlock(struct trawl_scratch_area *area) __releases(&area->lock)
{
	spin_unlock_bh(&area->lock);
}
TRAWL_EXPORT(trawl_scratch_unlock);

void trawl_scratch_exit(void)
{
	int cpu;

	for_each_possible_cpu(cpu)
		kvfree(per_cpu_ptr(&areas, cpu)->memory);
}
