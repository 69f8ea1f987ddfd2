/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What all check programs share: a main() that speaks TAP, and a talloc leak check after each test.
 *
 * A test file defines suite_add_tests(). Each test runs in its own process. */
#pragma once

#include <check.h>

/* A fresh context for each test. Whatever is left below it fails the test as a leak. */
extern void *test_ctx;

void suite_add_tests(TCase *tc);
