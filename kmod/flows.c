// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Each bucket has a lock and room for a fixed number of flows, so the table is
 * capped without a global count, and a new flow displaces the idlest of its
 * bucket. Flows are allocated when needed, and freed some time after they expire.
 */
#include <linux/module.h>
#include <linux/random.h>
#include <linux/siphash.h>
#include <linux/workqueue.h>

#include "flows.h"

#define MOST_FLOWS (1U << 24)
#define SWEEP_INTERVAL (30 * HZ)

static unsigned int max_flows = TRAWL_DEFAULT_FLOWS;
module_param(max_flows, uint, 0444);
MODULE_PARM_DESC(max_flows, "The most TCP directions to follow, at 2 KiB each (default: 32768)");

static unsigned int flow_timeout __read_mostly = TRAWL_DEFAULT_FLOW_SECONDS;
module_param(flow_timeout, uint, 0644);
MODULE_PARM_DESC(flow_timeout, "Seconds after which an idle flow is forgotten (default: 300)");

struct bucket {
	spinlock_t lock; /* guards the ways, and the flows in them */
	struct trawl_flow_bucket flows;
} ____cacheline_aligned_in_smp;

static struct bucket *buckets __read_mostly;
static unsigned int bucket_count __read_mostly;
static siphash_key_t hash_key __read_mostly;
static struct kmem_cache *flow_cache __read_mostly;
static struct delayed_work sweeper;

static u64 timeout_jiffies(void)
{
	return (u64)READ_ONCE(flow_timeout) * HZ;
}

void trawl_flows_inspect(struct trawl_inspection *inspection, u64 owner, u32 generation,
			 struct trawl_packet *packet, const struct trawl_segment *segment)
{
	struct trawl_flow_key key __aligned(SIPHASH_ALIGNMENT) = { segment->tuple, owner };
	struct bucket *bucket =
		&buckets[reciprocal_scale(siphash(&key, sizeof(key), &hash_key), bucket_count)];
	struct trawl_flow **way;

	spin_lock_bh(&bucket->lock);
	way = trawl_flow_way(&bucket->flows, &key);
	if (!*way)
		*way = kmem_cache_zalloc(flow_cache, GFP_ATOMIC | __GFP_NOWARN);
	if (*way) {
		inspection->events |= trawl_flow_claim(*way, &key, get_jiffies_64(),
						       timeout_jiffies());
		trawl_inspect_flow(inspection, *way, generation, packet, segment);
	} else {
		inspection->events |= BIT(TRAWL_FLOW_UNTRACKED);
		trawl_inspect_alone(inspection, packet, segment);
	}
	spin_unlock_bh(&bucket->lock);
}

static void free_flows(bool only_expired)
{
	for (struct bucket *bucket = buckets; bucket < buckets + bucket_count; bucket++) {
		u64 now = get_jiffies_64();

		spin_lock_bh(&bucket->lock);
		for (unsigned int i = 0; i < TRAWL_FLOW_WAYS; i++) {
			struct trawl_flow *flow = bucket->flows.way[i];

			if (!flow ||
			    (only_expired && trawl_flow_is_alive(flow, now, timeout_jiffies())))
				continue;
			kmem_cache_free(flow_cache, flow);
			bucket->flows.way[i] = NULL;
		}
		spin_unlock_bh(&bucket->lock);
		cond_resched();
	}
}

static void sweep(struct work_struct *work)
{
	free_flows(true);
	queue_delayed_work(system_power_efficient_wq, &sweeper, SWEEP_INTERVAL);
}

int __init trawl_flows_init(void)
{
	BUILD_BUG_ON(sizeof(struct trawl_flow) > 2048);
	max_flows = rounddown(clamp_t(u32, max_flows, TRAWL_FLOW_WAYS, MOST_FLOWS),
			      TRAWL_FLOW_WAYS);
	bucket_count = max_flows / TRAWL_FLOW_WAYS;
	buckets = kvcalloc(bucket_count, sizeof(*buckets), GFP_KERNEL);
	flow_cache = KMEM_CACHE(trawl_flow, SLAB_HWCACHE_ALIGN);
	if (!buckets || !flow_cache) {
		kmem_cache_destroy(flow_cache);
		kvfree(buckets);
		return -ENOMEM;
	}

	for (unsigned int i = 0; i < bucket_count; i++)
		spin_lock_init(&buckets[i].lock);
	get_random_bytes(&hash_key, sizeof(hash_key));
	INIT_DEFERRABLE_WORK(&sweeper, sweep);
	queue_delayed_work(system_power_efficient_wq, &sweeper, SWEEP_INTERVAL);
	return 0;
}

void trawl_flows_exit(void)
{
	cancel_delayed_work_sync(&sweeper);
	free_flows(false);
	kmem_cache_destroy(flow_cache);
	kvfree(buckets);
}
