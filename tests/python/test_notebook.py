import json


def test_the_notebook_runs_and_its_check_can_tell_right_from_wrong(source):
    notebook = json.loads((source / "python/notebooks/check_your_mode.ipynb").read_text())
    names = {}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert names["comparison"].verdict == "agree" and names["faulty"].verdict == "disagree"
    assert {row.i for row in names["faulty"].rows if row.verdict != "agree"} == {5, 9}
