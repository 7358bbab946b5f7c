// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <linux/netlink.h>
#include <linux/notifier.h>

#include "change.h"
#include "load.h"

struct load {
	struct list_head node;
	struct trawl_sender sender;
	struct trawl_contents *contents;
	char name[TRAWL_NAME_SIZE];
};

/* A load is taken off the list to be worked on, so this is only ever held briefly. */
static DEFINE_SPINLOCK(loads_lock);
static LIST_HEAD(loads);

static struct load *take(struct trawl_sender sender)
{
	struct load *load, *found = NULL;

	spin_lock(&loads_lock);
	list_for_each_entry(load, &loads, node) {
		if (net_eq(load->sender.net, sender.net) && load->sender.portid == sender.portid) {
			list_del(&load->node);
			found = load;
			break;
		}
	}
	spin_unlock(&loads_lock);
	return found;
}

static void shelve(struct load *load)
{
	spin_lock(&loads_lock);
	list_add(&load->node, &loads);
	spin_unlock(&loads_lock);
}

static void discard(struct load *load)
{
	if (load)
		trawl_contents_put(load->contents);
	kfree(load);
}

static int refuse(struct load *load, struct trawl_failure *failure, int err, const char *cause)
{
	discard(load);
	failure->cause = cause;
	return err;
}

void trawl_load_abort(struct trawl_sender sender)
{
	struct load *load;

	/* Threads that share a socket can have begun several. */
	while ((load = take(sender)))
		discard(load);
}

int trawl_load_begin(struct trawl_sender sender, const char *name, struct trawl_failure *failure)
{
	struct load *load;

	trawl_load_abort(sender);
	if (!trawl_is_set_name(name, strlen(name)))
		return refuse(NULL, failure, -EINVAL,
			      "a set's name is a letter or digit, then any of those and - _ .");
	load = kzalloc(sizeof(*load), GFP_KERNEL_ACCOUNT);
	if (load)
		load->contents = trawl_contents_new();
	if (!load || !load->contents)
		return refuse(load, failure, -ENOMEM, "out of memory");
	load->sender = sender;
	strscpy(load->name, name, sizeof(load->name));
	shelve(load);
	return 0;
}

/* Takes the sender's load if it holds @count patterns so far. */
static struct load *resume(struct trawl_sender sender, u32 count, struct trawl_failure *failure)
{
	struct load *load = take(sender);

	if (load && load->contents->count == count)
		return load;
	failure->cause = load ? "patterns were lost, repeated or sent out of order" :
				"this socket has no load in progress";
	discard(load);
	return NULL;
}

int trawl_load_add(struct trawl_sender sender, u32 index, const struct nlattr *attributes, int len,
		   struct trawl_failure *failure)
{
	struct load *load = resume(sender, index, failure);
	int err;

	if (!load)
		return -EPROTO;
	err = trawl_contents_add(load->contents, attributes, len, failure);
	if (err)
		discard(load);
	else
		shelve(load);
	return err;
}

int trawl_load_commit(struct trawl_sender sender, u32 count, struct trawl_failure *failure)
{
	struct load *load = resume(sender, count, failure);
	int err;

	if (!load)
		return -EPROTO;
	err = trawl_contents_compile(load->contents, failure);
	if (!err) {
		err = trawl_named_set_swap(sender.net, load->name, NULL, load->contents,
					   &failure->cause);
		load->contents = NULL;
	}
	discard(load);
	return err;
}

int trawl_load_change(struct trawl_sender sender, u32 count, bool deletes,
		      struct trawl_failure *failure)
{
	struct load *load = resume(sender, count, failure);
	int result;

	if (!load)
		return -EPROTO;
	result = trawl_change_set(sender.net, load->name, load->contents, deletes, failure);
	discard(load);
	return result;
}

static int on_socket_event(struct notifier_block *block, unsigned long event, void *data)
{
	const struct netlink_notify *socket = data;

	if (event == NETLINK_URELEASE && socket->protocol == NETLINK_GENERIC)
		trawl_load_abort((struct trawl_sender){ socket->net, socket->portid });
	return NOTIFY_DONE;
}

static struct notifier_block socket_notifier = {
	.notifier_call = on_socket_event,
};

int trawl_loads_init(void)
{
	return netlink_register_notifier(&socket_notifier);
}

void trawl_loads_exit(void)
{
	struct load *load, *next;

	netlink_unregister_notifier(&socket_notifier);
	list_for_each_entry_safe(load, next, &loads, node)
		discard(load);
}
