// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <unistd.h>

#include "backward.h"

#define PIECE 65536
#define SPANS_IN_MEMORY 65536

/* Full blocks of spans go to a temporary file. */
static struct {
	struct span span[SPANS_IN_MEMORY];
	size_t count, blocks;
	FILE *file;
} stack;

static off_t end_of_blocks(void)
{
	return (off_t)stack.blocks * (off_t)sizeof(stack.span);
}

static bool put_block(void)
{
	stack.file = stack.file ? stack.file : tmpfile();
	if (!stack.file || pwrite(fileno(stack.file), stack.span, sizeof(stack.span),
				  end_of_blocks()) != sizeof(stack.span))
		return false;
	stack.blocks++;
	stack.count = 0;
	return true;
}

static int push(const struct trawl_match *match, void *context)
{
	struct painter *p = context;
	struct span span = { p->line->len - match->end, p->line->len - match->start };

	/* Of the matches at one place, the longest comes first. */
	if (span.start == span.end ||
	    (stack.count && stack.span[stack.count - 1].start == span.start))
		return 0;
	p->failed |= stack.count == SPANS_IN_MEMORY && !put_block();
	if (!p->failed)
		stack.span[stack.count++] = span;
	return p->failed;
}

void scan_backwards(struct painter *p)
{
	static char read_back[PIECE], reversed[PIECE];
	const struct line *line = p->line;

	stack.count = 0;
	stack.blocks = 0;
	for (uint64_t to = line->len; to && !p->failed;) {
		size_t len = to < PIECE ? to : PIECE;
		const char *piece;

		to -= len;
		piece = line->text ? line->text + to : read_back;
		if (!line->text)
			p->failed = pread(fileno(line->spill), read_back, len, (off_t)to) !=
				    (ssize_t)len;
		for (size_t i = 0; i < len; i++)
			reversed[i] = piece[len - 1 - i];
		trawl_stream_scan(p->printer->mirrored, reversed, len, push, p);
	}
	trawl_stream_end(p->printer->mirrored, push, p);
}

bool next_span(struct painter *p, struct span *span)
{
	if (!stack.count && stack.blocks) {
		stack.blocks--;
		stack.count = SPANS_IN_MEMORY;
		p->failed |= pread(fileno(stack.file), stack.span, sizeof(stack.span),
				   end_of_blocks()) != sizeof(stack.span);
	}
	if (!stack.count || p->failed)
		return false;
	*span = stack.span[--stack.count];
	return true;
}
