"""Prints what happens to each board as one JSON object a line, for `cpu-controller deploy`."""

import json

from ansible.plugins.callback import CallbackBase


def emit(event, host, task="", message=""):
    print(json.dumps({"event": event, "host": host, "task": task, "message": message}), flush=True)


def part(outcome, name):
    """Ansible 2.19 gave the parts of an outcome public names, and is retiring the private ones."""
    return getattr(outcome, name if hasattr(outcome, name) else "_" + name)


def names(outcome):
    return part(outcome, "host").get_name(), part(outcome, "task").get_name()


def emit_failure(event, outcome):
    result = part(outcome, "result")
    result = next((item for item in result.get("results", []) if item.get("failed")), result)
    fields = ("stderr", "module_stderr", "module_stdout", "msg")
    message = next((str(result[field]) for field in fields if result.get(field)), "")
    emit(event, *names(outcome), message)


class CallbackModule(CallbackBase):
    CALLBACK_VERSION = 2.0
    CALLBACK_TYPE = "stdout"
    CALLBACK_NAME = "rpu_events"

    def v2_runner_on_ok(self, result):
        if result.is_changed():
            emit("changed", *names(result))

    def v2_runner_on_failed(self, result, ignore_errors=False):
        emit_failure("failed", result)

    def v2_runner_on_unreachable(self, result):
        emit_failure("unreachable", result)

    def v2_playbook_on_stats(self, stats):
        for host in stats.processed:
            emit("finished", host)
