// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <arpa/inet.h>
#include <errno.h>
#include <libmnl/libmnl.h>
#include <libnetfilter_queue/libnetfilter_queue.h>
#include <linux/netfilter.h>
#include <stdlib.h>
#include <string.h>

#include "../common/escape.h"
#include "../common/options.h"
#include "nfqueue.h"

#define LONGEST_PACKET 0xffff
#define BUFFER_SIZE (LONGEST_PACKET + 8192)
/* Room for a burst that comes while the process is not running. */
#define QUEUED_PACKETS 8192
#define SOCKET_BYTES (16 << 20)
#define REQUEST_WORDS 64

static uint32_t number_in(const struct nlattr *attribute)
{
	return attribute ? ntohl(mnl_attr_get_u32(attribute)) : 0;
}

static int on_packet(const struct nlmsghdr *message, void *context)
{
	struct nlattr *attributes[NFQA_MAX + 1] = {};
	const struct nfqnl_msg_packet_hdr *header;
	const struct nfqueue *queue = context;
	uint32_t words[REQUEST_WORDS] = {};
	struct queued_packet packet = {};
	struct nlmsghdr *verdict;

	if (nfq_nlmsg_parse(message, attributes) < 0 || !attributes[NFQA_PACKET_HDR])
		return MNL_CB_OK;
	header = mnl_attr_get_payload(attributes[NFQA_PACKET_HDR]);
	packet.mark = number_in(attributes[NFQA_MARK]);
	packet.is_offloaded = number_in(attributes[NFQA_SKB_INFO]) & NFQA_SKB_GSO;
	if (attributes[NFQA_PAYLOAD]) {
		packet.bytes = mnl_attr_get_payload(attributes[NFQA_PAYLOAD]);
		packet.len = mnl_attr_get_payload_len(attributes[NFQA_PAYLOAD]);
	}

	verdict = nfq_nlmsg_put((char *)words, NFQNL_MSG_VERDICT, queue->number);
	nfq_nlmsg_verdict_put(verdict, (int)ntohl(header->packet_id), NF_ACCEPT);
	nfq_nlmsg_verdict_put_mark(verdict, queue->fn(&packet, queue->context));
	return mnl_socket_sendto(queue->socket, verdict, verdict->nlmsg_len) < 0 ? MNL_CB_ERROR :
										   MNL_CB_OK;
}

/* Returns as mnl_cb_run() does. */
static int receive(struct nfqueue *queue, int flags)
{
	ssize_t len = recv(nfqueue_fd(queue), queue->buffer, BUFFER_SIZE, flags);

	return len < 0 ? MNL_CB_ERROR : mnl_cb_run(queue->buffer, len, 0, 0, on_packet, queue);
}

/* Returns 0, or the kernel's errno. Packets can come before its answer does. */
static int configure(struct nfqueue *queue, uint8_t command)
{
	uint32_t words[REQUEST_WORDS] = {}, flags = NFQA_CFG_F_GSO | NFQA_CFG_F_FAIL_OPEN;
	struct nlmsghdr *request = nfq_nlmsg_put((char *)words, NFQNL_MSG_CONFIG, queue->number);
	int result;

	request->nlmsg_flags |= NLM_F_ACK;
	nfq_nlmsg_cfg_put_cmd(request, AF_UNSPEC, command);
	if (command == NFQNL_CFG_CMD_BIND) {
		nfq_nlmsg_cfg_put_params(request, NFQNL_COPY_PACKET, LONGEST_PACKET);
		nfq_nlmsg_cfg_put_qmaxlen(request, QUEUED_PACKETS);
		mnl_attr_put_u32(request, NFQA_CFG_MASK, htonl(flags));
		mnl_attr_put_u32(request, NFQA_CFG_FLAGS,
				 htonl(queue->fails_closed ? NFQA_CFG_F_GSO : flags));
	}
	if (mnl_socket_sendto(queue->socket, request, request->nlmsg_len) < 0)
		return errno;
	do
		result = receive(queue, 0);
	while (result == MNL_CB_OK);
	return result == MNL_CB_STOP ? 0 : errno;
}

int open_nfqueue(struct nfqueue *queue)
{
	int on = 1, bytes = SOCKET_BYTES, err;

	queue->buffer = malloc(BUFFER_SIZE);
	queue->socket = queue->buffer ? mnl_socket_open2(NETLINK_NETFILTER, SOCK_CLOEXEC) : NULL;
	if (!queue->socket || mnl_socket_bind(queue->socket, 0, MNL_SOCKET_AUTOPID))
		return complain("cannot open netlink: %s", strerror(errno));
	/* The first is refused in a container. */
	if (setsockopt(nfqueue_fd(queue), SOL_SOCKET, SO_RCVBUFFORCE, &bytes, sizeof(bytes)))
		setsockopt(nfqueue_fd(queue), SOL_SOCKET, SO_RCVBUF, &bytes, sizeof(bytes));
	mnl_socket_setsockopt(queue->socket, NETLINK_NO_ENOBUFS, &on, sizeof(on));

	/* A queue that is taken gives EPERM too, so first try a command that does nothing. */
	err = configure(queue, NFQNL_CFG_CMD_PF_BIND);
	if (err == EPERM)
		return complain("queue %u: this needs CAP_NET_ADMIN", queue->number);
	if (!err)
		err = configure(queue, NFQNL_CFG_CMD_BIND);
	if (err == EPERM || err == EBUSY)
		return complain("queue %u is taken by another program", queue->number);
	if (err)
		return complain("queue %u: %s; does the kernel have nfnetlink_queue?",
				queue->number, strerror(err));
	return 0;
}

int serve_nfqueue(struct nfqueue *queue, size_t most)
{
	while (most--) {
		/* A verdict meets ENOENT if the packet's device has gone meanwhile. */
		if (receive(queue, MSG_DONTWAIT) != MNL_CB_ERROR || errno == ENOENT ||
		    errno == EINTR || errno == ENOBUFS)
			continue;
		return errno == EAGAIN ? 0 :
					 complain("queue %u: %s", queue->number, strerror(errno));
	}
	return 0;
}

int nfqueue_fd(const struct nfqueue *queue)
{
	return mnl_socket_get_fd(queue->socket);
}

void close_nfqueue(struct nfqueue *queue)
{
	if (queue->socket)
		mnl_socket_close(queue->socket);
	free(queue->buffer);
}
