// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <sys/random.h>
#include <trawl/packet.h>

#include "../core/net/judge.h"
#include "../support/workspace.h"

#define BUCKETS (TRAWL_DEFAULT_FLOWS / TRAWL_FLOW_WAYS)
#define KEY_WORDS (sizeof(struct trawl_flow_key) / sizeof(u32))

struct flows {
	struct trawl_flow_table table;
	u64 multiplier[KEY_WORDS];
	struct trawl_flow_bucket bucket[BUCKETS];
};

struct trawl_inspector {
	struct trawl_inspection inspection;
	struct trawl_packet packet;
	struct trawl_segment segment;
	bool has_segment;
	struct trawl_sighting sighting;
	struct trawl_workspace workspace;
};

/* With multipliers that are random, any two keys are unlikely to share the sum's top bits. */
static struct trawl_flow_bucket *find_bucket(struct trawl_flow_table *table,
					     const struct trawl_flow_key *key)
{
	struct flows *flows = (struct flows *)table;
	u64 hash = 0;

	for (size_t i = 0; i < KEY_WORDS; i++)
		hash += flows->multiplier[i] * trawl_load32((const u8 *)key + sizeof(u32) * i);
	hash = (hash ^ hash >> 32) * 0x9e3779b97f4a7c15ULL;
	return &flows->bucket[(hash >> 32) % BUCKETS];
}

static void leave_bucket(struct trawl_flow_bucket *bucket)
{
}

static struct trawl_flow *alloc_flow(void)
{
	return malloc(sizeof(struct trawl_flow));
}

static void free_flow(struct trawl_flow *flow)
{
	free(flow);
}

/* A capture gives the same results every time, so only live traffic gets a secret. */
static struct trawl_flow_table *new_flows(bool is_live)
{
	struct flows *flows = calloc(1, sizeof(*flows));
	u64 fixed = 1;

	if (!flows)
		return NULL;
	flows->table = (struct trawl_flow_table){ find_bucket, leave_bucket, alloc_flow,
						  free_flow };
	if (!is_live || getentropy(flows->multiplier, sizeof(flows->multiplier)))
		for (size_t i = 0; i < KEY_WORDS; i++)
			flows->multiplier[i] = fixed *= 0xc2b2ae3d27d4eb4fULL;
	return &flows->table;
}

int trawl_inspector_swap(struct trawl_inspector *inspector, const struct trawl_set *set)
{
	struct trawl_search *search;
	void *scratch;

	if (!inspector || !set)
		return -EINVAL;
	if (set->terms.longest > TRAWL_KERNEL_MAX_LENGTH)
		return -E2BIG;
	if (set->terms.most_edits || set->machine || set->leftmost)
		return -EOPNOTSUPP;
	scratch = calloc(1, set->scratch_bytes + 1);
	if (!scratch)
		return -ENOMEM;
	search = &inspector->inspection.search;
	free(search->scratch);
	*search = *trawl_workspace_init(&inspector->workspace, set, NULL, NULL);
	search->scratch = scratch;
	inspector->inspection.generation++;
	return 0;
}

int trawl_inspector_open_fields(const struct trawl_set *set, uint32_t fields, uint32_t flags,
				struct trawl_inspector **inspector)
{
	struct trawl_rule rule = { fields, flags & TRAWL_UNLISTED };
	struct trawl_inspector *made;
	int err;

	if (!inspector || trawl_rule_fault(&rule) ||
	    flags & ~(TRAWL_FOLLOW_FLOWS | TRAWL_UNLISTED | TRAWL_LIVE_TRAFFIC))
		return -EINVAL;
	made = calloc(1, sizeof(*made));
	if (!made)
		return -ENOMEM;
	err = trawl_inspector_swap(made, set);
	if (!err && flags & TRAWL_FOLLOW_FLOWS) {
		rule.flows = new_flows(flags & TRAWL_LIVE_TRAFFIC);
		err = rule.flows ? 0 : -ENOMEM;
	}
	made->inspection.rule = rule;
	made->inspection.timeout = TRAWL_DEFAULT_FLOW_SECONDS;
	if (err)
		trawl_inspector_close(made);
	else
		*inspector = made;
	return err;
}

int trawl_inspector_open(const struct trawl_set *set, enum trawl_field field, uint32_t flags,
			 struct trawl_inspector **inspector)
{
	if ((u32)field > TRAWL_FIELD_ANSWER)
		return -EINVAL;
	return trawl_inspector_open_fields(set, TRAWL_FIELD_BIT(field), flags, inspector);
}

static int inspect(struct trawl_inspector *inspector, const void *packet, size_t len,
		   u32 datagram_size, u64 seconds, trawl_match_fn fn, void *context)
{
	if (!inspector || !fn || !packet || len > INT32_MAX)
		return -EINVAL;
	inspector->packet = (struct trawl_packet){ packet, len, len, NULL, datagram_size };
	inspector->inspection.fn = fn;
	inspector->inspection.context = context;
	inspector->inspection.now = seconds;
	/* A callback is only ever called for a packet that has one. */
	inspector->has_segment = true;
	if (!trawl_judge(&inspector->inspection, &inspector->packet, &inspector->segment))
		inspector->has_segment = false;
	return inspector->inspection.verdict;
}

int trawl_inspect(struct trawl_inspector *inspector, const void *packet, size_t len,
		  uint64_t seconds, trawl_match_fn fn, void *context)
{
	return inspect(inspector, packet, len, 0, seconds, fn, context);
}

int trawl_inspect_offloaded(struct trawl_inspector *inspector, const void *packet, size_t len,
			    uint64_t seconds, trawl_match_fn fn, void *context)
{
	return inspect(inspector, packet, len, TRAWL_UNKNOWN_SIZE, seconds, fn, context);
}

const struct trawl_sighting *trawl_sighting(struct trawl_inspector *inspector)
{
	const struct trawl_inspection *inspection = &inspector->inspection;
	const struct trawl_tuple *tuple = &inspector->segment.tuple;
	struct trawl_sighting *seen = &inspector->sighting;
	size_t size = tuple->version == 4 ? 4 : 16;

	*seen = (struct trawl_sighting){};
	if (!inspector->has_segment)
		return seen;
	memcpy(seen->source, tuple->addresses, size);
	memcpy(seen->destination, tuple->addresses + size, size);
	seen->source_port = tuple->ports[0] << 8 | tuple->ports[1];
	seen->destination_port = tuple->ports[2] << 8 | tuple->ports[3];
	seen->version = tuple->version;
	seen->protocol = inspector->segment.protocol;
	seen->is_done = inspection->is_done;
	seen->field = inspection->field;
	seen->name = (const char *)inspection->name;
	seen->name_len = inspection->name ? inspection->name_len : 0;
	return seen;
}

void trawl_inspector_close(struct trawl_inspector *inspector)
{
	struct flows *flows;

	if (!inspector)
		return;
	flows = (struct flows *)inspector->inspection.rule.flows;
	for (size_t i = 0; flows && i < BUCKETS; i++)
		trawl_flows_expire(&flows->table, &flows->bucket[i], U64_MAX);
	free(flows);
	free(inspector->inspection.search.scratch);
	free(inspector);
}
