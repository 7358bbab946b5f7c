// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * trawl queue: a hook's marks, from userspace. One thread judges packets. A
 * second reads and compiles the lists again when asked, so none waits for that.
 */
#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/signalfd.h>
#include <trawl/packet.h>
#include <unistd.h>

#include "../common/clock.h"
#include "../common/escape.h"
#include "../common/patterns.h"
#include "../common/progress.h"
#include "../common/tally.h"
#include "commands.h"
#include "nfqueue.h"

/* Packets between two looks for a signal, and the most that are still answered at the end. */
#define BATCH 256
#define LAST_BATCH 16384

struct lists {
	struct trawl_set *set; /* NULL if they could not be used */
	size_t patterns;
};

struct server {
	const struct options *options;
	struct nfqueue queue;
	struct trawl_inspector *inspector;
	struct lists current, next; /* the second is the loader's until it has been joined */
	uint64_t searched, hits;
	pthread_t loader;
	int signals, loaded; /* file descriptors */
	bool is_loading, must_load_again, must_stop;
};

static struct lists load_lists(const struct options *options, bool replaces_entries)
{
	struct options as_kernel = *options;
	struct patterns patterns = {};
	struct lists lists = {};

	as_kernel.compile.flags |= TRAWL_AS_KERNEL;
	if (!compile_patterns(&patterns, &as_kernel, &lists.set) && patterns.doubt &&
	    replaces_entries && !options->force) {
		complain("%s %s", patterns.doubted_file, patterns.doubt);
		trawl_free(lists.set);
		lists.set = NULL;
	}
	lists.patterns = patterns.count;
	free_patterns(&patterns);
	return lists;
}

static void *run_loader(void *context)
{
	struct server *server = context;

	server->next = load_lists(server->options, server->current.patterns);
	eventfd_write(server->loaded, 1);
	return NULL;
}

static bool reads_stdin(const struct options *options)
{
	for (size_t i = 0; i < options->source_count; i++)
		if (options->sources[i].is_file && !strcmp(options->sources[i].argument, "-"))
			return true;
	return false;
}

static void keep_old_lists(const struct server *server, const char *cause)
{
	complain("queue %u: %s, so the old lists are kept", server->queue.number, cause);
}

static void start_loading(struct server *server)
{
	server->must_load_again = server->is_loading;
	if (server->is_loading)
		return;
	if (reads_stdin(server->options))
		keep_old_lists(server, "standard input cannot be read again");
	else if (pthread_create(&server->loader, NULL, run_loader, server))
		keep_old_lists(server, "no thread can be started");
	else
		server->is_loading = true;
}

static void finish_loading(struct server *server)
{
	eventfd_t unused;

	eventfd_read(server->loaded, &unused);
	pthread_join(server->loader, NULL);
	server->is_loading = false;
	if (server->next.set && !trawl_inspector_swap(server->inspector, server->next.set)) {
		trawl_free(server->current.set);
		server->current = server->next;
		complain("queue %u: reloaded, with %zu pattern%s", server->queue.number,
			 server->current.patterns, plural(server->current.patterns));
	} else {
		trawl_free(server->next.set);
		keep_old_lists(server, "the reload failed");
	}
	if (server->must_load_again)
		start_loading(server);
}

static void take_signal(struct server *server)
{
	struct signalfd_siginfo signal;

	if (read(server->signals, &signal, sizeof(signal)) != sizeof(signal))
		return;
	if (signal.ssi_signo == SIGHUP)
		start_loading(server);
	else
		server->must_stop = true;
}

static int stop(const struct trawl_match *match, void *context)
{
	return 1;
}

static uint32_t judge(const struct queued_packet *packet, void *context)
{
	struct server *server = context;
	const struct marking *marking = &server->options->marking;
	uint32_t mark = packet->mark & ~(marking->mark | marking->done);
	int result;

	if ((packet->mark & marking->ask) != marking->ask)
		return packet->mark;
	server->searched++;
	result = (packet->is_offloaded ? trawl_inspect_offloaded : trawl_inspect)(
		server->inspector, packet->bytes, packet->len, (uint64_t)seconds_now(), stop, NULL);
	if (result > 0) {
		server->hits++;
		return mark | marking->mark;
	}
	return !result && trawl_sighting(server->inspector)->is_done ? mark | marking->done : mark;
}

static int serve(struct server *server)
{
	struct pollfd events[] = { { nfqueue_fd(&server->queue), POLLIN },
				   { server->signals, POLLIN },
				   { server->loaded, POLLIN } };

	complain("queue %u: ready, with %zu pattern%s", server->queue.number,
		 server->current.patterns, plural(server->current.patterns));
	while (!server->must_stop) {
		if (poll(events, sizeof(events) / sizeof(*events), -1) < 0 && errno != EINTR)
			return complain("%s", strerror(errno));
		if (events[2].revents)
			finish_loading(server);
		if (events[1].revents)
			take_signal(server);
		/* The kernel drops what is still queued when the socket closes. */
		if (serve_nfqueue(&server->queue, server->must_stop ? LAST_BATCH : BATCH))
			return STATUS_ERROR;
	}
	complain("queue %u: %" PRIu64 " packets searched, %" PRIu64 " hits", server->queue.number,
		 server->searched, server->hits);
	return 0;
}

/* A SIGHUP during the first load waits for it, but the others may end that at once. */
static int start(struct server *server)
{
	const struct options *options = server->options;
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGHUP);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	server->current = load_lists(options, false);
	if (!server->current.set)
		return STATUS_ERROR;
	allow_progress(false);

	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	server->signals = signalfd(-1, &signals, SFD_NONBLOCK | SFD_CLOEXEC);
	server->loaded = eventfd(0, EFD_CLOEXEC);
	if (server->signals < 0 || server->loaded < 0)
		return complain("%s", strerror(errno));
	if (trawl_inspector_open_fields(server->current.set, fields_of(options),
					TRAWL_LIVE_TRAFFIC | options->flow * TRAWL_FOLLOW_FLOWS |
						options->marking.unlisted * TRAWL_UNLISTED,
					&server->inspector))
		return complain("out of memory");
	return open_nfqueue(&server->queue);
}

int run_queue(const struct options *options)
{
	struct server server = {
		.options = options,
		.queue = { options->marking.queue, options->marking.fails_closed, judge, &server },
	};
	int status = check_marks(options, "queue");

	if (!status)
		status = start(&server);
	if (!status)
		status = serve(&server);
	close_nfqueue(&server.queue);
	/* A loader may be waiting for a slow list, and is still using the options. */
	if (server.is_loading)
		_exit(status);
	trawl_inspector_close(server.inspector);
	trawl_free(server.current.set);
	return status;
}
