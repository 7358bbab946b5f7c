// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* YARA and ClamAV byte strings, rewritten in the pattern language, or if need be as expressions. */
#include "format.h"

#define MAX_DEPTH 64

struct signature {
	const char *at;
	struct trawl_reader *reader;
	u32 depth; /* of brackets */
	bool is_expression;
	bool wants_byte; /* a signature or an alternative has just begun */
	bool ends_open; /* with a jump of variable length */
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
		return "only single bytes can be alternatives after !";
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

static const char *write_jump(struct signature *s, unsigned long least, unsigned long most)
{
	if (least > most)
		return "the jump's bounds are the wrong way round";
	if (least >= TRAWL_MAX_LENGTH || (most >= TRAWL_MAX_LENGTH && most != U32_MAX))
		return "the jump is longer than a pattern can be";
	if (least < most && s->wants_byte)
		return "a jump of variable length needs a byte before it";
	trawl_put_gap(s->reader, least, most);
	s->is_expression |= least < most;
	s->ends_open |= least < most;
	return NULL;
}

static bool read_bound(struct signature *s, unsigned long *bound)
{
	char *end;

	s->at += strspn(s->at, BLANKS);
	if (*s->at < '0' || *s->at > '9')
		return false;
	*bound = min_t(unsigned long, strtoul(s->at, &end, 10), TRAWL_MAX_LENGTH);
	s->at = end;
	return true;
}

/* After the bracket of [2], [2-4], [2-] or [-], or of ClamAV's {2}, {2-4} or {-4}. */
static const char *read_jump(struct signature *s, char closing)
{
	unsigned long least = 0, most = U32_MAX;
	bool counted = read_bound(s, &least);

	if (skip(s, '-'))
		read_bound(s, &most);
	else if (counted)
		most = least;
	else
		return "the jump has no length";
	return skip(s, closing) ? write_jump(s, least, most) : "the jump has no closing bracket";
}

/* The bars and brackets of alternatives that are not all single bytes. */
static const char *read_choice(struct signature *s)
{
	char mark = *s->at++;

	if (mark != '(' && (!s->depth || s->wants_byte || s->ends_open))
		return "an alternative must be in brackets, and end with a byte";
	trawl_put(s->reader, mark == '(' ? "%c?:" : "%c", mark);
	s->depth += (mark == '(') - (mark == ')');
	s->is_expression = true;
	s->wants_byte = mark != ')';
	return s->depth <= MAX_DEPTH ? NULL : "the alternatives are nested too deeply";
}

static const char *read_item(struct signature *s)
{
	const char *start = s->at, *fault;
	struct trawl_class class = {};

	if (skip(s, '['))
		return read_jump(s, ']');
	if (skip(s, '{'))
		return read_jump(s, '}');
	if (skip(s, '*'))
		return write_jump(s, 0, U32_MAX);
	fault = read_class(s, &class);
	if (fault && strchr("(|)", *start)) {
		s->at = start;
		return read_choice(s);
	}
	if (fault)
		return fault;
	if (!trawl_class_size(&class))
		return "one of its bytes can have no value";
	write_class(s, &class);
	s->wants_byte = false;
	s->ends_open = false;
	return NULL;
}

int trawl_emit_hex(struct trawl_reader *reader, const char *signature)
{
	static const char any_byte[] = "(?s)";
	struct signature s = { signature, reader, .wants_byte = true };
	const char *fault = NULL;

	trawl_put(reader, any_byte);
	while (!fault && !skip(&s, '\0'))
		fault = read_item(&s);
	if (!fault && (s.depth || s.ends_open))
		fault = "the signature ends within brackets, or with a jump of variable length";
	if (!fault && reader->pattern_len == strlen(any_byte))
		fault = "the signature is empty";
	if (fault)
		return trawl_skip(reader, fault);
	if (s.is_expression || reader->pattern_len > TRAWL_MAX_TEXT)
		return trawl_emit_pattern(reader, TRAWL_PCRE);
	/* In the pattern language, a dot is any byte already. */
	reader->pattern_len -= strlen(any_byte);
	memmove(reader->pattern, reader->pattern + strlen(any_byte), reader->pattern_len);
	return trawl_emit_pattern(reader, 0);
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
			return trawl_skip(reader,
					  "a setting, such as a YARA rule's meta section has");
		}
	}
	while (mark > line && strchr(BLANKS, mark[-1]))
		mark--;
	snprintf(reader->label, sizeof(reader->label), "%.*s", (int)(mark - line), line);
	return trawl_emit_hex(reader, bytes);
}
