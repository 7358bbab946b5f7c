// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Traffic from real sockets, which reaches the firewall as the kernel builds it:
 * from several CPUs, and in offloaded packets. Run it only in the VM.
 *
 * usage: sockets stream SECONDS         four loopback TCP senders, of 60 and 60,000 bytes
 *        sockets batch ADDRESS NAME...  DNS queries of one length, in one UDP_SEGMENT call
 */
#include <arpa/inet.h>
#include <err.h>
#include <netinet/tcp.h>
#include <netinet/udp.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "../common/messages.h"

#define SENDERS 4

static char buffer[60000];

static void send_until(const struct sockaddr_in *to, size_t size, time_t end)
{
	int fd = socket(AF_INET, SOCK_STREAM, 0);

	if (fd < 0 || connect(fd, (const struct sockaddr *)to, sizeof(*to)))
		err(1, "connect");
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
	memset(buffer, 'x', sizeof(buffer));
	while (time(NULL) < end)
		if (write(fd, buffer, size) < 0)
			err(1, "write");
	if (write(fd, "MANGO", 5) < 0)
		err(1, "write");
	exit(0);
}

static void receive_all(int listener)
{
	int fd = accept(listener, NULL, NULL);
	ssize_t got;

	do
		got = read(fd, buffer, sizeof(buffer));
	while (got > 0);
	exit(got < 0);
}

static int stream(time_t seconds)
{
	struct sockaddr_in at = { AF_INET, 0, { htonl(INADDR_LOOPBACK) } };
	int listener = socket(AF_INET, SOCK_STREAM, 0), status, failed = 0;

	if (bind(listener, (struct sockaddr *)&at, sizeof(at)) || listen(listener, SENDERS) ||
	    getsockname(listener, (struct sockaddr *)&at, &(socklen_t){ sizeof(at) }))
		err(1, "listen");
	for (int i = 0; i < SENDERS; i++) {
		if (!fork())
			receive_all(listener);
		if (!fork())
			send_until(&at, i % 2 ? sizeof(buffer) : 60, time(NULL) + seconds);
	}
	while (wait(&status) > 0)
		failed |= status != 0;
	return failed;
}

static int batch(const char *address, char **names)
{
	struct sockaddr_in to = { AF_INET, htons(53), { inet_addr(address) } };
	int fd = socket(AF_INET, SOCK_DGRAM, 0), size = 0;
	size_t len = 0;

	for (; *names; names++, len += size)
		size = (int)put_dns_query((u8 *)buffer + len, *names, false);
	if (setsockopt(fd, SOL_UDP, UDP_SEGMENT, &size, sizeof(size)) ||
	    sendto(fd, buffer, len, 0, (struct sockaddr *)&to, sizeof(to)) < 0)
		err(1, "send");
	return 0;
}

int main(int argc, char **argv)
{
	if (argc == 3 && !strcmp(argv[1], "stream"))
		return stream(strtol(argv[2], NULL, 10));
	if (argc > 3 && !strcmp(argv[1], "batch"))
		return batch(argv[2], argv + 3);
	errx(2, "the top of %s has the usage", __FILE__);
}
