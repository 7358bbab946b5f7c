// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <trawl/packet.h>

#include "../core/net/flow.h"
#include "../support/workspace.h"

#define BUCKETS (TRAWL_DEFAULT_FLOWS / TRAWL_FLOW_WAYS)

struct trawl_inspector {
	struct trawl_inspection inspection;
	struct trawl_workspace workspace;
	size_t buckets; /* 0 without flows */
	struct trawl_flow_bucket bucket[];
};

int trawl_inspector_open(const struct trawl_set *set, enum trawl_field field, uint32_t flags,
			 struct trawl_inspector **inspector)
{
	size_t buckets = flags & TRAWL_FOLLOW_FLOWS ? BUCKETS : 0;
	struct trawl_inspector *made;
	void *scratch;

	if (!set || !inspector || (u32)field > TRAWL_FIELD_HOST || flags & ~TRAWL_FOLLOW_FLOWS)
		return -EINVAL;
	if (set->terms.longest > TRAWL_KERNEL_MAX_LENGTH)
		return -E2BIG;
	if (set->terms.most_edits || set->machine)
		return -EOPNOTSUPP;
	made = calloc(1, sizeof(*made) + buckets * sizeof(made->bucket[0]));
	scratch = made ? calloc(1, set->scratch_bytes + 1) : NULL;
	if (!scratch) {
		free(made);
		return -ENOMEM;
	}
	made->buckets = buckets;
	made->inspection.field = field;
	made->inspection.search = *trawl_workspace_init(&made->workspace, set, NULL, NULL);
	made->inspection.search.scratch = scratch;
	*inspector = made;
	return 0;
}

/* Returns NULL if there is no memory; the segment is then searched alone, as in the kernel. */
static struct trawl_flow *find_flow(struct trawl_inspector *inspector,
				    const struct trawl_segment *segment, u64 seconds)
{
	struct trawl_flow_key key = { .tuple = segment->tuple };
	struct trawl_flow **way;
	u64 hash = 0;

	for (size_t at = 0; at < sizeof(key); at += sizeof(hash)) {
		hash = (hash ^ trawl_load64((const u8 *)&key + at)) * 0x9e3779b97f4a7c15ULL;
		hash ^= hash >> 32;
	}
	way = trawl_flow_way(&inspector->bucket[hash % BUCKETS], &key);
	if (!*way)
		*way = calloc(1, sizeof(**way));
	if (*way)
		trawl_flow_claim(*way, &key, seconds, TRAWL_DEFAULT_FLOW_SECONDS);
	return *way;
}

int trawl_inspect(struct trawl_inspector *inspector, const void *packet, size_t len,
		  uint64_t seconds, trawl_match_fn fn, void *context)
{
	struct trawl_packet bytes = { .head = packet, .head_len = len, .len = len };
	struct trawl_inspection *inspection;
	struct trawl_segment segment;
	struct trawl_flow *flow = NULL;

	if (!inspector || !fn || !packet || len > INT32_MAX)
		return -EINVAL;
	if (!trawl_find_payload(&bytes, &segment))
		return 0;

	inspection = &inspector->inspection;
	inspection->fn = fn;
	inspection->context = context;
	trawl_inspection_start(inspection);
	if (inspector->buckets && trawl_needs_flow(&segment))
		flow = find_flow(inspector, &segment, seconds);
	if (flow)
		trawl_inspect_flow(inspection, flow, 0, &bytes, &segment);
	else
		trawl_inspect_alone(inspection, &bytes, &segment);
	return inspection->verdict;
}

void trawl_inspector_close(struct trawl_inspector *inspector)
{
	for (size_t i = 0; inspector && i < inspector->buckets; i++)
		for (size_t way = 0; way < TRAWL_FLOW_WAYS; way++)
			free(inspector->bucket[i].way[way]);
	if (inspector)
		free(inspector->inspection.search.scratch);
	free(inspector);
}
