"""Commands under a real limit on the size of a file: `python -m tests.store.limited`.

Each line of standard input is `[bytes, arguments]` in JSON, and is answered by `[exit status, output, errors]`.
The limit would also hit the files of the process that asks, so this is a process of its own.
"""

import json
import resource
import sys

from tests.cli.kit import lampcore

if __name__ == "__main__":
    sys.dont_write_bytecode = True
    unlimited = resource.getrlimit(resource.RLIMIT_FSIZE)
    for line in sys.stdin:
        most_bytes, arguments = json.loads(line)
        resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, unlimited[1]))
        result = lampcore(*arguments)
        resource.setrlimit(resource.RLIMIT_FSIZE, unlimited)
        print(json.dumps([result.exit_code, result.stdout, result.stderr]), flush=True)
