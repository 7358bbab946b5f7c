// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* iptables -m trawl */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/netfilter/x_tables.h>

#include "../lib/include/trawl/xt_trawl.h"
#include "compat.h"
#include "flows.h"
#include "verdict.h"

static unsigned int max_flows = TRAWL_DEFAULT_FLOWS;
module_param(max_flows, uint, 0444);
MODULE_PARM_DESC(max_flows, TRAWL_MAX_FLOWS_HELP);

static unsigned int flow_timeout __read_mostly = TRAWL_DEFAULT_FLOW_SECONDS;
module_param(flow_timeout, uint, 0644);
MODULE_PARM_DESC(flow_timeout, TRAWL_FLOW_TIMEOUT_HELP);

static struct trawl_flow_table *flows __read_mostly;

static struct trawl_rule rule_of(const struct xt_trawl_info *info)
{
	return (struct trawl_rule){
		.fields = info->flags & XT_TRAWL_FIELDS ? info->field :
							  TRAWL_FIELD_BIT(info->field),
		.flows = info->flags & XT_TRAWL_FLOW ? flows : NULL,
	};
}

static bool trawl_mt(const struct sk_buff *skb, struct xt_action_param *par)
{
	const struct xt_trawl_info *info = par->matchinfo;
	struct trawl_rule rule = rule_of(info);
	bool matched = trawl_judge_skb(info->set, &rule, skb, par->state) == TRAWL_HIT;

	return matched != !!(info->flags & XT_TRAWL_INVERT);
}

static int trawl_mt_check(const struct xt_mtchk_param *par)
{
	struct xt_trawl_info *info = par->matchinfo;
	struct trawl_rule rule;
	const char *cause;

	if (info->flags & ~(XT_TRAWL_INVERT | XT_TRAWL_FLOW | XT_TRAWL_FIELDS) ||
	    (!(info->flags & XT_TRAWL_FIELDS) && info->field >= BITS_PER_TYPE(rule.fields)) ||
	    !memchr(info->name, '\0', sizeof(info->name)))
		return -EINVAL;
	rule = rule_of(info);
	cause = trawl_rule_fault(&rule);
	info->set = cause ? NULL : trawl_named_set_get(par->net, info->name, false, &cause);
	if (info->set)
		return 0;
	pr_info_ratelimited("--set \"%*pEhp\": %s\n", (int)strlen(info->name), info->name, cause);
	return -EINVAL;
}

static int trawl_mt_check_v0(const struct xt_mtchk_param *par)
{
	const struct xt_trawl_info *info = par->matchinfo;

	if (info->flags & XT_TRAWL_FIELDS || info->field > TRAWL_FIELD_HOST)
		return -EINVAL;
	return trawl_mt_check(par);
}

static void trawl_mt_destroy(const struct xt_mtdtor_param *par)
{
	const struct xt_trawl_info *info = par->matchinfo;

	trawl_named_set_put(info->set, false);
}

#define TRAWL_MATCH(protocol, number, check)                                                    \
	{                                                                                       \
		.name = "trawl", .revision = (number), .family = (protocol), .match = trawl_mt, \
		.checkentry = (check), .destroy = trawl_mt_destroy,                             \
		.matchsize = sizeof(struct xt_trawl_info),                                      \
		.usersize = offsetof(struct xt_trawl_info, set), .me = THIS_MODULE,             \
	}

/* For these two families only, since under the others skb->data need not be an IP header. */
static struct xt_match trawl_mt_reg[] __read_mostly = {
	TRAWL_MATCH(NFPROTO_IPV4, 0, trawl_mt_check_v0),
	TRAWL_MATCH(NFPROTO_IPV6, 0, trawl_mt_check_v0),
	TRAWL_MATCH(NFPROTO_IPV4, 1, trawl_mt_check),
	TRAWL_MATCH(NFPROTO_IPV6, 1, trawl_mt_check),
};

static int __init trawl_mt_init(void)
{
	int err;

	flows = trawl_flows_new(&max_flows, &flow_timeout);
	if (!flows)
		return -ENOMEM;
	err = xt_register_matches(trawl_mt_reg, ARRAY_SIZE(trawl_mt_reg));
	if (err)
		trawl_flows_free(flows);
	return err;
}

static void __exit trawl_mt_exit(void)
{
	xt_unregister_matches(trawl_mt_reg, ARRAY_SIZE(trawl_mt_reg));
	trawl_flows_free(flows);
}

module_init(trawl_mt_init);
module_exit(trawl_mt_exit);

TRAWL_IMPORT();
MODULE_DESCRIPTION("Xtables: match payloads and names against Trawl's sets");
MODULE_LICENSE("Dual MIT/GPL");
MODULE_ALIAS("ipt_trawl");
MODULE_ALIAS("ip6t_trawl");
