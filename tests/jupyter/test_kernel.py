"""The kernel, through Jupyter's own client and nbclient."""

import os
import subprocess
import time
from pathlib import Path

import nbformat
import pytest
from jupyter_client.manager import start_new_kernel
from nbclient import NotebookClient

RESREPL = os.environ.get("RESREPL", str(Path(__file__).parents[2] / "target/debug/resrepl"))
ENDLESS = "for i in 1..100000 { for j in 1..100000 { a = i*j } }"


@pytest.fixture(autouse=True)
def installed(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path))
    subprocess.run([RESREPL, "--install-kernel", "--limit", "degree=500"], check=True)


class Kernel:
    def __init__(self):
        self.manager, self.client = start_new_kernel(kernel_name="resrepl")

    def run(self, code, **options):
        """The reply, and the kind and content of all that was shown."""
        shown = []
        reply = self.client.execute_interactive(code, output_hook=shown.append, timeout=60, **options)
        return reply["content"], [(m["msg_type"], m["content"]) for m in shown][2:-1]

    def value(self, code):
        return self.run(code)[1][-1][1]["data"]

    def reply_to(self, sent):
        while (message := self.client.get_shell_msg(timeout=60))["parent_header"]["msg_id"] != sent:
            pass
        return message["content"]


@pytest.fixture
def kernel(installed):
    kernel = Kernel()
    yield kernel
    kernel.client.stop_channels()
    kernel.manager.shutdown_kernel(now=True)


def test_each_result_comes_in_its_medium(kernel):
    assert kernel.value("x1^2/2")["text/latex"] == r"$\displaystyle \frac{1}{2} x_{1}^{2}$"
    assert "<table" in kernel.value("solve(x^2 = 2)")["text/html"]
    assert kernel.value("plot(x^2)")["image/svg+xml"].startswith("<svg")
    assert "<img" not in kernel.value('table(["<img src=x>"])')["text/html"]
    assert "Cayley" in kernel.value("?cayley")["text/plain"]
    streams = [(content["name"], content["text"][:5]) for _, content in kernel.run('print("a"); A = [5 -1]')[1]]
    assert streams == [("stdout", "a\n"), ("stderr", "note:")]


def test_no_line_of_a_flood_is_lost(kernel):
    shown = kernel.run('for k in 1..3000 { print("line", k) }')[1]
    text = "".join(content["text"] for kind, content in shown if kind == "stream")
    assert text == "".join(f"line {k}\n" for k in range(1, 3001))


def test_an_error_stops_the_waiting_cells_and_no_later_one(kernel):
    sent = [kernel.client.execute(code) for code in ["a = 1; x^501", "a = 2"]]
    assert [kernel.reply_to(each)["status"] for each in sent] == ["error", "aborted"]
    reply, shown = kernel.run("a")
    assert reply["execution_count"] == 2 and shown[0][1]["data"]["text/plain"] == "1"
    assert kernel.run("a", silent=True) == (reply, [])


def test_editing_counts_code_points(kernel):
    reply = kernel.client.complete("𝛔 = sylves + 1", 10, reply=True, timeout=60)["content"]
    assert (reply["matches"], reply["cursor_start"], reply["cursor_end"]) == (["sylvester("], 4, 10)
    assert "determinant" in kernel.client.inspect("𝛔 = det(M", reply=True, timeout=60)["content"]["data"]["text/plain"]
    statuses = [kernel.reply_to(kernel.client.is_complete(code))["status"] for code in ["[1,", "[1]"]]
    assert statuses == ["incomplete", "complete"]


def test_an_interrupt_keeps_the_definitions_and_a_restart_does_not(kernel):
    kernel.run("a = 7")
    sent = kernel.client.execute(ENDLESS)
    while kernel.client.get_iopub_msg(timeout=60)["msg_type"] != "display_data":
        pass
    assert kernel.client.is_alive()
    kernel.manager.interrupt_kernel()
    assert kernel.reply_to(sent)["ename"] == "Interrupted"
    assert kernel.value("a")["text/plain"] == "7"
    kernel.manager.restart_kernel()
    kernel.client.wait_for_ready(timeout=60)
    assert kernel.value("a")["text/plain"] == "a"


def test_it_ends_when_asked_even_in_the_middle_of_work(kernel):
    kernel.client.execute(ENDLESS)
    assert kernel.client.shutdown(reply=True, timeout=60)["content"]["status"] == "ok"
    assert kernel.manager.provisioner.process.wait(timeout=60) == 0


def test_a_wrong_key_runs_nothing(kernel):
    session = kernel.client.session
    key, session.key = session.key, b"another key"
    kernel.client.execute("a = 1")
    session.key = key
    time.sleep(0.1)
    assert kernel.value("a")["text/plain"] == "a"


def test_a_lesson_runs_as_a_notebook(tmp_path):
    path = tmp_path / "lesson.ipynb"
    command = [RESREPL, "--lesson", "instability", "--notebook", path]
    subprocess.run(command, check=True)
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    assert notebook.cells[0].source.startswith("# The instability")
    NotebookClient(notebook, timeout=120).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/svg+xml" in output.get("data", {}) for output in outputs) == 2
    nbformat.write(notebook, path)
    worked_in = path.read_text()
    assert subprocess.run(command).returncode == 1 and path.read_text() == worked_in
