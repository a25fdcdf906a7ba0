"""Prints what happens to each board as one JSON object a line, for `cpu-controller deploy`."""

import json

from ansible.plugins.callback import CallbackBase


def emit(event, host, task="", message=""):
    print(json.dumps({"event": event, "host": host, "task": task, "message": message}), flush=True)


def emit_failure(event, outcome):
    result = outcome._result
    result = next((item for item in result.get("results", []) if item.get("failed")), result)
    fields = ("stderr", "module_stderr", "module_stdout", "msg")
    message = next((str(result[field]) for field in fields if result.get(field)), "")
    emit(event, outcome._host.get_name(), outcome._task.get_name(), message)


class CallbackModule(CallbackBase):
    CALLBACK_VERSION = 2.0
    CALLBACK_TYPE = "stdout"
    CALLBACK_NAME = "rpu_events"

    def v2_runner_on_ok(self, result):
        if result.is_changed():
            emit("changed", result._host.get_name(), result._task.get_name())

    def v2_runner_on_failed(self, result, ignore_errors=False):
        emit_failure("failed", result)

    def v2_runner_on_unreachable(self, result):
        emit_failure("unreachable", result)

    def v2_playbook_on_stats(self, stats):
        for host in stats.processed:
            emit("finished", host)
