import pickle
import re
import shutil
import subprocess
import sys

import pytest

from chromasn.report.chapters import compose
from chromasn.report.chapters.record import Record
from chromasn.report.layout.pdf import start_pdf
from tests.report.awkward import NAME, REASON


@pytest.mark.filterwarnings("ignore:No font on this computer")
def test_the_pdf_holds_the_report_with_names_as_text(study):
    pytest.importorskip("typst", reason="the pdf extra is not installed")
    record = Record.of(study)
    pdf = start_pdf(compose(study, record).to_sign()).result()
    assert pdf.startswith(b"%PDF")
    if not shutil.which("pdftotext"):
        pytest.skip("a PDF was made, but there is no pdftotext here to read it")
    read = subprocess.run(["pdftotext", "-raw", "-", "-"], input=pdf, capture_output=True)
    pages = ["".join(page.split()) for page in read.stdout.decode().split("\f")[:-1]]
    assert all(record.fingerprint in page for page in pages)
    assert "".join(NAME[:-1].split()) in pages[0]
    assert "".join(REASON.split()) in pages[0]
    assert study.runs[0].sha256 in "".join(pages)
    assert all(words in pages[-1] for words in ("FAIL", "Preparedby", "Approvedby"))


def test_five_analytes_take_few_pages_and_no_matplotlib(five, tmp_path):
    pytest.importorskip("typst", reason="the pdf extra is not installed")
    program = (
        "import sys, pickle, chromasn; "
        "chromasn.write_report(pickle.load(sys.stdin.buffer), sys.argv[1]); "
        "sys.exit('matplotlib' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program, tmp_path], input=pickle.dumps(five), check=True)
    counts = re.findall(rb"/Count (\d+)", (tmp_path / "report.pdf").read_bytes())
    assert 10 < max(map(int, counts)) <= 16
