"""The names in a model test's folder."""

from drybasin.files.claim import Results
from drybasin.files.unfinished import UnfinishedRuns

REPORT = "report.html"
OVERVIEW = "overview.png"
RESULT = "test.json"
DOSSIER = "dossier.json"
RUN_NAME = r"case\d+-[a-z0-9-]+-run\d{2,}\.nc"

TEST_RUNS = UnfinishedRuns(name="unfinished", last_result=RESULT, owner="a test")
TEST_FILES = Results(
    names=(REPORT, OVERVIEW, RESULT, DOSSIER), pattern=RUN_NAME, is_interrupted=TEST_RUNS.is_interrupted
)
