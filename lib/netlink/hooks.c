// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Requests about the kernel's hooks. */
#include <trawl/hook.h>

#include "link.h"

static const struct {
	enum trawl_attribute type;
	size_t offset;
} numbers[] = {
	{ TRAWL_A_FIELDS, offsetof(struct trawl_hook, fields) },
	{ TRAWL_A_HOOK_FLAGS, offsetof(struct trawl_hook, flags) },
	{ TRAWL_A_POINT, offsetof(struct trawl_hook, point) },
	{ TRAWL_A_PRIORITY, offsetof(struct trawl_hook, priority) },
	{ TRAWL_A_ASK, offsetof(struct trawl_hook, ask) },
	{ TRAWL_A_MARK, offsetof(struct trawl_hook, mark) },
	{ TRAWL_A_DONE, offsetof(struct trawl_hook, done) },
};

struct listing {
	trawl_kernel_hook_fn fn;
	void *context;
};

static bool fits(const char *name)
{
	return name && *name && strlen(name) < TRAWL_NAME_SIZE;
}

static int refuse_name(struct trawl_error *error)
{
	return trawl_error_set(error, -EINVAL, "the name of a hook or a set has 1 to %d bytes",
			       TRAWL_NAME_SIZE - 1);
}

/* Opens the link, and starts a message. Returns NULL on failure, with link->result set. */
static struct nl_msg *begin(struct trawl_link *link, enum trawl_command command, int flags,
			    const char *name, struct trawl_error *error)
{
	int err = trawl_link_open(link, error);

	link->result = err;
	return err ? NULL : trawl_link_message(link, command, flags, name);
}

static int finish(struct trawl_link *link, struct nl_msg *message)
{
	int err = trawl_link_request(link, message);

	trawl_link_close(link);
	if (err == -EOPNOTSUPP)
		trawl_error_set(link->error, err, "the loaded module is too old to have hooks");
	return err;
}

int trawl_kernel_add_hook(const struct trawl_hook *hook, int replace, struct trawl_error *error)
{
	struct trawl_link link;
	struct nl_msg *message;

	if (!hook || hook->size < sizeof(*hook) || hook->size > 4096)
		return trawl_error_set(error, -EINVAL, "hook is NULL, or its size is wrong");
	for (size_t i = sizeof(*hook); i < hook->size; i++)
		if (((const u8 *)hook)[i])
			return trawl_error_set(error, -EINVAL, "the hook needs a later libtrawl");
	if (!fits(hook->name) || !fits(hook->set))
		return refuse_name(error);
	message = begin(&link, TRAWL_CMD_ADD_HOOK, 0, hook->name, error);
	if (message)
		nla_put_string(message, TRAWL_A_SET, hook->set);
	if (message && replace)
		nla_put_flag(message, TRAWL_A_REPLACE);
	for (size_t i = 0; message && i < ARRAY_SIZE(numbers); i++)
		nla_put(message, numbers[i].type, sizeof(u32),
			(const u8 *)hook + numbers[i].offset);
	return finish(&link, message);
}

int trawl_kernel_drop_hook(const char *name, struct trawl_error *error)
{
	struct trawl_link link;

	if (!fits(name))
		return refuse_name(error);
	return finish(&link, begin(&link, TRAWL_CMD_DROP_HOOK, 0, name, error));
}

static int read_hook(struct trawl_link *link, struct nlattr *attributes, int len)
{
	struct trawl_hook hook = { .size = sizeof(hook), .name = "", .set = "" };
	const struct listing *listing = link->context;
	struct nlattr *attribute;
	int left;

	nla_for_each_attr(attribute, attributes, len, left) {
		int type = nla_type(attribute);

		if (type == TRAWL_A_NAME || type == TRAWL_A_SET)
			*(type == TRAWL_A_NAME ? &hook.name :
						 &hook.set) = nla_get_string(attribute);
		if (type == TRAWL_A_SEARCHED || type == TRAWL_A_HITS)
			*(type == TRAWL_A_HITS ? &hook.hits :
						 &hook.searched) = nla_get_u64(attribute);
		for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
			if (type == numbers[i].type)
				nla_memcpy((u8 *)&hook + numbers[i].offset, attribute, sizeof(u32));
	}
	return listing->fn(&hook, listing->context);
}

int trawl_kernel_hooks(trawl_kernel_hook_fn fn, void *context, struct trawl_error *error)
{
	struct listing listing = { fn, context };
	struct trawl_link link;
	struct nl_msg *message;

	if (!fn)
		return trawl_error_set(error, -EINVAL, "fn is NULL");
	message = begin(&link, TRAWL_CMD_GET_HOOKS, NLM_F_DUMP, NULL, error);
	link.on_reply = read_hook;
	link.context = &listing;
	return finish(&link, message);
}
