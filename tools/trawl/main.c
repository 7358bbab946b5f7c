// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "commands/commands.h"
#include "common/escape.h"
#include "common/progress.h"
#include "firewall/commands.h"
#include "grep/command.h"

#define ANY SIZE_MAX

static const char pattern_help[] =
	"  -e PATTERN          a pattern; may be repeated\n"
	"  -f LIST             patterns, one a line (- for standard input)\n"
	"  -F                  patterns are plain bytes\n"
	"  -E                  patterns are regular expressions: . is any byte, ^ and $ see lines\n"
	"  -P                  patterns are regular expressions as in PCRE and Hyperscan\n"
	"  -i                  ignore ASCII case\n"
	"  -k N                allow N errors\n"
	"  --distance KIND     what -k counts: hamming, edit or transpose\n"
	"  --format FORMAT     plain, domains, snort, hex or lines\n"
	"  --exact             bare domains and hosts lines leave out their subdomains\n"
	"  --allow LIST        domains that are exceptions\n"
	"  --port PORT         only the Snort rules for a destination port, like tcp/80\n"
	"  --strict            a line that would be skipped is an error\n";

static const char utf8_help[] =
	"  -u                  read UTF-8 characters, not bytes; -i then folds the case of all\n";

static const char compile_help[] = "  --engine NAME       one that 'trawl engines' lists\n"
				   "  --isa ISA           scalar, avx2, avx512 or neon\n"
				   "  --max-memory SIZE   a cap on compiling, like 64M\n";

static const char problem_help[] =
	"  --problem CODE      one of [SQ][FS][OFI][ERDG][CD][OS]: string or sequence; full or\n"
	"                      subpattern; one, finite set or regex; exact, Hamming, edit or\n"
	"                      transpose; care or don't-care; one pattern or a sequence of them\n"
	"  --least N           the least length of a subpattern\n"
	"  --leftmost          only the leftmost and longest matches that do not overlap\n";

#define FIELD_HELP "  --field FIELDS      any of payload,dns,sni,host,answer\n"
#define FLOW_HELP "  --flow              follow TCP streams and QUIC hellos across packets\n"
#define MARK_HELP                                                                             \
	"  --ask MASK          search only packets whose marks have these bits\n"             \
	"  --mark MASK         the bits that a hit sets, and a miss clears\n"                 \
	"  --done MASK         the bits that say that a TCP connection needs no more looks\n" \
	"  --unlisted          a hit is a name that is not in the list\n"
#define SET_HELP                                                                                  \
	"  --set NAME          the kernel's set\n"                                                \
	"  --at POINT          prerouting, input, forward (the default), output or postrouting\n" \
	"  --priority N        the hook's place among the chains there (default: -10)\n"
#define CHANGE_HELP                                                        \
	"  --field FIELD       only the Snort rules on dns, sni or host\n" \
	"  --force             take even what looks like a failed download\n"
#define QUEUE_HELP                                        \
	"  --num N             the number of the queue\n" \
	"  --fail-closed       drop the packets that cannot be searched\n"

static const struct command {
	const char *name, *operands, *summary;
	int (*run)(const struct options *options);
	const char *accepted;
	size_t least, most; /* operands */
	const char *help, *example;
	const struct own_options *own;
} commands[] = {
	{ "scan", "[FILE...]", "Print each match: start, end, pattern number, distance, pattern.",
	  run_scan, SEARCH_OPTIONS "cJ", 0, ANY,
	  "  -c                  print only the number of matches\n"
	  "  --json              print JSON Lines\n",
	  "-e 'AKIA[A-Z0-9]{16}' -f secrets.txt app.log" },
	{ "grep", "[PATTERN] [FILE...]", "Print the lines that match.", run_grep,
	  SEARCH_OPTIONS "cnovlqrHhC", 0, ANY, grep_help, "-n -k 1 necessary essay.txt",
	  &grep_options },
	{ "pcap", "FILE", "Print the matches in a capture, after their packet numbers.", run_pcap,
	  COMPILE_OPTIONS "cJPW", 0, 1,
	  FIELD_HELP FLOW_HELP "  -c                  print only the number of matching packets\n"
			       "  --json              print JSON Lines\n",
	  "--format domains -f hosts.txt --field sni --flow monday.pcap" },
	{ "explain", "", "Say how patterns are searched for, and if the kernel takes them.",
	  run_explain, SEARCH_OPTIONS "G", 0, 0,
	  "  --dot               draw the automata for Graphviz\n",
	  "--engine acpic --dot -e '[a-z]ab'" },
	{ "engines", "", "List the engines.", run_engines, "", 0, 0, "", "| grep ^cw" },
	{ "bench", "FILE", "Race the engines that take the patterns, or one family, on a file.",
	  run_bench, SEARCH_OPTIONS "J", 0, 1, "  --json              print JSON Lines\n",
	  "-F -f words.txt --engine cw novel.txt" },
	{ "automaton", "[STEP...]",
	  "Build an automaton, and print the input lines that it accepts.", run_automaton,
	  BYTE_PATTERN_OPTIONS "G", 0, ANY,
	  "  --dot               draw it for Graphviz instead\n"
	  "\nSteps work on a stack. A number pushes that pattern; the others replace the top:\n"
	  "  merge union concat (of two), closure sequence trim determinise[=STATES],\n"
	  "  R[=K] D[=K] I[=K] DIR[=K] DIRT[=K], substrings[=LEAST] subsequences[=LEAST]\n",
	  "--dot -e text -e s 0 1 closure concat R=2 trim" },
	{ "grid", "PATTERN-FILE [FILE...]",
	  "Print the row and column of each place that a rectangle fits.", run_grid, "FicJ", 1, ANY,
	  "  -F                  the rows are plain bytes\n"
	  "  -i                  ignore ASCII case\n"
	  "  -c                  print only the number of matches\n"
	  "  --json              print JSON Lines\n",
	  "cross.txt map.txt" },
	{ "tree", "GRAMMAR [TERM-FILE]", "Print the productions that match at each node of a term.",
	  run_tree, "AcJ", 1, 2,
	  "  --algorithm NAME    shifts or simple\n"
	  "  -c                  print only the number of matches\n"
	  "  --json              print JSON Lines\n",
	  "rules.txt expression.txt" },
	{ "dict", "LIST", "Print the lines of standard input that are in a list.", run_dict, "cvK",
	  1, 1,
	  "  -v                  print those that are not\n"
	  "  -c                  print only their number\n"
	  "  --walk              print the list itself, in order\n",
	  "-v /usr/share/dict/words <essay-words.txt" },
	{ "set load", "NAME", "Create a set in the kernel, or replace it in one step.",
	  run_set_load, PATTERN_OPTIONS "2P", 1, 1, CHANGE_HELP,
	  "ads --format domains -f hosts.txt" },
	{ "set add", "NAME", "Add patterns to a set in one step. The others keep their hits.",
	  run_set_add, PATTERN_OPTIONS "2P", 1, 1, CHANGE_HELP,
	  "ads --format domains -e '@@||ok.example.test^'" },
	{ "set del", "NAME", "Delete patterns from a set in one step.", run_set_del,
	  PATTERN_OPTIONS "2P", 1, 1, CHANGE_HELP, "ads --format domains -e example.test" },
	{ "set test", "NAME TEXT",
	  "Ask a set about a name or other text, and print the entry that decides.", run_set_test,
	  "J", 2, 2, "  --json              print JSON Lines\n", "ads www.example.test" },
	{ "set list", "", "List the kernel's sets.", run_set_list, "J", 0, 0,
	  "  --json              print JSON Lines\n", "--json" },
	{ "set show", "NAME", "Print a set's patterns.", run_set_show, "J", 1, 1,
	  "  --json              print JSON Lines\n", "ads" },
	{ "set stats", "NAME", "Print the patterns that fired, most first, and flow counters.",
	  run_set_stats, "J", 1, 1, "  --json              print JSON Lines\n", "ads" },
	{ "set drop", "NAME", "Remove a set that no rule uses.", run_set_drop, "", 1, 1, "",
	  "ads" },
	{ "set save", "[NAME...]",
	  "Write sets, by default all, and their hooks to standard output.", run_set_save, "O", 0,
	  ANY, "  --output FILE       replace FILE, and only once all is written\n",
	  "--output /etc/trawl/sets" },
	{ "set restore", "[FILE]", "Load the sets and hooks that 'set save' wrote.",
	  run_set_restore, "", 0, 1, "", "/etc/trawl/sets" },
	{ "hook add", "NAME", "Have the module search packets, and say so in their marks.",
	  run_hook_add, "PW!@#$%^&2", 1, 1,
	  SET_HELP FIELD_HELP FLOW_HELP MARK_HELP
	  "  --force             replace a hook of that name in one step\n",
	  "ads --set ads --field dns,sni,host --flow --ask 0x100 --mark 0x200" },
	{ "hook list", "", "List the kernel's hooks.", run_hook_list, "J", 0, 0,
	  "  --json              print JSON Lines\n", "--json" },
	{ "hook drop", "NAME", "Remove a hook.", run_hook_drop, "", 1, 1, "", "ads" },
	{ "queue", "",
	  "Set a hook's marks from userspace, with no module. SIGHUP reloads the lists.", run_queue,
	  COMPILE_OPTIONS "PW$%^&*(2", 0, 0,
	  QUEUE_HELP FIELD_HELP FLOW_HELP MARK_HELP
	  "  --force             reload even what looks like a failed download\n",
	  "--num 7 --field dns,sni,host --flow --mark 0x200 --format domains -f hosts.txt" },
	{ "nft", "", "Print an nftables table that rejects what a hook or a queue finds.", run_nft,
	  "PW" MARKING_OPTIONS, 0, 0,
	  SET_HELP QUEUE_HELP FIELD_HELP MARK_HELP
	  "\nGive --set for a hook, or --num for a queue. --at takes several points. The defaults are\n"
	  "--field dns,sni,host --ask 0x100 --mark 0x200 --done 0x400.\n",
	  "--set ads | nft -f -" },
	{},
};

static void list_commands(FILE *out)
{
	fputs("usage: trawl COMMAND [OPTION...]\n\n", out);
	for (const struct command *command = commands; command->name; command++)
		fprintf(out, "  %-12s %s\n", command->name, command->summary);
	fputs("\nSee 'trawl COMMAND --help'. The exit status is 0 after a match, 1 after none, and\n"
	      "2 after an error.\n",
	      out);
}

static void print_help(const struct command *command)
{
	printf("usage: trawl %s%s %s\n%s\n", command->name,
	       *command->accepted ? " [OPTION...]" : "", command->operands, command->summary);
	if (*command->accepted)
		printf("\n%s%s%s%s%s", strchr(command->accepted, 'e') ? pattern_help : "",
		       strchr(command->accepted, 'u') ? utf8_help : "",
		       strchr(command->accepted, 'B') ? problem_help : "",
		       strchr(command->accepted, 'N') ? compile_help : "", command->help);
	if (*command->example)
		printf("\nexample: trawl %s %s\n", command->name, command->example);
}

static int run(const struct command *command, int argc, char **argv)
{
	struct options options;
	int status = parse_options(&options, command->name, command->accepted, command->own, argc,
				   argv);

	allow_progress(options.count || options.quiet ||
		       (command->run != run_scan && command->run != run_grep));
	if (!status && options.help)
		print_help(command);
	else if (!status && options.operand_count > command->most)
		status = complain("%s does not expect '%s'", command->name,
				  options.operands[command->most]);
	else if (!status && options.operand_count < command->least)
		status = complain("%s needs a %.*s", command->name,
				  (int)strcspn(command->operands, " "), command->operands);
	else if (!status)
		status = command->run(&options);
	clear_progress();
	free(options.sources);
	return status;
}

/* Whether commands of two words start with it. */
static bool is_group(const char *word)
{
	return !strcmp(word, "set") || !strcmp(word, "hook");
}

static int dispatch(int argc, char **argv)
{
	int words = argc > 2 && is_group(argv[1]) ? 2 : 1;
	const char *last = argc > 1 ? argv[words] : "set";
	char name[64];

	if (!strcmp(last, "--version")) {
		puts("trawl " TRAWL_VERSION);
		return 0;
	}
	if (!strcmp(last, "--help") || !strcmp(last, "-h") || !strcmp(last, "help")) {
		list_commands(stdout);
		return 0;
	}
	if (is_group(last)) {
		list_commands(stderr);
		return STATUS_ERROR;
	}

	snprintf(name, sizeof(name), "%s%s%s", words == 2 ? argv[1] : "", words == 2 ? " " : "",
		 last);
	for (const struct command *command = commands; command->name; command++)
		if (!strcmp(name, command->name))
			return run(command, argc - words, argv + words);
	return complain("there is no command '%s'; see 'trawl --help'", name);
}

int main(int argc, char **argv)
{
	int status;

	setvbuf(stderr, NULL, _IOLBF, 0);
	status = dispatch(argc, argv);
	if (fflush(stdout) || ferror(stdout))
		return complain("cannot write the output: %s", strerror(errno));
	return status;
}
