/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <time.h>

#include <osmocom/core/talloc.h>

#include <ss7lab/base/setting.h>

#include "source.h"
#include "time_column.h"

#define MONTHS 12
/* How far below 0 the first date read lies: 68 years, at which a double still holds microseconds. */
#define DATE_OFFSET 2147483648.0

enum {
	ORDER,
	UNIT
};

static struct setting time_settings[] = {
	{ .key = "text.dates",
	  .help = "how to read a date such as 03/04/2025 in an input file",
	  .type = SETTING_CHOICE,
	  .choices = (const char *const[]){ "auto", "day-first", "month-first", NULL } },
	{ .key = "text.time-unit",
	  .help = "what a plain number in a column of times counts; a spreadsheet's dates are days",
	  .type = SETTING_CHOICE,
	  .choices = (const char *const[]){ "seconds", "milliseconds", "minutes", "hours", "days", NULL } },
};
SETTINGS(time_settings)

static const char *const form_names[] = {
	[TIME_SECONDS] = "a number of seconds",
	[TIME_OF_DAY] = "a time of day",
	[TIME_DATE] = "a date",
};

struct date {
	int year, month, day;
	bool swappable; /* `day` and `month` are only the first number and the second */
};

/* Each take_ function moves on if it succeeds. This one returns how many digits it took. */
static int take_number(const char **text, int max_digits, int *value)
{
	int n = 0;

	for (*value = 0; n < max_digits && isdigit((unsigned char)**text); n++)
		*value = *value * 10 + *(*text)++ - '0';
	return n;
}

static bool take_word(const char **text, const char *word)
{
	const char *at = *text + strspn(*text, " ");

	if (strncasecmp(at, word, strlen(word)) != 0)
		return false;
	*text = at + strlen(word);
	return true;
}

static bool take_month_name(const char **text, int *month)
{
	static const char names[MONTHS][4] = { "jan", "feb", "mar", "apr", "may", "jun",
					       "jul", "aug", "sep", "oct", "nov", "dec" };

	for (int i = 0; i < MONTHS; i++) {
		if (!take_word(text, names[i]))
			continue;
		while (isalpha((unsigned char)**text))
			(*text)++;
		*month = i + 1;
		return true;
	}
	return false;
}

static bool take_date(const char **text, struct date *date)
{
	int part[3], digits[3], named = -1;
	const char *at = *text;
	bool dotted = false;

	for (int i = 0; i < 3; i++) {
		const size_t gap = i ? strspn(at, "-/., ") : 0;

		if (i && !gap)
			return false;
		dotted = *at == '.';
		at += gap;
		digits[i] = take_number(&at, 4, &part[i]);
		if (!digits[i] && (i == 2 || named >= 0 || !take_month_name(&at, &part[i])))
			return false;
		if (!digits[i])
			named = i;
	}
	if (digits[0] == 4)
		*date = (struct date){ part[0], part[1], part[2], false };
	else if (named == 0)
		*date = (struct date){ part[2], part[0], part[1], false };
	else
		*date = (struct date){ part[2], part[1], part[0], named < 0 && !dotted };
	if (digits[0] != 4 && digits[2] == 2)
		date->year += date->year < 70 ? 2000 : 1900;
	*text = at;
	return date->year >= 1000 && digits[1] <= 2;
}

/* H:MM[:SS[.F]] [AM|PM]. Hours may pass 23. */
static bool take_clock(const char **text, double *seconds)
{
	int hour, minute, second = 0, digit;
	double fraction = 0, unit = 1;
	bool pm;

	if (!take_number(text, 6, &hour) || !take_word(text, ":") || take_number(text, 2, &minute) != 2 ||
	    (take_word(text, ":") && take_number(text, 2, &second) != 2))
		return false;
	if (take_word(text, ".") || take_word(text, ",")) {
		while (take_number(text, 1, &digit)) {
			unit /= 10;
			fraction += digit * unit;
		}
	}
	take_word(text, "\u202f"); /* the narrow space that some systems put before AM */
	pm = take_word(text, "pm");
	if (pm || take_word(text, "am")) {
		if (hour > 12)
			return false;
		hour = hour % 12 + (pm ? 12 : 0);
	}
	*seconds = hour * 3600.0 + minute * 60 + second + fraction;
	return minute < 60 && second <= 60;
}

/* The seconds by which the zone is ahead of UTC. */
static int take_zone(const char **text)
{
	const char *at;
	int sign, hours, minutes;

	if (!take_word(text, "z") && !take_word(text, "utc"))
		take_word(text, "gmt");
	at = *text;
	sign = take_word(&at, "+") ? 1 : -take_word(&at, "-");
	if (!sign || !take_number(&at, 2, &hours))
		return 0;
	take_word(&at, ":");
	take_number(&at, 2, &minutes);
	*text = at;
	return sign * (hours * 3600 + minutes * 60);
}

static enum date_order order_shown(const struct date *date)
{
	if (!date->swappable || (date->day > MONTHS) == (date->month > MONTHS))
		return DATE_ORDER_UNKNOWN;
	return date->day > MONTHS ? DATE_DAY_FIRST : DATE_MONTH_FIRST;
}

/* Looks through the file for a date that can be read only one way. A pipe cannot be read twice. */
static enum date_order search_order(const struct time_column *times)
{
	enum date_order order = DATE_ORDER_UNKNOWN;
	struct error ignored; /* the main reading will meet the same */
	struct stat status;
	struct csv *csv;

	if (stat(csv_path(times->csv), &status) < 0 || !S_ISREG(status.st_mode))
		return order;
	csv = csv_open(times->csv, csv_path(times->csv), times->format, &ignored);
	while (csv && !order && csv_next(csv, &ignored) > 0) {
		const char *text = csv_field(csv, times->column);
		struct date date;

		if (take_date(&text, &date))
			order = order_shown(&date);
	}
	talloc_free(csv);
	return order;
}

static int settle_order(struct time_column *times, struct date *date, struct error *err)
{
	if (!date->swappable || date->day == date->month)
		return 0;
	if (!times->order)
		times->order = time_settings[ORDER].value ? setting_uint(&time_settings[ORDER]) : order_shown(date);
	if (!times->order)
		times->order = search_order(times);
	if (!times->order)
		return error_set(err, "can be read two ways; add --set text.dates=day-first or month-first");
	if (times->order == DATE_MONTH_FIRST)
		*date = (struct date){ .year = date->year, .month = date->day, .day = date->month, .swappable = true };
	return 0;
}

static int add_date(struct time_column *times, struct date *date, double *seconds, struct error *err)
{
	struct tm tm;
	double day;

	if (settle_order(times, date, err) < 0)
		return -1;
	tm = (struct tm){ .tm_year = date->year - 1900, .tm_mon = date->month - 1, .tm_mday = date->day };
	day = (double)timegm(&tm);
	if (tm.tm_mon != date->month - 1 || tm.tm_mday != date->day) {
		error_format(err, "is not in the calendar");
		if (date->swappable && times->order)
			error_append(err, ", read %s like the other dates", time_settings[ORDER].choices[times->order]);
		return -1;
	}
	if (times->form == TIME_UNSEEN)
		times->first_day = day;
	*seconds += day - times->first_day - DATE_OFFSET;
	return 0;
}

/* Returns the form, or -1 with what is to be said of the text. */
static int read_written_time(struct time_column *times, const char *text, double *seconds, struct error *err)
{
	struct date date;
	const bool dated = take_date(&text, &date);
	bool valid = true;

	*seconds = 0;
	if (dated)
		text += strspn(text, "Tt, ");
	if (!dated || *text) {
		valid = take_clock(&text, seconds);
		*seconds -= take_zone(&text);
	}
	if (!valid || *text)
		return error_set(err, "is neither seconds nor a time such as 14:30:00 or 2025-03-31 14:30:00");
	if (dated && add_date(times, &date, seconds, err) < 0)
		return -1;
	return dated ? TIME_DATE : TIME_OF_DAY;
}

static int read_number(struct time_column *times, double *seconds, struct error *err)
{
	static const double units[] = { 1, 1e-3, 60, 3600, 86400 };
	const double unit = times->in_seconds ? 1 : units[setting_uint(&time_settings[UNIT])];

	if (csv_real(times->csv, times->column, -WORKLOAD_MAX_TIME / unit, WORKLOAD_MAX_TIME / unit, seconds, err) < 0)
		return -1;
	*seconds *= unit;
	return 0;
}

static bool is_written_time(const char *text)
{
	struct date date;

	/* Thousands in groups, 1.234.567, have no year. */
	return strchr(text, ':') || take_date(&text, &date);
}

int time_column_read(struct time_column *times, double *seconds, struct error *err)
{
	const char *text = csv_field(times->csv, times->column);
	int form = TIME_SECONDS;

	if (is_written_time(text))
		form = read_written_time(times, text, seconds, err);
	else if (read_number(times, seconds, err) < 0)
		return -1;
	if (form >= 0 && times->form != TIME_UNSEEN && form != (int)times->form)
		form = error_set(err, "is %s, but the first row has %s", form_names[form], form_names[times->form]);
	if (form < 0) {
		const struct error cause = *err;

		error_format(err, "'%s' %s", text, cause.text);
		return csv_fail_in(times->csv, times->column, err);
	}
	times->form = form;
	return 0;
}
