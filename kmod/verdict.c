// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <linux/skbuff.h>

#include "compat.h"
#include "flows.h"
#include "scratch.h"
#include "simd.h"
#include "verdict.h"

struct skb_packet {
	struct trawl_packet packet;
	struct sk_buff *skb;
	struct skb_seq_state walk;
	u32 walked_to; /* U32_MAX when no walk is under way */
};

static void end_walk(struct skb_packet *bytes)
{
	if (bytes->walked_to != U32_MAX)
		skb_abort_seq_read(&bytes->walk);
	bytes->walked_to = U32_MAX;
}

/* A walk can only go forward, so going back takes a new one. */
static u32 read_piece(struct trawl_packet *packet, u32 offset, const u8 **piece)
{
	struct skb_packet *bytes = container_of(packet, struct skb_packet, packet);
	u32 len;

	if (offset < bytes->walked_to) {
		end_walk(bytes);
		skb_prepare_seq_read(bytes->skb, 0, bytes->skb->len, &bytes->walk);
	}
	len = skb_seq_read(offset, piece, &bytes->walk);
	/* A walk that returns 0 has ended itself. */
	bytes->walked_to = len ? offset : U32_MAX;
	return len;
}

static void count(const struct trawl_named_set *set, struct trawl_contents *contents,
		  const struct trawl_inspection *inspection)
{
	for (u32 events = inspection->events; events; events &= events - 1)
		this_cpu_inc(set->counters->event[__ffs(events)]);
	/* Some hits have no pattern. */
	if (inspection->matched && inspection->first.pattern < contents->count)
		trawl_count_hit(contents, inspection->first.pattern);
}

static const struct trawl_vector_guard guard = { trawl_simd_begin, trawl_simd_end };

static void describe_skb(struct skb_packet *bytes, const struct sk_buff *skb)
{
	bytes->packet = (struct trawl_packet){ skb->data, skb_headlen(skb), skb->len, read_piece };
	if (skb_shinfo(skb)->gso_type & SKB_GSO_UDP_L4)
		bytes->packet.datagram_size = skb_shinfo(skb)->gso_size;
	bytes->skb = (struct sk_buff *)skb;
	bytes->walked_to = U32_MAX;
}

enum trawl_verdict trawl_judge_skb(const struct trawl_named_set *set, const struct trawl_rule *rule,
				   const struct sk_buff *skb, const struct nf_hook_state *state)
{
	u64 words[TRAWL_KERNEL_STATE_WORDS] __uninitialized, hit;
	struct trawl_inspection inspection __uninitialized;
	struct trawl_search *search = &inspection.search;
	struct trawl_segment segment __uninitialized;
	struct skb_packet bytes __uninitialized;
	struct trawl_scratch_area *area;
	struct trawl_contents *contents;

	rcu_read_lock();
	contents = rcu_dereference(set->contents);
	search->set = contents->set;
	/* Names are too short for vectors, and the guard gives them to the payload. */
	search->isa = &trawl_isa_scalar;
	search->state = words;
	search->hits = &hit;
	search->hit_room = 1;
	inspection.rule = *rule;
	inspection.guard = &guard;
	inspection.fn = NULL;
	if (rule->flows) {
		inspection.now = get_jiffies_64();
		inspection.timeout = trawl_flows_timeout(rule->flows);
		inspection.place = state->net->net_cookie * NF_INET_NUMHOOKS + state->hook;
		inspection.set_id = set->id;
		inspection.generation = contents->generation;
	}

	describe_skb(&bytes, skb);
	area = trawl_scratch_begin(search);
	trawl_judge(&inspection, &bytes.packet, &segment);
	end_walk(&bytes);
	trawl_scratch_end(area);
	count(set, contents, &inspection);
	rcu_read_unlock();
	if (inspection.matched)
		return TRAWL_HIT;
	return inspection.is_done ? TRAWL_LAST_MISS : TRAWL_MISS;
}
TRAWL_EXPORT(trawl_judge_skb);
TRAWL_EXPORT(trawl_rule_fault);
