// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <inttypes.h>
#include <zlib.h>

#include "../support/error.h"
#include "unpack.h"

/* This tells zlib to expect gzip's header and checksum. */
#define GZIP_WINDOW (16 + MAX_WBITS)
/* Every C library for Linux takes back this many bytes. */
#define LONGEST_PEEK 8

struct magic {
	const char *bytes;
	size_t len;
	const char *name;
};

#define BYTES(text) text, sizeof(text) - 1

static const struct magic packers[] = {
	{ BYTES("\x1f\x8b"), "gzip" },
	{ BYTES("\x1f\x9d"), "compress" },
	{ BYTES("\3757zXZ\0"), "xz" },
	{ BYTES("\x28\xb5\x2f\xfd"), "zstd" },
	{ BYTES("BZh?1AY&"), "bzip2" },
	{ BYTES("PK\3\4"), "zip" },
	{ BYTES("7z\xbc\xaf\x27\x1c"), "7-Zip" },
	{ BYTES("\x04\x22\x4d\x18"), "lz4" },
	{ BYTES("LZIP\1"), "lzip" },
	{ BYTES("]\0\0?\0\xff"), "lzma" },
	{ BYTES("Rar!\x1a\7"), "rar" },
	{},
};

static const struct magic binaries[] = {
	{ BYTES("\177ELF"), "an ELF program" },
	{ BYTES("%PDF-?.?\n%"), "a PDF document" },
	{ BYTES("%PDF-?.?\r"), "a PDF document" },
	{ BYTES("\x89PNG\r\n\x1a"), "a PNG image" },
	{ BYTES("\xff\xd8\xff"), "a JPEG image" },
	{ BYTES("SQLite format 3\0"), "an SQLite database" },
	{ BYTES("\xd4\xc3\xb2\xa1"), "a packet capture" },
	{ BYTES("\xa1\xb2\xc3\xd4"), "a packet capture" },
	{ BYTES("\n\r\r\n??\0\0"), "a packet capture" },
	{ BYTES("YARA?\0"), "a file of compiled YARA rules" },
	{},
};

/* Whether the two agree as far as both go. In a magic, ? is any byte. */
static bool agrees(const struct magic *magic, const u8 *bytes, size_t len)
{
	for (size_t i = 0; i < len && i < magic->len; i++)
		if (magic->bytes[i] != '?' && (u8)magic->bytes[i] != bytes[i])
			return false;
	return true;
}

const char *trawl_binary_kind(const u8 *bytes, size_t len)
{
	static const struct magic tar = { BYTES("\0ustar") };
	const size_t tar_offset = 256;

	for (const struct magic *magic = binaries; magic->name; magic++)
		if (len >= magic->len && agrees(magic, bytes, len))
			return magic->name;
	if (len >= tar_offset + tar.len && agrees(&tar, bytes + tar_offset, tar.len))
		return "a tar archive";
	return NULL;
}

/* Reads no further than some magic agrees, so that a live pipe or a terminal is not held up. */
static const struct magic *peek_packer(FILE *file)
{
	const struct magic *magic = packers;
	u8 head[LONGEST_PEEK];
	size_t len = 0;
	int byte;

	while (magic->name) {
		bool may_be = agrees(magic, head, len);

		if (may_be && len >= magic->len)
			break;
		byte = may_be ? getc(file) : EOF;
		if (byte != EOF)
			head[len++] = byte;
		else
			magic++;
	}
	while (len)
		ungetc(head[--len], file);
	return magic->name ? magic : NULL;
}

struct gunzip {
	FILE *packed;
	bool owns_packed, in_member, failed;
	u64 made, most;
	struct trawl_error *error;
	z_stream stream;
	u8 input[16384];
};

static ssize_t fail(struct gunzip *g, const char *cause)
{
	if (cause)
		trawl_error_set(g->error, -EIO, "%s", cause);
	g->failed = true;
	errno = EIO;
	return -1;
}

static ssize_t read_gzip(void *cookie, char *buffer, size_t size)
{
	struct gunzip *g = cookie;
	z_stream *z = &g->stream;
	int result;

	if (g->failed)
		return fail(g, NULL);
	size = min_t(size_t, size, INT32_MAX);
	z->next_out = (u8 *)buffer;
	z->avail_out = size;
	while (size && z->avail_out == size) {
		if (!z->avail_in) {
			z->next_in = g->input;
			z->avail_in = fread(g->input, 1, sizeof(g->input), g->packed);
		}
		if (ferror(g->packed))
			return fail(g, strerror(errno));
		if (!g->in_member && !z->avail_in)
			return 0;
		/* Members may follow one another, and some writers pad them with zeros. */
		if (!g->in_member && !*z->next_in) {
			z->next_in++;
			z->avail_in--;
			continue;
		}
		if (!g->in_member)
			inflateReset(z);
		result = inflate(z, Z_NO_FLUSH);
		g->in_member = result != Z_STREAM_END;
		if (result == Z_BUF_ERROR)
			return fail(g, "the gzip data is cut off before its end");
		if (result != Z_OK && result != Z_STREAM_END)
			return fail(g, result == Z_MEM_ERROR ? "out of memory" :
							       "the gzip data is damaged");
	}
	g->made += size - z->avail_out;
	if (g->made <= g->most)
		return (ssize_t)(size - z->avail_out);
	trawl_error_set(g->error, -E2BIG, "the gzip data expands to more than %" PRIu64 " bytes",
			g->most);
	return fail(g, NULL);
}

static int close_gzip(void *cookie)
{
	struct gunzip *g = cookie;
	int result = g->owns_packed ? fclose(g->packed) : 0;

	inflateEnd(&g->stream);
	free(g);
	return result;
}

static int refuse(const struct magic *packer, const char *where, struct trawl_error *error)
{
	return trawl_error_set(error, -EILSEQ, "the file is compressed with %s%s; unpack it first",
			       packer->name, where);
}

static int unpack(FILE **file, u64 most, bool owns, struct trawl_error *error)
{
	const struct magic *packer = peek_packer(*file);
	cookie_io_functions_t functions = { .read = read_gzip, .close = close_gzip };
	struct gunzip *g;
	FILE *unpacked;

	if (ferror(*file))
		return trawl_error_set(error, -EIO, "%s", strerror(errno));
	if (packer != &packers[0])
		return packer ? refuse(packer, "", error) : 0;

	g = calloc(1, sizeof(*g));
	if (!g)
		return trawl_error_set(error, -ENOMEM, "out of memory");
	g->packed = *file;
	g->most = most;
	g->error = error;
	unpacked = inflateInit2(&g->stream, GZIP_WINDOW) ? NULL : fopencookie(g, "r", functions);
	if (!unpacked) {
		close_gzip(g);
		return trawl_error_set(error, -ENOMEM, "out of memory");
	}
	packer = peek_packer(unpacked);
	if (packer || ferror(unpacked)) {
		fclose(unpacked);
		return packer ? refuse(packer, " inside gzip", error) : -EIO;
	}
	g->owns_packed = owns;
	*file = unpacked;
	return 0;
}

int trawl_unpack_borrowed(FILE **file, u64 most, struct trawl_error *error)
{
	return unpack(file, most, false, error);
}

int trawl_unpack(FILE **file, uint64_t most, struct trawl_error *error)
{
	if (!file || !*file)
		return trawl_error_set(error, -EINVAL, "file is NULL");
	return unpack(file, most, true, error);
}
