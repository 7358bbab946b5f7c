// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <linux/wait.h>
#include <net/netns/generic.h>

#include "../lib/core/pattern/domain.h"
#include "compat.h"
#include "sets.h"

/* nftables destroys a rule a grace period after deleting it. */
#define DELETED_RULE_WAIT HZ

/* Never held across a compilation or a grace period. */
static DEFINE_MUTEX(sets_lock);
static DECLARE_WAIT_QUEUE_HEAD(rule_gone);
static unsigned int rules_gone;
static u64 last_id;
static u32 last_generation; /* of all sets, since they share flows */
static unsigned int net_id __read_mostly;

static struct list_head *sets_of(struct net *net)
{
	return net_generic(net, net_id);
}

static struct trawl_contents *contents_of(const struct trawl_named_set *set)
{
	return rcu_dereference_protected(set->contents, lockdep_is_held(&sets_lock));
}

static struct trawl_named_set *lookup(struct net *net, const char *name)
{
	struct trawl_named_set *set;

	list_for_each_entry(set, sets_of(net), node)
		if (!strcmp(set->name, name))
			return set;
	return NULL;
}

/* Packets reach a set only through rules, so with none left there are no readers. */
static void free_if_unused(struct trawl_named_set *set)
{
	if (set->rules || !list_empty(&set->node))
		return;
	trawl_contents_put(contents_of(set));
	free_percpu(set->counters);
	kfree(set);
}

static void unlist(struct trawl_named_set *set)
{
	list_del_init(&set->node);
	free_if_unused(set);
}

bool trawl_is_set_name(const char *name, size_t len)
{
	if (!len || len >= TRAWL_NAME_SIZE || *name == '-' || *name == '_' || *name == '.')
		return false;
	while (len--)
		if (!trawl_is_label_byte(name[len]) && name[len] != '.')
			return false;
	return true;
}

struct trawl_named_set *trawl_named_set_get(struct net *net, const char *name, bool caseless,
					    const char **cause)
{
	struct trawl_named_set *set;

	mutex_lock(&sets_lock);
	set = lookup(net, name);
	if (!set) {
		*cause = TRAWL_NO_SUCH_SET;
	} else if (caseless && !contents_of(set)->set->terms.ignore_case) {
		*cause = "--icase needs a set that was loaded with -i";
		set = NULL;
	} else {
		set->rules++;
		set->caseless_rules += caseless;
	}
	mutex_unlock(&sets_lock);
	return set;
}
TRAWL_EXPORT(trawl_named_set_get);

void trawl_named_set_put(struct trawl_named_set *set, bool caseless)
{
	mutex_lock(&sets_lock);
	set->rules--;
	set->caseless_rules -= caseless;
	free_if_unused(set);
	WRITE_ONCE(rules_gone, rules_gone + 1);
	mutex_unlock(&sets_lock);
	wake_up_all(&rule_gone);
}
TRAWL_EXPORT(trawl_named_set_put);

/* Lets go of the lock until some rule is destroyed. Returns the time left. */
static long wait_for_a_rule(long timeout)
{
	unsigned int seen = rules_gone;

	mutex_unlock(&sets_lock);
	timeout = wait_event_killable_timeout(rule_gone, READ_ONCE(rules_gone) != seen, timeout);
	mutex_lock(&sets_lock);
	return timeout;
}

static struct trawl_named_set *create(struct net *net, const char *name)
{
	struct trawl_named_set *set = kzalloc(sizeof(*set), GFP_KERNEL_ACCOUNT);

	if (!set)
		return NULL;
	set->counters = alloc_percpu_gfp(struct trawl_flow_counters, GFP_KERNEL_ACCOUNT);
	if (!set->counters) {
		kfree(set);
		return NULL;
	}
	strscpy(set->name, name, sizeof(set->name));
	set->id = ++last_id;
	list_add_tail(&set->node, sets_of(net));
	return set;
}

int trawl_named_set_swap(struct net *net, const char *name, const struct trawl_contents *expected,
			 struct trawl_contents *contents, const char **cause)
{
	bool needs_case = !contents->set->terms.ignore_case;
	struct trawl_contents *unwanted = contents;
	long timeout = DELETED_RULE_WAIT;
	struct trawl_named_set *set;
	int err = 0;

	mutex_lock(&sets_lock);
	while ((set = lookup(net, name)) && needs_case && set->caseless_rules && timeout > 0)
		timeout = wait_for_a_rule(timeout);
	if (!set && !expected)
		set = create(net, name);

	if (expected && (!set || contents_of(set) != expected)) {
		*cause = "the set was replaced meanwhile";
		err = -ESTALE;
	} else if (!set) {
		*cause = "out of memory";
		err = -ENOMEM;
	} else if (needs_case && set->caseless_rules) {
		*cause = "a rule uses the set with --icase, so it must be loaded with -i";
		err = -EBUSY;
	} else {
		unwanted = contents_of(set);
		contents->generation = ++last_generation;
		rcu_assign_pointer(set->contents, contents);
	}
	mutex_unlock(&sets_lock);

	if (!err && unwanted)
		synchronize_rcu();
	trawl_contents_put(unwanted);
	return err;
}

int trawl_named_set_drop(struct net *net, const char *name, const char **cause)
{
	long timeout = DELETED_RULE_WAIT;
	struct trawl_named_set *set;
	int err = 0;

	mutex_lock(&sets_lock);
	while ((set = lookup(net, name)) && set->rules && timeout > 0)
		timeout = wait_for_a_rule(timeout);
	if (!set) {
		*cause = TRAWL_NO_SUCH_SET;
		err = -ENOENT;
	} else if (set->rules) {
		*cause = "a rule uses the set";
		err = -EBUSY;
	} else {
		unlist(set);
	}
	mutex_unlock(&sets_lock);
	return err;
}

struct trawl_contents *trawl_named_set_contents(struct net *net, const char *name)
{
	struct trawl_contents *contents = NULL;
	struct trawl_named_set *set;

	mutex_lock(&sets_lock);
	set = lookup(net, name);
	if (set) {
		contents = contents_of(set);
		kref_get(&contents->ref);
	}
	mutex_unlock(&sets_lock);
	return contents;
}

int trawl_visit_named_sets(struct net *net, u64 *last, trawl_named_set_fn fn, void *context)
{
	struct trawl_named_set *set;
	int err = 0;

	mutex_lock(&sets_lock);
	list_for_each_entry(set, sets_of(net), node) {
		if (set->id <= *last)
			continue;
		err = fn(set, contents_of(set), context);
		if (err)
			break;
		*last = set->id;
	}
	mutex_unlock(&sets_lock);
	return err;
}

static int __net_init init_namespace(struct net *net)
{
	INIT_LIST_HEAD(sets_of(net));
	return 0;
}

static void __net_exit exit_namespace(struct net *net)
{
	struct trawl_named_set *set, *next;

	mutex_lock(&sets_lock);
	list_for_each_entry_safe(set, next, sets_of(net), node)
		unlist(set);
	mutex_unlock(&sets_lock);
}

static struct pernet_operations namespace_ops = {
	.init = init_namespace,
	.exit = exit_namespace,
	.id = &net_id,
	.size = sizeof(struct list_head),
};

int trawl_sets_init(void)
{
	return register_pernet_subsys(&namespace_ops);
}

void trawl_sets_exit(void)
{
	unregister_pernet_subsys(&namespace_ops);
}
