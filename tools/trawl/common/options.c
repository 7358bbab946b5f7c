// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "options.h"
#include "escape.h"

static const char short_options[] = ":e:f:EPFiuk:cnovlqrHh";

static const struct option long_options[] = {
	{ "pattern", required_argument, NULL, 'e' },
	{ "file", required_argument, NULL, 'f' },
	{ "fixed-strings", no_argument, NULL, 'F' },
	{ "extended-regexp", no_argument, NULL, 'E' },
	{ "perl-regexp", no_argument, NULL, 'p' },
	{ "ignore-case", no_argument, NULL, 'i' },
	{ "utf8", no_argument, NULL, 'u' },
	{ "errors", required_argument, NULL, 'k' },
	{ "distance", required_argument, NULL, 'D' },
	{ "format", required_argument, NULL, 'T' },
	{ "port", required_argument, NULL, '1' },
	{ "force", no_argument, NULL, '2' },
	{ "exact", no_argument, NULL, '3' },
	{ "allow", required_argument, NULL, '4' },
	{ "strict", no_argument, NULL, 'S' },
	{ "engine", required_argument, NULL, 'N' },
	{ "isa", required_argument, NULL, 'I' },
	{ "max-memory", required_argument, NULL, 'M' },
	{ "problem", required_argument, NULL, 'B' },
	{ "least", required_argument, NULL, 'L' },
	{ "leftmost", no_argument, NULL, '<' },
	{ "algorithm", required_argument, NULL, 'A' },
	{ "walk", no_argument, NULL, 'K' },
	{ "count", no_argument, NULL, 'c' },
	{ "json", no_argument, NULL, 'J' },
	{ "dot", no_argument, NULL, 'G' },
	{ "line-number", no_argument, NULL, 'n' },
	{ "only-matching", no_argument, NULL, 'o' },
	{ "invert-match", no_argument, NULL, 'v' },
	{ "files-with-matches", no_argument, NULL, 'l' },
	{ "quiet", no_argument, NULL, 'q' },
	{ "recursive", no_argument, NULL, 'r' },
	{ "with-filename", no_argument, NULL, 'H' },
	{ "no-filename", no_argument, NULL, 'h' },
	{ "color", optional_argument, NULL, 'C' },
	{ "field", required_argument, NULL, 'P' },
	{ "flow", no_argument, NULL, 'W' },
	{ "output", required_argument, NULL, 'O' },
	{ "set", required_argument, NULL, '!' },
	{ "at", required_argument, NULL, '@' },
	{ "priority", required_argument, NULL, '#' },
	{ "ask", required_argument, NULL, '$' },
	{ "mark", required_argument, NULL, '%' },
	{ "done", required_argument, NULL, '^' },
	{ "unlisted", no_argument, NULL, '&' },
	{ "num", required_argument, NULL, '*' },
	{ "fail-closed", no_argument, NULL, '(' },
	{ "help", no_argument, NULL, 'Y' },
	{},
};

/* What was short for one of these in the first release stays so, whatever has been added since. */
#define FIRST_LONG_OPTIONS "efFEikDTSNIMBLAKcJGnovlqrHhCPWOY"
#define MOST_LONG_OPTIONS 128

/* What getopt_long() is given. */
struct syntax {
	char short_options[128];
	struct option all[MOST_LONG_OPTIONS], first[sizeof(FIRST_LONG_OPTIONS)];
};

int choose(const char *option, const char *value, const char *choices, uint32_t *index)
{
	const char *choice = choices;

	for (*index = 0; *choice; ++*index) {
		size_t len = strcspn(choice, "|");

		if (strlen(value) == len && !strncmp(value, choice, len))
			return 0;
		choice += len + (choice[len] == '|');
	}
	return complain("%s takes %s, not '%s'", option, choices, value);
}

bool read_count(const char *text, size_t most, size_t *count)
{
	char *end;

	*count = strtoul(text, &end, 10);
	return *text >= '0' && *text <= '9' && !*end && *count <= most;
}

static int parse_errors(struct options *options, const char *value)
{
	size_t errors;

	if (!read_count(value, TRAWL_MAX_LENGTH - 1, &errors))
		return complain("-k takes a number from 0 to %d, not '%s'", TRAWL_MAX_LENGTH - 1,
				value);
	options->errors = errors;
	return 0;
}

static int parse_memory(struct options *options, const char *value)
{
	static const char units[] = "KMG";
	char *end;
	unsigned long long count = strtoull(value, &end, 10);
	const char *unit = *end ? strchr(units, *end) : NULL;
	size_t shift = unit ? 10 * (unit - units + 1) : 0;

	if (*value < '1' || *value > '9' || end[unit != NULL] || count > SIZE_MAX >> shift)
		return complain("--max-memory takes bytes, or a size like 64M, not '%s'", value);
	options->compile.max_memory = count << shift;
	return 0;
}

static int parse_port(struct options *options, const char *value)
{
	bool is_tcp = !strncmp(value, "tcp/", 4);
	size_t port;

	if ((!is_tcp && strncmp(value, "udp/", 4) != 0) ||
	    !read_count(value + 4, UINT16_MAX, &port) || !port)
		return complain("--port takes a port like tcp/80 or udp/53, not '%s'", value);
	if (options->port)
		return complain("--port can be given once; make a set for each port");
	options->protocol = is_tcp ? IPPROTO_TCP : IPPROTO_UDP;
	options->port = port;
	return 0;
}

static int parse_choice(struct options *options, int letter, const char *value)
{
	uint32_t index;

	switch (letter) {
	case 'D':
		if (choose("--distance", value, "hamming|edit|transpose", &index))
			return STATUS_ERROR;
		options->flags &= ~(TRAWL_EDIT | TRAWL_TRANSPOSE);
		if (index)
			options->flags |= index == 1 ? TRAWL_EDIT : TRAWL_TRANSPOSE;
		return 0;
	case 'T':
		if (choose("--format", value, "plain|domains|snort|hex|lines", &index))
			return STATUS_ERROR;
		options->format = index ? value : NULL;
		return 0;
	case 'I':
		return choose("--isa", value, "best|scalar|avx2|avx512|neon",
			      &options->compile.isa);
	case 'A':
		return choose("--algorithm", value, "shifts|simple", &options->tree_algorithm);
	case 'P':
		return parse_names("--field", value, field_names, &options->fields);
	default:
		if (choose("--color", value ? value : "auto", "never|always|auto", &index))
			return STATUS_ERROR;
		options->color = index == 1 || (index == 2 && isatty(STDOUT_FILENO));
		return 0;
	}
}

static bool *switch_for(struct options *options, int letter)
{
	const struct {
		int letter;
		bool *value;
	} switches[] = {
		{ 'S', &options->strict },	 { 'c', &options->count },
		{ 'J', &options->json },	 { 'G', &options->dot },
		{ 'n', &options->line_numbers }, { 'o', &options->only_matching },
		{ 'v', &options->invert },	 { 'l', &options->names_only },
		{ 'q', &options->quiet },	 { 'r', &options->recursive },
		{ 'H', &options->with_names },	 { 'h', &options->without_names },
		{ 'W', &options->flow },	 { 'K', &options->walk },
	};

	for (size_t i = 0; i < sizeof(switches) / sizeof(*switches); i++)
		if (switches[i].letter == letter)
			return switches[i].value;
	return NULL;
}

static int apply(struct options *options, int letter, const char *value)
{
	bool *flag = switch_for(options, letter);

	/* Of these two, the last one given wins. */
	if (letter == 'H' || letter == 'h')
		options->with_names = options->without_names = false;
	if (strchr(MARKING_OPTIONS, letter))
		return parse_marking(&options->marking, letter, value);
	if (flag) {
		*flag = true;
		return 0;
	}
	switch (letter) {
	case 'e':
	case 'f':
		options->sources[options->source_count++] = (struct source){ value, letter == 'f' };
		return 0;
	case 'F':
		options->flags |= TRAWL_LITERAL;
		return 0;
	case 'E':
		options->flags |= TRAWL_REGEX;
		return 0;
	case 'p':
		options->flags |= TRAWL_PCRE;
		return 0;
	case 'B':
		options->compile.problem = value;
		return 0;
	case 'L':
		if (!read_count(value, TRAWL_MAX_LENGTH, &options->compile.least_length) ||
		    !options->compile.least_length)
			return complain("--least takes a number from 1 to %d, not '%s'",
					TRAWL_MAX_LENGTH, value);
		return 0;
	case '<':
		options->compile.flags |= TRAWL_LEFTMOST;
		return 0;
	case 'i':
		options->flags |= TRAWL_ICASE;
		return 0;
	case 'u':
		options->flags |= TRAWL_UTF8;
		return 0;
	case 'k':
		return parse_errors(options, value);
	case '1':
		return parse_port(options, value);
	case '2':
		options->force = true;
		return 0;
	case '3':
		options->exact = true;
		return 0;
	case '4':
		options->sources[options->source_count++] = (struct source){ value, true, true };
		return 0;
	case 'M':
		return parse_memory(options, value);
	case 'N':
		options->compile.engine = value;
		return 0;
	case 'O':
		options->output = value;
		return 0;
	default:
		return parse_choice(options, letter, value);
	}
}

static void make_syntax(struct syntax *syntax, const struct own_options *own)
{
	struct option *all = syntax->all, *first = syntax->first;

	snprintf(syntax->short_options, sizeof(syntax->short_options), "%s%s", short_options,
		 own ? own->short_options : "");
	for (const struct option *one = long_options; one->name; one++) {
		*all++ = *one;
		if (strchr(FIRST_LONG_OPTIONS, one->val))
			*first++ = *one;
	}
	for (const struct option *one = own ? own->long_options : NULL; one && one->name; one++)
		*all++ = *one;
}

/* Returns as getopt_long() does, and sets @name to that of a long option, or else NULL. */
static int next_option(const struct syntax *syntax, int argc, char **argv, const char **name)
{
	const struct option *table = syntax->all;
	int index = -1, letter = getopt_long(argc, argv, syntax->short_options, table, &index);

	if (letter == '?' && !optopt) {
		optind--;
		table = syntax->first;
		letter = getopt_long(argc, argv, syntax->short_options, table, &index);
	}
	*name = index < 0 ? NULL : table[index].name;
	return letter;
}

/* Whether the option just read was the last of its word, given what optind was @before. */
static bool ended_word(char **argv, int before)
{
	return optind > before && (optarg || (argv[optind - 1][0] == '-' && argv[optind - 1][1]));
}

static int refuse_option(const char *command, int letter, const char *name, char **argv)
{
	if (letter == ':')
		return complain("%s needs a value", argv[optind - 1]);
	if (letter == '?' && !strncmp(argv[optind - 1], "--", 2))
		return complain("bad option %s; see 'trawl %s --help'", argv[optind - 1], command);
	if (name)
		return complain("%s does not take --%s", command, name);
	return complain("%s does not take -%c; see 'trawl %s --help'", command,
			letter == '?' ? optopt : letter, command);
}

int parse_options(struct options *options, const char *command, const char *accepted,
		  const struct own_options *own, int argc, char **argv)
{
	int letter, previous = 0, status;
	struct syntax syntax = {};
	const char *name;

	*options = (struct options){
		.sources = calloc(argc, sizeof(*options->sources)),
		.compile.size = sizeof(options->compile),
	};
	if (!options->sources)
		return complain("%s", strerror(errno));

	make_syntax(&syntax, own);
	for (int before = optind; (letter = next_option(&syntax, argc, argv, &name)) != -1;
	     before = optind) {
		if (!name && own && letter != ':' && strchr(own->short_options, letter))
			letter = OWN_OPTION(letter);
		/* Among the long options, P is --field. */
		if (letter == 'P' && !name && !strchr(accepted, 'p'))
			return refuse_option(command, letter, NULL, argv);
		if (letter == 'P' && !name)
			letter = 'p';
		if (letter == 'Y' || (letter == 'h' && !strchr(accepted, 'h'))) {
			options->help = true;
			return 0;
		}
		if (own && letter >= OWN_OPTION(0))
			status = own->apply(options, letter - OWN_OPTION(0), optarg, previous);
		else if (strchr(accepted, letter))
			status = apply(options, letter, optarg);
		else
			status = refuse_option(command, letter, name, argv);
		if (status)
			return STATUS_ERROR;
		previous = ended_word(argv, before) ? 0 : letter % OWN_OPTION(0);
	}
	if (options->flags & TRAWL_PCRE && options->flags & (TRAWL_REGEX | TRAWL_LITERAL))
		return complain("-P cannot be given with -E or -F");
	if (options->flags & TRAWL_REGEX && options->flags & TRAWL_LITERAL)
		return complain("-E and -F cannot both be given");
	options->operands = argv + optind;
	options->operand_count = argc - optind;
	return 0;
}
