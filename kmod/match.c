// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* iptables -m trawl */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/netfilter/x_tables.h>
#include <linux/skbuff.h>

#include "../lib/include/trawl/xt_trawl.h"
#include "compat.h"
#include "flows.h"
#include "scratch.h"
#include "sets.h"
#include "simd.h"

#define FIELDS (TRAWL_FIELD_HOST + 1)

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
	/* A flow's mark can be from another load, which another CPU already sees. */
	if (inspection->matched && inspection->first.pattern < contents->count)
		trawl_count_hit(contents, inspection->first.pattern);
}

static bool inspect(const struct xt_trawl_info *info, struct trawl_packet *packet,
		    const struct trawl_segment *segment)
{
	struct trawl_contents *contents = rcu_dereference(info->set->contents);
	bool is_payload = info->field == TRAWL_FIELD_PAYLOAD;
	u64 words[TRAWL_KERNEL_STATE_WORDS] __uninitialized, hit;
	struct trawl_inspection inspection __uninitialized;
	struct trawl_search *search = &inspection.search;
	struct trawl_scratch_area *area;

	trawl_inspection_start(&inspection);
	inspection.field = info->field;
	inspection.fn = NULL;
	search->set = contents->set;
	search->state = words;
	search->hits = &hit;
	search->hit_room = 1;
	area = trawl_scratch_begin(search);

	/* Names are too short for vectors. */
	search->isa = trawl_simd_begin(contents->set,
				       is_payload ? segment->end - segment->start : 0);
	if (info->flags & XT_TRAWL_FLOW && trawl_needs_flow(segment))
		trawl_flows_inspect(&inspection, info->set->id * FIELDS + info->field,
				    contents->generation, packet, segment);
	else
		trawl_inspect_alone(&inspection, packet, segment);
	trawl_simd_end(search->isa);
	trawl_scratch_end(area);

	count(info->set, contents, &inspection);
	return inspection.matched;
}

static bool trawl_mt(const struct sk_buff *skb, struct xt_action_param *par)
{
	const struct xt_trawl_info *info = par->matchinfo;
	struct trawl_segment segment;
	struct skb_packet bytes;
	bool matched = false;

	bytes.packet = (struct trawl_packet){ skb->data, skb_headlen(skb), skb->len, read_piece };
	bytes.skb = (struct sk_buff *)skb;
	bytes.walked_to = U32_MAX;

	rcu_read_lock();
	if (trawl_find_payload(&bytes.packet, &segment))
		matched = inspect(info, &bytes.packet, &segment);
	end_walk(&bytes);
	rcu_read_unlock();
	return matched != !!(info->flags & XT_TRAWL_INVERT);
}

static int trawl_mt_check(const struct xt_mtchk_param *par)
{
	struct xt_trawl_info *info = par->matchinfo;
	const char *cause;

	if (info->field >= FIELDS || info->flags & ~(XT_TRAWL_INVERT | XT_TRAWL_FLOW) ||
	    !memchr(info->name, '\0', sizeof(info->name)))
		return -EINVAL;
	info->set = trawl_named_set_get(par->net, info->name, false, &cause);
	if (info->set)
		return 0;
	pr_info_ratelimited("--set \"%*pEhp\": %s\n", (int)strlen(info->name), info->name, cause);
	return -EINVAL;
}

static void trawl_mt_destroy(const struct xt_mtdtor_param *par)
{
	const struct xt_trawl_info *info = par->matchinfo;

	trawl_named_set_put(info->set, false);
}

/* One for each family, since under the others skb->data need not be an IP header. */
static struct xt_match trawl_mt_reg[] __read_mostly = {
	{
		.name = "trawl",
		.family = NFPROTO_IPV4,
		.match = trawl_mt,
		.checkentry = trawl_mt_check,
		.destroy = trawl_mt_destroy,
		.matchsize = sizeof(struct xt_trawl_info),
		.usersize = offsetof(struct xt_trawl_info, set),
		.me = THIS_MODULE,
	},
	{
		.name = "trawl",
		.family = NFPROTO_IPV6,
		.match = trawl_mt,
		.checkentry = trawl_mt_check,
		.destroy = trawl_mt_destroy,
		.matchsize = sizeof(struct xt_trawl_info),
		.usersize = offsetof(struct xt_trawl_info, set),
		.me = THIS_MODULE,
	},
};

static int __init trawl_mt_init(void)
{
	int err = trawl_flows_init();

	if (err)
		return err;
	err = xt_register_matches(trawl_mt_reg, ARRAY_SIZE(trawl_mt_reg));
	if (err)
		trawl_flows_exit();
	return err;
}

static void __exit trawl_mt_exit(void)
{
	xt_unregister_matches(trawl_mt_reg, ARRAY_SIZE(trawl_mt_reg));
	trawl_flows_exit();
}

module_init(trawl_mt_init);
module_exit(trawl_mt_exit);

TRAWL_IMPORT();
MODULE_DESCRIPTION("Xtables: match payloads and names against Trawl's sets");
MODULE_LICENSE("Dual MIT/GPL");
MODULE_ALIAS("ipt_trawl");
MODULE_ALIAS("ip6t_trawl");
