// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a download that failed leaves in place of a list: a web page, or a few words of error. */
#include "format.h"

/* In lines. A longer list may just happen to begin with the same words. */
#define LONGEST_REFUSAL 20

static bool starts_with_any(const char *line, const char *const *starts)
{
	for (; *starts; starts++)
		if (!strncasecmp(line, *starts, strlen(*starts)))
			return true;
	return false;
}

/* Such as "Forbidden", "404: Not Found" and "error code: 1020". */
static bool is_a_refusal(const char *line)
{
	static const char *const phrases[] = {
		"forbidden",	       "not found",	    "page not found",
		"file not found",      "unauthorized",	    "access denied",
		"bad request",	       "bad gateway",	    "too many requests",
		"rate limit exceeded", "gateway timeout",   "internal server error",
		"service unavailable", "moved permanently", "error code",
		"no healthy upstream", "invalid request",   NULL,
	};
	const char *filler = BLANKS "0123456789:!";
	size_t len;

	line += strspn(line, filler);
	for (const char *const *phrase = phrases; *phrase; phrase++) {
		len = strlen(*phrase);
		if (strncasecmp(line, *phrase, len) != 0)
			continue;
		len += strspn(line + len, filler);
		return !line[len + (line[len] == '.')];
	}
	return false;
}

void trawl_spot_error_page(struct trawl_reader *reader, bool has_syntax)
{
	static const char *const pages[] = { "<!doctype", "<html", "<?xml", NULL };
	static const char *const parts[] = { "<head", "<body", "<title", "<h1",	 "<center", "<!--",
					     "<meta", "<div",  "<p>",	 "<pre", "<error",  NULL };
	static const char *const answers[] = { "HTTP/1.0 ", "HTTP/1.1 ", "HTTP/2 ", "{\"", NULL };
	const char *line = reader->lines.text + strspn(reader->lines.text, BLANKS);
	bool is_first = !reader->lines_seen++;

	/* A page can also follow a good list, when downloads are joined. */
	if (*line == '<' &&
	    (is_first ? starts_with_any(line, pages) || starts_with_any(line, parts) :
			has_syntax && starts_with_any(line, pages))) {
		reader->in_web_page = true;
		reader->has_web_page = true;
	}
	if (is_first)
		reader->is_error_page = starts_with_any(line, answers) || is_a_refusal(line);
	if (reader->has_web_page || reader->lines_seen > LONGEST_REFUSAL)
		reader->is_error_page = reader->has_web_page;
}
