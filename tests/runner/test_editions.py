import re
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from seis_helpers.runner.editions import init


def test_init_copies_notebooks_and_parameter_sets(command, shipped):
    (shipped / ".ipynb_checkpoints").mkdir()
    assert command("init", "a/course")[0] == 0
    files = [path.relative_to(shipped) for path in shipped.rglob("*") if path.is_file()]
    assert len(files) == 4
    assert all(Path("a/course", f).read_bytes() == (shipped / f).read_bytes() for f in files)


def test_init_keeps_a_students_work_unless_forced(command, shipped):
    command("init", "course")
    assert command("init", "course")[0] == 0
    (work := Path("course/01_first.ipynb")).write_text("my work")
    status, said = command("init", "course")
    assert (status, work.read_text()) == (2, "my work")
    assert "01_first.ipynb" in said
    assert command("init", "course", "--force")[0] == 0
    assert work.read_bytes() == (shipped / work.name).read_bytes()
    assert command("init", shipped, "--student", "--force")[0] == 2


def test_the_student_edition_has_no_trace_of_a_solution(command, shipped, write_notebook):
    tag = {"tags": ["solution"]}
    answer = [new_output("stream", text="secret")]
    write_notebook(
        shipped / "04_lesson.ipynb",
        new_markdown_cell("Exercise 1"),
        new_markdown_cell("The secret is this.", metadata=tag),
        new_code_cell("print('secret')", metadata=tag, outputs=answer),
        new_markdown_cell("Exercise 2"),
        parameters="",
    )
    assert command("init", "class", "--student")[0] == 0
    assert b"secret" not in Path("class/04_lesson.ipynb").read_bytes()
    nbformat.validate(edition := nbformat.read("class/04_lesson.ipynb", 4))
    assert [c.source for c in edition.cells[1:]] == ["Exercise 1", "# Your answer", "Exercise 2"]


def test_a_second_edition_keeps_answers_and_adds_new_notebooks(command, shipped, write_notebook):
    command("init", "class", "--student")
    (work := Path("class/01_first.ipynb")).write_text("my answers")
    write_notebook(shipped / "09_lesson.ipynb")
    assert "were kept" in command("init", "class", "--student")[1]
    assert work.read_text() == "my answers"
    assert Path("class/09_lesson.ipynb").is_file()


def test_every_link_in_the_student_edition_leads_somewhere(tmp_path):
    init(tmp_path, student=True)
    cells = [cell for path in tmp_path.glob("*.ipynb") for cell in nbformat.read(path, 4).cells]
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    links = re.findall(r"\]\((?!https?:)([^)#]+\.\w+)[^)]*\)", prose)
    assert [link for link in links if not (tmp_path / link).exists()] == []
    assert ".md` in seis-helpers)" in prose
