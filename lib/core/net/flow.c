// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "flow.h"

static bool is_alive(const struct trawl_inspection *inspection, const struct trawl_flow *flow)
{
	return inspection->now <= flow->last_used + inspection->timeout;
}

struct trawl_flow *trawl_flow_find(const struct trawl_inspection *inspection,
				   struct trawl_flow_bucket *bucket,
				   const struct trawl_flow_key *key)
{
	for (u32 i = 0; i < TRAWL_FLOW_WAYS; i++) {
		struct trawl_flow *flow = bucket->way[i];

		if (flow && !memcmp(&flow->key, key, sizeof(*key)) && is_alive(inspection, flow)) {
			flow->is_new = false;
			flow->last_used = inspection->now;
			return flow;
		}
	}
	return NULL;
}

static enum trawl_flow_worth worth_of(const struct trawl_inspection *inspection,
				      const struct trawl_flow *flow)
{
	if (!is_alive(inspection, flow))
		return TRAWL_FLOW_SPENT;
	if (!flow->is_closed)
		return flow->worth;
	/* A segment that was dropped, or is missing, can still come after the FIN. */
	return flow->has_hit || (flow->hold && flow->needs_hold) ? TRAWL_FLOW_RESTING :
								   TRAWL_FLOW_SPENT;
}

static struct trawl_flow **spare_way(const struct trawl_inspection *inspection,
				     struct trawl_flow_bucket *bucket)
{
	struct trawl_flow **spare = bucket->way;
	u32 least = U32_MAX;

	for (struct trawl_flow **way = bucket->way; way < bucket->way + TRAWL_FLOW_WAYS; way++) {
		u32 worth;

		if (!*way)
			return way;
		worth = worth_of(inspection, *way);
		if (worth < least || (worth == least && (*way)->last_used < (*spare)->last_used)) {
			least = worth;
			spare = way;
		}
	}
	return spare;
}

struct trawl_flow *trawl_flow_add(struct trawl_inspection *inspection,
				  struct trawl_flow_bucket *bucket,
				  const struct trawl_flow_key *key)
{
	struct trawl_flow **way = spare_way(inspection, bucket), *flow = *way;

	if (flow) {
		if (!flow->is_closed && worth_of(inspection, flow) != TRAWL_FLOW_SPENT)
			inspection->events |= BIT(TRAWL_FLOW_EVICTED);
		trawl_flow_release_hold(flow);
	} else {
		flow = inspection->rule.flows->alloc();
	}
	if (!flow) {
		inspection->events |= BIT(TRAWL_FLOW_UNTRACKED);
		return NULL;
	}
	memset(flow, 0, sizeof(*flow));
	flow->key = *key;
	flow->bucket = bucket;
	flow->last_used = inspection->now;
	flow->is_new = true;
	*way = flow;
	return flow;
}

/* Missing bytes come within a few retransmissions, or never. */
static bool is_waiting(const struct trawl_inspection *inspection, const struct trawl_flow *flow)
{
	return flow->needs_hold && inspection->now <= flow->last_used + inspection->timeout / 16;
}

struct trawl_hold *trawl_flow_hold(const struct trawl_inspection *inspection,
				   struct trawl_flow *flow, bool is_needed)
{
	struct trawl_flow *loser = NULL;
	bool loser_waits = true;
	u32 holders = 0;

	flow->needs_hold = is_needed;
	for (u32 i = 0; !flow->hold && i < TRAWL_FLOW_WAYS; i++) {
		struct trawl_flow *other = flow->bucket->way[i];
		bool waits;

		if (!other || !other->hold)
			continue;
		holders++;
		waits = is_waiting(inspection, other);
		if (!loser || waits < loser_waits ||
		    (waits == loser_waits && other->last_used < loser->last_used)) {
			loser = other;
			loser_waits = waits;
		}
	}
	if (!flow->hold && holders < TRAWL_BUCKET_HOLDS) {
		flow->hold = trawl_hold_new();
	} else if (loser && (is_needed || !loser_waits)) {
		flow->hold = loser->hold;
		loser->hold = NULL;
		trawl_hold_clear(flow->hold);
	}
	return flow->hold;
}

void trawl_flow_release_hold(struct trawl_flow *flow)
{
	trawl_env_free(flow->hold);
	flow->hold = NULL;
}

void trawl_flows_expire(const struct trawl_flow_table *table, struct trawl_flow_bucket *bucket,
			u64 time)
{
	for (u32 i = 0; i < TRAWL_FLOW_WAYS; i++) {
		struct trawl_flow *flow = bucket->way[i];

		if (!flow || flow->last_used > time)
			continue;
		trawl_flow_release_hold(flow);
		table->free(flow);
		bucket->way[i] = NULL;
	}
}
