"""Servers of our own, on loopback."""

import pytest


@pytest.fixture(scope="session")
def india(serve, india_sample_store):
    return serve(india_sample_store)


@pytest.fixture(scope="session")
def nepal(serve, nepal_sample_store):
    return serve(nepal_sample_store)
