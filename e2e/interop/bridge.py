"""Runs snippets for python.ts: one JSON request per line on stdin, one JSON reply per line on stdout."""

import faulthandler
import json
import os
import sys
import traceback

import lance
import pyarrow as pa

# If a call hangs, ending the process fails that one call instead of every later one.
PATIENCE_SECONDS = 200

# Whatever a snippet or a native library prints must not mix with the replies.
replies = os.fdopen(os.dup(1), "w")
os.dup2(2, 1)

for line in sys.stdin:
    request = json.loads(line)
    scope = {"args": request["args"], "lance": lance, "pa": pa, "result": None}
    faulthandler.dump_traceback_later(PATIENCE_SECONDS, exit=True)
    try:
        exec(request["code"], scope)
        reply = json.dumps({"result": scope["result"]}, allow_nan=False)
    except BaseException:  # A panic in Rust is not an Exception.
        reply = json.dumps({"error": traceback.format_exc()})
    faulthandler.cancel_dump_traceback_later()
    print(reply, file=replies, flush=True)
