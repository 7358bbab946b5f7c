// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The messages of trawl/netlink.h. */
#include <net/genetlink.h>
#include <net/sock.h>

#include "change.h"
#include "genl.h"
#include "load.h"

static struct genl_family family;

static const struct nla_policy name_policy[] = {
	[TRAWL_A_NAME] = { .type = NLA_NUL_STRING, .len = TRAWL_NAME_SIZE - 1 },
};

static const struct nla_policy add_policy[] = {
	[TRAWL_A_INDEX] = { .type = NLA_U32 },
	[TRAWL_A_PATTERN] = NLA_POLICY_MIN_LEN(sizeof(struct trawl_pattern_header)),
};

static const struct nla_policy commit_policy[] = {
	[TRAWL_A_COUNT] = { .type = NLA_U32 },
};

static const struct nla_policy test_policy[] = {
	[TRAWL_A_NAME] = { .type = NLA_NUL_STRING, .len = TRAWL_NAME_SIZE - 1 },
	[TRAWL_A_TEXT] = { .type = NLA_BINARY, .len = TRAWL_KERNEL_MAX_TEXT },
};

/* Replies with a number, and with @pattern after it unless that is NULL. */
static int send_number(struct genl_info *info, int type, u32 number, const struct nlattr *pattern)
{
	size_t size = nla_total_size(sizeof(number)) +
		      nla_total_size(pattern ? nla_len(pattern) : 0);
	struct sk_buff *reply = genlmsg_new(size, GFP_KERNEL);
	void *header = reply ? genlmsg_put_reply(reply, info, &family, 0, info->genlhdr->cmd) :
			       NULL;

	if (!header || nla_put_u32(reply, type, number) ||
	    (pattern && nla_put(reply, TRAWL_A_PATTERN, nla_len(pattern), nla_data(pattern)))) {
		nlmsg_free(reply);
		return -ENOMEM;
	}
	genlmsg_end(reply, header);
	return genlmsg_reply(reply, info);
}

static int change_set(struct genl_info *info, struct trawl_sender sender,
		      struct trawl_failure *failure)
{
	int changed = trawl_load_change(sender, nla_get_u32(info->attrs[TRAWL_A_COUNT]),
					info->genlhdr->cmd == TRAWL_CMD_DELETE, failure);

	if (changed < 0)
		return changed;
	/* The change has been made, so a reply that is lost must not read as a failure. */
	send_number(info, TRAWL_A_COUNT, changed, NULL);
	return 0;
}

static int test_set(struct genl_info *info, struct trawl_failure *failure)
{
	const struct nlattr *text = info->attrs[TRAWL_A_TEXT];
	struct trawl_contents *contents;
	int err = 0;
	u32 index;

	contents = trawl_named_set_contents(genl_info_net(info),
					    nla_data(info->attrs[TRAWL_A_NAME]));
	if (!contents) {
		failure->cause = TRAWL_NO_SUCH_SET;
		return -ENOENT;
	}
	index = trawl_deciding_pattern(contents, nla_data(text), nla_len(text));
	if (index != TRAWL_NO_PATTERN)
		err = send_number(info, TRAWL_A_INDEX, index,
				  trawl_pattern_attribute(contents, index));
	trawl_contents_put(contents);
	return err;
}

/* An acknowledgement has room for a static text only, so the numbers go ahead of it. */
static void send_details(struct genl_info *info, const struct trawl_failure *failure)
{
	struct sk_buff *reply = genlmsg_new(NLMSG_DEFAULT_SIZE, GFP_KERNEL);
	void *header = reply ? genlmsg_put_reply(reply, info, &family, 0, info->genlhdr->cmd) :
			       NULL;

	if (!header ||
	    (failure->pattern != TRAWL_NOWHERE &&
	     nla_put_u32(reply, TRAWL_A_INDEX, failure->pattern)) ||
	    (failure->offset != TRAWL_NOWHERE &&
	     nla_put_u32(reply, TRAWL_A_OFFSET, failure->offset)) ||
	    (failure->dearest_count &&
	     nla_put(reply, TRAWL_A_DEAREST, failure->dearest_count * sizeof(u32),
		     failure->dearest)) ||
	    (failure->reached &&
	     nla_put_u64_64bit(reply, TRAWL_A_BYTES, failure->reached, TRAWL_A_PAD)) ||
	    (failure->limit &&
	     nla_put_u64_64bit(reply, TRAWL_A_LIMIT, failure->limit, TRAWL_A_PAD))) {
		nlmsg_free(reply);
		return;
	}
	genlmsg_end(reply, header);
	genlmsg_reply(reply, info);
}

static int run_command(struct genl_info *info, struct trawl_failure *failure)
{
	struct trawl_sender sender = { genl_info_net(info), info->snd_portid };
	struct nlattr **attrs = info->attrs;

	switch (info->genlhdr->cmd) {
	case TRAWL_CMD_BEGIN:
		if (!attrs[TRAWL_A_NAME])
			break;
		return trawl_load_begin(sender, nla_data(attrs[TRAWL_A_NAME]), failure);
	case TRAWL_CMD_ADD:
		if (!attrs[TRAWL_A_INDEX])
			break;
		return trawl_load_add(sender, nla_get_u32(attrs[TRAWL_A_INDEX]),
				      nlmsg_attrdata(info->nlhdr, GENL_HDRLEN),
				      nlmsg_attrlen(info->nlhdr, GENL_HDRLEN), failure);
	case TRAWL_CMD_COMMIT:
		if (!attrs[TRAWL_A_COUNT])
			break;
		return trawl_load_commit(sender, nla_get_u32(attrs[TRAWL_A_COUNT]), failure);
	case TRAWL_CMD_INSERT:
	case TRAWL_CMD_DELETE:
		if (!attrs[TRAWL_A_COUNT])
			break;
		return change_set(info, sender, failure);
	case TRAWL_CMD_TEST:
		if (!attrs[TRAWL_A_NAME] || !attrs[TRAWL_A_TEXT] || !nla_len(attrs[TRAWL_A_TEXT]))
			break;
		return test_set(info, failure);
	case TRAWL_CMD_DROP:
		if (!attrs[TRAWL_A_NAME])
			break;
		return trawl_named_set_drop(sender.net, nla_data(attrs[TRAWL_A_NAME]),
					    &failure->cause);
	default:
		trawl_load_abort(sender);
		return 0;
	}
	failure->cause = "the message lacks an attribute that its command needs";
	return -EINVAL;
}

static int do_command(struct sk_buff *skb, struct genl_info *info)
{
	struct trawl_failure failure = { .pattern = TRAWL_NOWHERE, .offset = TRAWL_NOWHERE };
	int err = run_command(info, &failure);

	if (!err)
		return 0;
	if (failure.pattern != TRAWL_NOWHERE || failure.limit)
		send_details(info, &failure);
	info->extack->_msg = failure.cause;
	/* Netlink takes -EINTR to mean that a dump has started, and sends no answer. */
	return err == -EINTR ? -ECANCELED : err;
}

void *trawl_dump_message(const struct trawl_dump *dump, u8 command)
{
	return genlmsg_put(dump->skb, NETLINK_CB(dump->cb->skb).portid, dump->cb->nlh->nlmsg_seq,
			   &family, NLM_F_MULTI, command);
}

static int put_set(const struct trawl_named_set *set, const struct trawl_contents *contents,
		   void *context)
{
	struct trawl_flow_counters sum = {};
	const struct trawl_dump *dump = context;
	void *header = trawl_dump_message(dump, TRAWL_CMD_GET_SETS);
	struct sk_buff *skb = dump->skb;
	int cpu;

	if (!header)
		return -EMSGSIZE;
	for_each_possible_cpu(cpu)
		for (u32 i = 0; i < TRAWL_FLOW_EVENTS; i++)
			sum.event[i] += READ_ONCE(per_cpu_ptr(set->counters, cpu)->event[i]);

	if (nla_put_string(skb, TRAWL_A_NAME, set->name) ||
	    nla_put_u32(skb, TRAWL_A_COUNT, contents->count) ||
	    nla_put_u32(skb, TRAWL_A_RULES, set->rules) ||
	    nla_put_u64_64bit(skb, TRAWL_A_BYTES, contents->bytes, TRAWL_A_PAD) ||
	    (contents->set->terms.ignore_case && nla_put_flag(skb, TRAWL_A_IGNORES_CASE)) ||
	    nla_put_64bit(skb, TRAWL_A_COUNTERS, sizeof(sum), &sum, TRAWL_A_PAD)) {
		genlmsg_cancel(skb, header);
		return -EMSGSIZE;
	}
	genlmsg_end(skb, header);
	return 0;
}

static int dump_sets(struct sk_buff *skb, struct netlink_callback *cb)
{
	struct trawl_dump dump = { skb, cb };
	u64 last;

	memcpy(&last, cb->ctx, sizeof(last));
	trawl_visit_named_sets(sock_net(cb->skb->sk), &last, put_set, &dump);
	memcpy(cb->ctx, &last, sizeof(last));
	return skb->len;
}

/* It holds the contents, so a swap meanwhile does not change what is dumped. */
struct pattern_walk {
	struct trawl_contents *contents;
	struct list_head *chunk;
	u32 at, index;
};

static struct pattern_walk *walk_of(struct netlink_callback *cb)
{
	BUILD_BUG_ON(sizeof(struct pattern_walk) > sizeof(cb->ctx));
	return (struct pattern_walk *)cb->ctx;
}

static int start_patterns(struct netlink_callback *cb)
{
	const struct nlattr *name = nlmsg_find_attr(cb->nlh, GENL_HDRLEN, TRAWL_A_NAME);
	struct pattern_walk *walk = walk_of(cb);

	if (!name)
		return -EINVAL;
	walk->contents = trawl_settled_contents(sock_net(cb->skb->sk), nla_data(name));
	if (!walk->contents)
		return -ENOENT;
	walk->chunk = walk->contents->chunks.next;
	cb->min_dump_alloc = 2 * TRAWL_KERNEL_MAX_TEXT;
	return 0;
}

static const struct nlattr *next_pattern(struct pattern_walk *walk)
{
	for (; walk->index < walk->contents->count; walk->chunk = walk->chunk->next, walk->at = 0) {
		const struct trawl_chunk *chunk = list_entry(walk->chunk, struct trawl_chunk, node);

		if (walk->at < chunk->len)
			return (const struct nlattr *)(chunk->attributes + walk->at);
	}
	return NULL;
}

static int dump_patterns(struct sk_buff *skb, struct netlink_callback *cb)
{
	struct pattern_walk *walk = walk_of(cb);
	const struct nlattr *pattern;
	void *header;

	if (!next_pattern(walk))
		return 0;
	header = trawl_dump_message(&(struct trawl_dump){ skb, cb }, TRAWL_CMD_GET_PATTERNS);
	if (!header)
		return -EMSGSIZE;

	while ((pattern = next_pattern(walk))) {
		u64 hits = trawl_hits(walk->contents, walk->index);
		const void *mark = nlmsg_get_pos(skb);

		if ((hits && nla_put_u64_64bit(skb, TRAWL_A_HITS, hits, TRAWL_A_PAD)) ||
		    nla_put(skb, TRAWL_A_PATTERN, nla_len(pattern), nla_data(pattern))) {
			nlmsg_trim(skb, mark);
			break;
		}
		walk->at += NLA_ALIGN(pattern->nla_len);
		walk->index++;
	}
	genlmsg_end(skb, header);
	return skb->len;
}

static int finish_patterns(struct netlink_callback *cb)
{
	trawl_contents_put(walk_of(cb)->contents);
	return 0;
}

#define REQUEST(command, handler, rules)                                                          \
	{                                                                                         \
		.cmd = (command), .flags = GENL_ADMIN_PERM, .doit = (handler), .policy = (rules), \
		.maxattr = ARRAY_SIZE(rules) - 1                                                  \
	}

static const struct genl_ops ops[] = {
	REQUEST(TRAWL_CMD_BEGIN, do_command, name_policy),
	REQUEST(TRAWL_CMD_ADD, do_command, add_policy),
	REQUEST(TRAWL_CMD_COMMIT, do_command, commit_policy),
	REQUEST(TRAWL_CMD_INSERT, do_command, commit_policy),
	REQUEST(TRAWL_CMD_DELETE, do_command, commit_policy),
	REQUEST(TRAWL_CMD_TEST, do_command, test_policy),
	REQUEST(TRAWL_CMD_DROP, do_command, name_policy),
	REQUEST(TRAWL_CMD_ADD_HOOK, trawl_do_hook, trawl_hook_policy),
	REQUEST(TRAWL_CMD_DROP_HOOK, trawl_do_hook, trawl_hook_policy),
	{
		.cmd = TRAWL_CMD_ABORT,
		.flags = GENL_ADMIN_PERM,
		.doit = do_command,
	},
	{
		.cmd = TRAWL_CMD_GET_SETS,
		.flags = GENL_ADMIN_PERM,
		.dumpit = dump_sets,
	},
	{
		.cmd = TRAWL_CMD_GET_PATTERNS,
		.flags = GENL_ADMIN_PERM,
		.start = start_patterns,
		.dumpit = dump_patterns,
		.done = finish_patterns,
		.policy = name_policy,
		.maxattr = ARRAY_SIZE(name_policy) - 1,
	},
	{
		.cmd = TRAWL_CMD_GET_HOOKS,
		.flags = GENL_ADMIN_PERM,
		.dumpit = trawl_dump_hooks,
	},
};

static struct genl_family family __ro_after_init = {
	.name = TRAWL_GENL_NAME,
	.version = TRAWL_GENL_VERSION,
	.module = THIS_MODULE,
	.netnsok = true,
	/* Or a long compilation would hold up every other family. */
	.parallel_ops = true,
	.ops = ops,
	.n_ops = ARRAY_SIZE(ops),
};

int __init trawl_genl_init(void)
{
	int err = trawl_loads_init();

	if (err)
		return err;
	err = genl_register_family(&family);
	if (err)
		trawl_loads_exit();
	return err;
}

void trawl_genl_exit(void)
{
	genl_unregister_family(&family);
	trawl_loads_exit();
}

MODULE_ALIAS_GENL_FAMILY(TRAWL_GENL_NAME);
