from contextlib import ExitStack

import pytest

from support.workbench import serving


@pytest.fixture
def serve(project):
    """Opens a workbench on a project that is made as `project` makes it."""
    with ExitStack() as stack:

        def start(example="starter", files=None, **options):
            client = stack.enter_context(serving(project(example, files), **options))
            client.bench.settled(120)
            return client

        yield start
