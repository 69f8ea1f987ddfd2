/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <math.h>

#include <osmocom/core/talloc.h>

#include <ss7lab/base/setting.h>
#include <ss7lab/workload/cells.h>
#include <support/suite.h>

static struct error err;

START_TEST(every_area_has_its_own_point)
{
	for (uint32_t regions = 1; regions <= 24; regions++) {
		for (uint32_t areas = 1; areas <= 55; areas++) {
			const struct geometry geometry = geometry_of(regions, areas);
			uint32_t wrong = 0;

			for (uint32_t area = 1; area <= regions * areas; area++)
				wrong += geometry_area_at(&geometry, geometry_point(&geometry, area)) != area;
			ck_assert_msg(!wrong, "%u by %u", regions, areas);
		}
	}
}
END_TEST

static void check_grid(uint32_t regions, uint32_t areas, uint32_t degree)
{
	struct cells *cells = cells_create(test_ctx, regions, areas, &err);
	uint32_t wrong = 0;

	for (uint32_t id = 1; id <= cells->count; id++) {
		const struct cell *cell = &cells->cell[id];

		wrong += cells_at(cells, cell->x + 0.3, cell->y - 0.3) != id;
		wrong += regions * areas > 40 && cell->num_neighbours != degree;
		for (uint32_t i = 0; i < cell->num_neighbours; i++)
			wrong += !cell_touches(&cells->cell[cell->neighbours[i]], id);
	}
	ck_assert_msg(!wrong, "%u by %u", regions, areas);
	talloc_free(cells);
}

START_TEST(neighbours_are_mutual_and_no_cell_has_an_edge)
{
	static const uint32_t sizes[] = { 1, 2, 3, 7, 9, 23 };

	setting_set("cells.shape", _i % 2 ? "hexagon" : "square", &err);
	setting_set("cells.per-area", _i / 2 ? "7" : "1", &err);
	for (size_t r = 0; r < ARRAY_SIZE(sizes); r++) {
		for (size_t a = 0; a < ARRAY_SIZE(sizes); a++)
			check_grid(sizes[r], sizes[a], _i % 2 ? 6 : 4);
	}
}
END_TEST

static double share_inside_region(uint32_t regions, uint32_t areas)
{
	struct cells *cells = cells_create(test_ctx, regions, areas, &err);
	double inside = 0;

	for (uint32_t id = 1; id <= cells->count; id++) {
		for (uint32_t i = 0; i < 4; i++)
			inside += (cells->cell[id].neighbours[i] - 1) / areas == (id - 1) / areas;
	}
	talloc_free(cells);
	return inside / (4.0 * regions * areas);
}

START_TEST(regions_are_compact)
{
	ck_assert_double_eq_tol(share_inside_region(9, 25), 1 - 1 / 5.0, 1e-9);
	ck_assert_double_eq_tol(share_inside_region(23, 64), 1 - 1 / 8.0, 1e-9);
	/* 54 and 53 squares have an outline of at least 30. */
	ck_assert_double_eq_tol(share_inside_region(23, 54), 1 - 30 / (4.0 * 54), 1e-9);
	ck_assert_double_eq_tol(share_inside_region(23, 53), 1 - 30 / (4.0 * 53), 1e-9);
}
END_TEST

START_TEST(a_plane_that_does_not_wrap_has_corners)
{
	struct cells *cells;

	setting_set("cells.wrap", "no", &err);
	setting_set("cells.per-area", "36", &err);
	cells = cells_create(test_ctx, 1, 25, &err);
	ck_assert_uint_eq(cells->count, 900);
	ck_assert_uint_eq(cells->cell[1].num_neighbours, 2);
	ck_assert_uint_eq(cells->cell[2].num_neighbours, 3);
	ck_assert_float_eq(cells->cell[900].x, 29);
	ck_assert_float_eq(cells->cell[900].y, 29);
	talloc_free(cells);
}
END_TEST

void suite_add_tests(TCase *tc)
{
	tcase_add_test(tc, every_area_has_its_own_point);
	tcase_add_loop_test(tc, neighbours_are_mutual_and_no_cell_has_an_edge, 0, 4);
	tcase_add_test(tc, regions_are_compact);
	tcase_add_test(tc, a_plane_that_does_not_wrap_has_corners);
}
