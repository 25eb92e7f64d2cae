"""The server passes on a control's answer in one burst, and everything else at once."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from jupyter_client.session import Session
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection

from fatiguelab.launch.connection import PromptConnection

STREAM = SimpleNamespace(closed=lambda: False)


@pytest.fixture
def passed(monkeypatch):
    messages = []
    monkeypatch.setattr(
        ZMQChannelsWebsocketConnection,
        "handle_outgoing_message",
        lambda _, stream, message: messages.append(message),
    )
    return messages


def run(coroutine):
    """In another thread, since the browser's driver may have a loop running in this one."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(asyncio.run, coroutine).result()


def answer_to(request):
    session = Session()
    parts = [
        ("status", {"execution_state": "busy"}),
        ("comm_msg", {"data": 1}),
        ("comm_msg", {"data": 2}),
        ("status", {"execution_state": "idle"}),
    ]
    parent = session.msg(request)
    return [session.serialize(session.msg(*part, parent=parent)) for part in parts]


@pytest.mark.parametrize(
    ("request_type", "counts"), [("comm_msg", [0, 0, 0, 4]), ("execute_request", [1, 2, 3, 4])]
)
def test_only_the_answer_to_a_widget_is_held_until_it_is_whole(passed, request_type, counts):
    async def relay():
        connection, seen = PromptConnection(), []
        for message in answer:
            connection.handle_outgoing_message(STREAM, message)
            seen.append(len(passed))
        return seen

    answer = answer_to(request_type)
    assert run(relay()) == counts
    assert passed == answer


def test_a_long_callback_shows_what_it_has_sent_so_far(passed):
    async def relay():
        connection = PromptConnection()
        for message in answer[:2]:
            connection.handle_outgoing_message(STREAM, message)
        await asyncio.sleep(0.3)
        connection.handle_outgoing_message(STREAM, answer[2])

    answer = answer_to("comm_msg")
    run(relay())
    assert passed == answer[:3]
