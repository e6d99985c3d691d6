"""The published worked example, figure by figure, and its files as a spreadsheet saves them."""

from pathlib import Path

import pytest


@pytest.fixture
def adjust(cli, data):
    texts = {
        name: (data.parent / "examples" / f"{name}.csv").read_text()
        for name in ("baselines", "control")
    }

    def run(*options, baselines=str, control=str, encoding="utf-8"):
        for name, change in (("baselines", baselines), ("control", control)):
            Path(f"{name}.csv").write_text(change(texts[name]), encoding)
        return cli("adjust baselines.csv --control control.csv --json", *options)

    return run


def values(point, *keys):
    return [point[key] for key in keys]


def test_with_both_points_held(adjust):
    result = adjust()
    found = result.json
    assert (found["degrees_of_freedom"], round(found["sigma0"], 4)) == (18, 11.6599)
    for name, published in {
        "C": (4244012.3597, 2706021.8283, 3906110.0323, 0.0194, 0.0127, 0.0155),
        "D": (4240668.9303, 2704729.8284, 3910668.8067, 0.0530, 0.0275, 0.0418),
    }.items():
        assert values(found["points"][name], "x", "y", "z", "sx", "sy", "sz") == pytest.approx(
            published, abs=6e-5
        )
    (problem,) = found["problems"]
    assert problem.startswith("The control (A, B) disagrees with the survey by 0.116 m")
    assert (result.code, found["free"]["passed"]) == (1, True)


def test_with_only_a_held(adjust):
    found = adjust("--free", "B").json
    assert (found["degrees_of_freedom"], round(found["sigma0"], 4)) == (15, 1.3957)
    published = 4243721.2293, 2703679.0174, 3908198.9359
    assert values(found["points"]["B"], *"xyz") == pytest.approx(published, abs=6e-5)


def test_the_closures(adjust):
    found = adjust().json
    assert found["fixed_baselines"][0]["axes_ppm"] == pytest.approx([31.6, 14.2, 31.0], abs=0.06)
    loops = {
        "".join(each["stations"]): (round(each["metres"], 4), round(each["ppm"], 2))
        for each in found["loops"]
        if not {"2", "3"} & set(each["lines"])
    }
    assert loops == {
        "ABD": (0.0025, 0.27),
        "ABC": (0.0219, 1.94),
        "ACD": (0.0177, 1.28),
        "BCD": (0.0052, 0.40),
    }


def test_the_misprint_is_found_and_leaves_only_when_asked(adjust):
    def misprint(text):
        return text.replace("-4189.7219", "-4189.8219")

    result = adjust("--free", "B", baselines=misprint)
    free = result.json["free"]
    assert (result.code, round(free["sigma0"], 4), round(free["largest_w"], 1)) == (1, 4.6565, 17.2)
    assert abs(free["baselines"][2]["w"][2]) == free["largest_w"]
    assert "dZ" in result.json["problems"][0]
    assert (
        adjust("--free", "B", "--without", "3", baselines=misprint).json["degrees_of_freedom"] == 12
    )


@pytest.mark.parametrize("encoding", ["cp1254", "utf-8-sig", "utf-16"])
def test_turkish_excels_files_read_the_same(adjust, encoding):
    def resaved(text):
        rows = text.upper().replace(",", ";").replace(".", ",").replace("E-5", "E-05").splitlines()
        return "Şebeke;;\r\n" + "".join(f";{row};\r\n" for row in rows) + ";;;\r\n"

    assert adjust(baselines=resaved, control=resaved, encoding=encoding).json == adjust().json


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        ("baselines", "6.712e-5,1.726e-5", "6.712e-5,9e-5", "covariance of A → D [1]"),
        ("baselines", "C,D,", "E,F,", "No baseline joins E, F to A"),
        ("baselines", "C,D,", "C,C,", "line 9"),
        ("baselines", "826.0854", "826.08x", "line 6: '826.08x' is not a number"),
        ("baselines", "qyz", "other", "no header with the columns"),
        ("control", "B,", "A,", "A is there twice"),
        ("control", "4242381.8898", "456053.832", "not on the Earth's surface"),
        (
            "control",
            "z\nA,4242381.8898,2702852.9333,3910299.7461",
            "z,vx,vy,vz\nA,4242381.8898,2702852.9333,3910299.7461,-12,3,9",
            "not millimetres",
        ),
    ],
)
def test_a_bad_file_names_the_place(adjust, file, old, new, said):
    result = adjust(**{file: lambda text: text.replace(old, new)})
    assert (result.code, said in result.err) == (2, True), result.err


def test_a_point_that_a_slip_of_the_hand_makes_or_loses_is_told_of(adjust):
    assert "C, c differ only" in adjust(baselines=lambda t: t.replace("C,D,", "c,D,")).err
    lines = adjust().json["free"]["baselines"]
    without = [f"--without={each['id']}" for each in lines if "D" in (each["from"], each["to"])]
    assert "reach D, so it has no coordinates" in adjust(*without).err

    def with_ids(text):
        header, *rows = text.splitlines()
        return "\n".join([f"{header},id", *(f"{row},L" for row in rows)])

    assert "line 3: another line has the id L" in adjust(baselines=with_ids).err


def test_a_lone_line_is_not_said_to_pass(adjust, cli):
    adjust(baselines=lambda text: "\n".join(text.splitlines()[:2]))
    assert "Nothing could be tested." in cli("adjust baselines.csv --control control.csv").out


def test_the_report_holds_names_as_text(adjust):
    adjust("--report", "net.html", baselines=lambda text: text.replace("C,", "<b>C,"))
    report = Path("net.html").read_text()
    assert ("<b>" in report, "&lt;b&gt;C" in report, report.count("<ellipse")) == (False, True, 2)


def test_a_velocity_from_the_model_needs_control_that_moves_too(adjust):
    def moving(text):
        header, *rows = text.splitlines()
        return "\n".join([f"{header},vx,vy,vz", *(f"{row},0.01,0,0" for row in rows)])

    def refusal(velocity, control=moving):
        return adjust("--epoch=2025", "--velocity", velocity, control=control).json["code"]

    usual, given = (
        adjust("--epoch=2025", *more, control=moving).json["points"]["C"]
        for more in ((), ("--velocity", "C=0,012; 0; 0"))
    )
    assert given["x"] - usual["x"] == pytest.approx(-20 * 0.002)
    assert given["velocity"]["method"] == "from the national model"
    assert refusal("C=0.01,0,0", str) == "control_without_velocities"
    assert refusal("C=12,0,0") == "implausible_velocity"
    assert [refusal("Q=0,0,0"), refusal("0,0,0")] == ["no_such_name", "bad_value"]
