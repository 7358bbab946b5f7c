// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Each bucket has a lock. Flows are allocated when needed, and freed some time
 * after they expire. On a real-time kernel both may sleep, so neither happens
 * while vectors are in use.
 */
#include <linux/random.h>
#include <linux/siphash.h>
#include <linux/workqueue.h>

#include "compat.h"
#include "flows.h"

#define MOST_FLOWS (1U << 24)
#define SWEEP_INTERVAL (30 * HZ)

struct bucket {
	spinlock_t lock; /* guards the ways, and the flows in them */
	struct trawl_flow_bucket flows;
} ____cacheline_aligned_in_smp;

struct flows {
	struct trawl_flow_table table;
	const unsigned int *seconds;
	siphash_key_t hash_key;
	unsigned int count;
	struct delayed_work sweeper;
	struct bucket bucket[];
};

static struct kmem_cache *flow_cache __read_mostly;

static struct trawl_flow_bucket *lock(struct trawl_flow_table *table,
				      const struct trawl_flow_key *key) __acquires(&bucket->lock)
{
	struct flows *flows = container_of(table, struct flows, table);
	u32 hash = siphash(key, sizeof(*key), &flows->hash_key);
	struct bucket *bucket = &flows->bucket[reciprocal_scale(hash, flows->count)];

	spin_lock_bh(&bucket->lock);
	return &bucket->flows;
}

static void unlock(struct trawl_flow_bucket *flows) __releases(&bucket->lock)
{
	struct bucket *bucket = container_of(flows, struct bucket, flows);

	spin_unlock_bh(&bucket->lock);
}

static struct trawl_flow *alloc_flow(void)
{
	return kmem_cache_alloc(flow_cache, GFP_ATOMIC | __GFP_NOWARN);
}

static void free_flow(struct trawl_flow *flow)
{
	kmem_cache_free(flow_cache, flow);
}

u64 trawl_flows_timeout(const struct trawl_flow_table *table)
{
	return (u64)READ_ONCE(*container_of(table, struct flows, table)->seconds) * HZ;
}

static void expire(struct flows *flows, u64 time)
{
	for (unsigned int i = 0; i < flows->count; i++) {
		spin_lock_bh(&flows->bucket[i].lock);
		trawl_flows_expire(&flows->table, &flows->bucket[i].flows, time);
		spin_unlock_bh(&flows->bucket[i].lock);
		cond_resched();
	}
}

static void sweep(struct work_struct *work)
{
	struct flows *flows = container_of(to_delayed_work(work), struct flows, sweeper);
	u64 now = get_jiffies_64();

	expire(flows, now - min(now, trawl_flows_timeout(&flows->table)));
	queue_delayed_work(system_power_efficient_wq, &flows->sweeper, SWEEP_INTERVAL);
}

struct trawl_flow_table *trawl_flows_new(unsigned int *max_flows, const unsigned int *seconds)
{
	unsigned int count = clamp_t(u32, *max_flows, TRAWL_FLOW_WAYS, MOST_FLOWS) /
			     TRAWL_FLOW_WAYS;
	struct flows *flows = kvzalloc(struct_size(flows, bucket, count), GFP_KERNEL);

	if (!flows)
		return NULL;
	*max_flows = count * TRAWL_FLOW_WAYS;
	flows->table = (struct trawl_flow_table){ lock, unlock, alloc_flow, free_flow };
	flows->seconds = seconds;
	flows->count = count;
	for (unsigned int i = 0; i < count; i++)
		spin_lock_init(&flows->bucket[i].lock);
	get_random_bytes(&flows->hash_key, sizeof(flows->hash_key));
	INIT_DEFERRABLE_WORK(&flows->sweeper, sweep);
	queue_delayed_work(system_power_efficient_wq, &flows->sweeper, SWEEP_INTERVAL);
	return &flows->table;
}
TRAWL_EXPORT(trawl_flows_new);

void trawl_flows_free(struct trawl_flow_table *table)
{
	struct flows *flows = container_of(table, struct flows, table);

	cancel_delayed_work_sync(&flows->sweeper);
	expire(flows, U64_MAX);
	kvfree(flows);
}
TRAWL_EXPORT(trawl_flows_free);

int __init trawl_flows_init(void)
{
	flow_cache = KMEM_CACHE(trawl_flow, SLAB_HWCACHE_ALIGN);
	return flow_cache ? 0 : -ENOMEM;
}

void trawl_flows_exit(void)
{
	kmem_cache_destroy(flow_cache);
}
