// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <netlink/genl/ctrl.h>
#include <sys/socket.h>

#include "link.h"

static const char *kernel_text(struct nlmsgerr *refusal)
{
	struct nlmsghdr *header = (struct nlmsghdr *)((char *)refusal - NLMSG_HDRLEN);
	struct nlattr *text;

	if (!(header->nlmsg_flags & NLM_F_ACK_TLVS) || !(header->nlmsg_flags & NLM_F_CAPPED))
		return NULL;
	text = nlmsg_find_attr(header, sizeof(*refusal), NLMSGERR_ATTR_MSG);
	return text ? nla_get_string(text) : NULL;
}

static int on_refusal(struct sockaddr_nl *sender, struct nlmsgerr *refusal, void *context)
{
	struct trawl_link *link = context;

	link->answered = true;
	link->failure.cause = kernel_text(refusal);
	/* Older kernels have no way to attach a text to the start of a dump. */
	if (!link->failure.cause && refusal->error == -ENOENT)
		link->failure.cause = "there is no set of that name";
	if (!link->failure.cause)
		link->failure.cause =
			refusal->error == -EPERM ?
				"only root, outside any user namespace, may use sets" :
				strerror(-refusal->error);
	link->result = trawl_error_from(link->error, refusal->error, &link->failure);
	return NL_STOP;
}

static int on_message(struct nl_msg *message, void *context)
{
	struct genlmsghdr *header = genlmsg_hdr(nlmsg_hdr(message));
	struct trawl_link *link = context;

	if (link->on_reply && !link->result)
		link->result = link->on_reply(link, genlmsg_attrdata(header, 0),
					      genlmsg_attrlen(header, 0));
	return NL_OK;
}

static int on_ack(struct nl_msg *message, void *context)
{
	((struct trawl_link *)context)->answered = true;
	return NL_STOP;
}

/* A dump that fails midway says so in its last message. */
static int on_finish(struct nl_msg *message, void *context)
{
	struct trawl_link *link = context;
	int err = 0;

	link->answered = true;
	if (nlmsg_datalen(nlmsg_hdr(message)) >= (int)sizeof(err))
		memcpy(&err, nlmsg_data(nlmsg_hdr(message)), sizeof(err));
	if (err < 0 && !link->result)
		link->result = trawl_error_set(link->error, err, "%s", strerror(-err));
	return NL_STOP;
}

int trawl_link_open(struct trawl_link *link, struct trawl_error *error)
{
	const int on = 1;
	int err;

	*link = (struct trawl_link){ .socket = nl_socket_alloc(), .error = error };
	err = link->socket ? genl_connect(link->socket) : -NLE_NOMEM;
	if (err)
		return trawl_error_set(error, -EIO, "cannot open netlink: %s", nl_geterror(err));
	link->family = genl_ctrl_resolve(link->socket, TRAWL_GENL_NAME);
	if (link->family < 0)
		return trawl_error_set(error, -ENODEV,
				       "the trawl module is not loaded; try 'modprobe trawl'");

	nl_socket_set_buffer_size(link->socket, 2 * TRAWL_MESSAGE_SIZE, 2 * TRAWL_MESSAGE_SIZE);
	nl_socket_set_msg_buf_size(link->socket, TRAWL_MESSAGE_SIZE);
	setsockopt(nl_socket_get_fd(link->socket), SOL_NETLINK, NETLINK_EXT_ACK, &on, sizeof(on));
	setsockopt(nl_socket_get_fd(link->socket), SOL_NETLINK, NETLINK_CAP_ACK, &on, sizeof(on));
	nl_socket_modify_cb(link->socket, NL_CB_VALID, NL_CB_CUSTOM, on_message, link);
	nl_socket_modify_cb(link->socket, NL_CB_FINISH, NL_CB_CUSTOM, on_finish, link);
	nl_socket_modify_cb(link->socket, NL_CB_ACK, NL_CB_CUSTOM, on_ack, link);
	nl_socket_modify_err_cb(link->socket, NL_CB_CUSTOM, on_refusal, link);
	return 0;
}

void trawl_link_close(struct trawl_link *link)
{
	nl_socket_free(link->socket);
}

struct nl_msg *trawl_link_message(struct trawl_link *link, enum trawl_command command, int flags,
				  const char *name)
{
	struct nl_msg *message;

	if (name && (!*name || strlen(name) >= TRAWL_NAME_SIZE)) {
		link->result = trawl_error_set(link->error, -EINVAL,
					       "a set's name has 1 to %d bytes",
					       TRAWL_NAME_SIZE - 1);
		return NULL;
	}
	message = nlmsg_alloc_size(TRAWL_MESSAGE_SIZE);
	if (!message) {
		link->result = trawl_error_set(link->error, -ENOMEM, "out of memory");
		return NULL;
	}
	/* Neither can run out of room in a new message. */
	genlmsg_put(message, NL_AUTO_PORT, NL_AUTO_SEQ, link->family, 0, flags, command,
		    TRAWL_GENL_VERSION);
	if (name)
		nla_put_string(message, TRAWL_A_NAME, name);
	return message;
}

int trawl_link_request(struct trawl_link *link, struct nl_msg *message)
{
	int err;

	if (!message)
		return link->result;
	link->failure = (struct trawl_failure){ .pattern = TRAWL_NOWHERE, .offset = TRAWL_NOWHERE };
	link->answered = false;
	err = nl_send_auto(link->socket, message);
	nlmsg_free(message);
	while (err >= 0 && !link->answered)
		err = nl_recvmsgs_default(link->socket);
	if (err < 0 && !link->result)
		link->result = trawl_error_set(link->error, -EIO, "netlink: %s", nl_geterror(err));
	return link->result;
}
