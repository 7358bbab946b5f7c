// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The textsearch providers. They differ only in how a rule's string is compiled. */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/nsproxy.h>

#include "find.h"
#include "provider.h"
#include "scratch.h"
#include "sets.h"
#include "simd.h"

#define LOGGED_BYTES 128

struct rule {
	/* skb_find_text() writes to the start of the ts_config for every packet. */
	u8 apart[L1_CACHE_BYTES];
	struct trawl_set *own;
	struct trawl_named_set *named;
	/* The caller drops a match that starts less than this before its window's end. */
	unsigned int least_len;
	char text[];
};

struct dialect {
	const char *name;
	enum trawl_engine engine;
	u32 flags, errors;
	bool has_sets;
};

static void log_refusal(const struct dialect *dialect, const struct trawl_pattern *pattern,
			const struct trawl_failure *failure)
{
	char place[32] = "", limit[40] = "";

	if (failure->offset != TRAWL_NOWHERE)
		snprintf(place, sizeof(place), ", offset %zu", failure->offset);
	if (failure->limit)
		snprintf(limit, sizeof(limit), " (the limit is %llu)", failure->limit);
	pr_info_ratelimited("--algo %s refused \"%*pEhp\"%s: %s%s\n", dialect->name,
			    min_t(int, pattern->len, LOGGED_BYTES), pattern->text, place,
			    failure->cause, limit);
}

static int attach_set(struct rule *rule, const struct dialect *dialect,
		      const struct trawl_pattern *pattern, const char **cause)
{
	struct net *net = current->nsproxy->net_ns;

	if (!dialect->has_sets) {
		*cause = "only --algo trawl takes @name; write \\@ for the byte";
		return -EINVAL;
	}
	if (!trawl_is_set_name(rule->text + 1, pattern->len - 1)) {
		*cause = "not the name of a set; write \\@ for the byte";
		return -EINVAL;
	}
	/* Only the rule's socket was checked, and it can be from another namespace. */
	if (!ns_capable(net->user_ns, CAP_NET_ADMIN)) {
		*cause = "the caller does not administer its network namespace";
		return -EPERM;
	}
	rule->named = trawl_named_set_get(net, rule->text + 1, pattern->flags & TRAWL_ICASE, cause);
	rule->least_len = 1;
	/* -ENOENT would read as a missing algorithm. */
	return rule->named ? 0 : -EINVAL;
}

/* Of a set of one pattern, which has either terms or an expression. */
static u32 shortest_match(const struct trawl_set *set)
{
	return set->expressions ? set->expressions->shortest : set->terms.shortest;
}

static int compile(struct rule *rule, const struct dialect *dialect,
		   const struct trawl_pattern *pattern, struct trawl_failure *failure)
{
	struct trawl_request request = {
		.limits = trawl_rule_limits(),
		.isa = trawl_simd_best(),
		.engine = dialect->engine,
		.filters = TRAWL_ALL_FILTERS,
	};
	int err = trawl_set_compile(&request, pattern, 1, &rule->own, failure);

	if (!err)
		err = trawl_scratch_reserve(rule->own, failure);
	/* For -EINVAL, iptables sends its user to the kernel log. */
	if (err)
		return err == -ENOMEM || err == -EINTR ? err : -EINVAL;
	rule->least_len = min_t(size_t, pattern->len, shortest_match(rule->own));
	return 0;
}

static struct ts_config *init(const struct dialect *dialect, const void *text, unsigned int len,
			      gfp_t gfp, int flags)
{
	struct trawl_failure failure = { .offset = TRAWL_NOWHERE };
	struct trawl_pattern pattern = {
		.text = text,
		.len = len,
		.flags = dialect->flags | (flags & TS_IGNORECASE ? TRAWL_ICASE : 0),
		.errors = dialect->errors,
	};
	struct ts_config *conf;
	struct rule *rule;
	int err;

	if (!len || len > U16_MAX || !gfpflags_allow_blocking(gfp))
		return ERR_PTR(-EINVAL);
	conf = alloc_ts_config(struct_size(rule, text, len + 1), gfp | __GFP_ACCOUNT);
	if (IS_ERR(conf))
		return conf;
	conf->flags = flags;
	rule = ts_config_priv(conf);
	memcpy(rule->text, text, len);

	if (rule->text[0] == '@' && !(dialect->flags & (TRAWL_LITERAL | TRAWL_PCRE)))
		err = attach_set(rule, dialect, &pattern, &failure.cause);
	else
		err = compile(rule, dialect, &pattern, &failure);
	if (!err)
		return conf;
	log_refusal(dialect, &pattern, &failure);
	trawl_set_free(rule->own);
	kfree(conf);
	return ERR_PTR(err);
}

static unsigned int find(struct ts_config *conf, struct ts_state *state)
{
	const struct rule *rule = ts_config_priv(conf);
	struct trawl_contents *contents;
	unsigned int start;
	u32 pattern;

	if (rule->own)
		return trawl_find(rule->own, conf, state, &pattern);

	rcu_read_lock();
	contents = rcu_dereference(rule->named->contents);
	start = trawl_find(contents->set, conf, state, &pattern);
	if (start != UINT_MAX)
		trawl_count_hit(contents, pattern);
	rcu_read_unlock();
	return start;
}

static void destroy(struct ts_config *conf)
{
	struct rule *rule = ts_config_priv(conf);

	trawl_set_free(rule->own);
	if (rule->named)
		trawl_named_set_put(rule->named, conf->flags & TS_IGNORECASE);
}

static void *get_pattern(struct ts_config *conf)
{
	return ((struct rule *)ts_config_priv(conf))->text;
}

static unsigned int get_pattern_len(struct ts_config *conf)
{
	return ((struct rule *)ts_config_priv(conf))->least_len;
}

enum {
	LITERAL,
	SHIFTOR,
	MISMATCH,
	ACPIC,
	PLANNED,
	REGEX,
	PROVIDERS
};

static const struct dialect dialects[PROVIDERS] = {
	[LITERAL] = { "literal", TRAWL_ENGINE_AUTO, .flags = TRAWL_LITERAL },
	[SHIFTOR] = { "shiftor", TRAWL_ENGINE_SHIFTOR },
	[MISMATCH] = { "mismatch", TRAWL_ENGINE_SHIFTADD, .errors = 1 },
	[ACPIC] = { "acpic", TRAWL_ENGINE_ACPIC },
	[PLANNED] = { "trawl", TRAWL_ENGINE_AUTO, .has_sets = true },
	[REGEX] = { "regex", TRAWL_ENGINE_AUTO, .flags = TRAWL_PCRE },
};

/* init() is not told which provider it was called for. */
static struct ts_config *init_literal(const void *text, unsigned int len, gfp_t gfp, int flags)
{
	return init(&dialects[LITERAL], text, len, gfp, flags);
}

static struct ts_config *init_shiftor(const void *text, unsigned int len, gfp_t gfp, int flags)
{
	return init(&dialects[SHIFTOR], text, len, gfp, flags);
}

static struct ts_config *init_mismatch(const void *text, unsigned int len, gfp_t gfp, int flags)
{
	return init(&dialects[MISMATCH], text, len, gfp, flags);
}

static struct ts_config *init_acpic(const void *text, unsigned int len, gfp_t gfp, int flags)
{
	return init(&dialects[ACPIC], text, len, gfp, flags);
}

static struct ts_config *init_planned(const void *text, unsigned int len, gfp_t gfp, int flags)
{
	return init(&dialects[PLANNED], text, len, gfp, flags);
}

static struct ts_config *init_regex(const void *text, unsigned int len, gfp_t gfp, int flags)
{
	return init(&dialects[REGEX], text, len, gfp, flags);
}

static struct ts_ops providers[PROVIDERS] = {
	[LITERAL] = { .init = init_literal },	[SHIFTOR] = { .init = init_shiftor },
	[MISMATCH] = { .init = init_mismatch }, [ACPIC] = { .init = init_acpic },
	[PLANNED] = { .init = init_planned },	[REGEX] = { .init = init_regex },
};

static void unregister_first(unsigned int count)
{
	while (count--)
		textsearch_unregister(&providers[count]);
	/* textsearch_unregister() does not wait for lookups that are walking its list. */
	synchronize_rcu();
}

int __init trawl_providers_init(void)
{
	for (unsigned int i = 0; i < PROVIDERS; i++) {
		struct ts_ops *ops = &providers[i];
		int err;

		ops->name = dialects[i].name;
		ops->find = find;
		ops->destroy = destroy;
		ops->get_pattern = get_pattern;
		ops->get_pattern_len = get_pattern_len;
		ops->owner = THIS_MODULE;
		err = textsearch_register(ops);
		if (err) {
			unregister_first(i);
			return err;
		}
	}
	return 0;
}

void trawl_providers_exit(void)
{
	unregister_first(PROVIDERS);
}

MODULE_ALIAS("ts_literal");
MODULE_ALIAS("ts_shiftor");
MODULE_ALIAS("ts_mismatch");
MODULE_ALIAS("ts_acpic");
MODULE_ALIAS("ts_trawl");
MODULE_ALIAS("ts_regex");
