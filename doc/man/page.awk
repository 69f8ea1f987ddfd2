# SPDX-License-Identifier: GPL-3.0-or-later
# Turns the output of --help into a man page. The environment has NAME, SECTION, SUMMARY, VERSION, FILES and SEE_ALSO.
# A line that starts with "== " is a heading, and an indented one is a term and, after two spaces, its description.

function escape(text) {
	gsub(/\\/, "\\e", text)
	gsub(/-/, "\\-", text)
	gsub(/'/, "\\(aq", text)
	gsub(/`/, "\\(ga", text)
	gsub(/\^/, "\\(ha", text)
	return text ~ /^\./ ? "\\&" text : text
}

# Lets a line end inside a long run of hex digits.
function breakable(text) {
	if (match(text, /[0-9a-f]+$/) && RLENGTH > 40)
		return substr(text, 1, RSTART + 39) "\\:" breakable(substr(text, RSTART + 40))
	return text
}

function trim(text) {
	sub(/^ +/, "", text)
	return text
}

function heading(title) {
	if (title != current)
		print ".SH " title
	current = title
	fresh = 1
}

function paragraph(text) {
	if (!fresh && last != "text")
		print ".PP"
	print escape(text)
	last = "text"
	fresh = 0
}

# The description stands after two spaces, or on the next line.
function split_entry(text,    gap) {
	gap = match(text, /  +/)
	term = gap ? substr(text, 1, gap - 1) : text
	description = gap ? substr(text, gap + RLENGTH) : ""
}

function entry(text) {
	split_entry(text)
	print ".TP\n\\fB" escape(term) "\\fR"
	if (description != "")
		print escape(description)
	last = "entry"
	fresh = 0
}

BEGIN {
	printf ".TH %s %s \"\" \"%s\" \"ss7lab manual\"\n", escape(toupper(ENVIRON["NAME"])), ENVIRON["SECTION"],
	       ENVIRON["VERSION"]
	print ".nh\n.ad l\n.SH NAME\n" escape(ENVIRON["NAME"]) " \\- " escape(ENVIRON["SUMMARY"])
}

/^$/ {
	last = ""
	if (current == "SYNOPSIS")
		body_due = 1
	next
}
/^== / {
	heading(substr($0, 4))
	body_due = 0
	next
}
/^Examples?:$/ {
	heading("EXAMPLES")
	body_due = 0
	next
}
sub(/^Usage: /, "") {
	heading("SYNOPSIS")
}
body_due {
	heading("DESCRIPTION")
	body_due = 0
}
current == "SYNOPSIS" || (current == "EXAMPLES" && /^ /) {
	split_entry(trim($0))
	print ".HP 4\n\\fB" breakable(escape(term)) "\\fR"
	if (description != "")
		print ".br\n" escape(description)
	last = "entry"
	fresh = 0
	next
}
/^   / && last == "entry" {
	print escape(trim($0))
	next
}
/^ / {
	entry(trim($0))
	next
}
{
	paragraph($0)
}

END {
	if (ENVIRON["FILES"] != "")
		print ".SH FILES\n" escape(ENVIRON["FILES"])
	print ".SH SEE ALSO\n" escape(ENVIRON["SEE_ALSO"])
}
