/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <ss7lab/base/json.h>

json_t *json_child(json_t *parent, const char *key)
{
	json_t *child = json_object_get(parent, key);

	if (!json_is_object(child)) {
		child = json_object();
		json_object_set_new(parent, key, child);
	}
	return child;
}

json_int_t json_count(const json_t *object, const char *key)
{
	return json_integer_value(json_object_get(object, key));
}

void json_add(json_t *object, const char *key, json_int_t n)
{
	json_object_set_new(object, key, json_integer(json_count(object, key) + n));
}

void json_add_all(json_t *to, json_t *from)
{
	const char *key;
	json_t *value;

	json_object_foreach(from, key, value) {
		if (json_is_object(value))
			json_add_all(json_child(to, key), value);
		else if (json_is_integer(value))
			json_add(to, key, json_integer_value(value));
		else
			json_object_set(to, key, value);
	}
}

void json_print(FILE *out, const json_t *json)
{
	json_dumpf(json, out, JSON_INDENT(1) | JSON_REAL_PRECISION(15));
	fputc('\n', out);
}
