// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "clock.h"
#include "progress.h"

#define FIRST_SECONDS 1.0
#define NEXT_SECONDS 0.2

static bool allowed, shown;
static double due;

void allow_progress(bool results_come_at_once)
{
	allowed = isatty(STDERR_FILENO) && (results_come_at_once || !isatty(STDOUT_FILENO));
	due = seconds_now() + FIRST_SECONDS;
}

void show_progress(bool urgent, const char *format, ...)
{
	va_list arguments;

	if (!allowed || (!urgent && seconds_now() < due))
		return;
	va_start(arguments, format);
	vfprintf(stderr, format, arguments);
	va_end(arguments);
	fputs("\033[K\r", stderr);
	fflush(stderr);
	shown = true;
	due = seconds_now() + NEXT_SECONDS;
}

void clear_progress(void)
{
	if (!shown)
		return;
	fputs("\033[K", stderr);
	fflush(stderr);
	shown = false;
}
