// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* YARA and ClamAV byte strings, rewritten in the pattern language. */
#include "../core/base/bytes.h"
#include "format.h"

#define BLANKS " \t"

struct signature {
	const char *at;
	char *out;
};

static bool skip(struct signature *s, char mark)
{
	s->at += strspn(s->at, BLANKS);
	if (*s->at != mark)
		return false;
	s->at++;
	return true;
}

/* Adds to @class the bytes that two digits, either of which may be ?, stand for. */
static const char *read_byte(struct signature *s, struct trawl_class *class)
{
	bool inverted = skip(s, '~');
	u32 value = 0, mask = 0;

	if (*s->at == '*')
		return "a jump of variable length is not supported";
	for (int i = 0; i < 2; i++, s->at++) {
		int digit = trawl_hex_value(*s->at);

		if (digit < 0 && *s->at != '?')
			return "a byte is written as two hexadecimal digits or question marks";
		value = value << 4 | (digit < 0 ? 0 : digit);
		mask = mask << 4 | (digit < 0 ? 0 : 0xf);
	}
	for (u32 byte = 0; byte < 256; byte++)
		if (((byte & mask) == value) != inverted)
			trawl_class_add(class, byte);
	return NULL;
}

/* A byte, (aa|bb) or !(aa|bb). */
static const char *read_class(struct signature *s, struct trawl_class *class)
{
	bool inverted = skip(s, '!');
	const char *fault;

	if (!skip(s, '('))
		return inverted ? "! needs brackets after it" : read_byte(s, class);
	do
		fault = read_byte(s, class);
	while (!fault && skip(s, '|'));
	if (fault || !skip(s, ')'))
		return "only single bytes can be alternatives";
	if (inverted)
		trawl_class_invert(class);
	return NULL;
}

static void write_class(struct signature *s, const struct trawl_class *class)
{
	unsigned int size = trawl_class_size(class), first;

	if (size == 256) {
		*s->out++ = '.';
		return;
	}
	if (size > 1)
		*s->out++ = '[';
	trawl_for_each_byte(first, class) {
		s->out += sprintf(s->out, "\\x%02x", first);
		if (first == 255 || !trawl_class_has(class, first + 1))
			continue;
		while (first < 255 && trawl_class_has(class, first + 1))
			first++;
		s->out += sprintf(s->out, "-\\x%02x", first);
	}
	if (size > 1)
		*s->out++ = ']';
}

/* After the bracket of [2], [2-2] or {2}. */
static const char *read_jump(struct signature *s, char closing)
{
	char *end;
	unsigned long least = strtoul(s->at, &end, 10), most = least;
	bool counted = end > s->at && *s->at != '-';

	s->at = end;
	if (skip(s, '-')) {
		most = strtoul(s->at, &end, 10);
		counted = counted && end > s->at;
		s->at = end;
	}
	if (!counted || most != least)
		return "a jump of variable length is not supported";
	if (!skip(s, closing))
		return "the jump has no closing bracket";
	if (least >= TRAWL_MAX_LENGTH)
		return "the jump is longer than a pattern can be";
	if (least)
		s->out += sprintf(s->out, ".{%lu}", least);
	return NULL;
}

static const char *read_item(struct signature *s)
{
	struct trawl_class class = {};
	const char *fault;

	if (skip(s, '['))
		return read_jump(s, ']');
	if (skip(s, '{'))
		return read_jump(s, '}');
	fault = read_class(s, &class);
	if (fault)
		return fault;
	if (!trawl_class_size(&class))
		return "one of its bytes can have no value";
	write_class(s, &class);
	return NULL;
}

/* Leaves the bytes of "$a = { ... }", "Name=..." or "Name:0:*:...". */
static const char *unwrap(char **line)
{
	char *text = *line, *mark, *last;

	mark = strstr(text, "//");
	if (mark)
		*mark = '\0';
	mark = strpbrk(text, ":=");
	if (mark && *mark == ':') {
		if (strncmp(mark, ":0:*:", strlen(":0:*:")) != 0)
			return "a ClamAV signature for one kind of file, or one offset";
		text = mark + strlen(":0:*:");
		text[strcspn(text, ":")] = '\0';
	} else if (mark) {
		text = mark + 1 + strspn(mark + 1, BLANKS);
	}
	last = strrchr(text, '}');
	if (*text == '{' && last && !last[1 + strspn(last + 1, BLANKS)]) {
		*last = '\0';
		text++;
	}
	*line = text;
	return NULL;
}

int trawl_read_hex(struct trawl_reader *reader)
{
	char *line = trawl_trimmed_line(&reader->lines);
	struct signature s = { .out = reader->scratch };
	const char *fault;

	if (!strncmp(line, "//", 2))
		return 0;
	fault = unwrap(&line);
	for (s.at = line; !fault && !skip(&s, '\0');) {
		fault = read_item(&s);
		if (s.out - reader->scratch > TRAWL_MAX_TEXT)
			fault = "the signature is longer than a pattern can be";
	}
	if (!fault && s.out == reader->scratch)
		fault = "the signature is empty";
	if (fault)
		return trawl_skip(reader, fault);
	return trawl_emit(reader, reader->scratch, s.out - reader->scratch, 0);
}
