// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From a name as a list has it to an entry. */
#include <arpa/inet.h>
#include <idn2.h>

#include "domains.h"

/* A name of 253 bytes may take several times that before it is encoded. */
#define MAX_WRITTEN_NAME 1024

bool trawl_is_address(const char *text)
{
	char address[INET6_ADDRSTRLEN] = "";
	size_t len = strcspn(text, "%" BLANKS);
	struct in6_addr parsed;

	if (len >= sizeof(address) || strspn(text, "0123456789abcdefABCDEF.:") < len)
		return false;
	memcpy(address, text, len);
	return inet_pton(AF_INET, address, &parsed) == 1 ||
	       inet_pton(AF_INET6, address, &parsed) == 1;
}

bool trawl_is_dotted_name(const char *text, size_t len)
{
	const char *dot;

	len -= len && text[len - 1] == '.';
	for (size_t i = 0; i < len; i++)
		if (!trawl_is_label_byte(text[i]) && text[i] != '.' && !(text[i] & 0x80))
			return false;
	dot = memrchr(text, '.', len);
	/* The last label is never a number. */
	return dot && dot > text && dot + 1 < text + len && (dot[1] < '0' || dot[1] > '9');
}

void trawl_note_redirection(struct trawl_reader *reader, const char *address)
{
	size_t len = strcspn(address, "%" BLANKS);

	if (len && !(trawl_is_address(address) && !strncmp(address, "127.", strlen("127."))) &&
	    !trawl_is_among(address, len, "0.0.0.0 0 # :: ::0 ::1 0:0:0:0:0:0:0:0"))
		reader->note = "a redirection to another address is taken as a block";
}

static bool is_ascii(const char *text)
{
	while (*text && !(*text & 0x80))
		text++;
	return !*text;
}

/* A name that is not UTF-8 is taken to be Latin-1. Returns NULL if it has no ASCII form. */
static char *to_ascii(const char *name)
{
	const int flags = IDN2_NFC_INPUT | IDN2_NONTRANSITIONAL;
	u8 utf8[2 * MAX_WRITTEN_NAME + 1], *out = utf8, *ascii = NULL;
	int err = idn2_lookup_u8((const u8 *)name, &ascii, flags);

	if (err != IDN2_ENCODING_ERROR)
		return err ? NULL : (char *)ascii;
	for (const u8 *in = (const u8 *)name; *in; in++) {
		if (*in >= 0x80)
			*out++ = 0xc0 | *in >> 6;
		*out++ = *in >= 0x80 ? *in & 0xbf : *in;
	}
	*out = 0;
	return idn2_lookup_u8(utf8, &ascii, flags) ? NULL : (char *)ascii;
}

/* Returns the length. */
static size_t tidy(char *name)
{
	size_t len = strlen(name);

	if (len && name[len - 1] == '.')
		name[--len] = '\0';
	for (size_t i = 0; i < len; i++)
		name[i] = (char)trawl_lower(name[i]);
	return len;
}

static int emit_ascii(struct trawl_reader *reader, char *name, u32 flags)
{
	size_t len = tidy(name), offset;
	const char *fault = trawl_domain_fault((const u8 *)name, len, &offset);

	if (trawl_is_address(name))
		return trawl_skip(reader, "an address is not a domain");
	if (fault)
		return trawl_skip(reader, fault);
	return trawl_emit(reader, name, len, TRAWL_DOMAIN | flags);
}

int trawl_emit_name(struct trawl_reader *reader, char *name, u32 flags)
{
	int result;

	if (is_ascii(name))
		return emit_ascii(reader, name, flags);
	name = strlen(name) <= MAX_WRITTEN_NAME ? to_ascii(name) : NULL;
	if (!name)
		return trawl_skip(reader, "not a valid international domain name");
	result = emit_ascii(reader, name, flags);
	idn2_free(name);
	return result;
}

int trawl_emit_bare_name(struct trawl_reader *reader, char *name)
{
	if (trawl_skip_prefix(&name, "*.") || trawl_skip_prefix(&name, "."))
		return trawl_emit_name(reader, name, 0);
	return trawl_emit_name(reader, name,
			       reader->options.flags & TRAWL_LIST_EXACT ? TRAWL_EXACT : 0);
}

static const char *without_first_star(const char *wildcard, u32 *flags)
{
	if (strncmp(wildcard, "*.", strlen("*.")) != 0 || *flags & TRAWL_SUBDOMAINS)
		return wildcard;
	*flags = (*flags & ~TRAWL_EXACT) | TRAWL_SUBDOMAINS;
	return wildcard + strlen("*.");
}

int trawl_emit_wildcard(struct trawl_reader *reader, const char *wildcard, u32 flags)
{
	u32 fixed_flags = flags;
	const char *fixed = without_first_star(wildcard, &fixed_flags);
	size_t offset;

	if (!trawl_domain_fault((const u8 *)fixed, strlen(fixed), &offset))
		return trawl_emit(reader, fixed, strlen(fixed), TRAWL_DOMAIN | fixed_flags);
	trawl_put(reader, "%s", wildcard);
	return trawl_emit_pattern(reader, TRAWL_DOMAIN | TRAWL_WILDCARD | flags);
}

int trawl_emit_starred_name(struct trawl_reader *reader, char *name, u32 flags)
{
	u32 fixed_flags = flags;
	size_t star = without_first_star(name, &fixed_flags) - name;

	if (!name[strspn(name, "*?%.")])
		return trawl_skip(reader, "a wildcard that stands for any name");
	if (!strpbrk(name + star, "*?%"))
		return trawl_emit_name(reader, name + star, fixed_flags);
	tidy(name);
	return trawl_emit_wildcard(reader, name, flags);
}

int trawl_emit_expression(struct trawl_reader *reader, const char *expression, u32 flags)
{
	trawl_put(reader, "%s", expression);
	return trawl_emit_pattern(reader, TRAWL_DOMAIN | TRAWL_PCRE | flags);
}
