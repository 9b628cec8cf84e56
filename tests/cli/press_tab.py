"""press_tab.py SHELL SCRIPTS LINE...: prints what each line becomes when Tab follows it.

It types into an interactive bash, zsh or fish on a terminal of its own, with the completion script
from the folder SCRIPTS. Ctrl-T then makes the shell write its line to a file and start a new one.
"""

import os
import pty
import select
import signal
import sys
import tempfile
import time
from pathlib import Path

BASH = ["bash", "--norc", "--noprofile", "-i"]
BASH_SETUP = r"""source "$SCRIPTS/glreel.bash"
report() { echo "$READLINE_LINE" >>"$LINES_FILE"; READLINE_LINE=; }
bind -x '"\C-t": report'
"""
SHELLS = {
    "bash": (BASH, BASH_SETUP),
    "bash-completion": (BASH, "source /usr/share/bash-completion/bash_completion\n" + BASH_SETUP),
    "zsh": (["zsh", "-f", "-i"], r"""fpath=("$SCRIPTS" $fpath)
autoload compinit && compinit -u -D
report() { print -r -- "$BUFFER" >>"$LINES_FILE"; BUFFER=; }
zle -N report && bindkey '^T' report
"""),
    "fish": (["fish", "--no-config", "--private", "-i"], r"""source "$SCRIPTS/glreel.fish"
set fish_autosuggestion_enabled 0
function report; commandline >>"$LINES_FILE"; commandline ''; end
bind \ct report
"""),
}


def wait_for_lines(terminal, lines_file, count):
    screen, deadline = b"", time.monotonic() + 30
    while lines_file.read_text().count("\n") < count:
        if time.monotonic() > deadline:
            sys.exit(f"the shell does not answer; it shows {screen!r}")
        if select.select([terminal], [], [], 0.01)[0]:
            screen += os.read(terminal, 65536)


def main():
    shell, scripts, *lines = sys.argv[1:]
    command, setup = SHELLS[shell]
    with tempfile.TemporaryDirectory() as home:
        lines_file = Path(home, "lines")
        lines_file.touch()
        Path(home, "setup").write_text(setup + 'echo ready >>"$LINES_FILE"\n')
        os.environ.update(HOME=home, XDG_DATA_HOME=home, XDG_CONFIG_HOME=home, TERM="xterm",
                          SCRIPTS=scripts, LINES_FILE=str(lines_file))
        Path(home, "fish/generated_completions").mkdir(parents=True)  # Or fish reads all of man.
        child, terminal = pty.fork()
        if child == 0:
            os.execvp(command[0], command)
        try:
            keys = ["source ~/setup\n", *(line + "\t\x14" for line in lines)]
            for count, typed in enumerate(keys, 1):
                os.write(terminal, typed.encode())
                wait_for_lines(terminal, lines_file, count)
        finally:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
        for line in lines_file.read_text().splitlines()[1:]:
            print(line.rstrip())


if __name__ == "__main__":
    main()
