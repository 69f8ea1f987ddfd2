# SPDX-License-Identifier: GPL-3.0-or-later
"""`ss7lab trace`: traces as people save them, and the importers."""
import csv
import json
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

import tap

CLEAN = """time,event,subscriber,area
0,attach,zoë,1
10.5,move,zoë,2
1200,attach,bob,30
90000,call,zoë,7
90001,detach,bob,
"""
TIMES = ["0", "10.5", "1200", "90000", "90001"]


def with_times(*times):
    rows = CLEAN.splitlines()
    return "\n".join([rows[0]] + [new + row[len(old):] for old, new, row in zip(TIMES, times, rows[1:])])


def dated(first, second):
    return with_times(f"{first} 08:00", f"{first} 08:00:10.5", f"{first} 8:20:00", f"{second} 09:00:00",
                      f"{second} 9:00:01 AM")


class TraceCase(unittest.TestCase):
    def setUp(self):
        self.dir = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def save(self, content, name="in"):
        (self.dir / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def trace(self, *args, status=0, **kwargs):
        done = subprocess.run(["ss7lab", "trace", *args], cwd=self.dir, capture_output=True, timeout=120, **kwargs)
        self.assertEqual(done.returncode, status, done.stderr)
        return (done.stderr if status else done.stdout).decode()

    def rows(self, *args):
        self.trace(*args, "-o", "out.csv")
        with open(self.dir / "out.csv", encoding="utf-8", newline="") as file:
            return [(float(row[0]), *row[1:5]) for row in list(csv.reader(file))[2:]]

    def read(self, content, *args):
        return self.rows("check", self.save(content), *args)


class Reading(TraceCase):
    def test_saved_forms_give_the_clean_result(self):
        clean = self.read(CLEAN)
        self.assertEqual(clean[1], (10.5, "move", "zoë", "2", ""))
        header, *body = CLEAN.splitlines()
        cells = [line.split(",") for line in CLEAN.splitlines()]
        forms = {
            **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
            "CRLF": CLEAN.replace("\n", "\r\n"),
            "CR": CLEAN.replace("\n", "\r"),
            "no last line end": CLEAN.strip(),
            "tabs": CLEAN.replace(",", "\t"),
            "semicolons": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200,0"),
            "quotes": "\n".join(",".join(f'"{cell}"' for cell in row) for row in cells).replace(".", ","),
            "spaces": CLEAN.replace(",", " ,\u00a0"),
            "order": "\n".join(",".join(reversed(row)) for row in cells),
            "case": CLEAN.replace(header, header.upper()).replace("move", "Move"),
            "more columns": "\n".join(f'x,{",".join(row)},"a,\n""b"""' for row in cells).replace(
                'area,"a,\n""b"""', "area,note"),
            "title": "My trace, March\n\n,,,\n" + CLEAN.replace("\n1200", "\n\n,,,\n# lunch\n" + header + "\n1200"),
            "out of order": "\n".join([header] + body[::-1]),
            "thousands": CLEAN.replace("1200", "1\u00a0200").replace("90000", "90 000"),
            "areas as reals": CLEAN.replace(",30", ",30.0"),
            "ISO": dated("2024-02-29", "2024-03-01"),
            "dots": dated("01.02.2024", "02.02.2024"),
            "day first": dated("12/03/2024", "13/03/2024"),
            "month first": dated("3/12/24", "3/13/24"),
            "month names": dated("31 Dec 2023", "1-Jan-2024"),
            "zones": with_times("2024-03-31T00:00Z", "2024-03-31T01:00:10.5+01:00", "2024-03-30T19:20:00-0500",
                                "2024-04-01T03:00:00+02:00", "2024-04-01 01:00:01 UTC"),
            "clock": with_times("0:00", "0:00:10.5", "0:20:00", "25:00:00", "25:00:01"),
            "Unix time": with_times(*(str(1.7e9 + float(time)) for time in TIMES)),
        }
        for name, content in forms.items():
            with self.subTest(name):
                self.assertEqual(self.read(content), clean)

    def test_a_setting_settles_what_the_file_leaves_open(self):
        clean = self.read(CLEAN)
        grouped = CLEAN.replace("1200", '"1,200"')
        for content, setting in ((dated("01/02/2024", "02/02/2024"), "text.dates=day-first"),
                                 (dated("02/01/2024", "02/02/2024"), "text.dates=month-first"),
                                 (grouped.replace("10.5", "10"), "text.decimal=point")):
            self.assertIn(setting.split("=")[0], self.trace("check", self.save(content), status=2))
            self.assertEqual(self.read(content, "--set", setting)[2:], clean[2:])
        in_ms = with_times(*(str(int(1e3 * (1.7e9 + float(time)))) for time in TIMES))
        self.assertEqual(self.read(in_ms, "--set", "text.time-unit=milliseconds"), clean)
        cyrillic = CLEAN.replace("zoë", "Зоя").encode("cp1251")
        self.assertEqual(self.read(cyrillic, "--set", "text.encoding=cp1251")[0][2], "Зоя")

    def test_bad_input_names_the_place_and_cause(self):
        for content, message in (
                (CLEAN.replace("move", "jump"), "in:3: unknown event 'jump'; choose from attach, move"),
                (CLEAN.replace(",30", ",226"), "in:4: area: '226' is not a whole number from 1 to 225"),
                (CLEAN.replace(",30", ","), "in:4: this attach needs an area"),
                (CLEAN.replace("bob,30", ",30"), "in:4: subscriber: the name is missing"),
                (CLEAN.replace("10.5", "10,5"), "in:3: 5 values under a header of 4"),
                (CLEAN.replace("bob,30", '"bob,30'), "in:4: a quote opens"),
                (CLEAN.replace("subscriber", "who"), "in:1: the header has no column 'subscriber'"),
                (CLEAN.replace("area", "area,Area"), "in:1: two columns could be 'area'"),
                (CLEAN.replace("1200", "2024-01-01"), "in:4: time: '2024-01-01' is a date, but the first row"),
                (dated("2023-02-28", "2023-02-29"), "in:5: time: '2023-02-29 09:00:00' is not in the calendar"),
                ("time,event,subscriber,area,cell\n0,attach,a,1,2", "in:2: cell 2 lies in area 2, not 1"),
                ("subscriber,time,event,area\n#1,0,attach,1", "in:2: subscriber: '#1' could be a value or a comment"),
                ("# ss7lab trace format 2\n" + CLEAN, "in:1: this trace file is in a newer format"),
                (CLEAN.encode("utf-16")[:-1], "damaged or cut off"),
                (CLEAN.replace("10.5", "#DIV/0!"), "in:3: time: '#DIV/0!' is not a number"),
                (b"PK\3\4....", "save it as CSV"),
                ("", "found no header row")):
            with self.subTest(message):
                self.assertIn(message, self.trace("check", self.save(content), status=2))

    def test_names_stay_text_and_read_back(self):
        names = ["=1+1", "+15550100", "-x", "@a", "'tis", 'a,"b";c', "#1", "007", "7"]
        rows = self.read("time,event,subscriber,area\n" + "".join(
            '0,attach,"%s",1\n' % name.replace('"', '""') for name in names))
        self.assertEqual([row[2] for row in rows], ["'" + name for name in names[:4]] + names[4:])
        self.assertEqual(self.read((self.dir / "out.csv").read_bytes()), rows)

    def test_a_long_shuffled_trace_is_sorted_from_a_pipe(self):
        times = [n // 3 for n in range(300000)]
        random.Random(1).shuffle(times)
        text = "time,event,subscriber,area\n" + "".join(f"{t},call,s{n},1\n" for n, t in enumerate(times))
        self.trace("check", "/dev/stdin", "-o", "out.csv", input=text.encode())
        got = [line.split(",")[2] for line in (self.dir / "out.csv").read_text().splitlines()[2:]]
        self.assertTrue(got == [f"s{n}" for n in sorted(range(len(times)), key=times.__getitem__)])

    def test_the_input_is_never_overwritten(self):
        self.assertIn("is the input", self.trace("check", self.save(CLEAN), "-o", "./in", status=2))


class Writing(TraceCase):
    def test_the_seed_decides(self):
        first, again, other = (self.trace("write", "--events", "50", "--subscribers=5", "--seed", s) for s in "112")
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)
        summary = json.loads(self.trace("check", "--json", self.save(first)))
        self.assertEqual((summary["events"]["attach"], sum(summary["events"].values())), (5, 55))

    def test_activity_tables_can_be_replaced(self):
        day = ("write", "--mobility", "activity", "--subscribers", "8", "--set", "workload.days=2")
        tables = [f"--set=activity.{t}={self.save(self.trace('table', t), t)}" for t in ("transitions", "durations")]
        self.assertEqual(self.rows(*day, *tables), self.rows(*day))
        self.save("person;from;to;previous;weight;next\nany;0;24;any;1;Home", "transitions")
        self.assertEqual({row[1] for row in self.rows(*day, *tables)}, {"attach", "call"})

    def test_cells_from_an_adjacency_list(self):
        network = ("write", "--regions=1", "--areas=2", "--subscribers=1", "--cmr=0", "--set=cells.file=cells")
        self.save("cell,area,neighbours\n1,1,2\n2,1,3\n3,2,\n", "cells")
        places = [row[3:] for row in self.rows(*network, "--events=200")]
        self.assertEqual(set(places), {("1", "1"), ("1", "2"), ("2", "3")})
        self.assertEqual({abs(int(a[1]) - int(b[1])) for a, b in zip(places, places[1:])}, {1})
        self.save("cell,neighbours\n1,2 3\n2,\n", "cells")
        self.assertIn("cell 3 has no row", self.trace(*network, status=2))


class Importing(TraceCase):
    def imported(self, form, content, *args):
        return [row[:4] for row in self.rows("import", form, self.save(content), "--cell-size=100", *args)]

    def test_three_formats_of_one_journey(self):
        # 10 m/s east for 20 s from the middle of area 1, then south: areas lie in rows of five.
        journey = [(0, "attach", "node0", "1"), (5, "move", "node0", "2"), (15, "move", "node0", "3"),
                   (25, "move", "node0", "8")]
        steps = "".join(f'<timestep time="{t}"><vehicle id="node0" x="{x}" y="{y}"/></timestep>'
                        for t, x, y in ((0, 50, 50), (20, 250, 50), ("00:00:30", 250, 150)))
        ns2 = """$node_(0) set X_ 50\n$node_(0) set Y_ 50\n$node_(0) set Z_ 0\n$god_ set-dist 0 1 1
                 $ns_ at 0 "$node_(0) setdest 950 50 10"\n$ns_ at 20.0 "$node_(0) setdest 250 150 10"\n"""
        for form, content in (("bonnmotion", "0 50 50 20 250 50 30 250 150"),
                              ("bonnmotion", "#3D\n0 50 50 1 20 250 50 1 30 250 150 1"),
                              ("ns2", ns2), ("sumo", f"<fcd-export>{steps}</fcd-export>")):
            with self.subTest(form):
                self.assertEqual(self.imported(form, content, "--call-rate=0"), journey)

    def test_calls_come_at_the_rate(self):
        rows = self.imported("bonnmotion", "0 1 1 360000 1 1", "--call-rate=20")
        self.assertAlmostEqual(len(rows), 2000, delta=150)

    def test_call_records(self):
        records = "Start;Callee;Site;Origin\n2024-05-01 10:05;ann;B;9\n2024-05-01 10:00;ann;A;8\n2024-05-01 10:06;ann;B;7"
        roles = [f"--column={role}" for role in ("time=start", "subscriber=Callee", "tower=Site", "from-area=Origin")]
        self.assertEqual(self.imported("calls", records, *roles),
                         [(0, "attach", "ann", "2"), (0, "call", "ann", "8"), (300, "move", "ann", "1"),
                          (300, "call", "ann", "9"), (360, "call", "ann", "7")])
        # 11 m and then 220 m further north
        rows = self.imported("calls", "time,subscriber,lat,lon\n0,a,52.0,13\n1,a,52.0001,13\n2,a,52.002,13")
        self.assertEqual([row[1] for row in rows], ["attach", "call", "call", "move", "call"])

    def test_bad_files(self):
        for form, content, message in (("sumo", "<routes/>", "in:1: this is <routes>"),
                                       ("sumo", "<fcd-export>\n<timestep", "in:2: bad or unfinished XML"),
                                       ("bonnmotion", "\n0 1 1 5 2", "in:2: the last waypoint is cut short"),
                                       ("bonnmotion", "5 1 1 4 2 2", "in:1: the time goes back"),
                                       ("ns2", "0 1 1", "no mobile is in it"),
                                       ("calls", "time,subscriber\n", "no column tells the place"),
                                       ("gpx", "", "choose from sumo, ns2")):
            self.assertIn(message, self.trace("import", form, self.save(content), "--cell-size=9", status=2))
        self.assertIn("--cell-size", self.trace("import", "bonnmotion", self.save("0 1 1"), status=2))

    @unittest.skipUnless(os.environ.get("SS7LAB_SAMPLES"), "SS7LAB_SAMPLES is not set")
    def test_the_samples_import_and_run(self):
        for form, name in (("sumo", "sumo_circles.fcd.xml"), ("bonnmotion", "bonnmotion_rwp100.movements")):
            sample = Path(os.environ["SS7LAB_SAMPLES"], "traces", name)
            rows = self.rows("import", form, sample, "--cell-size=50", "--call-rate=120")
            result = json.loads(subprocess.check_output(
                ["ss7lab", "compare", "--trace=out.csv", "--clock=virtual", "--json"], cwd=self.dir, timeout=120))
            calls = sum(row[1] == "call" for row in rows)
            self.assertGreater(calls, 0)
            self.assertGreater(sum(row[1] == "move" for row in rows), 10)
            self.assertEqual([run["calls"]["delivered"] for run in result["runs"]], [calls, calls])


if __name__ == "__main__":
    tap.main()
