import subprocess
import sys
import zipfile

from tests.support.shared import ROOT


def test_the_wheel_holds_the_dashboard_and_runs_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", str(tmp_path)]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "installed")
        assert [name for name in wheel.namelist() if ".streamlit" in name] == [
            "linerisk/dashboard/.streamlit/config.toml"
        ]
    program = (
        "from streamlit.testing.v1 import AppTest; from linerisk import paths; import analysis;"
        "app = AppTest.from_file(str(paths.SHELL), default_timeout=120).run();"
        "print(paths.APP, analysis.__file__, len(app.exception), app.title[0].value, sep='|')"
    )
    ran = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path / "installed", check=True, capture_output=True, text=True
    )
    app, package, exceptions, title = ran.stdout.strip().split("|")
    assert (exceptions, title) == ("0", "Overview")
    assert app.startswith(str(tmp_path))
    assert package.startswith(str(tmp_path))
