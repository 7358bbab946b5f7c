// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The messages of trawl/netlink.h that are about hooks. */
#include <net/sock.h>

#include "genl.h"
#include "hooks.h"

const struct nla_policy trawl_hook_policy[TRAWL_A_REPLACE + 1] = {
	[TRAWL_A_NAME] = { .type = NLA_NUL_STRING, .len = TRAWL_NAME_SIZE - 1 },
	[TRAWL_A_SET] = { .type = NLA_NUL_STRING, .len = TRAWL_NAME_SIZE - 1 },
	[TRAWL_A_FIELDS] = { .type = NLA_U32 },
	[TRAWL_A_HOOK_FLAGS] = { .type = NLA_U32 },
	[TRAWL_A_POINT] = { .type = NLA_U32 },
	[TRAWL_A_PRIORITY] = { .type = NLA_S32 },
	[TRAWL_A_ASK] = { .type = NLA_U32 },
	[TRAWL_A_MARK] = { .type = NLA_U32 },
	[TRAWL_A_DONE] = { .type = NLA_U32 },
	[TRAWL_A_REPLACE] = { .type = NLA_FLAG },
};

static u32 number(const struct genl_info *info, enum trawl_attribute type)
{
	return info->attrs[type] ? nla_get_u32(info->attrs[type]) : 0;
}

int trawl_do_hook(struct sk_buff *skb, struct genl_info *info)
{
	bool adds = info->genlhdr->cmd == TRAWL_CMD_ADD_HOOK;
	const char *cause = "the message lacks an attribute that its command needs";
	struct trawl_hook_settings settings = {
		.fields = number(info, TRAWL_A_FIELDS),
		.flags = number(info, TRAWL_A_HOOK_FLAGS),
		.point = number(info, TRAWL_A_POINT),
		.priority = number(info, TRAWL_A_PRIORITY),
		.ask = number(info, TRAWL_A_ASK),
		.mark = number(info, TRAWL_A_MARK),
		.done = number(info, TRAWL_A_DONE),
	};
	struct nlattr *name = info->attrs[TRAWL_A_NAME], *set = info->attrs[TRAWL_A_SET];
	int err = -EINVAL;

	if (name && !adds) {
		err = trawl_hook_drop(genl_info_net(info), nla_data(name), &cause);
	} else if (name && set) {
		nla_strscpy(settings.name, name, sizeof(settings.name));
		nla_strscpy(settings.set, set, sizeof(settings.set));
		err = trawl_hook_add(genl_info_net(info), &settings, info->attrs[TRAWL_A_REPLACE],
				     &cause);
	}
	if (err)
		info->extack->_msg = cause;
	return err;
}

static int put_hook(const struct trawl_hook_settings *settings,
		    const struct trawl_hook_counters *counters, void *context)
{
	const struct trawl_dump *dump = context;
	void *header = trawl_dump_message(dump, TRAWL_CMD_GET_HOOKS);
	struct sk_buff *skb = dump->skb;

	if (!header)
		return -EMSGSIZE;
	if (nla_put_string(skb, TRAWL_A_NAME, settings->name) ||
	    nla_put_string(skb, TRAWL_A_SET, settings->set) ||
	    nla_put_u32(skb, TRAWL_A_FIELDS, settings->fields) ||
	    nla_put_u32(skb, TRAWL_A_HOOK_FLAGS, settings->flags) ||
	    nla_put_u32(skb, TRAWL_A_POINT, settings->point) ||
	    nla_put_s32(skb, TRAWL_A_PRIORITY, settings->priority) ||
	    nla_put_u32(skb, TRAWL_A_ASK, settings->ask) ||
	    nla_put_u32(skb, TRAWL_A_MARK, settings->mark) ||
	    nla_put_u32(skb, TRAWL_A_DONE, settings->done) ||
	    nla_put_u64_64bit(skb, TRAWL_A_SEARCHED, counters->searched, TRAWL_A_PAD) ||
	    nla_put_u64_64bit(skb, TRAWL_A_HITS, counters->hits, TRAWL_A_PAD)) {
		genlmsg_cancel(skb, header);
		return -EMSGSIZE;
	}
	genlmsg_end(skb, header);
	return 0;
}

int trawl_dump_hooks(struct sk_buff *skb, struct netlink_callback *cb)
{
	struct trawl_dump dump = { skb, cb };
	u64 last;

	memcpy(&last, cb->ctx, sizeof(last));
	trawl_visit_hooks(sock_net(cb->skb->sk), &last, put_hook, &dump);
	memcpy(cb->ctx, &last, sizeof(last));
	return skb->len;
}
