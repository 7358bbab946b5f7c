// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <err.h>
#include <netinet/in.h>
#include <pcap/pcap.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <trawl/list.h>

#include "../trawl/common/frame.h"
#include "corpus.h"

/* Less than any packet takes in a capture. */
#define LEAST_RECORD 16

void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count + 1, size);

	if (!memory)
		err(2, "calloc");
	return memory;
}

/* Leaves no bytes unless the packet is plain TCP or UDP. */
static struct piece payload_of(const uint8_t *ip, size_t len)
{
	bool is_ipv6 = len && ip[0] >> 4 == 6;
	size_t start, end;
	uint8_t protocol;

	if (len < (is_ipv6 ? 40 : 20))
		return (struct piece){};
	protocol = ip[is_ipv6 ? 6 : 9];
	start = is_ipv6 ? 40 : 4 * (ip[0] & 0xf);
	end = is_ipv6 ? 40 + (ip[4] << 8 | ip[5]) : ip[2] << 8 | ip[3];
	end = end && end < len ? end : len;
	if (protocol == IPPROTO_TCP && start + 20 <= end)
		start += (size_t)4 * (ip[start + 12] >> 4);
	else
		start = protocol == IPPROTO_UDP ? start + 8 : end;
	return start < end ? (struct piece){ (const char *)ip + start, end - start } :
			     (struct piece){};
}

static void read_capture(struct haystack *haystack, FILE *file, bool whole_packets)
{
	char cause[PCAP_ERRBUF_SIZE];
	pcap_t *capture = pcap_fopen_offline(file, cause);
	struct pcap_pkthdr *header;
	const u_char *frame;

	if (!capture)
		errx(2, "%s", cause);
	while (pcap_next_ex(capture, &header, &frame) == 1) {
		size_t start = find_ip_header(pcap_datalink(capture), frame, header->caplen);
		struct piece piece = { (const char *)frame + start, header->caplen - start };

		if (!whole_packets)
			piece = payload_of(frame + start, piece.len);
		if (!piece.len)
			continue;
		piece.bytes = memcpy(haystack->bytes + haystack->len, piece.bytes, piece.len);
		haystack->piece[haystack->count++] = piece;
		haystack->len += piece.len;
	}
	pcap_close(capture);
}

struct haystack read_haystack(const char *path, bool whole_packets)
{
	FILE *file = fopen(path, "rb");
	struct haystack haystack = {};
	struct stat status;

	if (!file || fstat(fileno(file), &status))
		err(2, "%s", path);
	haystack.bytes = allocate(status.st_size, 1);
	haystack.piece = allocate(status.st_size / LEAST_RECORD, sizeof(*haystack.piece));
	if (strstr(path, ".pcap")) {
		read_capture(&haystack, file, whole_packets);
	} else {
		haystack.len = fread(haystack.bytes, 1, status.st_size, file);
		haystack.piece[haystack.count++] = (struct piece){ haystack.bytes, haystack.len };
		fclose(file);
	}
	if (!haystack.len)
		errx(2, "%s holds nothing to search", path);
	return haystack;
}

struct haystack recut(const struct haystack *haystack, size_t len, size_t size)
{
	struct haystack cut = { .count = len / size, .len = len / size * size };

	cut.bytes = allocate(cut.len, 1);
	cut.piece = allocate(cut.count, sizeof(*cut.piece));
	for (size_t i = 0; i < cut.len; i++)
		cut.bytes[i] = haystack->bytes[i % haystack->len];
	for (size_t i = 0; i < cut.count; i++)
		cut.piece[i] = (struct piece){ cut.bytes + i * size, size };
	return cut;
}

static int add_entry(const struct trawl_entry *entry, void *context)
{
	struct list *list = context;

	if (entry->skipped)
		return 0;
	/* The room doubles whenever the count reaches a power of two. */
	if (!(list->count & (list->count - 1)))
		list->pattern = reallocarray(list->pattern, 2 * list->count + 1,
					     sizeof(*list->pattern));
	if (!list->pattern)
		err(2, "realloc");
	list->pattern[list->count] = entry->pattern;
	list->pattern[list->count++].text = memcpy(allocate(entry->pattern.len, 1),
						   entry->pattern.text, entry->pattern.len);
	return 0;
}

struct list read_patterns(const char *path, const char *format, uint32_t flags, uint32_t errors)
{
	FILE *file = fopen(path, "rb");
	struct trawl_error error;
	struct list list = {};

	if (!file)
		err(2, "%s", path);
	if (trawl_read_list(file, format, add_entry, &list, &error))
		errx(2, "%s: %s", path, error.message);
	fclose(file);
	for (size_t i = 0; i < list.count; i++) {
		list.pattern[i].flags |= flags;
		list.pattern[i].errors = errors;
	}
	return list;
}

struct list thin_out(struct list list, size_t count)
{
	struct list thin = { allocate(count, sizeof(*list.pattern)), count };

	if (count > list.count)
		errx(2, "the list has fewer than %zu patterns", count);
	for (size_t i = 0; i < count; i++)
		thin.pattern[i] = list.pattern[i * list.count / count];
	return thin;
}
