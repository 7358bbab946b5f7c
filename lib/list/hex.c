// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* YARA and ClamAV byte strings, rewritten in the pattern language. */
#include "format.h"

struct signature {
	const char *at;
	struct trawl_reader *reader;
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
		trawl_put_byte(s->reader, '.');
		return;
	}
	if (size > 1)
		trawl_put_byte(s->reader, '[');
	trawl_for_each_byte(first, class) {
		trawl_put(s->reader, "\\x%02x", first);
		if (first == 255 || !trawl_class_has(class, first + 1))
			continue;
		while (first < 255 && trawl_class_has(class, first + 1))
			first++;
		trawl_put(s->reader, "-\\x%02x", first);
	}
	if (size > 1)
		trawl_put_byte(s->reader, ']');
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
		trawl_put(s->reader, ".{%lu}", least);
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

int trawl_emit_hex(struct trawl_reader *reader, const char *signature)
{
	struct signature s = { signature, reader };
	const char *fault = NULL;

	while (!fault && !skip(&s, '\0'))
		fault = read_item(&s);
	if (!fault && !reader->pattern_len)
		fault = "the signature is empty";
	return fault ? trawl_skip(reader, fault) : trawl_emit_pattern(reader, 0);
}

/* The bytes alone, or "Name=...", "Name = { ... }" or "Name:0:*:...". */
int trawl_emit_hex_line(struct trawl_reader *reader, char *line)
{
	char *mark = strpbrk(line, ":="), *bytes = mark, *last;

	if (!mark)
		return trawl_emit_hex(reader, line);
	if (trawl_skip_prefix(&bytes, ":0:*:")) {
		bytes[strcspn(bytes, ":")] = '\0';
	} else if (*mark == ':') {
		return trawl_skip(reader, "a ClamAV signature for one kind of file, or one offset");
	} else {
		bytes += 1 + strspn(bytes + 1, BLANKS);
		last = strrchr(bytes, '}');
		if (*bytes == '{' && last && !last[1 + strspn(last + 1, BLANKS)]) {
			*last = '\0';
			bytes++;
		} else if (bytes > mark + 1) {
			return trawl_skip(reader, "a setting, such as a YARA rule's meta section has");
		}
	}
	while (mark > line && strchr(BLANKS, mark[-1]))
		mark--;
	snprintf(reader->label, sizeof(reader->label), "%.*s", (int)(mark - line), line);
	return trawl_emit_hex(reader, bytes);
}
