import sys

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient

from lsp.editor import Editor


@pytest_lsp.fixture(
    config=ClientServerConfig(server_command=[sys.executable, "-m", "headcorner_server", "server"])
)
async def client(lsp_client: LanguageClient, tmp_path):
    capabilities = pytest_lsp.client_capabilities("visual-studio-code")
    folder = types.WorkspaceFolder(tmp_path.as_uri(), "grammars")
    await lsp_client.initialize_session(types.InitializeParams(capabilities, workspace_folders=[folder]))
    lsp_client.editor = Editor(lsp_client, tmp_path)
    yield
    await lsp_client.shutdown_session()


@pytest.fixture
def editor(client):
    return client.editor
