import json

import pytest

from kingpost.engine.cli.main import main


@pytest.fixture
def kingpost(tmp_path, capsys, monkeypatch):
    """Run a command on model data in a scratch folder: (status, output, messages)."""
    monkeypatch.chdir(tmp_path)

    def run(command, data, *arguments):
        if isinstance(data, dict):
            (tmp_path / "model.json").write_text(json.dumps(data))
        status = main([command, "model.json" if isinstance(data, dict) else str(data), *arguments])
        output, messages = capsys.readouterr()
        return status, json.loads(output) if "--json" in arguments and not status else output, messages

    return run
