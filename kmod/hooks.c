// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <linux/skbuff.h>
#include <net/netns/generic.h>

#include "compat.h"
#include "flows.h"
#include "hooks.h"

static unsigned int max_flows = TRAWL_DEFAULT_FLOWS;
module_param(max_flows, uint, 0444);
MODULE_PARM_DESC(max_flows, TRAWL_MAX_FLOWS_HELP);

static unsigned int flow_timeout __read_mostly = TRAWL_DEFAULT_FLOW_SECONDS;
module_param(flow_timeout, uint, 0644);
MODULE_PARM_DESC(flow_timeout, TRAWL_FLOW_TIMEOUT_HELP);

struct hook {
	struct trawl_hook_settings settings;
	struct trawl_rule rule;
	struct trawl_named_set *set;
	struct trawl_hook_counters __percpu *counters;
	struct nf_hook_ops ops[2];
	struct list_head node;
	u64 id; /* it rises along the list */
};

/* Guards the lists, and the making of the table. It is taken before the lock of the sets. */
static DEFINE_MUTEX(hooks_lock);
static struct trawl_flow_table *flows; /* NULL until a hook needs it */
static u64 last_id;
static unsigned int net_id __read_mostly;

static unsigned int search_packet(void *priv, struct sk_buff *skb,
				  const struct nf_hook_state *state)
{
	const struct hook *hook = priv;
	const struct trawl_hook_settings *settings = &hook->settings;
	enum trawl_verdict verdict;

	if ((skb->mark & settings->ask) != settings->ask)
		return NF_ACCEPT;
	verdict = trawl_judge_skb(hook->set, &hook->rule, skb, state);
	this_cpu_inc(hook->counters->searched);
	skb->mark &= ~(settings->mark | settings->done);
	if (verdict == TRAWL_HIT) {
		this_cpu_inc(hook->counters->hits);
		skb->mark |= settings->mark;
	} else if (verdict == TRAWL_LAST_MISS) {
		skb->mark |= settings->done;
	}
	return NF_ACCEPT;
}

static struct list_head *hooks_of(struct net *net)
{
	return net_generic(net, net_id);
}

static struct hook *lookup(struct net *net, const char *name)
{
	struct hook *hook;

	list_for_each_entry(hook, hooks_of(net), node)
		if (!strcmp(hook->settings.name, name))
			return hook;
	return NULL;
}

static const char *fault_of(const struct hook *hook)
{
	const struct trawl_hook_settings *settings = &hook->settings;

	if (!trawl_is_set_name(settings->name, strlen(settings->name)))
		return "a hook's name is a letter or digit, then any of those and - _ .";
	if (settings->flags & ~(TRAWL_HOOK_FLOW | TRAWL_HOOK_UNLISTED))
		return "the hook has flags that this module does not know";
	if (settings->point >= NF_INET_NUMHOOKS)
		return "the points are prerouting, input, forward, output and postrouting";
	if (!settings->mark)
		return "the mark has no bits, so a hit would not show";
	if (settings->mark & settings->done)
		return "the bits for a hit and for a connection that is done overlap";
	return trawl_rule_fault(&hook->rule);
}

/* No packet may be in it. */
static void destroy(struct hook *hook)
{
	if (hook->set)
		trawl_named_set_put(hook->set, false);
	free_percpu(hook->counters);
	kfree(hook);
}

static int attach(struct net *net, struct hook *hook, const char **cause)
{
	const struct trawl_hook_settings *settings = &hook->settings;
	int err;

	hook->set = trawl_named_set_get(net, settings->set, false, cause);
	if (!hook->set)
		return -ENOENT;
	*cause = "out of memory";
	hook->counters = alloc_percpu_gfp(struct trawl_hook_counters, GFP_KERNEL_ACCOUNT);
	if (!hook->counters)
		return -ENOMEM;
	if (settings->flags & TRAWL_HOOK_FLOW) {
		if (!flows)
			flows = trawl_flows_new(&max_flows, &flow_timeout);
		hook->rule.flows = flows;
		if (!flows)
			return -ENOMEM;
	}
	for (unsigned int i = 0; i < ARRAY_SIZE(hook->ops); i++)
		hook->ops[i] = (struct nf_hook_ops){
			.hook = search_packet,
			.priv = hook,
			.pf = i ? NFPROTO_IPV6 : NFPROTO_IPV4,
			.hooknum = settings->point,
			.priority = settings->priority,
		};
	err = nf_register_net_hooks(net, hook->ops, ARRAY_SIZE(hook->ops));
	if (err) {
		/* The first of the two may have been in use for a moment. */
		synchronize_net();
		*cause = "netfilter has no room for the hook";
		return err;
	}
	hook->id = ++last_id;
	list_add_tail(&hook->node, hooks_of(net));
	/* A firewall must not lose its hooks to rmmod. */
	__module_get(THIS_MODULE);
	return 0;
}

static void release(struct hook *hook)
{
	list_del(&hook->node);
	destroy(hook);
	module_put(THIS_MODULE);
}

static void detach(struct net *net, struct hook *hook)
{
	nf_unregister_net_hooks(net, hook->ops, ARRAY_SIZE(hook->ops));
	synchronize_net();
	release(hook);
}

static bool is_full(struct net *net)
{
	unsigned int count = 0;
	struct hook *hook;

	list_for_each_entry(hook, hooks_of(net), node)
		count++;
	return count >= TRAWL_MAX_HOOKS;
}

int trawl_hook_add(struct net *net, const struct trawl_hook_settings *settings, bool replace,
		   const char **cause)
{
	struct hook *old, *hook = kzalloc(sizeof(*hook), GFP_KERNEL_ACCOUNT);
	int err;

	*cause = "out of memory";
	if (!hook)
		return -ENOMEM;
	hook->settings = *settings;
	hook->rule.fields = settings->fields;
	hook->rule.unlisted = settings->flags & TRAWL_HOOK_UNLISTED;
	*cause = fault_of(hook);

	mutex_lock(&hooks_lock);
	old = lookup(net, settings->name);
	if (*cause) {
		err = -EINVAL;
	} else if (old && !replace) {
		*cause = "there is a hook of that name already";
		err = -EEXIST;
	} else if (!old && is_full(net)) {
		*cause = "a network namespace has at most " __stringify(TRAWL_MAX_HOOKS) " hooks";
		err = -E2BIG;
	} else {
		err = attach(net, hook, cause);
	}
	if (err)
		destroy(hook);
	else if (old)
		detach(net, old);
	mutex_unlock(&hooks_lock);
	return err;
}

int trawl_hook_drop(struct net *net, const char *name, const char **cause)
{
	struct hook *hook;
	int err = 0;

	mutex_lock(&hooks_lock);
	hook = lookup(net, name);
	if (hook) {
		detach(net, hook);
	} else {
		*cause = "there is no hook of that name";
		err = -ENOENT;
	}
	mutex_unlock(&hooks_lock);
	return err;
}

void trawl_visit_hooks(struct net *net, u64 *last, trawl_hook_fn fn, void *context)
{
	struct hook *hook;
	int cpu;

	mutex_lock(&hooks_lock);
	list_for_each_entry(hook, hooks_of(net), node) {
		struct trawl_hook_counters sum = {};

		if (hook->id <= *last)
			continue;
		for_each_possible_cpu(cpu) {
			sum.searched += READ_ONCE(per_cpu_ptr(hook->counters, cpu)->searched);
			sum.hits += READ_ONCE(per_cpu_ptr(hook->counters, cpu)->hits);
		}
		if (fn(&hook->settings, &sum, context))
			break;
		*last = hook->id;
	}
	mutex_unlock(&hooks_lock);
}

static int __net_init init_namespace(struct net *net)
{
	INIT_LIST_HEAD(hooks_of(net));
	return 0;
}

/* A grace period passes between this and the next. Nothing else can reach the list by now. */
static void __net_exit close_namespace(struct net *net)
{
	struct hook *hook;

	list_for_each_entry(hook, hooks_of(net), node)
		nf_unregister_net_hooks(net, hook->ops, ARRAY_SIZE(hook->ops));
}

static void __net_exit exit_namespace(struct net *net)
{
	struct hook *hook, *next;

	list_for_each_entry_safe(hook, next, hooks_of(net), node)
		release(hook);
}

static struct pernet_operations namespace_ops = {
	.init = init_namespace,
	.pre_exit = close_namespace,
	.exit = exit_namespace,
	.id = &net_id,
	.size = sizeof(struct list_head),
};

int __init trawl_hooks_init(void)
{
	int err = trawl_flows_init();

	if (err)
		return err;
	err = register_pernet_subsys(&namespace_ops);
	if (err)
		trawl_flows_exit();
	return err;
}

void trawl_hooks_exit(void)
{
	unregister_pernet_subsys(&namespace_ops);
	if (flows)
		trawl_flows_free(flows);
	trawl_flows_exit();
}
