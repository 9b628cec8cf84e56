# Completion of glreel for fish. The program gives the answers; see cli/usage/completion.h.

function __glreel_complete
    set -l words (commandline --current-process --tokenize --cut-at-cursor)
    set -l typed (commandline --current-token --cut-at-cursor)
    set -l program (string replace --regex '^~/' "$HOME/" -- $words[1])
    set -l answer ($program --complete $words[2..] "$typed" 2>/dev/null)
    set -l request (string split ' ' -- $answer[1])
    set -l option (string match --regex -- '^--[^=]+=' "$typed")
    set -l value (string replace --regex -- '^--[^=]+=' '' "$typed")
    set -l offers
    switch "$request[1]"
        case words
            set offers $answer[2..]
        case folders
            set offers (__fish_complete_directories "$value" '')
        case files
            # A command that has no completions of its own is offered files.
            set -l endings (string join '|' -- (string escape --style=regex -- $request[2..]))
            set offers (complete --do-complete "__glreel_any_file $value" |
                string match --entire --regex -- "(?:/|$endings)\$")
        case program
            set -l before (string escape -- $words[(math $request[2] + 1)..])
            complete --do-complete (string join ' ' -- $before "$typed")
    end
    string join \n -- "$option"$offers
end

complete --command glreel --no-files --arguments '(__glreel_complete)'
